"""A peaks-over-threshold fit divided by sector or season. Every analysis takes a part's design values from here."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from engine.arrays import Bools, Floats
from engine.climate.periods import PeriodLaw, storm_period_laws
from engine.directions import Sectors
from engine.errors import Caveat, EngineError
from engine.extremes.estimate import Estimate
from engine.extremes.mixed.off_season import OffSeason
from engine.extremes.parts.carrying import carrier
from engine.extremes.parts.directed_years import beyond_record_caveats, directed_year_caveat, lacks_directed_years
from engine.extremes.parts.division import Parts, by_season, by_sector
from engine.extremes.parts.own_curve import hold_to_whole
from engine.extremes.parts.own_storms import OwnStorms, select_own_storms
from engine.extremes.parts.records import PartRecords, season_records, sector_records
from engine.extremes.peak_recipe import PeakRecipe
from engine.extremes.peak_sample import PeakSample
from engine.extremes.remembering import remembering
from engine.shortcomings import undirected_caveats
from engine.site import Site
from engine.site_caveats import sector_calibration_caveats
from engine.storms.catalogue import Assignment

_MONTHS = np.eye(12, dtype=bool)


@dataclass(frozen=True)
class PartDesign:
    """A sector or season fitted to its own storms; or, with `refusal`, why it could not be."""

    records: PartRecords
    storms: OwnStorms | None = None
    estimate: Estimate | None = None
    refusal: EngineError | None = None

    @cached_property
    def period_laws(self) -> dict[str, PeriodLaw]:
        return storm_period_laws(self.records.whole, self.storms.rows) if self.storms else {}


@dataclass(frozen=True)
class Division:
    """A part's design values depend on that part alone, and not on which others are asked for with it."""

    site: Site
    recipe: PeakRecipe
    peaks: PeakSample
    whole: Estimate
    # Whether `whole` is not the plain fit to the peaks, but that of another long-term method.
    carried: bool = False
    off_season: OffSeason | None = None
    # A table of parts and the floor under each of its design values need the same shares.
    _sector_shares: dict[tuple[bytes, bytes, Assignment], Parts] = field(default_factory=dict)
    _season_shares: dict[bytes, tuple[Parts, Floats]] = field(default_factory=dict)

    def shared_by_sector(self, sectors: Sectors, assignment: Assignment) -> Parts:
        """Each sector's share of the whole's storms. It has no estimates if too few of those have a direction."""
        key = sectors.centres_deg.tobytes(), sectors.half_widths_deg.tobytes(), assignment
        if key not in self._sector_shares:
            self._sector_shares[key] = by_sector(
                self.peaks, self.whole, sectors, assignment, self.recipe.interval.confidence
            )
        return self._sector_shares[key]

    def shared_by_season(self, months: Bools) -> tuple[Parts, Floats]:
        key = months.tobytes()
        if key not in self._season_shares:
            self._season_shares[key] = by_season(self.peaks, self.whole, months, self.recipe.interval.confidence)
        return self._season_shares[key]

    def sectors(self, sectors: Sectors) -> list[PartDesign]:
        if self.carried:
            return [self._carry(each) for each in self._plain.sectors(sectors)]
        parts = sector_records(self.peaks.series, sectors)
        return [self._design(records, self._sector_share(sectors.take(place))) for place, records in enumerate(parts)]

    def seasons(self, months: Bools) -> list[PartDesign]:
        parts = season_records(self.peaks.series, months)
        return [self._season(each, records) for each, records in zip(months, parts, strict=True)]

    def parts(self, parts: list[PartRecords]) -> list[PartDesign]:
        """Of any other kind, such as bins of wind. They have no share of the whole's peaks to stand on."""
        if self.carried:
            return [self._carry(each) for each in self._plain.parts(parts)]
        return [self._design(records, None) for records in parts]

    def direction_caveats(self, period_years: float, per_year: float) -> Iterator[Caveat]:
        """The doubts about sectors' design values, which know nothing of the storms that have no direction.

        What that loses is stated at this return period, and its rate.
        """
        if self.carried:
            yield from self._plain.direction_caveats(period_years, per_year)
            return
        series = self.peaks.series
        known = ~np.isnan(series.columns["direction"][self.peaks.clusters.peak])
        if lacks_directed_years(series):
            [all_round] = sector_records(series, Sectors.equal(1))
            directed_m, whole_m = (
                each.curve.height_m(np.array([per_year]))[0] if each else np.nan
                for each in (self._design(all_round, None).estimate, self.whole)
            )
            yield directed_year_caveat(series, period_years, directed_m, whole_m)
        yield from undirected_caveats(self.peaks.hs_m, known)
        yield from beyond_record_caveats(series, period_years)
        yield from sector_calibration_caveats(self.site)

    @cached_property
    def _plain(self) -> "Division":
        """The division of one plain law for all storms. It has no ceiling, which that law may not be able to keep."""
        recipe = replace(self.recipe, ceiling_m=None)
        return Division(self.site, recipe, self.peaks, remembering(recipe.fit(self.peaks)))

    @cached_property
    def _carrier(self) -> Callable[[Estimate], Estimate]:
        return carrier(self._plain.whole, self.whole)

    def _carry(self, plain: PartDesign) -> PartDesign:
        return replace(plain, estimate=plain.estimate and self._carrier(plain.estimate))

    def _season(self, months: Bools, records: PartRecords) -> PartDesign:
        if not self.carried:
            return self._design(records, self._season_share(months))
        if self.off_season and self.off_season.holds(months):
            return self._design(records, None, self.off_season.shape)
        return self._carry(self._plain._season(months, records))

    def _sector_share(self, sector: Sectors) -> Estimate | None:
        tiling, place = sector.tiling()
        return self.shared_by_sector(tiling, "peak").estimates[place]

    def _season_share(self, months: Bools) -> Estimate | None:
        tiling, place = (_MONTHS, int(months.argmax())) if months.sum() == 1 else (months[None], 0)
        return self.shared_by_season(tiling)[0].estimates[place]

    def _design(self, records: PartRecords, share: Estimate | None, shape: float | None = None) -> PartDesign:
        """The prior on the part's shape is centred on `shape`, by default the whole's."""
        storms = None
        try:
            storms = select_own_storms(records, self.peaks, self.recipe.separation_hours)
            own = self._with_prior_for(storms, shape).fit(storms.fitted)
        except EngineError as error:
            return PartDesign(records, storms, refusal=error)
        held = hold_to_whole(remembering(own), storms, self.whole, share, self.recipe.interval.confidence)
        return PartDesign(records, storms, held)

    def _with_prior_for(self, storms: OwnStorms, shape: float | None) -> PeakRecipe:
        if self.whole.fit.estimator != "bayes":
            return self.recipe
        centre = self.whole.fit.parameters["shape"] if shape is None else shape
        mean, sd = storms.shape_prior(centre, self.recipe.shape_prior_mean, self.recipe.shape_prior_sd)
        return replace(self.recipe, shape_prior_mean=mean, shape_prior_sd=sd)
