"""A record as storms that alternate with weather windows (Lopatoukhin et al. 2000, chapter 6)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Bools, Floats, Ints
from engine.calendar import month_of_year
from engine.constants import SECONDS_PER_HOUR
from engine.distributions.weibull import Weibull
from engine.estimators.censored import censored_weibull, kaplan_meier
from engine.series import Series
from engine.storms.catalogue import find_storms
from engine.storms.shapes import SHAPES, Shapes, classify

FEWEST_SPELLS = 10
# Records this many steps apart are neighbours, whatever the separation asked for.
_NEIGHBOUR_STEPS = 1.5


@dataclass(frozen=True)
class Durations:
    """Of the spells whose beginning was seen. Where the end was not, `hours` is a lower bound."""

    hours: Floats
    seen: Bools
    least_hours: float  # every spell is longer, by its definition
    step_hours: float

    def law(self, shape: float | None = None) -> Weibull:
        return censored_weibull(self.hours, self.seen, self.least_hours, shape)

    def misfit(self, law: Weibull) -> float:
        """The law's largest error in the share that outlast a time. A duration is good to half a step."""
        hours, still = kaplan_meier(self.hours, self.seen)
        before = np.append(1, still[:-1])
        low, high = law.sf(hours + self.step_hours / 2), law.sf(hours - self.step_hours / 2)
        return float(np.max(np.maximum(np.abs(low - still), np.abs(high - before))))


@dataclass(frozen=True)
class Spells:
    """The storms, or the windows, that were watched from beginning to end."""

    start: Ints
    end: Ints
    run: Ints  # equal for spells that follow one another, with no gap and none left out between them
    shapes: Shapes
    durations: Durations

    def __len__(self) -> int:
        return len(self.start)

    @property
    def duration_hours(self) -> Floats:
        return self.durations.hours[self.durations.seen]

    @cached_property
    def transitions(self) -> Ints:
        """How often each shape (rows) was followed by each, with no gap between them (Table 6.8)."""
        index, size = self.shapes.index, len(SHAPES)
        pairs = (index[:-1] * size + index[1:])[np.diff(self.run) == 0]
        return np.bincount(pairs, minlength=size * size).reshape(size, size)


@dataclass(frozen=True)
class Alternation:
    separation_hours: float
    storms_met: int  # whole or not
    windows_met: int
    storms: Spells
    windows: Spells


def alternation(series: Series, threshold_m: float, separation_hours: float, months: Bools) -> Alternation:
    """The spells that begin in the chosen ones of the twelve `months`, however far they then run.

    A storm's beginning or end is known only if the record is unbroken for the separation beyond it.
    """
    time, step = series.time, series.sampling.step_s
    separation_hours = max(separation_hours, _NEIGHBOUR_STEPS * series.sampling.step_hours)
    separation = separation_hours * SECONDS_PER_HOUR
    found = find_storms(series, threshold_m=threshold_m, separation_hours=separation_hours)
    first, last = found.clusters.first, found.clusters.last
    # A hole longer than the separation would part one storm in two, even if it is too short to be a gap.
    breaks = np.union1d(series.sampling.before_gap, np.flatnonzero(np.diff(time) > separation))
    opens, closes = time[np.append(0, breaks + 1)], time[np.append(breaks, len(time) - 1)]

    def spells(begin: Ints, end: Ints, seconds: Floats, seen: Bools, least_s: float, sign: int) -> Spells:
        chosen = months[month_of_year(time[begin])]
        kept, whole = chosen & (seen | (seconds > least_s)), chosen & seen
        hours, least_hours = seconds[kept] / SECONDS_PER_HOUR, least_s / SECONDS_PER_HOUR
        durations = Durations(hours, seen[kept], least_hours, series.sampling.step_hours)
        run = (breaks.searchsorted(begin) + np.cumsum(~chosen))[whole]
        begin, end = begin[whole], end[whole]
        return Spells(time[begin], time[end], run, classify(series, begin, end, threshold_m, sign), durations)

    stretch = breaks.searchsorted(first)
    begun, latest_end = time[first] - opens[stretch] >= separation, closes[stretch] - separation
    seconds, ended = np.minimum(time[last], latest_end) - time[first] + step, time[last] <= latest_end
    storms = spells(first[begun], last[begun], seconds[begun], ended[begun], 0.0, 1)

    close, following = closes[breaks.searchsorted(last)], np.append(first, len(time))[1:]
    begun, next_storm = close - time[last] >= separation, np.append(time[first], np.inf)[1:]
    seconds, ended = np.minimum(next_storm, close) - time[last] - step, next_storm <= close
    windows = spells(last[begun] + 1, following[begun] - 1, seconds[begun], ended[begun], separation - step, -1)
    storms_met, windows_met = (int(months[month_of_year(time[rows])].sum()) for rows in (first, last[:-1] + 1))
    return Alternation(separation_hours, storms_met, windows_met, storms, windows)
