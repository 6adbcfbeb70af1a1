import csv
import io
import math

import numpy as np
import pytest
from scipy import stats

from tests.builders import codes
from tests.calculators import Calculator
from tests.spectra import pierson_moskowitz

SEA = {"shape": "jonswap", "hs_m": 3, "tp_s": 10}
DEVELOPED = SEA | {"shape": "pierson_moskowitz"}
SWELL = {"shape": "lognormal", "hs_m": 4, "tp_s": 16, "log_sd": 0.1}
OCHI = SEA | {"shape": "ochi_hubble", "peakedness": 3}


@pytest.fixture(scope="module")
def ask(client):
    return lambda *components, **others: Calculator(client, "spectrum").ask(components=components, **others)


def test_bandwidths_and_periods_are_the_published_ones(ask):
    developed, growing = ask(DEVELOPED), ask(SEA)
    assert (round(developed["bandwidth"], 3), round(growing["bandwidth"], 2)) == (0.425, 0.39)
    assert [developed[name] for name in ("tm_s", "tm01_s", "te_s")] == pytest.approx([7.10, 7.72, 8.57], abs=0.005)
    assert [growing[name] for name in ("tm_s", "tm01_s", "te_s")] == pytest.approx([7.77, 8.34, 9.03], abs=0.005)
    assert developed["warnings"] == growing["warnings"] == []


@pytest.mark.parametrize("component", [DEVELOPED, SEA | {"gamma": 1}, OCHI | {"peakedness": 1}])
def test_three_shapes_reduce_to_pierson_moskowitz(ask, component):
    found = ask(component)
    expected = pierson_moskowitz(np.array(found["frequency_hz"]), 3, 10)
    assert found["density_m2_per_hz"] == pytest.approx(expected, rel=1e-4)
    assert found["bandwidth"] == pytest.approx(math.sqrt(math.sqrt(math.pi) / math.gamma(0.75) ** 2 - 1), rel=1e-6)


def test_ochi_hubble_is_the_printed_formula_in_radians(ask):
    found = ask(OCHI)
    omega, scale = 2 * np.pi * np.array(found["frequency_hz"]), 13 / 4 * (2 * np.pi / 10) ** 4
    per_radian = scale**3 / math.gamma(3) * 3**2 / omega**13 * np.exp(-scale / omega**4) / 4
    assert found["density_m2_per_hz"] == pytest.approx(2 * np.pi * per_radian)


def test_lognormal_swell_is_scipys_density_with_its_mode_at_the_peak(ask):
    found, law = ask(SWELL), stats.lognorm(0.1, scale=math.exp(0.01) / 16)
    assert found["density_m2_per_hz"] == pytest.approx(law.pdf(found["frequency_hz"]))
    assert found["bandwidth"] == pytest.approx(law.std() / law.mean())


@pytest.mark.parametrize("components", [[SEA], [OCHI], [SWELL], [SEA, SWELL], [OCHI, OCHI | {"tp_s": 9}]])
def test_the_figures_are_those_of_the_listed_curve(ask, components):
    found = ask(*components, max_frequency_hz=5, frequency_count=10_000)
    frequency, density = np.array(found["frequency_hz"]), np.array(found["density_m2_per_hz"])
    moments = [found[name] for name in ("m_minus1_m2_s", "m0_m2", "m1_m2_per_s", "m2_m2_per_s2")]
    assert moments == pytest.approx([np.trapezoid(density * frequency**n, frequency) for n in (-1, 0, 1, 2)], rel=1e-3)
    assert 1 / found["tp_s"] == pytest.approx(frequency[density.argmax()], abs=3e-4)
    assert found["hs_m"] == pytest.approx(math.hypot(*(each["hs_m"] for each in components)))


def test_the_table_has_the_sum_and_each_component(client):
    text = Calculator(client, "spectrum").post("csv", components=[SEA, SWELL]).text
    header, *rows = csv.reader(io.StringIO(text))
    assert header == ["frequency_hz", "density_m2_per_hz", "component_1_m2_per_hz", "component_2_m2_per_hz"]
    _, whole, sea, swell = np.array(rows, float).T
    assert whole == pytest.approx(sea + swell)


def test_doubtful_spectra_are_warned_of(ask):
    assert codes(ask(SEA | {"tp_s": 4})["warnings"]) == {"steep_component"}
    assert "slow_spectral_decay" in codes(ask(OCHI | {"peakedness": 0.7})["warnings"])
    cut = ask(SEA, max_frequency_hz=0.15)
    assert (codes(cut["warnings"]), cut["tm_s"]) == ({"listed_area_differs"}, ask(SEA)["tm_s"])


@pytest.mark.parametrize("size", [{"hs_m": 0.001, "tp_s": 40}, {"hs_m": 40, "tp_s": 0.5}])
def test_the_limits_give_finite_answers(ask, size):
    shapes = [SEA | {"gamma": 20}, OCHI | {"peakedness": 50}, OCHI | {"peakedness": 0.5001}, SWELL | {"log_sd": 0.01}]
    found = ask(*(each | size for each in shapes), min_frequency_hz=0.001, max_frequency_hz=20, frequency_count=2)
    assert found["hs_m"] == pytest.approx(2 * size["hs_m"])
    figures = [found[name] for name in ("tp_s", "tm_s", "tm01_s", "te_s", "bandwidth")]
    assert np.isfinite(np.array([*figures, *found["density_m2_per_hz"]], float)).all()


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ({"components": []}, "at least 1"),
        ({"components": [SEA | {"shape": "tma"}]}, "pierson_moskowitz"),
        ({"components": [SEA | {"shape": ["jonswap"]}]}, "shape"),
        ({"components": [3]}, "components"),
        ({"components": [DEVELOPED | {"gamma": 2}]}, "gamma"),
        ({"components": [SEA | {"shape": "lognormal"}]}, "log_sd"),
        ({"components": [OCHI | {"peakedness": 0.5}]}, "peakedness"),
        ({"components": [SEA], "min_frequency_hz": 1}, "must be below"),
    ],
)
def test_a_faulty_request_is_explained(client, body, words):
    assert words in Calculator(client, "spectrum").refusal(**body)["detail"]
