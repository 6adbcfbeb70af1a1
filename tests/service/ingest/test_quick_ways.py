"""The quick ways of reading regular text give what Python's own parsers give."""

import re
from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from service.ingest.formats.text.pieces import split_piece
from service.ingest.times.layouts import read_usual

LAYOUTS = {
    "%Y-%m-%dT%H:%M:%SZ": 0,
    "%Y-%m-%dT%H:%M:%S": np.nan,
    "%Y-%m-%dT%H:%MZ": 0,
    "%Y-%m-%dT%H:%M": np.nan,
    "%Y-%m-%d %H:%M:%S": np.nan,
    "%Y-%m-%d %H:%M:%S+00:00": 0,
    "%Y-%m-%d %H:%M": np.nan,
    "%d-%b-%Y %H:%M": np.nan,
}
TIMES = st.datetimes(datetime.fromisoformat("1800-01-01"), datetime.fromisoformat("2399-12-31"))
ANY_CELL = st.text("0123456789.-e", max_size=7)


def column(cells):
    text = "".join(f"a long remark,{cell}\n" for cell in cells)
    return split_piece(text.encode(), ",")[0].between(1, 1)


def as_python_reads(cells):
    return [float(cell) if re.fullmatch(r"\d+\.?\d*|\.\d+", cell) else np.nan for cell in cells]


@given(st.lists(st.floats(0, 999), min_size=1, max_size=9), st.integers(0, 3), st.lists(ANY_CELL, max_size=1))
def test_decimals_of_one_length_are_exact_and_an_odd_cell_is_not_taken_for_one(values, decimals, odd):
    even = [f"{value:.{decimals}f}" for value in values]
    for cells in (even + odd, odd + even):
        np.testing.assert_array_equal(column(cells).numbers(), as_python_reads(cells))


@pytest.mark.parametrize(
    "cells",
    [["1.", "."], [".5", "12.5"], ["1.25", "125"], ["1.25", "25"], ["12", "1.2"], ["1.2", "1..2"], ["7", ""], ["."]],
)
def test_a_point_that_is_missing_or_misplaced_shifts_no_value(cells):
    np.testing.assert_array_equal(column(cells).numbers(), as_python_reads(cells))


@given(st.lists(st.integers(0, 4), min_size=1, max_size=6), st.sampled_from([",", None]))
def test_rows_of_unequal_length_are_not_taken_for_equal_ones(counts, separator):
    text = "".join((separator or " ").join("1" * count) + "\n" for count in counts)
    expected = [len(line.split(separator)) for line in text.splitlines()]
    assert split_piece(text.encode(), separator)[0].counts.tolist() == expected


@pytest.mark.parametrize("layout", LAYOUTS)
@given(st.lists(TIMES, min_size=1, max_size=9), st.booleans())
def test_usual_stamps_are_read_as_strptime_reads_them(layout, times, are_quoted):
    stamps = [time.strftime(layout) for time in times]
    cells = [f' "{stamp.upper()}"' for stamp in stamps] if are_quoted else stamps
    clock, offset = read_usual(column(cells).characters(slice(None)))
    assert clock.tolist() == [datetime.strptime(stamp, layout).replace(tzinfo=UTC).timestamp() for stamp in stamps]
    np.testing.assert_equal(offset, LAYOUTS[layout])


@pytest.mark.parametrize(
    ("sound", "other"),
    [
        ("2021-02-28 23:59", "2021-02-29 00:00"),
        ("2021-02-28 23:59", "2021-13-01 00:00"),
        ("2021-02-28 23:59", "2021-02-28 25:00"),
        ("2021-02-28 23:59", "2021-02-28 23:60"),
        ("2021-02-28 23:59", "2021-02-28 2x:00"),
        ("2021-02-28 23:59:00+00:00", "2021-02-28 23:59:00+01:00"),
        ("28-Feb-2021 23:59", "28-Okt-2021 23:59"),
    ],
)
def test_one_stamp_of_another_kind_leaves_the_column_to_the_full_reader(sound, other):
    assert read_usual(column([sound, sound]).characters(slice(None))) is not None
    assert read_usual(column([sound, other]).characters(slice(None))) is None
