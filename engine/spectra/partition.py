"""How much of a frequency spectrum is swell, judged with no wind and no direction."""

import numpy as np

from engine.arrays import Floats, Ints
from engine.constants import GRAVITY_M_PER_S2
from engine.spectra.moments import Spectra

_PHILLIPS_ALPHA = 0.0081
# A Pierson-Moskowitz spectrum has exp(-1.25 / 0.8^4), or 4.7 %, of its energy below this part of its peak frequency.
_SEA_STARTS_AT_PEAK = 0.8
# Waves this short die out within hours, so however low they are, they are the local wind's.
_ALWAYS_SEA_HZ = 0.25
# A trough parts two systems if it is this far down from the lower of their peaks. Noise seldom digs so deep.
_DEEPEST_PLAIN_DIP = 0.7
_LEAST_SYSTEM_SHARE = 0.05


def lowest_sea_frequency_hz(hs_m: Floats) -> Floats:
    """No wind sea of that height peaks below this: 0.16 / sqrt(Hs), for a fully developed one and a margin.

    Its peak follows from the Pierson-Moskowitz variance, (Hs / 4)^2 = alpha g^2 / (5 omega^4).
    """
    peak_hz = np.sqrt(4 * GRAVITY_M_PER_S2 * np.sqrt(_PHILLIPS_ALPHA / 5) / hs_m) / (2 * np.pi)
    return np.asarray(np.minimum(_SEA_STARTS_AT_PEAK * peak_hz, _ALWAYS_SEA_HZ))


def swell_share(spectra: Spectra) -> Floats:
    """Each spectrum is cut at its deepest trough, if it has one. A part is swell if it is too long for its height.

    One frequency for the whole would not do: a wind sea raises Hs, and would turn the swell beside it into sea.
    """
    smooth, energy = _smoothed(spectra.density), spectra.density * spectra.width_hz
    total, place = energy.sum(axis=1), np.arange(len(spectra.frequency_hz))
    lower = np.clip(_trough(smooth, energy)[:, None] - place + 0.5, 0, 1)  # the trough's own band is shared
    swell = np.zeros(len(total))
    for part in (lower, 1 - lower):
        variance = np.vecdot(part, energy)
        peak_hz = spectra.frequency_hz[np.where(part > 0, smooth, -1).argmax(axis=1)]
        swell += variance * (peak_hz < lowest_sea_frequency_hz(4 * np.sqrt(np.maximum(variance, 1e-12))))
    return np.asarray(swell / total)


def _smoothed(density: Floats) -> Floats:
    padded = np.pad(density, ((0, 0), (1, 1)), mode="edge")
    return (padded[:, :-2] + 2 * density + padded[:, 2:]) / 4


def _trough(smooth: Floats, energy: Floats) -> Ints:
    """The band of each spectrum's deepest trough between two systems; -1 if it has none."""
    peaks = np.minimum(np.maximum.accumulate(smooth, axis=1), np.maximum.accumulate(smooth[:, ::-1], axis=1)[:, ::-1])
    before = (np.cumsum(energy, axis=1) - energy / 2) / energy.sum(axis=1, keepdims=True)
    between = np.minimum(before, 1 - before) >= _LEAST_SYSTEM_SHARE
    dip = np.divide(smooth, peaks, out=np.ones(smooth.shape), where=between & (peaks > 0))
    return np.where(dip.min(axis=1) <= _DEEPEST_PLAIN_DIP, dip.argmin(axis=1), -1)
