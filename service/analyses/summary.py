"""`summary`: what a record holds, and how complete it is."""

import numpy as np

from engine.arrays import Floats, between_ranks, ratio
from engine.calendar import MONTH_NAMES, Months, split_by_month
from engine.constants import SECONDS_PER_HOUR
from engine.errors import Caveat
from engine.sampling import Sampling
from engine.series import GAUGED, VARIABLES
from engine.site import Site
from service.analyses.declaration import Analysis
from service.parameters.selection import AnalysisParameters
from service.results.declaration import Findings
from service.results.pictures import COLOURS, Figure, heat_map, values
from service.results.tables import Table
from service.vocabulary.fields import Maybe, Output, Timestamp

_GAPS_LISTED = 100
_COUNTED = (*VARIABLES, *GAUGED)


class YearCoverage(Output):
    year: int
    count: int
    coverage: float
    """The observed share of the whole calendar year."""
    months: list[float]
    """The observed share of each month, from January."""


class MonthCoverage(Output):
    month: int
    """1 is January."""
    count: int
    observed_years: float
    """How many times over this month was observed."""
    coverage: Maybe
    """The observed share of this month's time between the record's start and end; null if it has none."""


class Percentiles(Output):
    month: int | None
    """Null for the whole record."""
    mean_m: float
    p10_m: float
    p50_m: float
    p90_m: float
    p95_m: float
    p99_m: float
    max_m: float

    @classmethod
    def of(cls, month: int | None, hs: Floats) -> "Percentiles":
        levels = between_ranks(np.sort(hs), (len(hs) - 1) * np.array([0.1, 0.5, 0.9, 0.95, 0.99, 1]))
        return cls(**dict(zip(cls.model_fields, (month, hs.mean(), *levels), strict=True)))


class Gap(Output):
    start: Timestamp
    """The last record before the gap."""
    end: Timestamp
    """The first record after it."""
    duration_hours: float


class WindSummary(Output):
    height_m: float | None
    """Above the sea; null if it is unknown."""
    averaging_s: float | None
    mean_m_per_s: float
    max_m_per_s: float


class LevelSummary(Output):
    datum: str | None
    """Null if it is unknown."""
    min_m: float
    mean_m: float
    max_m: float


class Summary(Findings):
    count: int
    start: Timestamp
    end: Timestamp
    step_hours: float | None = None
    """The median interval between records."""
    observed_years: float | None = None
    """The time between records, with each gap counted as one step. Rates divide by this."""
    coverage: float | None = None
    """Observed time as a share of the span."""
    mean_hs_m: float
    max_hs_m: float
    max_hs_time: Timestamp
    counts: dict[str, int]
    """The number of values of each variable."""
    percentiles: Percentiles
    percentiles_by_month: list[Percentiles]
    """Of the months that have records."""
    coverage_by_year: list[YearCoverage] = []
    coverage_by_month: list[MonthCoverage] = []
    gap_count: int = 0
    """Intervals longer than both 12 h and 1.5 steps."""
    gaps: list[Gap] = []
    """The 100 longest gaps, in order of time."""
    wind: WindSummary | None = None
    water_level: LevelSummary | None = None


def summarise(site: Site, _: AnalysisParameters) -> Summary:
    series = site.series
    single = Caveat("single_record", "One record has no step, observed time or coverage.")
    by_month = split_by_month(series.time, series.hs)
    counts = {name: np.count_nonzero(np.isfinite(series.columns[name])) for name in _COUNTED if name in series.columns}
    return Summary(
        percentiles=Percentiles.of(None, series.hs),
        percentiles_by_month=[Percentiles.of(month, hs) for month, hs in enumerate(by_month, 1) if len(hs)],
        count=len(series),
        start=int(series.time[0]),
        end=int(series.time[-1]),
        mean_hs_m=series.hs.mean(),
        max_hs_m=series.hs.max(),
        max_hs_time=int(series.time[series.hs.argmax()]),
        counts={name: int(count) for name, count in counts.items() if count},
        wind=_wind(site) if series.has("wind_speed") else None,
        water_level=_level(site) if series.has("water_level") else None,
        **(_completeness(series.sampling) if len(series) > 1 else {"warnings": [single]}),
    )


