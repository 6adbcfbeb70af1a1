"""From an estimate of Hs to the T-year wave and crest, at the estimate, at its bounds and at the predictive level."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from engine.arrays import Bools, Floats, Real
from engine.errors import Caveat
from engine.extremes.estimate import Estimate
from engine.extremes.peak_sample import PeakSample
from engine.nearshore.shore import Shore
from engine.nearshore.toe import Toe
from engine.waves.design_sea import DesignPeriods
from engine.waves.long_term import StormPeaks, StormSeas, StormShapes, StormSizes, threshold_caveats
from engine.waves.short_term import Crests, Heights, SeaState
from engine.waves.single_wave import WaveLimits, unbroken


@dataclass(frozen=True)
class DesignStorms:
    """The storms of a record, or of a sector or season of it."""

    peaks: PeakSample  # gives the storms' shapes, and the threshold below which none is counted
    estimate: Estimate  # of the unbroken heights
    per_year: float  # all the storms that the estimate covers
    periods: DesignPeriods
    shore: Shore | None  # None in deep water

    @property
    def seas(self) -> StormSeas:
        if self.shore is None:
            return StormSeas(self.periods.tm, None)
        return StormSeas(self.periods.tm, self.shore.depth_m, self.shore.site.breaking)

    @cached_property
    def shapes(self) -> StormShapes:
        return StormShapes.of(self.peaks)

    def levels_m(self, per_year: Floats) -> list[Floats]:
        """The estimate, its bounds, and the predictive level."""
        return [*self.estimate.levels_m(per_year), self.estimate.predictive_m(per_year)]


@dataclass(frozen=True)
class LevelWave:
    """The T-year wave and crest at one level of Hs. The free ones are those that nothing has limited."""

    hs_m: Floats  # before breaking
    toe: Toe | None
    limit: SeaState  # in which its waves break
    free_height_m: Floats
    height_m: Floats
    storm_crests: StormSizes
    crest_m: Floats
    is_crest_limited: Bools


@dataclass(frozen=True)
class IndividualWaves:
    """Each array has a value for each of `rates` a year."""

    storms: DesignStorms
    rates: Floats
    heights: Heights
    crests: Crests
    limits: WaveLimits

    @cached_property
    def sea(self) -> SeaState:
        """That of the estimate."""
        return self.storms.seas.at(self._levels_m[0])

    @cached_property
    def by_level(self) -> list[LevelWave]:
        """In the order of `DesignStorms.levels_m`."""
        slices = StormPeaks.slicing(self.storms.per_year, np.fmin.reduce(self.rates, initial=1))
        levels = zip(self._levels_m, self.storms.levels_m(slices.middle_per_year), strict=True)
        return [self._wave(hs_m, peaks_m, slices) for hs_m, peaks_m in levels]

    @property
    def widest_limit(self) -> SeaState:
        """The sea in which waves break as high as they do at any level."""
        return _on_slope(self.sea, reduce(np.maximum, (each.limit.highest_on_slope_m for each in self.by_level)))

    def caveats(self, years: Floats, other_height_m: Real = np.nan) -> Iterator[Caveat]:
        """`other_height_m` is a further free wave that the caller gives, and that may break too."""
        storms, (best, *_, predictive) = self.storms, self.by_level
        threshold_m = np.array([max(storms.peaks.threshold_m, 1e-3)])
        [at_threshold] = storms.shapes.chance_above(self.heights, threshold_m, best.free_height_m, storms.seas)
        yield from self.limits.caveats(best.limit, np.fmax(best.free_height_m, other_height_m))
        yield from threshold_caveats(years, at_threshold)
        if storms.shore:
            yield from storms.shore.caveats(np.fmax(best.hs_m, predictive.hs_m))

    @cached_property
    def _levels_m(self) -> list[Floats]:
        hs_m, *others = self.storms.levels_m(self.rates)
        return [hs_m, *(np.where(np.isnan(hs_m), np.nan, level) for level in others)]

    def _wave(self, hs_m: Floats, peaks_m: Floats, slices: StormPeaks) -> LevelWave:
        storms, shore = self.storms, self.storms.shore
        storm_heights, storm_crests = (
            StormSizes.of(law, peaks_m, slices.storms_per_year, storms.shapes, storms.seas)
            for law in (self.heights, self.crests)
        )
        free_height_m, free_crest_m = (
            np.where(np.isnan(self._levels_m[0]), np.nan, sizes.curve.height_m(self.rates))
            for sizes in (storm_heights, storm_crests)
        )
        toe = shore.toe(hs_m) if shore else None
        # On a slope, a higher sea raises the water, and so its waves break higher.
        limit = _on_slope(self.sea, toe.highest_m) if toe and shore and shore.slope else self.sea
        height_m, crest_m = unbroken(free_height_m, limit), self.limits.held_crest_m(free_crest_m, free_height_m, limit)
        return LevelWave(hs_m, toe, limit, free_height_m, height_m, storm_crests, crest_m, crest_m < free_crest_m)


def _on_slope(sea: SeaState, highest_m: Real) -> SeaState:
    return replace(sea, highest_on_slope_m=np.nan_to_num(highest_m))
