"""The U-OWC model against closed forms, linear theory and an independent integration of the thesis's equations."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from engine.energy.owc.limits import refusal
from engine.energy.owc.plant import Plant
from engine.energy.owc.response import respond
from engine.energy.owc.sea import RandomSea
from engine.waves.dispersion import wave_number

G, WATER, AIR, ATMOSPHERE, K = 9.81, 1025, 1.225, 101_325, 1.4
# Laface 2015, table 8.1, with the calculator's coefficients.
ALGHERO = Plant(8, 4.25, 2.5, 4, 18, 2, 2.75, 0.75, 2, 1, 300, 0.5)
LENGTH_M = 18 * 4 / 2.5 + 20
PLANTS = [ALGHERO, replace(ALGHERO, turbine_diameter_m=3), replace(ALGHERO, duct_width_m=1, turbine_diameter_m=0.4)]


def sea(hs_m=2.75, depth_m=20):
    return RandomSea.of(hs_m, 9.42, 3.3, depth_m, np.random.default_rng(0))


def coefficients(found):
    return [found.resonance_index, found.absorption_coefficient, found.production_coefficient]


@pytest.fixture(scope="module")
def responses():
    return respond(PLANTS, sea())


def test_the_sea_has_its_hs_and_the_deep_water_power_of_a_mean_jonswap():
    deep = sea(depth_m=5000)
    assert 4 * deep.surface_m(12_800).std() == pytest.approx(2.75, rel=1e-3)
    assert deep.power_w_per_m == pytest.approx(WATER * G**2 / (64 * np.pi) * 2.75**2 * 0.903 * 9.42, rel=2e-3)


@pytest.mark.parametrize(
    ("diameter_m", "name", "stiffness"),
    [(30, "vented_period_s", 1), (1e-4, "sealed_period_s", 1 + K * ATMOSPHERE / (WATER * G * 8))],
)
def test_small_free_oscillations_have_the_closed_form_period(diameter_m, name, stiffness):
    plant, step = replace(ALGHERO, turbine_diameter_m=diameter_m), 0.0942
    level = plant.motion(np.array([[0], [1e-3], [0]]), np.zeros((1000, 1)), step)[0, :, 0]
    before = np.flatnonzero((level[:-1] < 0) & (level[1:] >= 0))
    crossings = step * (before + level[before] / (level[before] - level[before + 1]))
    expected = 2 * np.pi * np.sqrt(LENGTH_M / (G * stiffness))
    assert np.diff(crossings).mean() == pytest.approx(expected, rel=2e-3)
    assert getattr(plant, name) == pytest.approx(expected)


def test_the_energy_balance_closes(responses):
    for found in responses:
        assert refusal(found) is None
        assert found.water_loss_w + found.air_loss_w + found.turbine_w == pytest.approx(found.absorbed_w, rel=0.005)


def test_the_diffraction_iteration_ends_at_two_less_the_absorption(responses):
    for found in responses:
        assert found.diffraction_coefficient == pytest.approx(2 - found.absorption_coefficient, abs=1e-3)


def test_halving_the_step_moves_no_coefficient_by_one_percent(responses):
    for coarse, fine in zip(responses, respond(PLANTS, sea(), 200), strict=True):
        assert coefficients(coarse) == pytest.approx(coefficients(fine), rel=0.01)


def test_a_small_sea_gives_the_coefficients_of_the_linear_transfer_function():
    waves = sea(hs_m=0.01)
    omega, variance = 2 * np.pi * waves.frequency_hz, waves.amplitude_m**2 / 2
    k = np.array([brentq(lambda k, w=w: G * k * np.tanh(20 * k) - w**2, 1e-9, 10) for w in omega])
    incident = 4.25 * WATER * G * np.sum(variance * omega / k * (0.5 + 20 * k / np.sinh(40 * k)))
    pressure = variance * (WATER * G * np.cosh(18 * k) / np.cosh(20 * k)) ** 2
    conductance = np.pi * 0.75**2 / 4 / (AIR * 300)
    air = 17j * omega / (conductance + 1j * omega * 17 * 8 / (K * ATMOSPHERE))
    level = 1 / (WATER * (G - LENGTH_M * omega**2) + air)
    gain = conductance * np.sum(pressure * np.abs(air * level) ** 2) / incident
    absorption = brentq(lambda a: gain * (2 - a) ** 2 - a, 0, 2)
    lags = np.linspace(0, 9.42 / 2, 1001)
    lag = lags[(np.exp(1j * np.outer(lags, omega)) @ (pressure * level)).real.argmax()]

    [found] = respond([replace(ALGHERO, water_loss_coefficient=0, air_loss_coefficient=0)], waves)
    assert coefficients(found) == pytest.approx([4 * lag / 9.42, absorption, absorption / 2], rel=0.005)


def test_the_motion_is_that_of_the_thesis_equations_integrated_from_rest(responses):
    found = responses[0]
    times = found.step_s * np.arange(2000)

    def rates(time, state):
        xi, rate, mass = state
        density = mass / (17 * xi)
        pressure = ATMOSPHERE * (density / AIR) ** K
        head = ATMOSPHERE / AIR * K / (K - 1) * ((pressure / ATMOSPHERE) ** (1 - 1 / K) - 1)
        air_speed = brentq(lambda u: u * abs(u) / 2 + 300 * u - head, -1e4, 1e4)
        inner = 8 - xi + rate**2 / (2 * G) + (pressure - ATMOSPHERE) / (WATER * G)
        outer = np.interp(time, times, found.wave_pa[:2000]) / (WATER * G)
        loss = 2 * 1.6**2 * rate * abs(rate) / (2 * G)
        flow = (density + AIR) / 2 * np.pi * 0.75**2 / 4 * air_speed
        return rate, G * (inner - outer - loss) / (18 * 1.6 + 28 - xi), -flow

    exact = 8 - solve_ivp(rates, times[[0, -1]], [8, 0, AIR * 17 * 8], t_eval=times, rtol=1e-6).y[0]
    assert found.level_m[1000:2000] == pytest.approx(exact[1000:], abs=0.02 * exact.std())


def test_the_diffraction_rule_is_within_15_percent_of_linear_radiation_theory():
    waves = sea(hs_m=0.01)
    plants = [
        replace(ALGHERO, duct_length_m=length, turbine_damping_m_per_s=damping, water_loss_coefficient=0)
        for length in (8, 18)
        for damping in (100, 300, 1000)
    ]
    omega = 2 * np.pi * waves.frequency_hz
    k = wave_number(1 / waves.frequency_hz, 20)
    decay, group = np.cosh(18 * k) / np.cosh(20 * k), omega / k * (0.5 + 20 * k / np.sinh(40 * k))
    # Energy conservation fixes the radiation resistance of an opening in a wall, in two dimensions.
    radiation = WATER * G * decay**2 / (4.25 * group)
    for plant, found in zip(plants, respond(plants, waves), strict=True):
        air = np.pi * 0.75**2 / 4 / (AIR * plant.turbine_damping_m_per_s) + 1j * omega * 17 * 8 / (K * ATMOSPHERE)
        impedance = WATER * (1j * omega * (2.6 * plant.duct_length_m + 2) + G / (1j * omega)) / 17 + 1 / air
        flow = 2 * WATER * G * decay * waves.amplitude_m / (impedance + radiation)
        absorbed = np.sum(np.abs(flow) ** 2 * impedance.real / 2)
        assert found.absorbed_w == pytest.approx(absorbed, rel=0.15)
