import numpy as np
import pytest
from scipy import stats

from engine.series import Series
from engine.simulation.demo import synthetic_series
from tests.builders import codes, column, hourly, quantiles
from tests.calculators import Calculator

# Kim, Tables 9 to 12: Hs, one over the steepness, and the most probable highest wave.
KIM = [
    *[(8.999, 17, 15.15), (9.53, 17, 16.01), (8.788, 20, 14.72), (9.283, 20, 15.52)],
    *[(9.234, 18, 15.50), (9.863, 18, 16.51), (8.979, 25, 14.90), (9.598, 25, 15.89)],
    *[(9.099, 17, 15.31), (9.632, 17, 16.17), (8.664, 20, 14.52), (9.17, 20, 15.33)],
    *[(9.315, 18, 15.63), (10.027, 18, 16.78), (9.001, 25, 14.94), (9.697, 25, 16.05)],
]


@pytest.fixture(scope="module")
def highest_wave(client):
    return Calculator(client, "highest-wave")


@pytest.fixture(scope="module")
def kinematics(client):
    return Calculator(client, "wave-kinematics")


@pytest.mark.parametrize(("hs", "lengths", "expected"), KIM)
def test_kims_highest_waves(highest_wave, hs, lengths, expected):
    assert highest_wave.ask(hs_m=hs, steepness=1 / lengths)["most_probable_max_height_m"] == pytest.approx(
        expected, abs=0.011
    )


def test_forristalls_highest_in_a_thousand_is_091_of_rayleighs(highest_wave):
    forristall, rayleigh = (highest_wave.ask(hs_m=8, tm_s=10.8, height_law=law) for law in ("forristall", "rayleigh"))
    assert rayleigh["most_probable_max_height_m"] == pytest.approx(8 * np.sqrt(np.log(1000) / 2))
    assert forristall["most_probable_max_height_m"] / rayleigh["most_probable_max_height_m"] == pytest.approx(
        0.910, abs=5e-4
    )


def test_boccottis_expected_highest_wave_is_the_reference(highest_wave):
    found = highest_wave.ask(hs_m=10, tm_s=6.6 * np.pi * np.sqrt(10 / (4 * 9.81)), height_law="boccotti")
    assert found["expected_max_height_m"] == pytest.approx(17.97, abs=0.01)


def test_the_shallow_laws_satisfy_their_equations_and_become_rayleighs_when_deep(highest_wave):
    laws = {"hs_m": 4, "tm_s": 10.8, "height_law": "glukhovsky", "crest_law": "haring_heideman"}
    shallow, deep = (highest_wave.ask(depth_m=depth, **laws) for depth in (15, 11_000))
    height, crest, mean = (
        shallow["most_probable_max_height_m"],
        shallow["most_probable_max_crest_m"],
        np.sqrt(2 * np.pi),
    )
    ratio = mean / 15
    assert np.exp(
        -np.pi / (4 * (1 + ratio / np.sqrt(2 * np.pi))) * (height / mean) ** (2 / (1 - ratio))
    ) == pytest.approx(1e-3)
    assert np.exp(-(crest**2) / 2 * (1 - 4.37 * crest / 15 * (0.57 - crest / 15))) == pytest.approx(1e-3)
    rayleigh = 4 * np.sqrt(np.log(1000) / 2)
    assert (deep["most_probable_max_height_m"], deep["most_probable_max_crest_m"]) == pytest.approx(
        (rayleigh, rayleigh / 2), rel=1e-3
    )


def test_forristalls_crest_in_deep_water(highest_wave):
    slope = 2 * np.pi * 10 / (9.81 * (10.8 * 0.834 / 0.777) ** 2)
    expected = 10 * (0.3536 + 0.2568 * slope) * np.log(1000) ** (1 / (2 - 1.7912 * slope))
    assert highest_wave.ask(hs_m=10, tm_s=10.8)["most_probable_max_crest_m"] == pytest.approx(expected)


def test_the_wmo_example_wave(kinematics):
    found = kinematics.ask(height_m=10.7, period_s=12.5, depth_m=17.1)
    assert found["breaking_height_m"] == pytest.approx(12.8, abs=0.1)
    assert found["stream_function"]["crest_m"] == pytest.approx(8.25, abs=0.01)
    k = 2 * np.pi / found["linear"]["length_m"]
    assert 9.81 * k * np.tanh(k * 17.1) == pytest.approx((2 * np.pi / 12.5) ** 2)


