import numpy as np
import pytest

from tests.builders import codes, column, hourly


def test_pages_of_storms_join_up_highest_first(synthetic):
    peaks = sorted(column(synthetic.ask("storms")["storms"], "peak_hs_m"), reverse=True)
    first = synthetic.ask("storms", order="peak", limit=3)
    rest = synthetic.ask("storms", order="peak", cursor=first["next_cursor"])
    assert column(first["storms"] + rest["storms"], "peak_hs_m") == peaks
    assert (first["count"], rest["next_cursor"]) == (len(peaks), None)


def test_an_empty_catalogue_says_why(synthetic):
    found = synthetic.ask("storms", threshold_m=30)
    assert (found["storms"], codes(found["warnings"])) == ([], {"no_storms"})


@pytest.mark.parametrize(("name", "count"), [("46035", 1385), ("sydney", 1034)])
def test_real_records_have_the_reference_count_of_storms(real, name, count):
    assert real(name).ask("storms")["count"] == count


def test_storms_are_filtered_by_sector_with_their_highest_wave_there(station):
    station.holding(hourly([1, *[10] * 6, 1], direction=[0, 350, 350, 350, 90, 90, 90, 0]))
    assert station.ask("storms", threshold_m=2, centre_deg=90)["count"] == 0
    [storm] = station.ask("storms", threshold_m=2, centre_deg=90, assignment="in_sector")["storms"]
    assert storm["expected_max_height_in_sector_m"] == pytest.approx(17.97, abs=0.01)  # three hours of 10 m
    assert storm["direction_spread_deg"] == pytest.approx(np.degrees(np.sqrt(-2 * np.log(np.cos(np.radians(50))))))
