"""One long-term curve for a record, on which every design value then rests."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Floats
from engine.calendar import month_mask
from engine.calibration.calibrate import calibrate
from engine.calibration.doubts import calibration_caveats
from engine.calibration.error import CalibrationError
from engine.errors import Caveat, EngineError
from engine.extremes.ceiling import USUAL_CEILING_M
from engine.extremes.changing.covariate import Covariate
from engine.extremes.changing.doubts import RecordYears
from engine.extremes.changing.fitting import fit_changing_peaks
from engine.extremes.changing.in_climate import by_factor, in_climate
from engine.extremes.estimate import Estimate
from engine.extremes.fitting import IntervalOptions
from engine.extremes.mixed.fit import fit_mixed
from engine.extremes.mixed.off_season import OffSeason
from engine.extremes.mixed.populations import by_months
from engine.extremes.parts.design import Division
from engine.extremes.peak_recipe import PeakRecipe
from engine.extremes.peak_sample import EVERY_STORM_PER_YEAR, PeakSample, select_peaks
from engine.extremes.regional.fit import fit_regional
from engine.extremes.regional.members import Member
from engine.extremes.remembering import remembering
from engine.faults.record import record_caveats
from engine.series import Series
from engine.site import Site
from engine.site_caveats import level_notes

USUAL_PERIODS = (1.0, 10.0, 50.0, 100.0)


@dataclass(frozen=True)
class Calibrated:
    """A hindcast corrected against measurements. Give this, and not its `series`, to `fit_long_term`.

    Attributes:
        series: The whole hindcast, corrected.
        caveats: The reasons to doubt the calibration.
    """

    series: Series
    caveats: list[Caveat]
    _error: CalibrationError


@dataclass(frozen=True)
class LongTerm:
    """What `fit_long_term` returns, and the functions for design values take.

    Attributes:
        caveats: The reasons to doubt the record. Every result that rests on it repeats them.
    """

    caveats: list[Caveat]
    _division: Division


def calibrate_hindcast(hindcast: Series, measured: Series) -> Calibrated:
    """Correct a hindcast against the measured record that overlaps it.

    Hs (m) is mapped by quantiles in the body and by storm peaks in the tail, and by direction where the overlap
    supports it (after Minguez et al. 2011). Periods (s) and directions (degrees) are corrected too.
    docs/calibration.md has the method.

    Example:
        >>> from engine import Series, synthetic_series
        >>> buoy = synthetic_series(years=6)
        >>> model = Series(buoy.time, {"hs": 0.8 * buoy.hs})
        >>> corrected = calibrate_hindcast(model, buoy).series
        >>> print(f"{corrected.hs.max() / buoy.hs.max():.2f}")
        1.00
    """
    found = calibrate(hindcast, measured)
    return Calibrated(found.series, calibration_caveats(found), found.error)


def fit_long_term(
    record: Series | Calibrated,
    *,
    depth_m: float | None = None,
    threshold_m: float | None = None,
    confidence: float = 0.95,
    ceiling_m: float | None = None,
    population_months: Sequence[int] = (),
    neighbours: Mapping[str, Series] | None = None,
    climate_year: int | None = None,
    climate_factor: float | None = None,
) -> LongTerm:
    """Fit a Bayesian generalised Pareto law to a record's storm peaks (Coles 2001, chapter 4).

    At most one of the last four arguments may be given. docs/extremes.md says which suits which site.

    Args:
        record: The sea states. The doubt of a calibration goes into every interval and design value.
        depth_m: The water depth; deep water if None.
        threshold_m: Fit the peaks above this; by default it leaves six a year.
        confidence: Of the intervals.
        ceiling_m: Give no weight to a law whose 10,000-year Hs lies above this. By default none for the plain fit,
            and 30 m for the others.
        population_months: Fit the storms of these months (1 is January) apart from the rest, and add the rates.
        neighbours: Pool the tail's shape with these records, by name.
        climate_year: Let the storms' rate and size follow time, and take this year's climate.
        climate_factor: Multiply every height by this.

    Example:
        >>> from engine import return_values, synthetic_series
        >>> sea = synthetic_series(years=10)
        >>> today, future = fit_long_term(sea, ceiling_m=30), fit_long_term(sea, climate_factor=1.1)
        >>> (return_values(future, [100]).hs_m / return_values(today, [100]).hs_m).round(2)
        array([1.1])
    """
    methods = [len(population_months) > 0, bool(neighbours), climate_year is not None, climate_factor is not None]
    if sum(methods) > 1:
        raise EngineError(
            "invalid_method", "Give only one of population_months, neighbours, climate_year and climate_factor."
        )
    require_positive(depth_m=depth_m, ceiling_m=ceiling_m, climate_factor=climate_factor)
    if not 0 < confidence < 1:
        raise EngineError("invalid_parameter", "confidence must lie between 0 and 1, such as 0.95.")
    calibrated = record if isinstance(record, Calibrated) else None
    series = record.series if isinstance(record, Calibrated) else record
    site = Site(series, depth_m=depth_m, calibration=calibrated._error if calibrated else None)
    peaks, interval = select_peaks(series, threshold_m=threshold_m), IntervalOptions(confidence=confidence)
    usual_ceiling_m = ceiling_m or USUAL_CEILING_M
    recipe = PeakRecipe(interval=interval, ceiling_m=usual_ceiling_m if any(methods) else ceiling_m)

    off_season = None
    if len(population_months):
        mixed = fit_mixed(
            by_months(peaks, given_months(population_months)), interval=interval, ceiling_m=usual_ceiling_m
        )
        estimate, off_season = mixed.estimate, OffSeason.of(mixed)
    elif neighbours:
        members = [_member(name, each, peaks) for name, each in neighbours.items()]
        estimate = fit_regional(peaks, members, interval=interval, ceiling_m=usual_ceiling_m).estimate
    elif any(methods):
        estimate = _in_climate(peaks, recipe, climate_year, climate_factor)
    else:
        estimate = recipe.fit(peaks)

    faults = record_caveats(series, peaks, follows_time=climate_year is not None, kinds_apart=off_season is not None)
    of_calibration = [each for each in calibrated.caveats if each.severity == "serious"] if calibrated else []
    division = Division(site, recipe, peaks, remembering(estimate), any(methods), off_season)
    return LongTerm([*of_calibration, *level_notes(site), *faults], division)


def _member(name: str, series: Series, own: PeakSample) -> Member:
    """A neighbour, with as many peaks a year as the station."""
    peaks = select_peaks(series, events_per_year=EVERY_STORM_PER_YEAR)
    every_storm = Member.of(name, peaks, record_caveats(series, kinds_apart=True))
    return every_storm.highest(len(own) / own.series.sampling.observed_years)


def _in_climate(peaks: PeakSample, recipe: PeakRecipe, year: int | None, factor: float | None) -> Estimate:
    stationary, years, rates = recipe.fit(peaks), RecordYears.of(peaks.series), rates_of(USUAL_PERIODS)
    if factor is not None:
        return by_factor(stationary, years, factor, rates).estimate
    sea = fit_changing_peaks(peaks, Covariate(None), interval=recipe.interval, ceiling_m=recipe.ceiling_m)
    return in_climate(peaks.series, sea, stationary, years, year, rates).estimate


def rates_of(return_periods: Sequence[float]) -> Floats:
    """Exceedances a year."""
    years = np.asarray(return_periods, float)
    if years.ndim != 1 or not len(years) or not ((years > 0) & (years <= 1e6)).all():
        raise EngineError("invalid_parameter", "Give return periods as a list of years, up to a million: [10, 100].")
    return np.asarray(1 / years)


def given_months(months: Sequence[int]) -> Bools:
    if not len(months) or not set(months) <= set(range(1, 13)):
        raise EngineError("invalid_parameter", "Give months as a list of numbers from 1 to 12, such as [12, 1, 2].")
    return month_mask(months)


def require_positive(**arguments: float | None) -> None:
    for name, value in arguments.items():
        if value is not None and not 0 < value < np.inf:
            raise EngineError("invalid_parameter", f"{name} must be a number above zero.")
