"""What several analyses must say alike of a record that lacks a variable, or logs it coarsely."""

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
