import numpy as np
import pytest

from tests.builders import codes, column, hourly


def test_a_gap_is_listed_and_lowers_the_coverage_of_its_month(station):
    hours = np.r_[:744, 744 + 348 : 744 + 696]  # all January, and the second half of a leap February
    station.holding(hourly(np.where(hours == 5, 4.0, 1.0), hours=hours, tp=np.where(hours < 10, 9, np.nan)))
    summary = station.ask("summary")
    assert (summary["max_hs_time"], summary["counts"]) == ("2000-01-01T05:00:00Z", {"hs": 1092, "tp": 10})
    assert summary["coverage"] == pytest.approx(1092 / 1440)
    assert summary["coverage_by_year"][0]["months"][:3] == [1, 0.5, 0]
    assert column(summary["coverage_by_month"], "coverage")[:3] == [1, 0.5, None]
    assert summary["gaps"] == [{"start": "2000-01-31T23:00:00Z", "end": "2000-02-15T12:00:00Z", "duration_hours": 349}]


def test_a_single_record_has_a_summary(station):
    summary = station.holding(hourly([2])).ask("summary")
    assert (summary["count"], summary["step_hours"], codes(summary["warnings"])) == (
        1,
        None,
        {"single_record"},
    )


def test_percentiles_are_given_by_month(station):
    station.holding(hourly([*np.linspace(0, 10, 101), 3], hours=[*range(101), 800]))
    january, february = station.ask("summary")["percentiles_by_month"]
    assert (january["p90_m"], february["month"], february["p10_m"]) == (9, 2, 3)
