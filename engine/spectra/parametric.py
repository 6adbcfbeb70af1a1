"""Standard spectra and their sums, with moments over all frequencies."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.spectra.shapes import RELATIVE_FREQUENCY, jonswap, lognormal, ochi_hubble

_PEAK_SEARCH_POINTS = 20_001


@dataclass(frozen=True)
class WaveSystem(ABC):
    """A spectrum with one peak."""

    hs_m: float
    tp_s: float

    @abstractmethod
    def density(self, frequency_hz: Floats) -> Floats:
        """In m2/Hz."""

    @abstractmethod
    def relative_moment(self, order: int) -> float:
        """The mean of (f / fp)^order over the energy, for an order up to 2."""

    def moment(self, order: int) -> float:
        return self.hs_m**2 / 16 * self.relative_moment(order) / self.tp_s**order


@dataclass(frozen=True)
class Jonswap(WaveSystem):
    gamma: float

    def density(self, frequency_hz: Floats) -> Floats:
        return jonswap(frequency_hz, self.hs_m, self.tp_s, self.gamma)

    def relative_moment(self, order: int) -> float:
        x = RELATIVE_FREQUENCY
        shape = jonswap(x, 1, 1, self.gamma)

        def integral(power: int) -> float:
            tail = shape[-1] * x[-1] ** (power + 1) / (4 - power)  # beyond the grid it falls as x^-5
            return float(np.trapezoid(shape * x**power, x) + tail)

        return integral(order) / integral(0)


@dataclass(frozen=True)
class OchiHubble(WaveSystem):
    """A peakedness of 1 is the Pierson-Moskowitz spectrum. At 0.5 or less, m2 is infinite."""

    peakedness: float

    def density(self, frequency_hz: Floats) -> Floats:
        return ochi_hubble(frequency_hz, self.hs_m, self.tp_s, self.peakedness)

    def relative_moment(self, order: int) -> float:
        shape, power = self.peakedness, order / 4
        return math.pow(shape + 0.25, power) * math.gamma(shape - power) / math.gamma(shape)


@dataclass(frozen=True)
class LognormalSwell(WaveSystem):
    log_sd: float

    def density(self, frequency_hz: Floats) -> Floats:
        return lognormal(frequency_hz, self.hs_m, self.tp_s, self.log_sd)

    def relative_moment(self, order: int) -> float:
        return math.exp((order + order**2 / 2) * self.log_sd**2)


@dataclass(frozen=True)
class SummedSpectrum:
    """Independent systems, whose densities and moments add (Lopatoukhin et al. 2000, eq. 11.5)."""

    systems: Sequence[WaveSystem]

    def density(self, frequency_hz: Floats) -> Floats:
        return np.asarray(np.sum([system.density(frequency_hz) for system in self.systems], axis=0))

    def moment(self, order: int) -> float:
        return sum(system.moment(order) for system in self.systems)

    def bandwidth(self) -> float:
        """Longuet-Higgins's nu: the standard deviation of frequency over its mean."""
        return math.sqrt(self.moment(0) * self.moment(2) / self.moment(1) ** 2 - 1)

    def tp_s(self) -> float:
        """The period of the highest density, which lies between the systems' own."""
        periods = [system.tp_s for system in self.systems]
        if min(periods) == max(periods):
            return periods[0]
        tried = np.geomspace(min(periods), max(periods), _PEAK_SEARCH_POINTS)
        return float(tried[self.density(1 / tried).argmax()])
