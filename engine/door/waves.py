"""The design wave, the contour of Hs and period, and the power of the sea."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats
from engine.climate.periods import best_period
from engine.constants import HOURS_PER_YEAR
from engine.contours.joint import JointModel, radius
from engine.contours.margin import Margin
from engine.contours.periods import ClassPeriods, StormPeriods, whole_storm_law
from engine.directions import Sectors
from engine.door.fitting import USUAL_PERIODS, LongTerm, rates_of, require_positive
from engine.door.values import ReturnValues, part_values, return_values, sector_designs
from engine.energy.power import ENERGY_PERIOD_FACTORS, PowerRecord, power_caveats
from engine.errors import Caveat, EngineError
from engine.extremes.at_site import before_breaking
from engine.nearshore.shore import Shore
from engine.series import PERIODS, Series
from engine.waves.design_sea import DesignPeriods, measured_k
from engine.waves.individual import DesignStorms, IndividualWaves
from engine.waves.short_term import NARROW_BANDEDNESS, Crests, Heights
from engine.waves.single_wave import WaveLimits, wave_shape

_HS_CLASS_M, _CONTOUR_POINTS = 0.5, 180


@dataclass(frozen=True)
class DesignWave:
    """One value of each array for each return period.

    Attributes:
        sea: The Hs of the same return periods.
        tp_s: The peak period that goes with the best estimate of Hs.
        predictive_height_m: The design wave, from trough to crest.
        predictive_crest_m: The design crest, above still water.
        height_m: The best estimate of the wave.
        crest_m: The best estimate of the crest.
        period_s: The wave's own period.
        caveats: The reasons to doubt them, with those of `sea`.
    """

    sea: ReturnValues
    tp_s: Floats
    predictive_height_m: Floats
    predictive_crest_m: Floats
    height_m: Floats
    crest_m: Floats
    period_s: Floats
    caveats: list[Caveat]


@dataclass(frozen=True)
class Contour:
    """A closed curve of sea states, from its top toward the long periods.

    Attributes:
        hs_m: Of each point.
        period_s: Of each point.
        period: Which kind of period that is: `tm` if the record holds it, otherwise `tp` or another.
        outside_count: The records that lie outside.
        expected_outside_count: How many would, if the model were right. They come in runs, so expect scatter.
        caveats: The reasons to doubt its top.
    """

    hs_m: Floats
    period_s: Floats
    period: str
    outside_count: int
    expected_outside_count: float
    caveats: list[Caveat]


@dataclass(frozen=True)
class Power:
    """Wave power for each metre of crest.

    Attributes:
        mean_kw_per_m: Over the year, with each month weighted by its length.
        monthly_kw_per_m: From January on; NaN for a month that was never observed.
        caveats: The reasons to doubt them.
    """

    mean_kw_per_m: float
    monthly_kw_per_m: Floats
    caveats: list[Caveat]


def design_wave(
    fit: LongTerm,
    return_periods: Sequence[float] = USUAL_PERIODS,
    *,
    centre_deg: float | None = None,
    half_width_deg: float = 15.0,
) -> DesignWave:
    """The single wave and crest (m) that are exceeded once in each return period (years), counting all storms.

    Each storm's chance of bringing the wave is summed over its sea states, with Forristall's (2000) crests.
    With a depth, waves are cut where they break on a flat bed. docs/waves.md has the method.

    Args:
        fit: From `fit_long_term`, which also takes the depth.
        return_periods: In years.
        centre_deg: Only the seas from within `half_width_deg` of this direction, in degrees clockwise from north.
        half_width_deg: Of that sector.

    Example:
        >>> from engine import fit_long_term, synthetic_series
        >>> wave = design_wave(fit_long_term(synthetic_series(years=10)), [100])
        >>> bool(1.6 < wave.height_m[0] / wave.sea.hs_m[0] < 2)
        True
    """
    division, rates = fit._division, rates_of(return_periods)
    series, peaks = division.site.series, division.peaks
    if centre_deg is None:
        sea, fitted, periods = return_values(fit, return_periods), division.whole, DesignPeriods.of(series, None)
        storms_per_year = peaks.rate_per_year
    else:
        require_positive(half_width_deg=half_width_deg)
        sector = Sectors(np.array([centre_deg % 360], float), np.array([min(half_width_deg, 180)], float))
        [part], shared = sector_designs(fit, sector, return_periods)
        if part.estimate is None or part.storms is None:
            raise EngineError("no_storms", f"That sector has no design values. {part.refusal}")
        sea, fitted, own = part_values(fit, part, return_periods, shared), part.estimate, part.storms.fitted
        periods = DesignPeriods.of_part(part.records.series, part.period_laws, own.threshold_m, None)
        peaks, storms_per_year = replace(peaks, threshold_m=own.storm_threshold_m), part.storms.per_year

    site = division.site
    estimate = before_breaking(fitted, site, division.recipe.interval.confidence)
    shore = Shore(site, site.depth_m, 0, None, periods.tp) if site.depth_m else None
    laws = Heights("modified_rayleigh", measured_k(series), NARROW_BANDEDNESS), Crests("forristall")
    waves = IndividualWaves(DesignStorms(peaks, estimate, storms_per_year, periods, shore), rates, *laws, WaveLimits())
    best, *_, predictive = waves.by_level
    caveats = [*sea.caveats, *waves.caveats(sea.return_period_years)]
    if periods.tm_source == "steepness":
        caveats.append(Caveat("no_period", "The record has too few periods, so a steepness of 1/18 was assumed."))
    return DesignWave(
        sea=sea,
        tp_s=periods.tp.period_s(sea.hs_m),
        predictive_height_m=predictive.height_m,
        predictive_crest_m=predictive.crest_m,
        height_m=best.height_m,
        crest_m=best.crest_m,
        period_s=wave_shape(waves.sea)["period_s"],
        caveats=caveats,
    )


def contour(fit: LongTerm, return_period: float) -> Contour:
    """The IFORM contour of Hs (m) and period (s) for a return period (years), as in DNV-RP-C205.

    Its top is the best estimate of `return_values`, and its high seas have the periods of the highest storms.

    Example:
        >>> from engine import fit_long_term, synthetic_series
        >>> fit = fit_long_term(synthetic_series(years=10))
        >>> print(f"{contour(fit, 50).hs_m.max() / return_values(fit, [50]).hs_m[0]:.2f}")
        1.00
    """
    division, top = fit._division, return_values(fit, [return_period])
    if np.isnan(top.hs_m[0]):
        raise EngineError(
            "return_period_too_short", "The storm peaks say nothing of so short a time. Ask for a longer."
        )
    series, peaks = division.site.series, division.peaks
    kind, states_per_year = best_period(series, ("tm", "tp", *PERIODS)), HOURS_PER_YEAR / series.sampling.step_hours
    paired = series.holding(kind)
    hs_m, period_s = paired.hs[paired.hs > 0], paired.columns[kind][paired.hs > 0]
    classes, rows = ClassPeriods.fit(hs_m, period_s, _HS_CLASS_M), peaks.leading_rows(len(peaks))
    law = whole_storm_law(series, rows, kind)
    storms = StormPeriods.fit(law, series.hs[rows], hs_m, period_s, classes) if law else None
    margin = Margin.of_peaks(series.hs, division.whole.curve, states_per_year, np.inf)
    model = JointModel(margin, classes, storms, kind, None)
    [beta] = radius(np.array([1 / (return_period * states_per_year)]), "iform")
    heights_m, periods_s, _ = model.contour(beta, _CONTOUR_POINTS)
    outside = model.distance(hs_m, period_s)[1] > beta
    expected = len(hs_m) * float(np.exp(-(beta**2) / 2))
    return Contour(heights_m, periods_s, kind, int(outside.sum()), expected, top.caveats)


def wave_power(series: Series, *, depth_m: float | None = None) -> Power:
    """The mean wave power (kW/m), by linear theory (Laface 2015, equations 7.1 and 7.14).

    Where the record holds no Te, it is taken from another period. `depth_m` is the water depth; deep water if None.

    Example:
        >>> import numpy as np
        >>> from engine import make_series
        >>> days = np.arange("2020-01", "2021-01", dtype="datetime64[D]")
        >>> steady = make_series({"time": days, "hs": np.full(366, 2.0), "te": np.full(366, 10.0)})
        >>> print(f"{wave_power(steady).mean_kw_per_m:.1f}")
        19.6
    """
    require_positive(depth_m=depth_m)
    period = best_period(series, ENERGY_PERIOD_FACTORS)
    factor = ENERGY_PERIOD_FACTORS[period]
    power = PowerRecord.of(series, period, factor, depth_m)
    return Power(
        float(power.contributions.sum()), power.monthly_kw_per_m, list(power_caveats(series, power, period, factor))
    )
