"""Choosing the storm peaks that a peaks-over-threshold fit rests on."""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Literal

import numpy as np

from engine.arrays import Floats, Ints
from engine.errors import EngineError
from engine.extract import length_remedy
from engine.long_record import require_long_record
from engine.series import Series
from engine.storms.declustering import Clusters, default_declustering_level_m, runs, windows
from engine.storms.holes import hole_hours

Declustering = Literal["runs", "windows"]
Exposure = Literal["observed", "calendar"]
CutPeaks = Literal["as_measured", "lower_bounds"]

PEAK_SEPARATION_HOURS = 48.0
PEAKS_PER_YEAR = 6.0
EVERY_STORM_PER_YEAR = 1e6  # more than any record has, so that all are kept
FEWEST_PEAKS = 10

_DECLUSTER = {"runs": runs, "windows": windows}


class TooFewPeaksError(EngineError):
    """Its parts are kept, for callers whose parameters have other names."""

    def __init__(self, cause: str, working_m: float | None, given_m: float | None) -> None:
        if working_m is None:
            remedy = "The record has too few separate storms: upload a longer one, or lower separation_hours."
        elif given_m is None:
            remedy = f"Upload a longer record, raise events_per_year, or set threshold_m={working_m:g}."
        else:
            remedy = f"Set threshold_m={working_m:g}, or leave it out."
        super().__init__("too_few_peaks", f"{cause} {remedy}")
        self.cause, self.working_m = cause, working_m
        self.args = cause, working_m, given_m  # what pickle makes it anew from


@dataclass(frozen=True)
class PeakSample:
    """Independent storm peaks, in order of time, all strictly above the threshold."""

    series: Series
    clusters: Clusters
    threshold_m: float
    storm_threshold_m: float
    exposure_years: float
    cut_peaks: CutPeaks = "as_measured"
    of_part: bool = False  # of one sector or season

    def __len__(self) -> int:
        return len(self.clusters)

    @property
    def hs_m(self) -> Floats:
        return self.series.hs[self.clusters.peak]

    @property
    def time(self) -> Ints:
        return self.series.time[self.clusters.peak]

    @property
    def rate_per_year(self) -> float:
        return len(self) / self.exposure_years

    @cached_property
    def stormy_count(self) -> int:
        """How many records lie above the level at which storms were told apart."""
        return int(np.count_nonzero(self.series.hs > self.storm_threshold_m))

    @cached_property
    def hole_hours(self) -> Floats:
        """The hole at the top of each storm, or 0. An extract's holes are calms, and hide nothing."""
        if self.series.watched_share is not None:
            return np.zeros(len(self))
        return hole_hours(self.series, self.clusters.peak)

    @property
    def lower_bounds_m(self) -> Floats | None:
        """The peaks that a fit is to take as lower bounds; None if it is to take all as measured."""
        return self.hs_m[self.hole_hours > 0] if self.cut_peaks == "lower_bounds" else None

    def at_peak(self, name: str) -> Floats:
        """A variable at each peak; NaN where it is missing."""
        columns = self.series.columns
        return columns[name][self.clusters.peak] if name in columns else np.full(len(self), np.nan)

    def leading_rows(self, count: int) -> Ints:
        """The rows of the highest peaks, falling."""
        return self.clusters.peak[np.argsort(-self.hs_m, kind="stable")[:count]]


