import numpy as np
import pytest

from engine.estimators.grid_search import best_on_grid


@pytest.mark.parametrize("size", [1, 2, 17, 101, 351])
def test_the_narrowing_search_finds_a_peak_anywhere_on_the_grid(size):
    grid = np.arange(size, dtype=float)
    assert best_on_grid(lambda x: -np.abs(x - grid[:, None]), grid).ravel().tolist() == grid.tolist()
