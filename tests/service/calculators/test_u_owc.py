"""The `u-owc` calculator, as a client meets it."""

import csv
import io

import pytest

from tests.builders import codes
from tests.calculators import Calculator
from tests.plants import ALGHERO_PLANT, ALGHERO_SEA, COEFFICIENTS

SWEEP = {"sweep": "roof_height_m", "sweep_values_m": [8, 0.5, 5], "turbine_diameter_m": 1.2}


@pytest.fixture(scope="module")
def u_owc(client):
    return Calculator(client, "u-owc", **ALGHERO_SEA, **ALGHERO_PLANT, steps_per_period=50)


def test_default_coefficients_and_a_dry_opening_are_warned_of(u_owc):
    assert codes(u_owc.ask()["warnings"]) == {"plant_coefficients_assumed", "opening_uncovered"}
    own = {"water_loss_coefficient": 3, "air_loss_coefficient": 2, "turbine_damping_m_per_s": 250}
    found = u_owc.ask(hs_m=1, turbine_efficiency=0.4, **own)
    assert codes(found["warnings"]) == set()
    assert found["converted_kw"] == pytest.approx(0.4 * found["turbine_kw"])


def test_a_sweep_gives_each_plant_its_own_answer_and_nulls_where_the_model_fails(u_owc):
    found, alone = u_owc.ask(**SWEEP), u_owc.ask(roof_height_m=5, turbine_diameter_m=1.2)
    low, middle, high = found["sweep"]["plants"]
    assert (low["value_m"], low["refusal_code"], low["absorption_coefficient"]) == (0.5, "water_reaches_roof", None)
    for name in COEFFICIENTS:
        assert (middle[name], high[name]) == pytest.approx((alone[name], found[name]), rel=1e-3)
    assert {"sweep_incomplete", "sweep_has_warnings"} <= codes(found["warnings"])


def test_a_sweep_has_a_row_for_each_value_and_a_picture(u_owc):
    rows = list(csv.DictReader(io.StringIO(u_owc.post("csv", **SWEEP).text)))
    assert [row["roof_height_m"] for row in rows] == ["0.5", "5.0", "8.0"]
    assert "Roof height (m)" in u_owc.post("svg", **SWEEP).text


def test_a_hub_is_a_smaller_turbine_with_faster_air(u_owc):
    ring, disc = u_owc.ask(turbine_hub_ratio=0.6), u_owc.ask(turbine_diameter_m=0.6)  # 0.75^2 (1 - 0.6^2) = 0.6^2
    assert [ring[name] for name in COEFFICIENTS] == pytest.approx([disc[name] for name in COEFFICIENTS])


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"passage_height_m": 0.5}, "narrow_passage"),
        ({"duct_width_m": 50}, "wide_duct"),
        ({"turbine_diameter_m": 4.5}, "oversized_turbine"),
    ],
)
def test_a_shape_that_the_equations_cannot_see_is_warned_of(u_owc, change, code):
    assert code in codes(u_owc.ask(**change)["warnings"])


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"roof_height_m": 1, "turbine_diameter_m": 2}, "water_reaches_roof"),
        (
            {"duct_length_m": 1, "passage_height_m": 0.9, "opening_depth_m": 1, "turbine_diameter_m": 2},
            "passage_uncovered",
        ),
        ({"opening_depth_m": 0.5}, "opening_uncovered"),
        ({"roof_height_m": 0.1, "tp_s": 20}, "step_too_long"),
        ({"hs_m": 0.1, "turbine_diameter_m": 10, "water_loss_coefficient": 0}, "no_convergence"),
        (
            {"hs_m": 0.1, "duct_width_m": 30, "chamber_width_m": 20, "turbine_diameter_m": 1.5, "tp_s": 9},
            "absorption_above_one",
        ),
    ],
)
def test_the_model_refuses_where_it_stops_holding(u_owc, change, code):
    assert u_owc.refusal(**change)["code"] == code


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"sweep": "duct_width_m"}, "together"),
        ({"sweep_values_m": [1]}, "together"),
        ({"sweep": "duct_width_m", "sweep_values_m": [1] * 7, "steps_per_period": 200}, "at most 6"),
        ({"sweep": "opening_depth_m", "sweep_values_m": [3, 20]}, "At 20 in sweep_values_m"),
        ({"duct_length_m": 19}, "must not exceed depth_m"),
        ({"depth_m": 500}, "Give duct_length_m"),
        ({"passage_height_m": 18}, "less than the duct's length"),
    ],
)
def test_a_faulty_request_is_explained(u_owc, change, words):
    assert words in u_owc.refusal(**change)["detail"]
