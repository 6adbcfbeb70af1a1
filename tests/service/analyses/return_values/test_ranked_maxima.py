import numpy as np
import pytest
from scipy import stats

from engine.distributions.extreme_value import Gumbel
from engine.extremes.curve import AnnualMaximumCurve
from engine.extremes.ranked_maxima import RankedMaxima
from tests.builders import column, with_peaks

ROUTE = "return-values/ranked-maxima"


def test_each_rank_is_the_gumbel_of_that_order_statistic(station):
    peaks = (4 + np.random.default_rng(0).exponential(1, (20, 6))).round(2)
    found = station.holding(with_peaks(peaks.ravel(), years=20)).ask(ROUTE, storm_threshold_m=2, return_periods=50)
    falling = -np.sort(-peaks)
    strongest = found["return_values"][0]["hs_m"]
    for index, rank in enumerate(found["ranks"]):
        [value] = rank["return_values"]
        assert rank["peaks_m"] == falling[:, index].tolist()
        law = stats.gumbel_r(*stats.gumbel_r.fit(falling[:, index]))
        assert value["hs_m"] == pytest.approx(law.ppf(np.exp(-1 / 50)), abs=0.005)
        assert rank["correlations"] == pytest.approx(np.corrcoef(falling.T)[index, :3])
        assert value["companion_m"] == pytest.approx(
            np.polyval(np.polyfit(falling[:, 0], falling[:, index], 1), strongest)
        )


def test_a_year_with_too_few_storms_is_named(station):
    station.holding(with_peaks(np.linspace(4, 8, 24), years=12))
    assert "2000 has 2 storms" in station.refusal(ROUTE, storm_threshold_m=2)["detail"]


@pytest.mark.parametrize("name", ["46035", "sydney"])
def test_the_first_maximum_agrees_with_annual_maxima(real, name):
    ranked, annual = (real(name).ask(route)["return_values"] for route in (ROUTE, "return-values/annual-maxima"))
    assert column(ranked, "hs_m") == pytest.approx(column(annual, "hs_m"), abs=0.05)


def test_the_companions_bound_holds_the_second_storm_of_a_100_year_winter():
    rng, held = np.random.default_rng(0), []
    for _ in range(600):
        peaks = -np.sort(-4 - rng.exponential(1, (30, 6)))[:, :2]
        curve = AnnualMaximumCurve(Gumbel(*stats.gumbel_r.fit(peaks[:, 0])))
        _, (strongest, bound) = RankedMaxima(None, peaks).companions_m(curve, np.array([0.01]), 0.975)
        # The other five storms of such a year are like any, but lower than the strongest.
        held.append(4 + stats.truncexpon.rvs(strongest[0] - 4, size=5, random_state=rng).max() <= bound[0])
    assert np.mean(held) == pytest.approx(0.975, abs=0.02)
