"""Splitting a real record into years to fit and storms to score against."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.calendar import Months
from engine.extremes.annual_maxima import select_annual_maxima
from engine.extremes.peak_sample import PEAK_SEPARATION_HOURS
from engine.series import Series
from engine.storms.declustering import default_declustering_level_m, runs

FITTED_YEARS = (6, 8, 10)


@dataclass(frozen=True)
class Fold:
    fitted: Series
    held_out_years: float
    peak_times: Ints  # of the storms held out
    peaks_m: Floats


def folds(series: Series) -> Iterator[Fold]:
    """Fit each run of well covered years, wrapping round the end, so that all are held out equally often.

    Every other record is held out, also those of poorly covered years: buoys fail in the worst storms.
    """
    series = Series(series.time, {"hs": series.hs})
    maxima, months = select_annual_maxima(series), Months.covering(series.time)
    year = months.year_of(series.time)
    covered = maxima.year[maxima.kept]
    peaks = runs(series, default_declustering_level_m(series), PEAK_SEPARATION_HOURS).peak
    for length in (length for length in FITTED_YEARS if length < len(covered)):
        for first in range(len(covered)):
            inside = np.isin(year, np.roll(covered, -first)[:length])
            held_out = peaks[~inside[peaks]]
            years = series.take(~inside).sampling.observed_years
            yield Fold(series.take(inside), years, series.time[held_out], series.hs[held_out])
