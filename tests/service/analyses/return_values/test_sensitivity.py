import numpy as np
import pytest

from engine.simulation.demo import synthetic_series
from tests.builders import column


@pytest.mark.parametrize(("method", "route", "own"), [("pot", "", {}), ("ees", "/equivalent-storm", {"model": "ees"})])
def test_each_point_of_a_sweep_is_what_the_method_gives_there(synthetic, new_station, method, route, own):
    swept = synthetic.ask(
        "return-values/sensitivity", method=method, thresholds_m="5,30", separations_hours=72, steps_hours=6
    )
    thinned = new_station().holding(synthetic_series(years=12).take(slice(None, None, 6)))
    for point, alone in [
        (swept["threshold"][0], synthetic.ask(f"return-values{route}", threshold_m=5, **own)),
        (swept["separation"][0], synthetic.ask(f"return-values{route}", separation_hours=72, **own)),
        (swept["step"][0], thinned.ask(f"return-values{route}", **own)),
    ]:
        for name in ("hs_m", "upper_m"):
            assert column(point["return_values"], name) == pytest.approx(column(alone["return_values"], name))
    assert swept["threshold"][1]["reason"]["code"].startswith("too_few")


def test_the_mean_excess_is_that_of_the_catalogued_peaks(synthetic):
    [point] = synthetic.ask("return-values/sensitivity", sweeps="threshold", thresholds_m=5)["threshold"]
    peaks = column(synthetic.ask("storms", threshold_m=5, separation_hours=48)["storms"], "peak_hs_m")
    assert point["mean_excess_m"] == pytest.approx(np.mean(peaks) - 5)
