"""`design-wave`: from the T-year Hs to the wave that a structure is designed for."""

from collections.abc import Iterator
from typing import Self

import numpy as np

from engine.errors import Caveat
from engine.extremes.at_site import before_breaking
from engine.nearshore.shore import Shore
from engine.nearshore.toe import ASSUMED_SLOPE
from engine.series import PERIODS, Series
from engine.site import Site
from engine.waves.design_sea import DesignPeriods, measured_k
from engine.waves.individual import DesignStorms
from service.analyses.crest_elevation import LevelSource, WaterUnderCrests
from service.analyses.declaration import Analysis
from service.analyses.design_toe import ShoreParameters
from service.analyses.individual_waves import TOES, DesignWave, design_waves
from service.analyses.return_values.findings import ReturnPeriod, Sample
from service.analyses.return_values.parts.one_part import OnePartParameters
from service.analyses.return_values.peaks import peak_sample
from service.analyses.single_waves import ShortTermParameters
from service.analyses.toe import toe_figures
from service.parameters.base import parameter
from service.results.declaration import Findings
from service.results.pictures import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, Figure, period_axis, values
from service.results.tables import Table

# These say nothing against the Hs of a result.
WAVE_ONLY_WARNINGS = {
    *("breaking_limit", "crest_law_out_of_range", "deep_water_assumed", "long_period", "no_period", "period_converted"),
    *("steep_period", "steep_sea", "storms_below_threshold_matter", "not_brought_inshore", "slope_assumed"),
}
# And these say nothing against a wave or a crest above still water.
LEVEL_ONLY_WARNINGS = {
    *("datum_jump", "gauge_in_some_years", "gauge_left_out", "gauge_lost_in_storms", "gauge_not_calibrated"),
    "unknown_datum",
}
_UNCOUNTED_LEVEL_M = 0.1


class DesignWaveParameters(ShoreParameters, ShortTermParameters, OnePartParameters):
    sea_level_rise_m: float = parameter(
        0.0, "Added to the water level under each crest above the datum.", unit="m", example=0.5, ge=-10, le=10
    )

    def completed(self, series: Series) -> Self:
        # With component=h13 the heights are H1/3 already.
        return super().completed(series).filled(k=1.0 if self.component == "h13" else measured_k(series))


class DesignWaves(Findings):
    return_values: list[DesignWave]
    return_periods: list[ReturnPeriod]
    """Of each Hs in `heights_m`."""
    sample: Sample
    """The whole record's peaks."""
    design_sample: Sample | None = None
    """The sector's or season's own storms, where the values rest on those."""
    tm_source: str
    """The kind of period that was regressed on Hs and converted, or `steepness`."""
    tp_source: str
    water_depth_m: float | None = None
    """The depth and the water level together. Null in deep water."""
    toe_slope: float | None = None
    """Of the bed at each `toe`: `slope`, or the one assumed."""
    crest_level_source: LevelSource | None = None
    """Of the level under each `crest_elevation_m`: the record's own levels, or else a `water_level_m` other than 0."""
    level_datum: str | None = None
    """Of the record's levels, where those were used."""


def design_wave(site: Site, asked: DesignWaveParameters) -> DesignWaves:
    depth_m = asked.water_depth_m
    # Levels that nothing has broken are checked against the whole depth of water.
    sea = (asked if site.breaking else asked.model_copy(update={"depth_m": depth_m})).chosen_sea(site)
    levels, estimate, periods = sea.levels, sea.estimate, sea.periods(asked.steepness)
    rows, inverse = levels.return_values(estimate), levels.return_periods(estimate)
    unbroken = before_breaking(estimate, site, asked.confidence)
    shore = Shore(site, depth_m, asked.water_level_m or 0, asked.slope, periods.tp) if depth_m else None
    water = WaterUnderCrests.at(site, asked.water_level_m, asked.sea_level_rise_m)
    storms = DesignStorms(sea.storms, unbroken, sea.storms_per_year, periods, shore)
    waves, wave_warnings = design_waves(storms, water, rows, asked.rates, asked)
    return DesignWaves(
        return_values=waves,
        return_periods=inverse,
        sample=peak_sample(sea.whole_peaks),
        design_sample=sea.design_sample,
        tm_source=periods.tm_source,
        tp_source=periods.tp_source,
        water_depth_m=depth_m,
        toe_slope=depth_m and (asked.slope or ASSUMED_SLOPE),
        crest_level_source=water.source,
        level_datum=site.gauges.level_datum if water.source == "record" else None,
        warnings=[
            *sea.caveats(rows, inverse),
            *(caveat for caveat in levels.record_caveats() if caveat.code != "no_period"),
            *wave_warnings,
            *water.caveats,
            *_depth_caveats(waves, asked, water),
            *_period_caveats(asked, periods),
        ],
    )


