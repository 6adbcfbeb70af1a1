"""Each law against scipy's."""

import numpy as np
import pytest
from scipy import stats

from engine.distributions.extreme_value import Frechet, GeneralizedExtremeValue, Gumbel
from engine.distributions.lognormal import Lognormal
from engine.distributions.pareto import Exponential, GeneralizedPareto
from engine.distributions.weibull import ExponentiatedWeibull, LognormalWeibull, Weibull

PAIRS = [
    (Exponential(2, 3), stats.expon(2, 3)),
    (GeneralizedPareto(2, 3, -0.2), stats.genpareto(-0.2, 2, 3)),
    (GeneralizedPareto(2, 3, 0.2), stats.genpareto(0.2, 2, 3)),
    (Weibull(2, 3, 1.3), stats.weibull_min(1.3, 2, 3)),
    (Gumbel(2, 3), stats.gumbel_r(2, 3)),
    (GeneralizedExtremeValue(2, 3, -0.2), stats.genextreme(0.2, 2, 3)),
    (GeneralizedExtremeValue(2, 3, 0), stats.gumbel_r(2, 3)),
    (Frechet(2, 3, 5), stats.genextreme(-0.2, 2, 3)),
    (Lognormal(0, 3, 0.4), stats.lognorm(0.4, 0, 3)),
    (ExponentiatedWeibull(0, 3, 0.9, 4), stats.exponweib(4, 0.9, 0, 3)),
]
PROBABILITIES = np.array([0.9, 0.5, 1e-3, 1e-10])


@pytest.mark.parametrize(("ours", "theirs"), PAIRS)
def test_a_law_agrees_far_into_its_tail(ours, theirs):
    x = theirs.isf(PROBABILITIES)
    assert ours.isf(PROBABILITIES) == pytest.approx(x)
    assert ours.sf(x) == pytest.approx(PROBABILITIES, rel=1e-6, abs=0)
    assert ours.logpdf(x) == pytest.approx(theirs.logpdf(x))
    assert ours.sf(np.array([-1e3, 1e300])) == pytest.approx([1, 0])


@pytest.mark.parametrize(("ours", "theirs"), PAIRS[:-1])
def test_moments_and_l_moments_agree_with_integration(ours, theirs):
    mean, deviation, skewness = ours.moments()
    expected = theirs.mean(), theirs.std(), theirs.stats("s")
    assert (ours.location + 3 * mean, 3 * deviation, skewness) == pytest.approx(expected, rel=2e-3)
    second, third = (theirs.expect(lambda x, p=p: x * np.polyval(p, theirs.cdf(x))) for p in ([2, -1], [6, -6, 1]))
    centre, spread, skew = ours.l_moments()
    assert (ours.location + 3 * centre, 3 * spread) == pytest.approx((expected[0], second), rel=2e-3)
    assert isinstance(ours, Lognormal) or skew == pytest.approx(third / second, rel=2e-3)


def test_the_hybrid_is_lognormal_then_weibull_and_smooth_at_the_joint():
    law, joint = LognormalWeibull(0, 2, 0.5, 1), 2 * np.exp(0.5)
    body = stats.lognorm(0.5, 0, 2)
    assert law.sf(np.array([1, joint + 1e-9])) == pytest.approx(body.sf([1, joint]))
    assert law.pdf(joint + 1e-9) == pytest.approx(body.pdf(joint))
    high = np.array([4.0, 8, 16])
    assert np.diff(np.log(-np.log(law.sf(high))), 2) == pytest.approx(0, abs=1e-9)
    assert law.isf(law.sf(high)) == pytest.approx(high)


def test_a_shape_of_zero_is_exactly_the_exponential():
    x = np.array([0.5, 40.0, 600.0])
    assert GeneralizedPareto(0, 1, 0).sf(x) == pytest.approx(np.exp(-x), rel=1e-12, abs=0)
