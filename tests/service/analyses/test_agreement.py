import numpy as np
import pytest

from engine.series import Series
from engine.simulation.demo import synthetic_series
from tests.builders import codes


def test_a_hindcast_that_reads_low_and_turned_is_measured_against_the_buoy(new_station):
    sea = synthetic_series(years=1)
    buoy = new_station().holding(Series(sea.time - 600, sea.columns))
    model = Series(
        sea.time, {"hs": 0.9 * sea.hs, "te": sea.columns["tm"], "direction": (sea.columns["direction"] + 40) % 360}
    )
    hindcast = new_station().holding(model.take(slice(None, None, 3)))
    result, seen = hindcast.ask("agreement", reference=buoy.id), sea.hs[::3]
    assert (result["count"], result["periods"], result["parameters"]["reference_revision"]) == (len(seen), {}, 1)
    scores = [result["hs"][name] for name in ("bias_m", "rmse_m", "slope")]
    assert scores == pytest.approx([-0.1 * seen.mean(), 0.1 * np.sqrt(np.mean(seen**2)), 0.9])
    assert result["direction"]["bias_deg"] == pytest.approx(40)
    assert "peaks_underestimated" in codes(result["warnings"])
    assert hindcast.refusal("agreement", reference=buoy.id, tolerance_minutes=5)["code"] == "no_common_times"
    assert hindcast.get("agreement", reference="nowhere").status_code == 404
