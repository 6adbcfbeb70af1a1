"""UTC calendar months and years, for times in seconds since 1970."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from engine.arrays import Bools, Floats, Ints

MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
DAYS_IN_MONTH = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


@dataclass(frozen=True)
class Months:
    """Consecutive months that make up whole years, each of which begins in the same month."""

    number: Ints  # months since January 1970

    @classmethod
    def covering(cls, time: Ints, year_start_month: int = 1) -> "Months":
        first, last = _month_number(time[[0, -1]])
        first -= (first - year_start_month + 1) % 12
        return cls(np.arange(first, last + 12 - (last - first) % 12))

    @cached_property
    def edges(self) -> Ints:
        """When each month begins, and when the last one ends."""
        numbers = np.append(self.number, self.number[-1] + 1)
        return numbers.astype("datetime64[M]").astype("datetime64[s]").astype(np.int64)

    @property
    def year_edges(self) -> Ints:
        return self.edges[::12]

    @property
    def years(self) -> Ints:
        """The calendar year in which each of the years begins."""
        return 1970 + self.number[::12] // 12

    def year_of(self, time: Ints) -> Ints:
        """Which of `years` holds each time."""
        return self.years[self.year_edges.searchsorted(time, "right") - 1]


def month_of_year(time: Ints) -> Ints:
    """0 for January to 11 for December, for times in rising order."""
    if len(time) == 0:
        return time
    months = Months.covering(time)
    return np.repeat(months.number % 12, np.diff(np.searchsorted(time, months.edges)))


def month_mask(months: Sequence[int]) -> Bools:
    """Which of the twelve months these are, of which 1 is January. None at all means every one."""
    return np.isin(np.arange(1, 13), months) | (not len(months))


def split_by_month(time: Ints, values: Floats) -> list[Floats]:
    """The values of all Januaries, of all Februaries and so on, for times in rising order."""
    rows = time.searchsorted(Months.covering(time).edges).tolist()
    months = [values[first:stop] for first, stop in pairwise(rows)]
    return [np.concatenate(months[each::12]) for each in range(12)]


def iso_time(seconds: int) -> str:
    return f"{np.datetime64(int(seconds), 's')}Z"


def _month_number(time: Ints) -> Ints:
    return time.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)
