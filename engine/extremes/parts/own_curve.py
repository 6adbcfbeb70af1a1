"""The curve of a sector or season: the fit to its own storms, held between what the whole's fit says of it."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.special import ndtri

from engine.arrays import Floats
from engine.extremes.curve import ExceedanceCurve, TabulatedCurve
from engine.extremes.estimate import Band, Estimate
from engine.extremes.parts.own_storms import OwnStorms


@dataclass(frozen=True)
class HeldCurve:
    """`tail` above its threshold and `body` below, never under `floor` nor over `ceiling` where those have a value."""

    tail: ExceedanceCurve
    body: ExceedanceCurve
    floor: ExceedanceCurve | None
    ceiling: ExceedanceCurve | None

    def exceedances_per_year(self, hs_m: Floats) -> Floats:
        return self._held("exceedances_per_year", hs_m)

    def height_m(self, per_year: Floats) -> Floats:
        return self._held("height_m", per_year)

    def _held(self, reading: str, at: Floats) -> Floats:
        """A curve that lies higher has both the higher heights and the higher rates, so one rule serves both."""
        tail, body, floor, ceiling = (
            np.nan if curve is None else getattr(curve, reading)(at)
            for curve in (self.tail, self.body, self.floor, self.ceiling)
        )
        own = np.where(np.isnan(tail), body, tail)
        return np.where(np.isnan(own), np.nan, np.fmin(np.fmax(own, floor), ceiling))


def hold_to_whole(
    own: Estimate, storms: OwnStorms, whole: Estimate, share: Estimate | None, confidence: float
) -> Estimate:
    """A part's design estimate, from the fit `own` to its highest storms.

    Every storm in the part is one of the whole's, so it cannot exceed the whole. And every storm that peaks in the
    part passes through it, so it cannot fall short of its `share` of the whole's peaks.
    """
    body = _counted_curve(storms)
    curve = HeldCurve(own.curve, body, share.curve if share else None, whole.curve)
    predictive = own.predictive and HeldCurve(
        own.predictive, body, share.predictive if share else None, whole.predictive
    )
    band = own.band and partial(_held_bounds, partial(_own_bounds, own, body, storms, confidence), curve, share, whole)
    return replace(own, curve=curve, band=band, predictive=predictive)


def _counted_curve(storms: OwnStorms) -> TabulatedCurve:
    """From the level at which storms were told apart up to the threshold, where there are enough to count."""
    sample, rising = storms.fitted, storms.hs_m[::-1]
    hs_m = np.unique(np.append(rising[rising < sample.threshold_m], [sample.storm_threshold_m, sample.threshold_m]))
    above = len(rising) - rising.searchsorted(hs_m, "right")
    return TabulatedCurve(hs_m, np.log(above / sample.exposure_years))


def _own_bounds(
    own: Estimate, body: ExceedanceCurve, storms: OwnStorms, confidence: float, per_year: Floats
) -> tuple[Floats, Floats]:
    """The error of the law and that of the part's count of storms are independent, so they add in squares.

    The whole's rate is taken as known, as in its own interval, so the count is binomial.
    """
    sample = storms.fitted
    count = np.fmax(per_year * sample.exposure_years, len(sample))
    rate_factor = np.exp(ndtri((1 + confidence) / 2) * np.sqrt((1 - storms.share_of_whole) / count))
    rates = np.concatenate([per_year, per_year * rate_factor, per_year / rate_factor])
    hs, if_fewer, if_more = HeldCurve(own.curve, body, None, None).height_m(rates).reshape(3, -1)
    if_fewer = np.fmax(if_fewer, sample.storm_threshold_m)
    counted = per_year >= sample.rate_per_year
    law_lower, law_upper = (np.where(counted, hs, bound) for bound in own.bounds_m(per_year))
    return np.maximum(hs - np.hypot(hs - law_lower, hs - if_fewer), 0), hs + np.hypot(law_upper - hs, if_more - hs)


def _held_bounds(
    own: Band, curve: HeldCurve, share: Estimate | None, whole: Estimate, per_year: Floats
) -> tuple[Floats, Floats]:
    """Where the share lifts the estimate, the interval reaches as high as either fit allows."""
    lower, upper = own(per_year)
    hs = curve.height_m(per_year)
    if share and (lifted := hs <= share.curve.height_m(per_year)).any():
        upper = np.where(lifted, np.fmax(upper, share.bounds_m(per_year)[1]), upper)
    whole_lower, whole_upper = whole.bounds_m(per_year)
    lower, upper = np.where(lower > whole_lower, whole_lower, lower), np.where(upper > whole_upper, whole_upper, upper)
    return np.minimum(lower, hs), np.maximum(upper, hs)
