"""The random sea that drives a U-OWC: a record that repeats, with fixed amplitudes and random phases."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.arrays import Floats, Real
from engine.constants import GRAVITY_M_PER_S2, SEA_WATER_KG_PER_M3
from engine.spectra.shapes import jonswap
from engine.waves.dispersion import group_velocity_m_per_s, wave_number

PEAK_PERIODS = 256
# Over the peak frequency. Under 0.04 % of the variance lies above it.
_HIGHEST_FREQUENCY = 8
_WEIGHT_N_PER_M3 = SEA_WATER_KG_PER_M3 * GRAVITY_M_PER_S2


@dataclass(frozen=True)
class RandomSea:
    """The incident waves. They do not depend on the time step, so a finer step meets the same sea."""

    hs_m: float
    tp_s: float
    depth_m: float
    frequency_hz: Floats
    amplitude_m: Floats
    phase: Floats

    @classmethod
    def of(cls, hs_m: float, tp_s: float, gamma: float, depth_m: float, rng: np.random.Generator) -> Self:
        spacing = 1 / (PEAK_PERIODS * tp_s)
        frequency = spacing * np.arange(1.0, _HIGHEST_FREQUENCY * PEAK_PERIODS + 1)
        amplitude = np.sqrt(2 * jonswap(frequency, hs_m, tp_s, gamma) * spacing)
        return cls(hs_m, tp_s, depth_m, frequency, amplitude, rng.uniform(0, 2 * np.pi, len(frequency)))

    @property
    def duration_s(self) -> float:
        return PEAK_PERIODS * self.tp_s

    @property
    def power_w_per_m(self) -> float:
        """Laface 2015, eq. 7.1."""
        group = group_velocity_m_per_s(1 / self.frequency_hz, self.depth_m)
        return float(_WEIGHT_N_PER_M3 * np.sum(self.amplitude_m**2 / 2 * group))

    def surface_m(self, samples: int) -> Floats:
        return self._record(self.amplitude_m, samples)

    def pressure_pa(self, below_m: Real, samples: int) -> Floats:
        """Eq. 8.14, with the ratio of the cosh written so that it cannot overflow."""
        k, depth = wave_number(1 / self.frequency_hz, self.depth_m), self.depth_m
        decay = (np.exp(-k * below_m) + np.exp(-k * (2 * depth - below_m))) / (1 + np.exp(-2 * k * depth))
        return self._record(_WEIGHT_N_PER_M3 * decay * self.amplitude_m, samples)

    def _record(self, amplitude: Floats, samples: int) -> Floats:
        components = np.insert(amplitude * np.exp(1j * self.phase), 0, 0, axis=-1)
        return np.asarray(np.fft.irfft(components, samples) * samples / 2)
