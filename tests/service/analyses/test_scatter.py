import numpy as np
import pytest

from tests.builders import column, hourly


def test_a_scatter_table_counts_each_record_in_the_class_that_its_lower_edge_opens(station):
    station.holding(hourly([0.1, 0.3, 0.3, 0.35, 0.3], tp=[1, 1, 2, 2.5, np.nan], direction=[0, 345, 15, 14.9, 0]))
    table = station.ask("scatter", hs_class_m=0.1)
    assert table["counts"] == [[0, 0, 0], [0, 1, 0], [0, 0, 0], [0, 1, 2]]
    assert (table["joint_share"][3][2], table["share_given_hs"][3][2]) == pytest.approx((1 / 2, 2 / 3))
    assert table["classes"][3]["mean_period_s"] == pytest.approx(5.5 / 3)
    assert station.ask("scatter", centre_deg=0)["count"] == 3
    assert column(station.ask("rose")["sectors"], "count")[:2] == [4, 1]
    assert station.refusal("rose", months=6)["code"] == "no_data"
