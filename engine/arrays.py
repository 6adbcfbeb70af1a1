"""The array types that the engine passes around."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]

# One number, or an array of them that broadcasts: how one object stands for a thousand refits.
Real: TypeAlias = float | Floats


def ratio(numerator: Real | Ints, denominator: Real | Ints) -> Floats:
    """The quotient, or NaN where the denominator is zero: a mean or a share of nothing."""
    return np.asarray(numerator / np.where(denominator == 0, np.nan, denominator))


def group_means(group: Ints, values: Floats, groups: int) -> Floats:
    """The mean of the values in each of the groups 0, 1, 2 ...; NaN for an empty one."""
    return ratio(np.bincount(group, values, groups), np.bincount(group, minlength=groups))
