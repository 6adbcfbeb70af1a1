"""One cell of a U-OWC and its equations of motion (Laface 2015, section 8.2).

The state is the water's level in the chamber above the still sea (the thesis's xi0 - xi), its upward speed, and the
air's compression: its density over the atmosphere's, less one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from engine.arrays import Floats, Real
from engine.constants import GRAVITY_M_PER_S2, SEA_WATER_KG_PER_M3

ATMOSPHERE_PA = 101_325.0
AIR_KG_PER_M3 = 1.225
ADIABATIC_EXPONENT = 1.4
_SOUND_SPEED_SQUARED = ADIABATIC_EXPONENT * ATMOSPHERE_PA / AIR_KG_PER_M3
# An air pocket or a water column down to this share of its height at rest is as good as gone.
LEAST_SHARE = 0.02


@dataclass(frozen=True)
class Plant:
    """With arrays as its members, one object is a whole sweep."""

    roof_height_m: Real  # xi0
    cell_width_m: Real  # b
    duct_width_m: Real  # s'
    chamber_width_m: Real  # s''
    duct_length_m: Real  # l', from the opening to the floor
    opening_depth_m: Real  # q
    passage_height_m: Real  # Sa
    turbine_diameter_m: Real  # D
    water_loss_coefficient: Real  # Kw
    air_loss_coefficient: Real  # Ka
    turbine_damping_m_per_s: Real  # g times the turbine's head, over the air's speed
    turbine_efficiency: Real
    turbine_hub_ratio: Real = 0.0

    @classmethod
    def stacked(cls, plants: Sequence[Self]) -> Self:
        """With a row for each plant."""
        return cls(*(np.array([[getattr(plant, field.name)] for plant in plants], float) for field in fields(cls)))

    @cached_property
    def chamber_area_m2(self) -> Real:
        return self.cell_width_m * self.chamber_width_m

    @cached_property
    def air_duct_area_m2(self) -> Real:
        """The ring between the hub and the casing."""
        return np.pi * self.turbine_diameter_m**2 / 4 * (1 - self.turbine_hub_ratio**2)

    @cached_property
    def speed_ratio(self) -> Real:
        """The water's speed in the duct over that in the chamber (eq. 8.5)."""
        return self.chamber_width_m / self.duct_width_m

    @property
    def passage_loss_coefficient(self) -> Real:
        """In the duct's velocity heads, Borda and Carnot's loss where the jet from a narrow passage widens again."""
        return np.maximum(self.duct_width_m / self.passage_height_m - 1, 0) ** 2

    @cached_property
    def floor_depth_m(self) -> Real:
        return self.opening_depth_m + self.duct_length_m

    @cached_property
    def inertia_length_m(self) -> Real:
        """What multiplies the acceleration in eq. 8.1, at rest."""
        return self.speed_ratio * self.duct_length_m + self.floor_depth_m

    @property
    def vented_period_s(self) -> Floats:
        """Of small free oscillations with the chamber open to the air."""
        return np.asarray(2 * np.pi * np.sqrt(self.inertia_length_m / GRAVITY_M_PER_S2))

    @property
    def sealed_period_s(self) -> Floats:
        """The same with the air duct shut, when the air is a second spring."""
        air = ADIABATIC_EXPONENT * ATMOSPHERE_PA / (SEA_WATER_KG_PER_M3 * GRAVITY_M_PER_S2 * self.roof_height_m)
        return np.asarray(self.vented_period_s / np.sqrt(1 + air))

    def air(self, compression: Floats) -> tuple[Floats, Floats]:
        """The chamber's gauge pressure (eq. 8.6), and the outward speed in the air duct.

        The speed solves eqs. 8.9 and 8.10 for a linear turbine, without the inertia of the air in the duct.
        """
        heating = np.expm1((ADIABATIC_EXPONENT - 1) * np.log1p(compression))
        enthalpy = _SOUND_SPEED_SQUARED / (ADIABATIC_EXPONENT - 1) * heating
        damping = self.turbine_damping_m_per_s
        speed = 2 * enthalpy / (damping + np.sqrt(damping**2 + 2 * self.air_loss_coefficient * np.abs(enthalpy)))
        return ATMOSPHERE_PA * (heating + compression + heating * compression), speed

    def air_flow_kg_per_s(self, compression: Floats, air_speed: Floats) -> Floats:
        """Eq. 8.8, outward."""
        return AIR_KG_PER_M3 * self.air_duct_area_m2 * (1 + compression / 2) * air_speed

    def water_loss_pa(self, speed: Floats) -> Floats:
        """Eq. 8.4, as a pressure."""
        return SEA_WATER_KG_PER_M3 / 2 * self.water_loss_coefficient * self.speed_ratio**2 * speed * np.abs(speed)

    def _rates(
        self, level: Floats, speed: Floats, compression: Floats, wave_pa: Floats
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """The rates of the speed (eq. 8.1) and the compression (eqs. 8.7, 8.8); the pocket's height; the air speed."""
        air_pa, air_speed = self.air(compression)
        pocket = np.maximum(self.roof_height_m - level, LEAST_SHARE * self.roof_height_m)
        length = np.maximum(self.inertia_length_m + level, LEAST_SHARE * self.inertia_length_m)
        push = (wave_pa - air_pa - self.water_loss_pa(speed)) / SEA_WATER_KG_PER_M3
        vented = self.air_flow_kg_per_s(compression, air_speed) / (AIR_KG_PER_M3 * self.chamber_area_m2)
        return (
            (push - GRAVITY_M_PER_S2 * level - speed**2 / 2) / length,
            ((1 + compression) * speed - vented) / pocket,
            pocket,
            air_speed,
        )

    def motion(self, start: Floats, wave_pa: Floats, step_s: float) -> Floats:
        """The state at each time of `wave_pa`, whose first axis is time, as (member of the state, time, ...).

        A wide air duct makes the air's equation stiff. So this is a two-stage Rosenbrock scheme, implicit in the air
        alone, which is of second order however rough its Jacobian.
        """
        states = np.empty((3, len(wave_pa), *start.shape[1:]))
        states[:, 0] = start
        level, speed, compression = start
        venting = step_s * _SOUND_SPEED_SQUARED * self.air_duct_area_m2 / self.chamber_area_m2
        for now in range(len(wave_pa) - 1):
            acceleration, rate, pocket, air_speed = self._rates(level, speed, compression, wave_pa[now])
            resistance = self.turbine_damping_m_per_s + self.air_loss_coefficient * np.abs(air_speed)
            relaxation, coupling = 1 + venting / (resistance * pocket), step_s * (1 + compression) / pocket
            first = (rate + coupling * acceleration) / relaxation
            ahead = speed + step_s * acceleration
            later, rate, _, _ = self._rates(
                level + step_s * speed, ahead, _bounded(compression + step_s * first), wave_pa[now + 1]
            )
            second = (rate - 2 * first + coupling * (later - 2 * acceleration)) / relaxation
            level = level + step_s / 2 * (speed + ahead)
            speed = speed + step_s / 2 * (acceleration + later)
            compression = _bounded(compression + step_s * (1.5 * first + 0.5 * second))
            states[:, now + 1] = level, speed, compression
        return states


def _bounded(compression: Floats) -> Floats:
    """A trial that drives the water into the roof must stay finite, since a later, gentler one may not."""
    return np.minimum(np.maximum(compression, -0.9), 9.0)
