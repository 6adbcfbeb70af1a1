"""The best value of one parameter, for many fits at once."""

from collections.abc import Callable

import numpy as np

from engine.arrays import Floats

_NARROWING = 4


def best_on_grid(score: Callable[[Floats], Floats], grid: Floats) -> Floats:
    """For each of a batch of scores with one peak, the value of `grid` where it is highest.

    `score` takes values with a last axis of length one. The search narrows, so it tries few of them.
    """
    stride = int(_NARROWING ** max(int(np.log(len(grid)) / np.log(_NARROWING) - 0.5), 0))
    offsets = np.arange(0, len(grid) + stride - 1, stride)
    best, top = np.zeros(1, int), np.full(1, -np.inf)
    while stride:
        centre = best
        for offset in offsets:
            index = np.clip(centre + offset, 0, len(grid) - 1)
            value = score(grid[index])
            best, top = np.where(value > top, index, best), np.fmax(value, top)
        stride //= _NARROWING
        offsets = stride * np.array([step for step in range(1 - _NARROWING, _NARROWING) if step])
    return np.where(np.isfinite(top), grid[best], np.nan)
