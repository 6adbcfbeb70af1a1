"""The same record at a longer step."""

import numpy as np

from engine.arrays import Floats, Ints, group_means
from engine.calendar import month_of_year
from engine.constants import SECONDS_PER_HOUR
from engine.errors import EngineError
from engine.series import Series

_MOST_SLOTS = 20_000_000
_LONGEST_MEMORY_HOURS = 30 * 24


def thin(series: Series, step_hours: float) -> Series:
    """The first record of each step, as an instrument that woke that seldom would have seen it."""
    return series.take(_first_rows(series, step_hours))


def average(series: Series, step_hours: float) -> Series:
    """Hs over longer sea states, by its root mean square, which keeps the energy."""
    first = _first_rows(series, step_hours)
    squares = np.add.reduceat(series.hs**2, first) / np.diff(first, append=len(series))
    return Series(series.time[first], {"hs": np.sqrt(squares)})


def autocorrelation(time: Ints, values: Floats, step_s: float, lags: int) -> Floats:
    """Of values with zero mean, at 0, 1, 2 ... steps, from the pairs that exist. NaN for a lag with none.

    It is taken from the mean square change over each lag. The mean product would carry the noise of which pairs
    are missing, and on a smooth record that is as large as the distance of the first correlations from 1.
    """
    slot = np.round((time - time[0]) / step_s).astype(np.int64)
    slot = np.append(0, np.cumsum(np.minimum(np.diff(slot), lags + 1)))  # a long gap need not be stored
    size = 1 << int(slot[-1] + lags + 1).bit_length()
    if size > 2 * _MOST_SLOTS:
        raise EngineError(
            "irregular_record", "The record is too irregular to correlate. Use start and end to take part."
        )
    grid = np.zeros((3, size))
    grid[:, slot] = values, values**2, np.ones(len(values))
    plain, squares, held = np.fft.rfft(grid)
    changes, pairs = np.fft.irfft([(squares * held.conj()).real - np.abs(plain) ** 2, np.abs(held) ** 2])[:, : lags + 1]
    return np.asarray(1 - changes / np.where(pairs > 0.5, pairs, np.nan) / max(np.mean(values**2), 1e-300))


def decorrelation_hours(series: Series, correlation: float) -> float:
    """The lag at which exp(-alpha lag) falls to `correlation` (Lopatoukhin et al. 2000, eq. 2.15).

    alpha is the inverse of the lag at which ln Hs, less its monthly mean, has a correlation of 1/e.
    """
    positive = series.take(series.hs > 0)
    logs, month = np.log(positive.hs), month_of_year(positive.time)
    anomaly = logs - group_means(month, logs, 12)[month]
    step_hours = series.sampling.step_hours
    found = autocorrelation(positive.time, anomaly, series.sampling.step_s, int(_LONGEST_MEMORY_HOURS / step_hours) + 1)
    lags = np.flatnonzero(np.isfinite(found))
    below = np.flatnonzero(found[lags] < 1 / np.e)
    if len(below) == 0 or below[0] == 0:
        raise EngineError(
            "no_decorrelation", "Hs stays correlated for over 30 days. Leave independence_correlation out."
        )
    around = lags[[below[0], below[0] - 1]]
    return float(-np.log(correlation) * step_hours * np.interp(1 / np.e, found[around], around))


def _first_rows(series: Series, step_hours: float) -> Ints:
    block = series.time // max(round(step_hours * SECONDS_PER_HOUR), 1)
    return np.flatnonzero(np.diff(block, prepend=block[0] - 1))
