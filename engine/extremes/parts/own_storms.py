"""The storms of a sector or season on its own: the peaks of Hs while the sea lies in it."""

import math
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.errors import EngineError
from engine.extremes.parts.records import PartRecords
from engine.extremes.peak_sample import FEWEST_PEAKS, PeakSample
from engine.storms.declustering import Clusters, runs_among

OWN_PEAKS_PER_YEAR = 2.0
# How far a part's GPD shape is expected to lie from the whole's.
OWN_SHAPE_SD = 0.1
FEWEST_OWN_PEAKS = 5
# Storms are told apart at the level that this share of the part's records exceeds. The later ones are for a part
# that the sea visits so seldom, or so steadily, that the first leaves too few storms.
_STORMY_SHARES = (0.3, 0.5, 0.15, 1.0)
# A part with fewer storms of its own is warned of.
FEW_OWN_STORMS = 20


@dataclass(frozen=True)
class OwnStorms:
    """`fitted` holds the highest of them. `rows` are the peaks of all, highest first, in the whole record."""

    records: PartRecords
    fitted: PeakSample
    rows: Ints
    # Of the whole's fitted peaks, the share that lies in this part.
    share_of_whole: float

    @property
    def hs_m(self) -> Floats:
        return self.records.whole.hs[self.rows]

    @property
    def per_year(self) -> float:
        return len(self.rows) / self.fitted.exposure_years

    def shape_prior(self, whole_shape: float, prior_mean: float, prior_sd: float) -> tuple[float, float]:
        """The mean and deviation of the prior on the part's shape, given the whole's estimate and the whole's prior.

        A small part borrows the whole's shape. One that holds most storms would count them twice by doing so, so
        it moves toward the whole's own prior, and a part that is the whole gets the whole's fit.
        """
        own, borrowed = self.share_of_whole, 1 - self.share_of_whole
        return borrowed * whole_shape + own * prior_mean, borrowed * min(OWN_SHAPE_SD, prior_sd) + own * prior_sd


def select_own_storms(records: PartRecords, whole: PeakSample, separation_hours: float) -> OwnStorms:
    """Fit two peaks for each year that the part was observed, or all those above the whole's threshold if more."""
    if len(records.rows) == 0:
        raise EngineError("not_observed", "No record lies here. Widen the sector or season.")
    # Where the whole's rate counts more than the observed time, so does the part's.
    years = records.observed_years * whole.exposure_years / whole.series.sampling.observed_years
    wanted = max(math.ceil(OWN_PEAKS_PER_YEAR * years), FEWEST_PEAKS)
    level_m, clusters = _decluster(records, whole, separation_hours, wanted)
    if len(clusters) < FEWEST_OWN_PEAKS:
        raise EngineError(
            "no_storms",
            f"The sea lay here on only {len(clusters)} separate occasions, with Hs up to {records.highest_m:g} m; a "
            f"fit needs {FEWEST_OWN_PEAKS}. Widen the sector or season.",
        )
    peaks_m = records.whole.hs[clusters.peak]
    falling = np.argsort(-peaks_m, kind="stable")
    lowest_wanted_m = peaks_m[falling[:wanted][-1]]
    threshold_m = min(peaks_m[peaks_m < lowest_wanted_m].max(initial=level_m), whole.threshold_m)
    fitted = PeakSample(
        records.whole, clusters.take(peaks_m > threshold_m), threshold_m, level_m, years, whole.cut_peaks, of_part=True
    )
    share = len(np.intersect1d(whole.clusters.peak, clusters.peak, assume_unique=True)) / len(whole)
    return OwnStorms(records, fitted, clusters.peak[falling], share)


def _decluster(records: PartRecords, whole: PeakSample, separation_hours: float, wanted: int) -> tuple[float, Clusters]:
    """The first level that leaves the storms wanted, or else the one that leaves most, and those storms.

    A wide part has no more stormy records than the whole has, so that its level rises to the whole's.
    """
    own = records.hs_m
    # An extract of the high seas says nothing of those below it.
    floor_m = 0.0 if whole.series.watched_share is None else float(whole.series.hs.min())
    tried: list[tuple[float, Clusters]] = []
    for share in _STORMY_SHARES:
        stormy = round(share * len(own)) if tried else min(round(share * len(own)), whole.stormy_count)
        calm = len(own) - stormy
        level_m = min(float(np.partition(own, calm - 1)[calm - 1]) if calm else floor_m, whole.storm_threshold_m)
        tried.append((level_m, runs_among(records.whole, records.rows[own > level_m], separation_hours)))
        if len(tried[-1][1]) >= wanted:
            break
    return max(tried, key=lambda each: len(each[1]))
