import numpy as np
import pytest

from engine.storms.catalogue import find_storms
from tests.builders import HOUR, Y2000, hourly


def test_a_storm_is_described_from_its_first_exceedance_to_its_last():
    series = hourly([1, 2, 3, 5, 1, 5, 4, 2], direction=[90, 90, 350, 10, 180, 350, 10, 90], tp=range(8))
    storms = find_storms(series, threshold_m=2, separation_hours=2)
    times = np.array([storms.start, storms.peak_time, storms.end])
    assert ((times - Y2000) / HOUR).tolist() == [[2], [3], [6]]
    assert storms.duration_hours.tolist() == [5]
    assert storms.energy_m2_hours.tolist() == [9 + 25 + 1 + 25 + 16]
    assert storms.at_peak("tp").tolist() == [3]
    assert storms.mean_direction_deg.tolist() == [0]


def test_a_gap_or_an_end_beside_a_storm_is_flagged():
    hs = [5, 1, 1, 5, 1, 1, 5, 1, 1, 5, 1]
    storms = find_storms(hourly(hs, hours=[0, 1, 2, 3, 4, 5, 6, 50, 51, 90, 91]), threshold_m=2, separation_hours=1)
    assert storms.touches_gap.tolist() == [True, False, True, True]


def test_short_storms_can_be_left_out():
    storms = find_storms(hourly([3, 1, 1, 4, 4, 1]), threshold_m=2, separation_hours=1, min_duration_hours=2)
    assert storms.peak_hs_m.tolist() == [4]


def test_opposite_directions_have_no_mean():
    storms = find_storms(hourly([5, 5], direction=[90, 270]), threshold_m=2)
    assert storms.mean_direction_deg == pytest.approx([np.nan], nan_ok=True)