def _wind(site: Site) -> WindSummary:
    speed, gauges = site.series.columns["wind_speed"], site.gauges
    return WindSummary.from_arrays(
        height_m=gauges.wind_height_m,
        averaging_s=gauges.wind_averaging_s,
        mean_m_per_s=np.nanmean(speed),
        max_m_per_s=np.nanmax(speed),
    )


def _level(site: Site) -> LevelSummary:
    level_m = site.series.columns["water_level"]
    return LevelSummary.from_arrays(
        datum=site.gauges.level_datum, min_m=np.nanmin(level_m), mean_m=np.nanmean(level_m), max_m=np.nanmax(level_m)
    )


def _completeness(sampling: Sampling) -> dict[str, object]:
    time, months = sampling.time, Months.covering(sampling.time)
    counts = np.diff(time.searchsorted(months.edges)).reshape(-1, 12)
    observed = sampling.observed_s(months.edges).reshape(-1, 12)
    lengths = np.diff(months.edges).reshape(-1, 12)
    spanned = np.diff(np.clip(months.edges, time[0], time[-1] + sampling.step_s)).reshape(-1, 12)
    hours = (time[sampling.before_gap + 1] - time[sampling.before_gap]) / SECONDS_PER_HOUR
    longest = np.sort(np.argsort(-hours, kind="stable")[:_GAPS_LISTED])
    rows = sampling.before_gap[longest]
    return {
        "step_hours": sampling.step_hours,
        "observed_years": sampling.observed_years,
        "coverage": sampling.coverage,
        "coverage_by_year": YearCoverage.from_columns(
            year=months.years,
            count=counts.sum(axis=1),
            coverage=observed.sum(axis=1) / lengths.sum(axis=1),
            months=observed / lengths,
        ),
        "coverage_by_month": MonthCoverage.from_columns(
            month=range(1, 13),
            count=counts.sum(axis=0),
            observed_years=sampling.monthly_years,
            coverage=ratio(observed.sum(axis=0), spanned.sum(axis=0)),
        ),
        "gap_count": len(hours),
        "gaps": Gap.from_columns(start=time[rows], end=time[rows + 1], duration_hours=hours[longest]),
        "warnings": sampling.caveats(),
    }


def _draw(summary: Summary, figure: Figure) -> None:
    (axes, right), years = figure.subplots(1, 2, width_ratios=[5, 3]), summary.coverage_by_year
    months = summary.percentiles_by_month
    for name, colour in zip(("max", "p99", "p90", "p50", "p10"), COLOURS, strict=False):
        right.plot(values(months, "month"), values(months, f"{name}_m"), ".-", color=colour, label=name)
    right.set_xticks(range(1, 13), [name[0] for name in MONTH_NAMES])
    right.set(ylabel="Hs (m)", ylim=(0, None))
    right.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=5, columnspacing=0.8, handlelength=1)
    if years:
        shares = 100 * np.array([year.months for year in years]).T
        edges = years[0].year - 0.5 + np.arange(len(years) + 1)
        heat_map(axes, edges, np.arange(13) - 0.5, shares, "Observed (%)", vmin=0, vmax=100)
    axes.set_yticks(range(12), MONTH_NAMES)
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    axes.invert_yaxis()
    axes.set_title(f"Coverage: {summary.count} records, {summary.observed_years or 0:.1f} years observed")


SUMMARY = Analysis(
    name="summary",
    summary="The record's extent, mean and maximum, its coverage by year and month, and its gaps.",
    parameters=AnalysisParameters,
    findings=Summary,
    run=summarise,
    table=lambda found: Table.of_figures(Summary, found),
    draw=_draw,
    variables=_COUNTED,
)
