"""The counts and the spells as one answer."""

from engine.calendar import month_mask
from engine.errors import Caveat, EngineError
from engine.faults.mixed_storms import CHECKED_VARIABLES
from engine.faults.record import record_caveats
from engine.site import Site
from engine.storms.alternation import alternation
from engine.storms.catalogue import default_storm_threshold_m
from service.analyses.declaration import Analysis
from service.analyses.storm_statistics.counts import StormCountParameters, storm_counts
from service.analyses.storm_statistics.findings import StormStatistics, tabulate
from service.analyses.storm_statistics.picture import draw
from service.analyses.storm_statistics.spells import spell_caveats, spell_page, spell_statistics
from service.parameters.base import CURSOR, parameter
from service.parameters.record_length import RecordLength
from service.parameters.seasons import MonthNumbers
from service.parameters.storms import StormLevelParameters


class StormStatisticsParameters(RecordLength, StormCountParameters, StormLevelParameters):
    months: MonthNumbers = parameter(
        [],
        "Only the storms and windows that begin in these months; 1 is January. `counts` stays that of whole years.",
        unit="month",
        example=[12, 1, 2],
        max_length=12,
    )
    limit: int = parameter(
        100, "List at most this many storms and windows.", unit="spells", example=1000, ge=1, le=10_000
    )
    cursor: str | None = CURSOR


def storm_statistics(site: Site, asked: StormStatisticsParameters) -> StormStatistics:
    series, unbroken = site.series, site.before_breaking()
    threshold_m = default_storm_threshold_m(series) if asked.threshold_m is None else asked.threshold_m
    warnings = list(record_caveats(unbroken.series))
    try:
        counts, doubts = storm_counts(unbroken, asked)
    except EngineError as error:
        counts, doubts = None, [Caveat(error.code, f"There are no yearly counts. {error.message}")]
    found = alternation(series, threshold_m, asked.separation_hours, month_mask(asked.months))
    storms, windows = spell_statistics(found.storms), spell_statistics(found.windows)
    if asked.separation_hours < series.sampling.step_hours:
        message = (
            f"separation_hours is under the step and would split every storm; {found.separation_hours:g} h is used."
        )
        warnings.append(Caveat("separation_raised", message))
    if not month_mask(asked.months).all():
        message = (
            "Only spells that begin in these months count, so a long calm that starts earlier and lasts through them "
            "does not. For the workable time of a season, use weather-windows."
        )
        warnings.append(Caveat("spells_by_beginning", message))
    first = int(asked.cursor or 0)
    stop = first + asked.limit
    return StormStatistics(
        counts=counts,
        threshold_m=threshold_m,
        storms=storms,
        windows=windows,
        spells=spell_page(found, first, stop),
        next_cursor=str(stop) if stop < storms.count + windows.count else None,
        warnings=[
            *warnings,
            *doubts,
            *spell_caveats(storms, "storm", found.storms_met),
            *spell_caveats(windows, "window", found.windows_met),
        ],
    )


STORM_STATISTICS = Analysis(
    name="storm-statistics",
    summary="The law of storms a year, and the shapes, order and durations of storms and weather windows.",
    parameters=StormStatisticsParameters,
    findings=StormStatistics,
    run=storm_statistics,
    table=tabulate,
    draw=draw,
    variables=CHECKED_VARIABLES,
)
