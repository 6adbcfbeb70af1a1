"""Design values of Hs: of all seas, of sectors, and of seasons."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.directions import Sectors
from engine.door.fitting import USUAL_PERIODS, LongTerm, given_months, rates_of, require_positive
from engine.errors import Caveat, EngineError
from engine.extremes.at_site import at_site
from engine.extremes.caveats import level_caveats
from engine.extremes.estimate import Estimate
from engine.extremes.parts.design import PartDesign
from engine.extremes.parts.directed_years import require_directed_years
from engine.extremes.parts.own_storms import FEW_OWN_STORMS
from engine.shortcomings import sector_caveats


@dataclass(frozen=True)
class ReturnValues:
    """One value of each array for each return period. NaN where there is none, with a caveat that says why.

    Attributes:
        return_period_years: As asked for.
        predictive_m: The design Hs, which also counts the uncertainty of the fit.
        hs_m: The best estimate.
        lower_m: The lower bound of its interval.
        upper_m: The upper bound.
        caveats: The reasons to doubt them. Look into each whose `severity` is `serious`.
    """

    return_period_years: Floats
    predictive_m: Floats
    hs_m: Floats
    lower_m: Floats
    upper_m: Floats
    caveats: list[Caveat]


def return_values(fit: LongTerm, return_periods: Sequence[float] = USUAL_PERIODS) -> ReturnValues:
    """The Hs (m) that is exceeded once in each return period (years) on average (Coles 2001, chapter 4).

    Example:
        >>> from engine import fit_long_term, synthetic_series
        >>> values = return_values(fit_long_term(synthetic_series(years=10)), [10, 100])
        >>> bool(all(values.lower_m < values.hs_m) and all(values.predictive_m < values.upper_m))
        True
    """
    series = fit._division.site.series
    return _values(fit, fit._division.whole, return_periods, series.hs_range[1], series.sampling.observed_years)


def directional_values(
    fit: LongTerm, return_periods: Sequence[float] = USUAL_PERIODS, *, sectors: int = 12
) -> dict[float, ReturnValues]:
    """The Hs (m) that is exceeded once in each return period (years) while the sea comes from each sector.

    The keys are the sectors' centres, in degrees clockwise from north. Each sector is fitted to its own storms, and
    held below the whole (docs/extremes.md, "Design values"). Designing every sector to its own value is less safe
    than that return period overall.

    Example:
        >>> from engine import fit_long_term, synthetic_series
        >>> by_sector = directional_values(fit_long_term(synthetic_series(years=10)), [100], sectors=4)
        >>> list(by_sector), bool(by_sector[270].hs_m[0] > by_sector[180].hs_m[0])
        ([0.0, 90.0, 180.0, 270.0], True)
    """
    require_positive(sectors=sectors)
    layout = Sectors.equal(sectors)
    parts, shared = sector_designs(fit, layout, return_periods)
    found = (part_values(fit, each, return_periods, shared) for each in parts)
    return dict(zip(layout.centres_deg.tolist(), found, strict=True))


def seasonal_values(
    fit: LongTerm, return_periods: Sequence[float] = USUAL_PERIODS, *, seasons: Sequence[Sequence[int]] | None = None
) -> list[ReturnValues]:
    """The Hs (m) that is exceeded once in each return period (years) within each season.

    A season is a list of months, of which 1 is January; by default each month is one. Each is fitted to its own storms,
    and held below the whole year (docs/extremes.md, "Design values").

    Example:
        >>> from engine import fit_long_term, synthetic_series
        >>> fit = fit_long_term(synthetic_series(years=10))
        >>> winter, summer = seasonal_values(fit, [10], seasons=[[12, 1, 2], [6, 7, 8]])
        >>> bool(winter.predictive_m[0] > summer.predictive_m[0])
        True
    """
    masks = np.array([given_months(months) for months in seasons]) if seasons else np.eye(12, dtype=bool)
    return [part_values(fit, each, return_periods) for each in fit._division.seasons(masks)]


def sector_designs(
    fit: LongTerm, layout: Sectors, return_periods: Sequence[float]
) -> tuple[list[PartDesign], list[Caveat]]:
    """Each sector's fit, and the caveats that they all share."""
    division, per_year = fit._division, float(rates_of(return_periods).min())
    require_directed_years(division.site.series)
    shared = [*division.direction_caveats(1 / per_year, per_year), *sector_caveats(division.site.series, layout)]
    return division.sectors(layout), shared


def part_values(
    fit: LongTerm, part: PartDesign, return_periods: Sequence[float], shared: Sequence[Caveat] = ()
) -> ReturnValues:
    if part.estimate is None or part.storms is None:
        years, refusal = 1 / rates_of(return_periods), part.refusal or EngineError("no_storms", "It has no storms.")
        none = np.full(len(years), np.nan)
        return ReturnValues(years, none, none, none, none, [Caveat("no_design_value", refusal.message)])
    # The part is held to the whole, so what is wrong with the whole's fit matters to it too.
    caveats = [*fit._division.whole.caveats, *shared]
    if (count := len(part.storms.fitted)) < FEW_OWN_STORMS:
        caveats.append(Caveat("few_storms_in_part", f"This sector or season has only {count} storms of its own."))
    seen = part.records.highest_m, part.records.observed_years
    return _values(fit, part.estimate.warned(*caveats), return_periods, *seen)


def _values(
    fit: LongTerm, fitted: Estimate, return_periods: Sequence[float], highest_m: float, observed_years: float
) -> ReturnValues:
    site, rates = fit._division.site, rates_of(return_periods)
    estimate, years = at_site(fitted, site, fit._division.recipe.interval.confidence), np.array(return_periods, float)
    hs_m, lower_m, upper_m = estimate.levels_m(rates)
    predictive_m = np.where(np.isnan(hs_m), np.nan, estimate.predictive_m(rates))
    of_levels = level_caveats(years, hs_m, observed_years, highest_m, site.depth_m, estimate.curve)
    caveats = list(dict.fromkeys([*fit.caveats, *estimate.caveats, *of_levels]))
    return ReturnValues(years, predictive_m, hs_m, lower_m, upper_m, caveats)
