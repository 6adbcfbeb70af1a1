import numpy as np
import pytest

from tests.builders import codes, column, hourly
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


def test_a_design_basis_shows_the_plants_sea_and_notices_when_its_power_moves(client, new_station):
    station = new_station(depth_m=90).holding(hourly(np.full(50, 1.75), te=np.full(50, 9)))
    made = client.post(
        f"{station.url}/design-bases", json={"analyses": [{"analysis": "u-owc", "parameters": ALGHERO_PLANT}]}
    )
    assert {"long_duct", "missing_months"} <= codes(made.json()["results"][0]["result"]["warnings"])
    page = client.get(f"{made.headers['location']}/report").text
    assert all(words in page for words in ("in 90 m of water", "<td>1.75</td><td>10.00</td>"))
    assert station.get("u-owc", format="csv", **ALGHERO_PLANT).text.rstrip().endswith(",1.75,10.0")
    client.patch(station.url, json={"depth_m": 20})
    [drift] = client.get(f"{made.headers['location']}/comparison").json()["analyses"]
    assert "converted_kw" in column(drift["moved"], "figure")
    assert drift["lifted_warnings"] == ["long_duct"]


@pytest.mark.parametrize(("gamma", "warned"), [(3.3, True), (1, False)])
def test_a_sea_whose_energy_period_the_spectrum_misses_is_warned_of(station, gamma, warned):
    # Te is 0.903 of Tp at a gamma of 3.3, and 0.857 at 1.
    station.holding(hourly(np.tile([1.2, 1.4, 1.7], 9), te=np.full(27, 8), tp=np.full(27, 10)))
    found = station.ask("u-owc", **ALGHERO_PLANT, depth_m=20, gamma=gamma)
    assert ("spectrum_differs" in codes(found["warnings"])) == warned
