import numpy as np

from engine.simulation.demo import synthetic_series
from tests.builders import codes


def test_a_year_that_missed_its_storm_season_is_left_out_but_one_that_missed_summer_is_not(station):
    series = synthetic_series(years=12)
    month = series.time.astype("datetime64[s]").astype("datetime64[M]").astype(str)
    missing = ["1992-01", "1992-02", "1992-12", "1995-06", "1995-07", "1995-08", "1995-09"]
    result = station.holding(series.take(~np.isin(month, missing))).ask("return-values/annual-maxima")
    assert (result["years_left_out"], result["sample"]["count"]) == ([1992], 11)
    assert "years_left_out" in codes(result["warnings"])


def test_a_kept_stub_of_a_year_is_warned_of(synthetic):
    result = synthetic.ask("return-values/annual-maxima", end="2000-01-02", min_coverage=0)
    assert "incomplete_years" in codes(result["warnings"])


def test_years_can_begin_in_july(synthetic):
    maxima = synthetic.ask("return-values/annual-maxima", year_start_month=7)["maxima"]
    assert [(row["year"], row["used"]) for row in (maxima[0], maxima[1], maxima[-1])] == [
        (1989, False),
        (1990, True),
        (2001, False),
    ]
    assert maxima[1]["hs_m"] == synthetic.ask("summary", start="1990-07", end="1991-07")["max_hs_m"]
