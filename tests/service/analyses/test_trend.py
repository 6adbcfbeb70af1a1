import numpy as np
import pytest

from engine.series import Series
from engine.simulation.demo import synthetic_series
from tests.builders import column

YEAR = synthetic_series(years=1).hs[:8760:3]
TIME = np.concatenate(
    [np.datetime64(f"{year}", "s").astype(int) + 10_800 * np.arange(2920) for year in range(1990, 2005)]
)


def test_a_planted_trend_is_found(station):
    hs = np.concatenate([YEAR + 0.02 * year for year in range(15)])
    result = station.holding(Series(TIME, {"hs": hs})).ask("trend")
    assert column(result["trends"], "slope_m_per_year") == pytest.approx([0.02] * 4, rel=0.02)
    assert all(column(result["trends"], "significant"))
    assert (
        result["slices"][0]["return_values"][0]["hs_m"]
        == station.ask("return-values", end="2000")["return_values"][3]["hs_m"]
    )


def test_missing_months_make_no_trend(station):
    day, year = np.tile(np.arange(2920) / 8, 15), np.repeat(np.arange(15), 2920)
    lost = ((year < 7) & (day > 181) & (day < 243)) | ((year == 14) & (day < 150))
    result = station.holding(Series(TIME, {"hs": np.tile(YEAR, 15)}).take(~lost)).ask("trend")
    assert column(result["years"], "used") == [True] * 14 + [False]
    assert column(result["trends"], "slope_m_per_year") == pytest.approx([0] * 4, abs=1e-3)
