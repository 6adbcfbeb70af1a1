import numpy as np
import pytest

from engine.revising import merge
from tests.builders import HOUR, Y2000, hourly


@pytest.mark.parametrize(("replace", "third"), [(False, 3), (True, 9)])
def test_merging_counts_each_offered_record_once(replace, third):
    stored = hourly([1, 2, 3], tm=[5, np.nan, np.nan])
    merged = merge(stored, hourly([1, 2, 9, 4], tm=[np.nan, 6, 7, 8]), replace=replace)
    assert (merged.unchanged, merged.filled, merged.conflicting, merged.added) == (1, 1, 1, 1)
    assert merged.series.hs.tolist() == [1, 2, third, 4]
    assert merged.series.columns["tm"].tolist() == [5, 6, 7, 8]
    assert merged.first_disagreement.time == Y2000 + 2 * HOUR
