"""Weather windows: spells in which work at sea can go on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Bools, Floats, Ints, ratio
from engine.calendar import DAYS_IN_MONTH, month_of_year
from engine.constants import SECONDS_PER_HOUR
from engine.estimators.censored import mean_median_p90
from engine.sampling import Sampling


@dataclass(frozen=True)
class WindowStatistics:
    workable_share: float
    window_share: float
    windows_per_year: float
    mean_window_hours: float
    max_window_hours: float
    mean_wait_hours: float
    p50_wait_hours: float
    p90_wait_hours: float
    interrupted_share: float


@dataclass(frozen=True)
class Windows:
    """A window is an unbroken spell of workable records that lasts the needed time. A gap breaks a spell."""

    sampling: Sampling
    workable: Bools
    duration_hours: float

    @cached_property
    def spells(self) -> tuple[Ints, Ints]:
        """The first and last row of each workable spell, however short."""
        joined = self.workable[1:] & self.workable[:-1]
        joined[self.sampling.before_gap] = False
        first, last = ~np.append(False, joined), ~np.append(joined, False)
        return np.flatnonzero(self.workable & first), np.flatnonzero(self.workable & last)

    @cached_property
    def _windows(self) -> tuple[Ints, Floats]:
        """The first row of each window, and the time at which it closes."""
        first, last = self.spells
        closes = self.sampling.time[last] + np.minimum(self.sampling.weights_s[last], self.sampling.step_s)
        long = closes - self.sampling.time[first] >= self._needed_s
        return first[long], closes[long].astype(float)

    @cached_property
    def _waits(self) -> tuple[Floats, Bools]:
        """From each record, the hours until work can start, and whether that was seen before a gap cut in."""
        time, (first, closes) = self.sampling.time, self._windows
        following = np.searchsorted(closes - self._needed_s, time)
        start = np.maximum(np.append(time[first], np.inf)[following], time)
        last_rows = np.append(self.sampling.before_gap, len(time) - 1)
        watched_until = np.repeat(time[last_rows] + self.sampling.step_s, np.diff(last_rows, prepend=-1))
        seen = start < watched_until
        return (np.where(seen, start, watched_until - self._needed_s) - time) / SECONDS_PER_HOUR, seen

    @cached_property
    def _month(self) -> Ints:
        return month_of_year(self.sampling.time)

    @cached_property
    def inside(self) -> Bools:
        """Which records lie in a window."""
        first, closes = self._windows
        time = self.sampling.time
        return np.asarray(np.append(time[first], np.inf)[closes.searchsorted(time, "right")] <= time)

    @property
    def _needed_s(self) -> float:
        return self.duration_hours * SECONDS_PER_HOUR

    def statistics(self, months: Ints) -> WindowStatistics:
        """Over these months, 0 being January. A window belongs to the month in which it opens."""
        chosen = np.zeros(12, bool)
        chosen[months] = True
        rows, (first, closes) = np.flatnonzero(chosen[self._month]), self._windows
        hours = ((closes - self.sampling.time[first]) / SECONDS_PER_HOUR)[chosen[self._month[first]]]
        years = np.average(self.sampling.monthly_years[months], weights=DAYS_IN_MONTH[months])
        weights, (waits, seen) = self.sampling.weights_s[rows], self._waits
        shares = ratio(np.array([weights @ each[rows] for each in (self.workable, self.inside, ~seen)]), weights.sum())
        mean, longest = (hours.mean(), hours.max()) if len(hours) else (np.nan, np.nan)
        waiting = mean_median_p90(waits[rows], seen[rows])
        return WindowStatistics(
            shares[0], shares[1], float(ratio(len(hours), years)), mean, longest, *waiting, shares[2]
        )
