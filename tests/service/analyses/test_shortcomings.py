"""What several analyses must say alike of a record that lacks a variable, or logs it coarsely."""

import numpy as np
import pytest

from engine.series import Series
from engine.simulation.demo import synthetic_series
from tests.builders import codes, hourly


@pytest.mark.parametrize(
    ("route", "code"),
    [
        ("wave-power", "no_period"),
        ("scatter", "no_period"),
        ("rose", "no_direction"),
        ("return-values/directional", "no_direction"),
    ],
)
def test_a_record_of_heights_alone_is_told_what_it_lacks(station, route, code):
    assert station.holding(hourly([1, 2])).refusal(route)["code"] == code


@pytest.fixture(scope="module")
def by_compass(new_station):
    sea = synthetic_series(years=6)
    return new_station().holding(Series(sea.time, {**sea.columns, "direction": sea.column("direction") // 22.5 * 22.5}))


@pytest.mark.parametrize(
    ("route", "query", "fitting"),
    [
        *((route, {}, {"sectors": 16}) for route in ("rose", "wave-power", "return-values/directional")),
        ("scatter", {"against": "direction"}, {"sectors": 16}),
        *((route, {"centre_deg": 225}, {"half_width_deg": 11.25}) for route in ("scatter", "storms", "design-wave")),
    ],
)
def test_every_division_by_direction_warns_of_sectors_that_split_compass_points(by_compass, route, query, fitting):
    assert "coarse_directions" in codes(by_compass.ask(route, **query)["warnings"])
    assert "coarse_directions" not in codes(by_compass.ask(route, **query | fitting)["warnings"])


@pytest.fixture(scope="module")
def blind_in_its_worst_storm(new_station):
    sea = synthetic_series(years=6)
    hs = np.where(sea.hs == sea.hs.max(), 1.2 * sea.hs, sea.hs)
    direction = np.where(hs == hs.max(), np.nan, sea.column("direction"))
    return new_station().holding(Series(sea.time, {**sea.columns, "hs": hs, "direction": direction}))


@pytest.mark.parametrize(
    ("route", "query"),
    [
        *((route, {}) for route in ("rose", "wave-power", "return-values/directional")),
        ("return-values/directional", {"method": "ets"}),
        *((route, {"centre_deg": 240}) for route in ("scatter", "storms", "design-wave")),
    ],
)
def test_one_lost_direction_warns_if_it_is_the_highest_seas(blind_in_its_worst_storm, synthetic, route, query):
    assert "missing_directions" in codes(blind_in_its_worst_storm.ask(route, **query)["warnings"])
    assert "missing_directions" not in codes(synthetic.ask(route, **query)["warnings"])


def test_the_gate_can_fail_on_a_storm_with_no_direction(client, blind_in_its_worst_storm):
    body = {"checks": [{"design_m": 99, "centre_deg": 240}], "fail_on_warnings": ["missing_directions"]}
    verdicts = client.post(f"{blind_in_its_worst_storm.url}/checks", json=body).json()["checks"]
    assert [each["passed"] for each in verdicts] == [True, False]


@pytest.mark.parametrize(("route", "query"), [("rose", {}), ("scatter", {"against": "direction"})])
def test_a_single_direction_among_many_records_is_still_counted(station, route, query):
    station.holding(hourly([1, 2, 3], direction=[np.nan, 90, np.nan]))
    assert station.ask(route, **query)["count"] == 1
