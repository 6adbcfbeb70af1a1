"""Standard frequency spectra, in m2/Hz, each scaled so that its Hs is the one given."""

import math

import numpy as np

from engine.arrays import Floats

MEAN_GAMMA = 3.3
# Frequency over the peak's, wide and fine enough to integrate a JONSWAP spectrum.
RELATIVE_FREQUENCY = np.geomspace(0.2, 200, 3000)


def jonswap(frequency_hz: Floats, hs_m: float, tp_s: float, gamma: float = MEAN_GAMMA) -> Floats:
    """Laface 2015, eq. 7.7. A gamma of 1 is the Pierson-Moskowitz spectrum."""

    def shape(x: Floats) -> Floats:
        enhancement = np.exp(-((x - 1) ** 2) / (2 * np.where(x <= 1, 0.07, 0.09) ** 2))
        return np.asarray(np.exp(-5 * np.log(x) - 1.25 / x**4) * gamma**enhancement)

    area = float(np.trapezoid(shape(RELATIVE_FREQUENCY), RELATIVE_FREQUENCY))
    return shape(frequency_hz * tp_s) * tp_s * hs_m**2 / (16 * area)


def ochi_hubble(frequency_hz: Floats, hs_m: float, tp_s: float, peakedness: float) -> Floats:
    """One term of Ochi and Hubble's sum (Lopatoukhin et al. 2000, eq. 11.2), per hertz. `peakedness` is their lambda.

    With u = (lambda + 1/4) (fp / f)^4, the energy has a gamma distribution in u, of shape lambda.
    """
    u = (peakedness + 0.25) / (frequency_hz * tp_s) ** 4
    return np.asarray(hs_m**2 / (4 * frequency_hz) * np.exp(peakedness * np.log(u) - u - math.lgamma(peakedness)))


def lognormal(frequency_hz: Floats, hs_m: float, tp_s: float, log_sd: float) -> Floats:
    """Energy that is normal in ln f. Its mean lies log_sd^2 above ln fp, which puts the peak at fp."""
    z = (np.log(frequency_hz * tp_s) - log_sd**2) / log_sd
    return np.asarray(hs_m**2 / 16 * np.exp(-(z**2) / 2) / (frequency_hz * log_sd * math.sqrt(2 * math.pi)))