# Lopatoukhin et al. (2000), Table 10.1: depth over g T^2, height over the breaking height, crest over height.
@pytest.mark.parametrize(
    ("depth", "height", "crest"),
    [(0.009, 0.4, 0.6665), (0.019, 0.48, 0.62), (0.039, 0.64, 0.6103), (0.069, 0.24, 0.5304)],
)
def test_the_wmo_table_of_crests(kinematics, depth, height, crest):
    metres = height * 0.02711 * 981 * np.tanh(28.77 * depth)
    found = kinematics.ask(height_m=metres, period_s=10, depth_m=981 * depth)
    assert found["stream_function"]["crest_m"] / metres == pytest.approx(crest, abs=0.003)


def test_a_low_wave_moves_as_linear_theory_says(kinematics):
    found = kinematics.ask(height_m=0.05, period_s=8)
    assert [found[name]["max_velocity_m_per_s"] for name in ("linear", "stream_function")] == pytest.approx(
        [np.pi * 0.05 / 8] * 2, rel=0.01
    )
    assert codes(found["warnings"]) == {"deep_water_assumed"}


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ({"height_m": 14, "period_s": 12.5, "depth_m": 17.1}, "wave_breaks"),
        ({"height_m": 1, "period_s": 10, "depth_m": 0}, "invalid_parameter"),
    ],
)
def test_impossible_waves_are_refused(kinematics, body, code):
    assert kinematics.refusal(**body)["code"] == code


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ({"hs_m": 5, "tm_s": 9, "depth_m": -3}, "invalid_parameter"),
        ({"hs_m": 5}, "invalid_parameter"),
        ({"hs_m": 5, "tm_s": 9, "height_law": "glukhovsky"}, "no_depth"),
    ],
)
def test_an_impossible_or_incomplete_sea_is_refused(highest_wave, body, code):
    assert highest_wave.refusal(**body)["code"] == code


