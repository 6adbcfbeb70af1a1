"""The orthogonal expansion of an ensemble of spectra about its mean (Lopatoukhin et al. 2000, eq. 11.3)."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.spectra.moments import Spectra

# A variance below this share of the spectra's mean square is rounding.
_NOISE = 1e-12


@dataclass(frozen=True)
class Expansion:
    """One function to a row, with the integral of its square over frequency 1 and its largest value positive."""

    functions: Floats
    variances: Floats  # of each function's coefficient, in m4/Hz
    shares: Floats  # of the variance of all the functions, kept or not


def leading_eigenfunctions(spectra: Spectra, count: int) -> Expansion:
    """Of the covariance between bands. There are fewer than `count` if the spectra vary in fewer ways."""
    # Weighted, so that a stretch of narrow bands counts for no more than the same stretch of wide ones.
    root_width = np.sqrt(spectra.width_hz)
    mean = spectra.density.mean(axis=0) * root_width
    departures = spectra.density * root_width - mean
    rows, bands = departures.shape
    # Both matrices have the same right singular vectors, so take the smaller.
    vectors = np.linalg.svd(departures.T @ departures if rows > bands else departures, full_matrices=False).Vh[:count]
    degrees = max(rows - 1, 1)
    variances = np.square(departures @ vectors.T).sum(axis=0) / degrees
    total = np.vdot(departures, departures) / degrees
    real = variances > _NOISE * (total + mean @ mean)
    functions = vectors[real] / root_width
    signs = np.sign(np.take_along_axis(functions, np.abs(functions).argmax(axis=1, keepdims=True), axis=1))
    return Expansion(functions * signs, variances[real], np.minimum(variances[real] / total, 1))
