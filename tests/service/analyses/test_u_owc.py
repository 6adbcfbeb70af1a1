import numpy as np
import pytest

from tests.builders import hourly
from tests.calculators import Calculator
from tests.plants import ALGHERO_PLANT, COEFFICIENTS


def test_a_station_runs_the_plant_in_the_sea_state_that_carries_most_energy(client, new_station):
    # Twenty times as many seas of 1.25 m carry less energy than those of 5.75 m, and the one of 7.75 m less still.
    hs = np.append(np.tile([1.25] * 20 + [5.75], 10), 7.75)
    station = new_station(depth_m=2000).holding(hourly(hs, te=np.full(len(hs), 10.8)))
    plant = ALGHERO_PLANT | {"duct_length_m": 16, "opening_depth_m": 6}
    found = station.ask("u-owc", **plant)
    assert (found["most_energetic"]["hs_m"], found["most_energetic"]["tp_s"]) == pytest.approx((5.75, 12))
    assert found["incident_kw"] == pytest.approx(4.25 * 0.4906 * 5.75**2 * 10.8, rel=0.01)  # Laface 2015, eq. 7.14
    alone = Calculator(client, "u-owc").ask(**plant, hs_m=5.75, tp_s=12, depth_m=2000, steps_per_period=100)
    assert [found[name] for name in COEFFICIENTS] == pytest.approx([alone[name] for name in COEFFICIENTS])
    assert "Give duct_length_m" in station.refusal("u-owc", **ALGHERO_PLANT)["detail"]


def test_a_plant_at_a_station_needs_a_depth(synthetic):
    assert synthetic.refusal("u-owc", **ALGHERO_PLANT)["code"] == "no_depth"