@pytest.mark.parametrize(
    ("law", "rarity"),
    [("modified_rayleigh", lambda e: 0.9 * np.sqrt(e / 2)), ("forristall", lambda e: (e / 2.26) ** (1 / 2.126))],
)
def test_the_t_year_wave_matches_a_simulation_of_storms_and_waves(station, law, rarity):
    rng = np.random.default_rng(0)

    def storms(peaks, reach=60):
        """Hour by hour: triangles with bases of 40, 80 and 120 hours in turn."""
        return peaks[:, None] * np.maximum(
            1 - np.abs(np.arange(-reach, reach + 1)) / np.resize([20, 40, 60], len(peaks))[:, None], 0.05
        )

    record = storms(4 + quantiles(stats.expon, 300))[rng.permutation(300)]
    hs = np.pad(record, ((0, 0), (300, 309)), constant_values=0.2).ravel()  # twelve storms a year
    station.holding(hourly(hs, tm=4 * np.sqrt(hs)))
    found = station.ask(
        "design-wave", threshold_m=4, distribution="exponential", height_law=law, return_periods="1,10,100"
    )

    years = 40_000
    seas = storms(4 + rng.exponential(size=12 * years), reach=16)
    highest_of_hour = -np.log(-np.expm1(np.log(rng.random(seas.shape)) * 4 * np.sqrt(seas) / 3600))
    highest = np.sort((seas * rarity(highest_of_hour)).max(axis=1))
    assert column(found["return_values"], "individual_height_m") == pytest.approx(
        highest[[-years, -years // 10, -years // 100]], rel=0.02
    )


def test_the_design_sea_is_that_of_return_values_and_kims_formula(synthetic):
    plain, found = (synthetic.ask(name, return_periods=100) for name in ("return-values", "design-wave"))
    [sea], [wave] = plain["return_values"], found["return_values"]
    assert [wave[name] for name in ("hs_m", "upper_m", "tm_s", "tp_s")] == pytest.approx(
        [sea[name] for name in ("hs_m", "upper_m", "tm_s", "tp_s")]
    )
    assert wave["most_probable_max_height_m"] == pytest.approx(
        0.9 * sea["hs_m"] * np.sqrt(np.log(10_800 / sea["tm_s"]) / 2)
    )
    assert wave["individual_lower_m"] < wave["individual_height_m"] < wave["individual_upper_m"]
    assert wave["tp_lower_s"] < wave["tp_s"] < wave["tp_upper_s"]
    assert "deep_water_assumed" in codes(found["warnings"])


def test_in_shallow_water_the_breaking_limit_applies(synthetic):
    found = synthetic.ask("design-wave", return_periods=100, depth_m=12)
    [wave] = found["return_values"]
    limit = 0.02711 * 9.81 * wave["period_s"] ** 2 * np.tanh(28.77 * 12 / (9.81 * wave["period_s"] ** 2))
    assert [
        wave[name] for name in ("individual_height_m", "most_probable_max_height_m", "breaking_height_m")
    ] == pytest.approx([limit] * 3)
    assert {"breaking_limit", "depth_limited", "crest_law_out_of_range"} <= codes(found["warnings"])


def test_a_sector_or_a_season_has_a_lower_wave_and_an_empty_one_has_none(synthetic):
    whole, sector, season = (
        synthetic.ask("design-wave", return_periods=100, **part)["return_values"][0]
        for part in ({}, {"centre_deg": 335, "half_width_deg": 40}, {"season": "mar-oct"})
    )
    assert max(sector["individual_height_m"], season["individual_height_m"]) < whole["individual_height_m"]
    assert (
        season["hs_m"]
        == synthetic.ask("return-values/seasonal", seasons="3-10")["seasons"][0]["return_values"][3]["hs_m"]
    )
    assert synthetic.refusal("design-wave", centre_deg=90)["code"] == "no_storms"


def test_k_comes_from_h13_and_missing_periods_are_owned_up_to(station):
    sea = synthetic_series(years=4)
    found = station.holding(Series(sea.time, {"hs": sea.hs, "h13": 0.95 * sea.hs})).ask("design-wave")
    assert found["parameters"]["k"] == pytest.approx(0.95)
    assert (found["tm_source"], "no_period" in codes(found["warnings"])) == ("steepness", True)
    assert station.ask("design-wave", component="h13")["parameters"]["k"] == 1


def test_the_contour_of_record_a_is_virocons(real):
    [contour] = real("A").ask("contours", return_periods=50)["contours"]
    assert (contour["max_hs_m"], contour["period_at_max_s"]) == pytest.approx((10.28, 12.10), abs=0.011)


def test_records_of_the_model_fall_outside_as_often_as_expected(station):
    rng = np.random.default_rng(0)
    hs = 2 * rng.weibull(1.5, 60_000)
    tm = np.exp(rng.normal(1.8 + 0.2 * hs**0.7, 0.05 + 0.1 * np.exp(-0.3 * hs)))
    hs[:5] = 0
    station.holding(hourly(hs, tm=tm))
    [iform], [isorm] = (
        station.ask("contours", return_periods=0.05, method=each)["contours"] for each in ("iform", "isorm")
    )
    assert iform["high_outside_count"] == pytest.approx(iform["expected_outside_count"] / 2, rel=0.15)
    assert isorm["expected_outside_count"] == pytest.approx(60_000 / (0.05 * 8766), rel=1e-3)
    assert iform["max_hs_m"] == pytest.approx(2 * np.log(0.05 * 8766) ** (1 / 1.5), rel=0.01)


def test_a_contour_can_top_out_at_the_return_value_and_keeps_to_the_steepness(synthetic):
    found = synthetic.ask("contours", margin="peaks", max_steepness=0.06)["contours"]
    assert column(found, "max_hs_m") == pytest.approx(
        column(synthetic.ask("return-values")["return_values"], "hs_m"), abs=0.005
    )
    assert max(2 * np.pi * np.array(found[3]["hs_m"]) / (9.81 * np.array(found[3]["period_s"]) ** 2)) == pytest.approx(
        0.06
    )


def test_too_few_classes_and_thirty_second_periods_are_named(synthetic, station):
    assert synthetic.refusal("contours", hs_class_m=4)["code"] == "too_few_classes"
    sea = synthetic_series(years=3)
    station.holding(hourly(sea.hs, tp=np.exp(np.random.default_rng(0).normal(2.4, 0.3, len(sea)))))
    assert "long_period" in codes(station.ask("contours")["warnings"])
