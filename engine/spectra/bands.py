"""Spectra as columns of a series: one for each frequency, in m2/Hz.

A record's bands are the columns that it fills, so records on different frequencies share a series. The names
are stored, and so can never change.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from engine.arrays import Bools, Floats, Ints
from engine.series import Series
from engine.spectra.moments import Spectra, band_widths_hz

BAND_PREFIX = "density_at_hz_"


def band_columns(frequency_hz: Floats, density: Floats) -> dict[str, Floats]:
    """From one spectrum to a row."""
    return {f"{BAND_PREFIX}{float(centre)!r}": density[:, band] for band, centre in enumerate(frequency_hz)}


def band_names(names: Iterable[str]) -> list[str]:
    """Those that are bands, by rising frequency."""
    return sorted((name for name in names if name.startswith(BAND_PREFIX)), key=_frequency_hz)


def with_spectra(series: Series) -> Bools:
    """Which records have one."""
    held = np.zeros(len(series), bool)
    for name in band_names(series.columns):
        held |= ~np.isnan(series.columns[name])
    return held


def band_sets(series: Series) -> Iterator[tuple[Ints, Spectra]]:
    """For each set of frequencies, the rows that have it and their spectra."""
    names = band_names(series.columns)
    if not names:
        return
    held = np.column_stack([~np.isnan(series.columns[name]) for name in names])
    left = np.asarray(held.any(axis=1))
    while left.any():
        pattern = held[left.argmax()]
        rows = np.flatnonzero((held == pattern).all(axis=1))
        left[rows] = False
        own = [name for name, is_held in zip(names, pattern, strict=True) if is_held]
        frequency = np.array([_frequency_hz(name) for name in own])
        density = np.column_stack([series.columns[name][rows] for name in own])
        yield rows, Spectra(frequency, band_widths_hz(frequency), density)


def _frequency_hz(name: str) -> float:
    return float(name.removeprefix(BAND_PREFIX))
