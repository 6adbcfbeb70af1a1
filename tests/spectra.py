"""Synthetic spectra, and files of them."""

from datetime import UTC, datetime, timedelta

import numpy as np

# Bands 0.05 Hz wide, so that a density of 1.25 Hs^2 in one band gives that Hs.
BANDS = [0.05, 0.1, 0.15, 0.2]
SWELL, SEA, MIXED = [1.25, 0, 0, 0], [0, 0, 11.25, 0], [20, 0, 11.25, 0]
# Bands 0.1 Hz wide, and the same 3 m of sea.
WIDE_BANDS, WIDE_SEA = [0.15, 0.25, 0.35], [5.625, 0, 0]
BUOY_BANDS = np.arange(3, 41) / 100


def swden(frequencies, rows, first_hour=0):
    """An NDBC spectral density file of hourly rows, counted from the start of 2001."""
    start = datetime(2001, 1, 1, tzinfo=UTC)
    lines = [
        f"{start + timedelta(hours=hour):%Y %m %d %H} " + " ".join(f"{value:.6f}" for value in row)
        for hour, row in enumerate(rows, first_hour)
    ]
    return "\n".join(["YYYY MM DD hh " + " ".join(f"{each:.4f}" for each in frequencies), *lines, ""])


def pierson_moskowitz(frequency, hs, tp):
    return 5 / 16 * hs**2 / tp**4 / frequency**5 * np.exp(-1.25 / (frequency * tp) ** 4)


def varied_spectra():
    rng = np.random.default_rng(1)
    return BUOY_BANDS, pierson_moskowitz(BUOY_BANDS, rng.uniform(1, 4, (300, 1)), rng.uniform(7, 16, (300, 1)))
