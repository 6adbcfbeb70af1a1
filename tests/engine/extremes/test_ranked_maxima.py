import numpy as np
import pytest
from scipy import stats

from engine.distributions.extreme_value import Gumbel
from engine.extremes.curve import AnnualMaximumCurve
from engine.extremes.ranked_maxima import RankedMaxima


def test_the_companions_bound_holds_the_second_storm_of_a_100_year_winter():
    rng, held = np.random.default_rng(0), []
    for _ in range(600):
        peaks = -np.sort(-4 - rng.exponential(1, (30, 6)))[:, :2]
        curve = AnnualMaximumCurve(Gumbel(*stats.gumbel_r.fit(peaks[:, 0])))
        _, (strongest, bound) = RankedMaxima(None, peaks).companions_m(curve, np.array([0.01]), 0.975)
        # The other five storms of such a year are like any, but lower than the strongest.
        held.append(4 + stats.truncexpon.rvs(strongest[0] - 4, size=5, random_state=rng).max() <= bound[0])
    assert np.mean(held) == pytest.approx(0.975, abs=0.02)