def _depth_caveats(waves: list[DesignWave], asked: DesignWaveParameters, water: WaterUnderCrests) -> Iterator[Caveat]:
    """Deeper water lets higher waves through, so a level that the depth did not count leaves the crests too low."""
    breaking = [
        each
        for each in waves
        if each.breaking_height_m and each.breaking_height_m <= (each.individual_height_m or 0) + 1e-9
    ]
    uncounted_m = max((each.crest_water_level_m or 0 for each in breaking), default=0) - (asked.water_level_m or 0)
    if breaking and water.source and uncounted_m > _UNCOUNTED_LEVEL_M:
        yield Caveat(
            "level_not_in_depth",
            f"The depth limits the waves, and the level that goes with them is {uncounted_m:.2f} m above the one that "
            "the depth counts, so they are too low. If the depth is measured from the levels' datum, set "
            f"water_level_m={uncounted_m + (asked.water_level_m or 0):.2f}",
            "serious",
        )


def _period_caveats(asked: DesignWaveParameters, periods: DesignPeriods) -> Iterator[Caveat]:
    if periods.tm_source == "steepness" and not asked.steepness:
        yield Caveat("no_period", "The record has too few periods, so a steepness of 1/18 was assumed. Set steepness.")
    elif (periods.tm_source, periods.tp_source) != ("tm", "tp"):
        yield Caveat(
            "period_converted",
            f"Tm comes from {periods.tm_source} and Tp from {periods.tp_source}, by the ratios of a JONSWAP sea.",
        )


def _table(found: DesignWaves) -> Table:
    records = [row.model_dump(mode="json", exclude=set(TOES)) for row in found.return_values]
    for record, row in zip(records, found.return_values, strict=True):
        for name in TOES if found.water_depth_m else ():
            record |= toe_figures(name, getattr(row, name))
    return Table.from_records(records, list(records[0] if records else DesignWave.model_fields))


def _draw(found: DesignWaves, figure: Figure) -> None:
    axes, rows = figure.subplots(), sorted(found.return_values, key=lambda row: row.return_period_years)
    years = values(rows, "return_period_years")
    axes.fill_between(
        years,
        values(rows, "individual_lower_m"),
        values(rows, "individual_upper_m"),
        color=RED,
        alpha=0.12,
        linewidth=0,
    )
    for name, colour, label in (
        ("individual_height_m", RED, "T-year individual wave"),
        ("most_probable_max_height_m", ORANGE, "Most probable highest\nof the T-year sea state"),
        ("individual_crest_m", GREEN, "T-year crest"),
        *([("crest_elevation_m", PURPLE, "T-year crest\nabove the datum")] if found.crest_level_source else []),
        ("hs_m", BLUE, "Hs"),
    ):
        axes.plot(years, values(rows, name), "o-", color=colour, label=label)
    if any(row.toe and row.toe.breaking and row.toe.hm0_m != row.hs_m for row in rows):
        hm0_m = np.array([row.toe.hm0_m if row.toe else None for row in rows], float)
        axes.plot(years, hm0_m, "o--", color=BLUE, label="Hm0 the depth allows")
    if any(row.breaking_height_m and row.breaking_height_m < 1.5 * (row.individual_height_m or 0) for row in rows):
        axes.plot(years, values(rows, "breaking_height_m"), "--", color=GREY, label="Breaking limit")
    period_axis(axes, "Height (m)")
    axes.set(xlim=(years[0] / 1.2, years[-1] * 1.2), ylim=(0, None))
    figure.legend(loc="outside right center")


DESIGN_WAVE = Analysis(
    name="design-wave",
    summary="The design sea state, its most probable highest wave, the T-year wave and crest, and the sea at a toe.",
    parameters=DesignWaveParameters,
    findings=DesignWaves,
    run=design_wave,
    table=_table,
    draw=_draw,
    variables=(*PERIODS, "direction", "h13", "water_level"),
    long_term=True,
)
