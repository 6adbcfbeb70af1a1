import numpy as np
import pytest
from scipy import stats

from engine.storms.counts import YearlyCounts


def test_the_count_laws_are_scipys():
    count = np.array([0, 1, 1, 2, 1, 0, 3, 2])
    counts = YearlyCounts(count, np.ones(8))
    for name, law in (("poisson", stats.poisson(1.25)), ("geometric", stats.geom(1 / 2.25, loc=-1))):
        assert counts.log_likelihood(name) == pytest.approx(law.logpmf(count).sum())
        assert counts.expected_years(name) == pytest.approx(8 * law.pmf(np.arange(4)))
        share = counts.storm_share(name, np.array([0.1]))[0]
        assert law.pmf(np.arange(200)) @ (1 - share) ** np.arange(200) == pytest.approx(np.exp(-0.1))  # eq. 5.1
    assert 8 * counts.rate_limits(0.95) == pytest.approx([4.795, 18.39], abs=0.005)  # the tabulated limits for 10


@pytest.mark.parametrize("law", ["poisson", "geometric"])
def test_partly_seen_years_give_the_whole_years_mean(law):
    rng = np.random.default_rng(0)
    whole = rng.poisson(3, 20_000) if law == "poisson" else rng.geometric(1 / 4, 20_000) - 1
    coverage = rng.uniform(0.3, 1, len(whole))
    counts = YearlyCounts(rng.binomial(whole, coverage), coverage)
    assert (counts.mean(law), counts.dispersion(law)) == pytest.approx((3, 1), rel=0.04)
    assert (counts.overdispersion_p_value < 1e-3) == (law == "geometric")
