"""The array types that the engine passes around."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]

# One number, or an array of them that broadcasts: how one object stands for a thousand refits.
Real: TypeAlias = float | Floats

_HIGH_PERCENT = 80
_TRIAL_SIZE = 2000
_TRIAL_MARGIN_PERCENT = 2


def ratio(numerator: Real | Ints, denominator: Real | Ints) -> Floats:
    """The quotient, or NaN where the denominator is zero: a mean or a share of nothing."""
    return np.asarray(numerator / np.where(denominator == 0, np.nan, denominator))


def group_means(group: Ints, values: Floats, groups: int) -> Floats:
    """The mean of the values in each of the groups 0, 1, 2 ...; NaN for an empty one."""
    return ratio(np.bincount(group, values, groups), np.bincount(group, minlength=groups))


def between_ranks(rising: Floats, rank: Real) -> Floats:
    """The values at these ranks, counted from 0, and on a straight line between whole ones."""
    below = np.floor(rank).astype(np.int64)
    low, high = rising[below], rising[np.minimum(below + 1, len(rising) - 1)]
    return np.asarray(low + (high - low) * (rank - below))


def percentile(values: Floats, percent: float) -> float:
    """numpy's percentile. A high one of many values is several times faster, as most are first set aside."""
    position = (len(values) - 1) * (percent / 100)
    rank = int(position)
    if percent >= _HIGH_PERCENT and len(values) > 10 * _TRIAL_SIZE:
        trial = np.sort(values[:: len(values) // _TRIAL_SIZE])
        high = values[values >= trial[int(len(trial) * (percent - _TRIAL_MARGIN_PERCENT) / 100)]]
        if (place := rank - (len(values) - len(high))) >= 0:
            return float(between_ranks(np.sort(high), place + position - rank))
    return float(np.percentile(values, percent))
