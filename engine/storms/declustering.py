"""Splitting the records above a threshold into independent events."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Ints
from engine.constants import SECONDS_PER_HOUR
from engine.series import Series

_DECLUSTERING_PERCENTILE = 95


@dataclass(frozen=True)
class Clusters:
    """For each event, the rows of its first exceedance, its last one, and its first maximum."""

    first: Ints
    last: Ints
    peak: Ints

    def __len__(self) -> int:
        return len(self.peak)

    def take(self, which: Ints | Bools) -> "Clusters":
        return Clusters(self.first[which], self.last[which], self.peak[which])

    def members(self) -> tuple[Ints, Ints]:
        """Every row from an event's start to its end, lulls included, and the event it belongs to."""
        lengths = self.last - self.first + 1
        event = np.repeat(np.arange(len(self)), lengths)
        return np.arange(len(event)) + (self.first - (np.cumsum(lengths) - lengths))[event], event


def default_declustering_level_m(series: Series) -> float:
    return series.hs_percentile(_DECLUSTERING_PERCENTILE)


def runs(series: Series, threshold_m: float, separation_hours: float) -> Clusters:
    """A new event starts when consecutive exceedances are more than the separation apart."""
    return runs_among(series, np.flatnonzero(series.hs > threshold_m), separation_hours)


def runs_among(series: Series, rows: Ints, separation_hours: float) -> Clusters:
    """The same, with the rows of the exceedances given."""
    return _cluster(series, rows, np.diff(series.time[rows]) > separation_hours * SECONDS_PER_HOUR)


def windows(series: Series, threshold_m: float, separation_hours: float) -> Clusters:
    """One event for each fixed window, counted from the first record, that holds an exceedance (Laface 2015, 1.2)."""
    rows = np.flatnonzero(series.hs > threshold_m)
    window = (series.time[rows] - series.time[0]) // max(separation_hours * SECONDS_PER_HOUR, 1)
    return _cluster(series, rows, np.diff(window) > 0)


def _cluster(series: Series, rows: Ints, splits: Bools) -> Clusters:
    if len(rows) == 0:
        return Clusters(rows, rows, rows)
    starts = np.append(0, np.flatnonzero(splits) + 1)
    lengths = np.diff(starts, append=len(rows))
    hs = series.hs[rows]
    maxima = np.flatnonzero(hs == np.repeat(np.maximum.reduceat(hs, starts), lengths))
    return Clusters(rows[starts], rows[starts + lengths - 1], rows[maxima[maxima.searchsorted(starts)]])