def select_peaks(
    series: Series,
    *,
    threshold_m: float | None = None,
    events_per_year: float = PEAKS_PER_YEAR,
    storm_threshold_m: float | None = None,
    separation_hours: float = PEAK_SEPARATION_HOURS,
    declustering: Declustering = "runs",
    exposure: Exposure = "observed",
    cut_peaks: CutPeaks = "as_measured",
) -> PeakSample:
    """Take one peak of Hs (m) from each storm, for `fit_peaks` (Coles 2001, section 5.3).

    Storms are told apart at `storm_threshold_m`, and the peaks above `threshold_m` are kept.
    Without a threshold, it is set to leave `events_per_year` peaks for each observed year. Without a storm
    threshold, that is `threshold_m` if given, and otherwise the 95th percentile of Hs. `cut_peaks` says how
    a fit is to take the peaks that lie beside a hole in the record.

    Example:
        >>> from engine import synthetic_series
        >>> peaks = select_peaks(synthetic_series(years=10), events_per_year=3)
        >>> round(peaks.rate_per_year)
        3
    """
    require_long_record(series)
    sampling = series.sampling
    if storm_threshold_m is None:
        storm_threshold_m = default_declustering_level_m(series) if threshold_m is None else threshold_m
    elif threshold_m is not None and threshold_m < storm_threshold_m:
        raise EngineError(
            "invalid_threshold",
            f"threshold_m ({threshold_m:g} m) is below storm_threshold_m ({storm_threshold_m:g} m), so the "
            "peaks between them would be lost. Lower storm_threshold_m, or leave it out.",
        )
    # The fit and the checks of its record ask for the same storms.
    clusters = series.remembered(
        (declustering, storm_threshold_m, separation_hours),
        partial(_DECLUSTER[declustering], series, storm_threshold_m, separation_hours),
    )
    peaks = series.hs[clusters.peak]
    chosen = threshold_m
    if chosen is None:
        chosen = threshold_leaving(round(events_per_year * sampling.observed_years), peaks, storm_threshold_m)
    clusters = clusters.take(peaks > chosen)
    if len(clusters) < FEWEST_PEAKS:
        cause = f"Only {len(clusters)} storm peaks lie above {chosen:g} m; the fit needs {FEWEST_PEAKS}."
        if threshold_m is None and (remedy := length_remedy(series)):
            raise EngineError("too_few_peaks", f"{cause} {remedy}")
        raise TooFewPeaksError(cause, _working_threshold_m(series, declustering, separation_hours), threshold_m)
    years = sampling.observed_years if exposure == "observed" else sampling.calendar_years
    return PeakSample(series, clusters, chosen, storm_threshold_m, years, cut_peaks)


def threshold_leaving(count: int, peaks_m: Floats, storm_threshold_m: float) -> float:
    """The threshold that so many of the peaks lie above; fewer where they tie, and all if there are no more."""
    return float(np.sort(peaks_m)[-count - 1]) if len(peaks_m) > count else storm_threshold_m


def sweep_thresholds_m(series: Series, lowest_m: float | None, separation_hours: float) -> Floats:
    """21 thresholds, from the usual declustering level unless given, up to one that leaves 20 storms."""
    lowest_m = default_declustering_level_m(series) if lowest_m is None else lowest_m
    peaks = np.sort(series.hs[runs(series, lowest_m, separation_hours).peak])
    highest_m = peaks[-2 * FEWEST_PEAKS - 1] if len(peaks) > 2 * FEWEST_PEAKS else lowest_m
    return np.unique(np.maximum(np.linspace(lowest_m, highest_m, 21).round(2), lowest_m))


def usual_peaks(series: Series) -> PeakSample:
    """For a caller that offers no choice of peaks, and so must not be told to make one."""
    try:
        return select_peaks(series)
    except TooFewPeaksError as error:
        raise EngineError(error.code, f"{error.cause} Use a longer record.") from None


def _working_threshold_m(series: Series, declustering: Declustering, separation_hours: float) -> float | None:
    """One that leaves enough peaks. Declustering at it can only split the storms that were found lower down."""
    for level in (default_declustering_level_m(series), float(np.median(series.hs))):
        peaks = np.sort(series.hs[_DECLUSTER[declustering](series, level, separation_hours).peak])
        if len(peaks) >= FEWEST_PEAKS:
            return max((math.ceil(round(peaks[-FEWEST_PEAKS] * 100, 6)) - 1) / 100, level)
    return None
