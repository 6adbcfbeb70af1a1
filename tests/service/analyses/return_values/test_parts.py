"""What holds for sectors and for seasons alike."""

import numpy as np
import pytest

from tests.builders import column
from tests.service.analyses.return_values.rates import rates


def check_parts_add_up(station, route, whole, parts):
    plain = station.ask("return-values", return_periods="1,10,100")["return_values"]
    result = station.ask(route, return_periods="1,10,100", heights_m=column(plain, "hs_m"))
    assert result[whole]["return_values"] == plain
    assert sum(map(rates, result[parts])) == pytest.approx([1, 0.1, 0.01], rel=1e-3)
    filled = [part for part in result[parts] if part["count"]]
    for part in filled:
        for row, top in zip(part["return_values"], plain, strict=True):
            assert row["hs_m"] is None or row["lower_m"] <= row["hs_m"] <= min(row["upper_m"], top["hs_m"])
    balanced = [part["balanced_return_values"][2]["hs_m"] for part in filled]
    at_balanced = [part for part in station.ask(route, heights_m=balanced)[parts] if part["count"]]
    assert np.diag([rates(part) for part in at_balanced]) == pytest.approx(0.01 / len(filled), rel=1e-3)


@pytest.mark.parametrize(
    ("route", "whole", "parts"),
    [("return-values/directional", "omni", "sectors"), ("return-values/seasonal", "annual", "seasons")],
)
class TestPartsAddUp:
    def test_on_a_synthetic_record(self, synthetic, route, whole, parts):
        check_parts_add_up(synthetic, route, whole, parts)

    @pytest.mark.parametrize("name", ["sydney", "46028", "era5"])
    def test_on_real_records(self, real, name, route, whole, parts):
        check_parts_add_up(real(name), route, whole, parts)
