"""Checks that point at suspect records, after the IOOS QARTOD manual for waves. None removes anything."""

import numpy as np

from engine.arrays import Bools, Ints
from engine.climate.periods import steepness
from engine.constants import SECONDS_PER_HOUR
from engine.series import PERIODS, Series
from engine.waves.limits import STEEPEST_SEA

SPIKE_RATIO = 1.5
SPIKE_LEAST_M = 1.0
FLAT_HOURS = 12.0
_FLAT_RECORDS = 5
_FLATTEST_SEA = 1 / 1000
_NEIGHBOUR_S = 3 * SECONDS_PER_HOUR
_NEIGHBOUR_STEPS = 1.5


def spikes(series: Series, step_s: float, ratio: float = SPIKE_RATIO, least_m: float = SPIKE_LEAST_M) -> Bools:
    """Records above every close neighbour by both `ratio` and `least_m`, or as far below two of them."""
    hs = series.hs
    close = np.diff(series.time) <= max(_NEIGHBOUR_S, _NEIGHBOUR_STEPS * step_s)
    before = np.append(np.nan, np.where(close, hs[:-1], np.nan))
    after = np.append(np.where(close, hs[1:], np.nan), np.nan)
    higher, lower = np.fmax(before, after), np.minimum(before, after)
    up: Bools = (hs > ratio * higher) & (hs - higher > least_m)
    down: Bools = (lower > ratio * hs) & (lower - hs > least_m)
    return up | down


def flat_runs(series: Series, hours: float = FLAT_HOURS) -> Bools:
    """Records in a run of five or more equal values of Hs that lasts `hours`: a stuck sensor, or a filled gap."""
    changes = np.diff(series.hs) != 0
    changes[series.sampling.before_gap] = True
    first = np.append(0, np.flatnonzero(changes) + 1)
    lengths = np.diff(first, append=len(series))
    lasts_s = series.time[first + lengths - 1] - series.time[first] + series.sampling.step_s
    return np.repeat((lengths >= _FLAT_RECORDS) & (lasts_s >= hours * SECONDS_PER_HOUR), lengths)


def too_steep(series: Series, limit: float = STEEPEST_SEA) -> Bools:
    """By the shortest period that the record holds. The longer kinds only make the test more lenient."""
    period = np.fmin.reduce([series.column(name) for name in PERIODS])
    return steepness(series.hs, period) > limit


def false_calms(series: Series) -> Bools:
    """A sea with next to no height and no short waves: what a failed sensor's slow drift looks like."""
    return (series.hs > 0) & (steepness(series.hs, series.column("tm")) < _FLATTEST_SEA)


def peak_below_mean_period(series: Series) -> Bools:
    """Possible in a mixed sea, but when common it means that the two columns are swapped."""
    return series.column("tp") < series.column("tm")


def highest_below_significant(series: Series) -> Bools:
    return series.column("hmax") < series.hs


def spells(flagged: Bools) -> tuple[Ints, Ints]:
    """The first row of each run of flagged rows, and the row after its last."""
    edges = np.flatnonzero(np.diff(flagged, prepend=False, append=False))
    return edges[::2], edges[1::2]
