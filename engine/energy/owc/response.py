"""The steady response of U-OWC plants to a random sea, and their coefficients (Laface 2015, eqs. 8.12 to 8.18)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Floats
from engine.energy.owc.plant import Plant
from engine.energy.owc.sea import PEAK_PERIODS, RandomSea

STEPS_PER_PERIOD = 100
_STRETCHES = 64
_MOST_PASSES = 30
_DIFFRACTION_TOLERANCE = 1e-4
# The jump where two stretches meet, over the root mean square of what jumps.
_JOIN_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Response:
    """One plant's. Powers are means for one cell, each summed by itself. `limits` says if any of it holds."""

    plant: Plant
    sea: RandomSea
    step_s: float
    converged: bool
    diffraction_coefficient: float
    wave_pa: Floats
    level_m: Floats
    air_pa: Floats
    highest_air_speed_m_per_s: float
    uncovered_share: float
    incident_w: float
    absorbed_w: float
    water_loss_w: float
    air_loss_w: float
    turbine_w: float

    @property
    def converted_w(self) -> float:
        return float(self.plant.turbine_efficiency * self.turbine_w)

    @property
    def absorption_coefficient(self) -> float:
        return self.absorbed_w / self.incident_w

    @property
    def production_coefficient(self) -> float:
        return self.converted_w / self.incident_w

    @property
    def energy_balance_error(self) -> float:
        """The share of the absorbed power that is not accounted for. A record that repeats stores none."""
        return 1 - (self.water_loss_w + self.air_loss_w + self.turbine_w) / self.absorbed_w

    @property
    def resonance_index(self) -> float:
        """Eq. 8.16. The first minimum of the correlation with the pocket's height is the level's first maximum."""
        correlation = np.fft.irfft(np.fft.rfft(self.wave_pa).conj() * np.fft.rfft(self.level_m))
        lag = int(np.argmax(np.diff(correlation) < 0))
        before, peak, after = correlation[[lag - 1, lag, lag + 1]]
        vertex = (before - after) / (2 * (before - 2 * peak + after))
        return float(4 * (lag + vertex) * self.step_s / self.sea.tp_s)


def respond(plants: Sequence[Plant], sea: RandomSea, steps_per_period: int = STEPS_PER_PERIOD) -> list[Response]:
    samples, step_s = PEAK_PERIODS * steps_per_period, sea.tp_s / steps_per_period
    stack, surface = Plant.stacked(plants), sea.surface_m(samples)
    incident_pa = sea.pressure_pa(stack.opening_depth_m, samples)
    responses = []
    # A plant outside the model's limits may overflow. It is then not converged, and the others are untouched.
    with np.errstate(all="ignore"):
        states, diffraction, converged = _settle(stack, incident_pa, sea.power_w_per_m, step_s)
        for row, plant in enumerate(plants):
            level, speed, compression = states[:, :, row].transpose(0, 2, 1).reshape(3, samples)
            wave_pa, flow = diffraction[row] * incident_pa[row], plant.chamber_area_m2 * speed
            air_pa, air_speed = plant.air(compression)
            air_flow = plant.air_flow_kg_per_s(compression, air_speed)
            responses.append(
                Response(
                    plant=plant,
                    sea=sea,
                    step_s=step_s,
                    converged=bool(converged[row]),
                    diffraction_coefficient=float(diffraction[row]),
                    wave_pa=wave_pa,
                    level_m=level,
                    air_pa=air_pa,
                    highest_air_speed_m_per_s=float(np.abs(air_speed).max()),
                    uncovered_share=float(np.mean(diffraction[row] * surface < -plant.opening_depth_m)),
                    incident_w=float(sea.power_w_per_m * plant.cell_width_m),
                    absorbed_w=float(np.mean(wave_pa * flow)),
                    water_loss_w=float(np.mean(plant.water_loss_pa(speed) * flow)),
                    air_loss_w=float(np.mean(plant.air_loss_coefficient / 2 * air_speed**2 * np.abs(air_flow))),
                    turbine_w=float(np.mean(plant.turbine_damping_m_per_s * air_speed * air_flow)),
                )
            )
    return responses


def _settle(plants: Plant, incident_pa: Floats, power_w_per_m: float, step_s: float) -> tuple[Floats, Floats, Bools]:
    """The states as (member, time, plant, stretch), the diffraction coefficients, and which plants converged.

    The record is cut into stretches that are integrated side by side. On each pass of the diffraction iteration a
    stretch starts where the one before it last ended. Once they all join, they are one motion with no transient.
    """
    count = len(incident_pa)
    stretches = incident_pa.reshape(count, _STRETCHES, -1).transpose(2, 0, 1)
    stretches = np.concatenate([stretches, np.roll(stretches[:1], -1, axis=2)])
    start, following = np.zeros((3, count, _STRETCHES)), np.full(count, 2.0)
    for _ in range(_MOST_PASSES):
        diffraction = following
        states = plants.motion(start, diffraction[:, None] * stretches, step_s)
        start = np.roll(states[:, -1], 1, axis=2)
        # With the absorption as gain x Cd^2, eq. 8.13 is a quadratic. Plain substitution diverges above 2/3.
        absorbed = (plants.chamber_width_m * stretches[:-1] * states[1, :-1]).mean(axis=(0, 2))
        gain = np.maximum(absorbed / (diffraction * power_w_per_m), 0)
        following = 4 / (1 + np.sqrt(1 + 8 * gain))
        jump = np.abs(start - states[:, 0]).max(axis=2) / np.sqrt(np.mean(start**2, axis=2))
        converged = (np.abs(following - diffraction) < _DIFFRACTION_TOLERANCE) & (jump < _JOIN_TOLERANCE).all(axis=0)
        if (converged | np.isnan(following)).all():
            break
    return states[:, :-1], diffraction, converged
