"""When a station was watching: its step, its gaps, and the time that rates are divided by."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Ints
from engine.calendar import DAYS_IN_MONTH, Months
from engine.constants import SECONDS_PER_DAY, SECONDS_PER_HOUR, SECONDS_PER_YEAR
from engine.errors import Caveat, EngineError

_SHORTEST_GAP_S = 12 * SECONDS_PER_HOUR
_GAP_STEPS = 1.5

_LEAST_COVERAGE = 0.8
_LEAST_SEASON_RATIO = 0.75
_LONGEST_STEP_HOURS = 3.0
_OTHER_STEP_RATIO = 1.4
_MOST_MONTHS_AT_OTHER_STEP = 0.05


@dataclass(frozen=True)
class Sampling:
    """Each record stands for the time until the next one, or for one step where a gap or the end follows."""

    time: Ints
    step_s: float
    weights_s: Floats
    before_gap: Ints  # the rows that a gap follows
    uneven: Ints  # the rows that stand for more or less than a step

    @classmethod
    def of(cls, time: Ints) -> "Sampling":
        if len(time) < 2:
            raise EngineError("record_too_short", "One record has no time step. Upload more, or widen start and end.")
        weights = np.empty(len(time))
        intervals = np.subtract(time[1:], time[:-1], out=weights[:-1])
        step = _median(intervals)
        off_step = np.flatnonzero(intervals != step)
        is_gap = intervals[off_step] > max(_SHORTEST_GAP_S, _GAP_STEPS * step)
        weights[off_step[is_gap]] = weights[-1] = step
        return cls(time, step, weights, off_step[is_gap], off_step[~is_gap])

    @property
    def step_hours(self) -> float:
        return self.step_s / SECONDS_PER_HOUR

    @cached_property
    def observed_years(self) -> float:
        return float(self.weights_s.sum()) / SECONDS_PER_YEAR

    @property
    def calendar_years(self) -> float:
        return float(self.time[-1] - self.time[0] + self.step_s) / SECONDS_PER_YEAR

    @property
    def coverage(self) -> float:
        return self.observed_years / self.calendar_years

    @property
    def held_share(self) -> float:
        """The share of the observed time that has records."""
        return 1.0

    def observed_s(self, edges: Ints) -> Floats:
        """The observed time between each pair of neighbouring edges."""
        row = np.maximum(np.searchsorted(self.time, edges, side="right") - 1, 0)
        between = np.where(np.diff(row) > 0, np.add.reduceat(self.weights_s, row)[:-1], 0)
        return np.asarray(between + np.diff(np.clip(edges - self.time[row], 0, self.weights_s[row])))

    @cached_property
    def months(self) -> Months:
        """Those of the calendar years that the record touches."""
        return Months.covering(self.time)

    @cached_property
    def month_rows(self) -> Ints:
        """The first row of each of those months, and the row after the last month's."""
        return self.time.searchsorted(self.months.edges)

    @cached_property
    def observed_by_month_s(self) -> Floats:
        return self.observed_s(self.months.edges)

    @cached_property
    def monthly_years(self) -> Floats:
        """How many Januaries, Februaries and so on were observed."""
        observed = self.observed_by_month_s.reshape(-1, 12).sum(axis=0)
        years: Floats = observed / (DAYS_IN_MONTH * SECONDS_PER_DAY)
        return years

    def caveats(self) -> list[Caveat]:
        found = (_low_coverage(self), _uneven_coverage(self), _coarse_step(self), _changing_step(self))
        return [caveat for caveat in found if caveat]


@dataclass(frozen=True)
class ExtractSampling(Sampling):
    """Of a record that holds only its high seas. Its gaps were watched too, and the time is spread evenly over them."""

    watched_share: float

    @classmethod
    def watched(cls, rows: Sampling, share: float) -> "ExtractSampling":
        return cls(rows.time, rows.step_s, rows.weights_s, rows.before_gap, rows.uneven, share)

    @cached_property
    def observed_years(self) -> float:
        return self.watched_share * super().calendar_years

    @property
    def calendar_years(self) -> float:
        return max(self.watched_share, 1) * super().calendar_years

    @property
    def held_share(self) -> float:
        # The rows of a list of peaks are weeks apart, and each is still one sea state.
        held_s = np.minimum(self.weights_s, _LONGEST_STEP_HOURS * SECONDS_PER_HOUR).sum()
        return min(float(held_s) / SECONDS_PER_YEAR / self.observed_years, 1)

    def observed_s(self, edges: Ints) -> Floats:
        return np.asarray(self.watched_share * np.diff(np.clip(edges, self.time[0], self.time[-1] + self.step_s)))

    def caveats(self) -> list[Caveat]:
        return [caveat for caveat in (_low_coverage(self), _coarse_step(self)) if caveat]


def _median(intervals: Floats) -> float:
    # Most records keep one step, and numpy is many times slower to select among so many ties than to count them.
    usual = np.median(intervals[:: len(intervals) // 100 + 1])
    if 2 * np.count_nonzero(intervals == usual) > len(intervals):
        return float(usual)
    return float(np.median(intervals))


def _low_coverage(sampling: Sampling) -> Caveat | None:
    if sampling.coverage >= _LEAST_COVERAGE:
        return None
    return Caveat(
        "low_coverage",
        f"Only {sampling.coverage:.0%} of the record's span was observed. If the instrument failed in storms, "
        "the highest seas are missing.",
    )


def _uneven_coverage(sampling: Sampling) -> Caveat | None:
    months = sampling.monthly_years
    seasons = (np.roll(months, 1) + months + np.roll(months, -1)) / 3
    if seasons.min() >= _LEAST_SEASON_RATIO * seasons.max():
        return None
    return Caveat(
        "uneven_coverage",
        f"The three months around month {seasons.argmin() + 1} were observed {seasons.min():.1f} times, those "
        f"around month {seasons.argmax() + 1} {seasons.max():.1f} times. Results lean toward the latter.",
    )


def _coarse_step(sampling: Sampling) -> Caveat | None:
    if sampling.step_hours <= _LONGEST_STEP_HOURS:
        return None
    return Caveat(
        "coarse_step",
        f"Records are {sampling.step_hours:g} h apart. Storm peaks fall between them, so extremes come out low.",
    )


def _changing_step(sampling: Sampling) -> Caveat | None:
    first_rows = np.unique(sampling.month_rows)
    counts = np.diff(first_rows)
    odd = sampling.uneven
    longer = odd[sampling.weights_s[odd] > sampling.step_s * _OTHER_STEP_RATIO]
    shorter = odd[sampling.weights_s[odd] < sampling.step_s / _OTHER_STEP_RATIO]
    most_odd = np.maximum(*(np.diff(rows.searchsorted(first_rows)) for rows in (longer, shorter)))
    share = np.mean(2 * most_odd > counts)
    if share <= _MOST_MONTHS_AT_OTHER_STEP:
        return None
    return Caveat(
        "step_changes",
        f"The step is not {sampling.step_hours:g} h in {share:.0%} of the months. Means and percentiles count "
        "each record once, so they lean toward the finely sampled part. Use start and end to take one part.",
    )
