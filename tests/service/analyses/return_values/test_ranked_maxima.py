import numpy as np
import pytest
from scipy import stats

from tests.builders import column, with_peaks

ROUTE = "return-values/ranked-maxima"


def test_each_rank_is_the_gumbel_of_that_order_statistic(station):
    peaks = (4 + np.random.default_rng(0).exponential(1, (20, 6))).round(2)
    found = station.holding(with_peaks(peaks.ravel(), years=20)).ask(ROUTE, storm_threshold_m=2, return_periods=50)
    falling = -np.sort(-peaks)
    strongest = found["return_values"][0]["hs_m"]
    assert column(found["ranks"], "rank") == [1, 2, 3]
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
