import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from engine.storms.declustering import runs
from tests.builders import hourly


@given(st.lists(st.tuples(st.integers(1, 5), st.integers(0, 6)), min_size=1, max_size=60), st.integers(1, 8))
def test_runs_agree_with_a_plain_loop(steps, separation):
    hours, hs = np.cumsum([step for step, _ in steps]), [height for _, height in steps]
    groups = []
    for row in (row for row, height in enumerate(hs) if height > 3):
        if not groups or hours[row] - hours[groups[-1][-1]] > separation:
            groups.append([])
        groups[-1].append(row)
    found = runs(hourly(hs, hours=hours), 3, separation)
    expected = [(group[0], group[-1], max(group, key=hs.__getitem__)) for group in groups]
    assert list(zip(found.first, found.last, found.peak, strict=True)) == expected
