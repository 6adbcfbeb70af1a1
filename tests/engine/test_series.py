import numpy as np
import pytest

from engine.errors import EngineError
from tests.builders import HOUR, Y2000, hourly


@pytest.mark.parametrize("bad", [{"hs": [1, 2], "hours": [1, 1]}, {"hs": [1, np.nan]}, {"hs": [1, 2], "tm": [5]}])
def test_an_inconsistent_series_cannot_be_made(bad):
    with pytest.raises(EngineError):
        hourly(**bad)


def test_a_range_holds_its_start_but_not_its_end():
    assert hourly([1, 2, 3, 4]).between(Y2000 + HOUR, Y2000 + 3 * HOUR).hs.tolist() == [2, 3]


def test_years_split_at_midnight_utc_also_before_1970():
    years = hourly([1, 2, 3], hours=[-1, 0, 1096 * 24], start=0).by_year()
    assert {year: part.hs.tolist() for year, part in years.items()} == {1969: [1], 1970: [2], 1973: [3]}


def test_a_component_never_borrows_the_total_seas_period():
    swell = hourly([3, 4], tm=[6, 7], hs_swell=[np.nan, 2], tp_swell=[11, 12]).component("swell")
    assert {name: values.tolist() for name, values in swell.columns.items()} == {"hs": [2], "tp": [12]}


def test_a_missing_component_is_named():
    with pytest.raises(EngineError, match="hs_swell2"):
        hourly([1]).component("swell2")
