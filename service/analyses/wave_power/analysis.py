"""`wave-power`: the resource, by month, year, sector and sea state."""

from collections.abc import Iterator
from typing import Literal, Self

import numpy as np

from engine.arrays import Floats, ratio
from engine.calendar import MONTH_NAMES, Months
from engine.climate.classes import Classes
from engine.climate.periods import best_period, period_laws
from engine.constants import HOURS_PER_YEAR
from engine.directions import Sectors, sector_index
from engine.energy.climate_power import weibull_power
from engine.energy.power import ENERGY_PERIOD_FACTORS, PowerRecord
from engine.errors import Caveat
from engine.series import PERIODS, Period, Series
from engine.shortcomings import missing_caveats, sector_caveats
from service.analyses.declaration import Analysis
from service.fields import Maybe, Output
from service.parameters.base import parameter
from service.parameters.classes import HS_CLASS, PERIOD_CLASS
from service.parameters.depth import DepthParameters
from service.parameters.sectors import SECTORS
from service.parameters.selection import AnalysisParameters
from service.results.declaration import Findings
from service.results.pictures import BLUE, GREY, SKY, Figure, compass, heat_map, values
from service.results.tables import Table
from engine.energy.power import EnergeticClass

_WELL_COVERED = 0.8


class PowerParameters(DepthParameters, AnalysisParameters):
    period: Period | None = parameter(
        None,
        "The period that Te is taken from; by default the first of te, tm, tm01 and tp that is held.",
        example="tm",
    )
    energy_period_factor: float | None = parameter(
        None,
        "Te over that period; by default 1 for te, 1.12 for tm, 1.08 for tm01 and 0.90 for tp.",
        unit="none",
        example=1.15,
        ge=0.1,
        le=5,
    )
    method: Literal["records", "weibull"] = parameter(
        "records",
        "Take the mean and the sectors from the records, or from the fitted Weibull climate.",
        example="weibull",
    )
    sectors: int = SECTORS
    hs_class_m: float = HS_CLASS
    period_class_s: float = PERIOD_CLASS

    def completed(self, series: Series) -> Self:
        period = self.period or best_period(series, ENERGY_PERIOD_FACTORS)
        return self.filled(period=period, energy_period_factor=ENERGY_PERIOD_FACTORS[period])


class MonthPower(Output):
    month: int
    count: int
    mean_kw_per_m: Maybe


class YearPower(Output):
    year: int
    coverage: float
    mean_kw_per_m: Maybe


class SectorPower(Output):
    centre_deg: float
    mean_kw_per_m: Maybe
    """What this sector adds to the mean."""
    share: Maybe


class Variability(Output):
    monthly_index: Maybe
    """The best month's mean less the worst's, over the mean."""
    between_years: Maybe
    """The deviation of the yearly means over their mean, among years at least 80 % observed."""
    between_records: Maybe
    """The same among all records."""


class EnergyMatrix(Output):
    """A row for each class of Hs, and a column for each class of Te."""

    hs_edges_m: list[float]
    te_edges_s: list[float]
    time_share: list[list[float]]
    energy_mwh_per_m: list[list[float]]
    """In a mean year."""


class EnergeticSea(Output):
    """The class of Hs that carries most energy (Laface 2015, section 8.3.1)."""

    hs_m: float
    te_s: float
    """The mean in the class."""
    tp_s: float
    tp_source: Literal["regression", "te/0.90"]
    energy_share: Maybe


class WavePower(Findings):
    mean_kw_per_m: float
    """The twelve monthly means, weighted by the months' lengths; or, with `method=weibull`, the integral."""
    records_mean_kw_per_m: float
    """The former, whatever the method."""
    annual_energy_mwh_per_m: float
    period: Period
    energy_period_factor: float
    count: int
    """The records that hold the period."""
    by_month: list[MonthPower]
    by_year: list[YearPower]
    by_sector: list[SectorPower]
    no_direction_kw_per_m: float
    """The part of the records' mean that is in no sector."""
    variability: Variability
    most_energetic: EnergeticSea
    energy_matrix: EnergyMatrix


def wave_power(series: Series, asked: PowerParameters) -> WavePower:
    period, factor = asked.period or "te", asked.energy_period_factor or 1
    power = PowerRecord.of(series, period, factor, asked.depth_m)
    used, records_mean = power.series, float(power.contributions.sum())
    by_sector = np.bincount(
        sector_index(used.column("direction"), asked.sectors), power.contributions, asked.sectors + 1
    )
    mean, sectors = records_mean, by_sector[:-1] if used.has("direction") else np.full(asked.sectors, np.nan)
    if asked.method == "weibull":
        mean, sectors = weibull_power(used, period, factor, asked.depth_m, asked.sectors)
    years, monthly = _by_year(power), power.monthly_kw_per_m
    yearly = np.array([year.mean_kw_per_m for year in years if year.coverage >= _WELL_COVERED], float)
    heights, periods = Classes.of_width(used.hs, asked.hs_class_m), Classes.of_width(power.te_s, asked.period_class_s)
    energy = heights.table(periods, power.contributions) * HOURS_PER_YEAR / 1000
    return WavePower(
        mean_kw_per_m=mean,
        records_mean_kw_per_m=records_mean,
        annual_energy_mwh_per_m=mean * HOURS_PER_YEAR / 1000,
        period=period,
        energy_period_factor=factor,
        count=len(used),
        by_month=MonthPower.from_columns(month=range(1, 13), count=power.monthly_counts, mean_kw_per_m=monthly),
        by_year=years,
        by_sector=SectorPower.from_columns(
            centre_deg=Sectors.equal(asked.sectors).centres_deg, mean_kw_per_m=sectors, share=ratio(sectors, mean)
        ),
        no_direction_kw_per_m=by_sector[-1],
        variability=Variability.from_arrays(
            monthly_index=ratio(np.ptp(monthly), records_mean),
            between_years=ratio(yearly.std(ddof=1), yearly.mean()) if len(yearly) > 1 else None,
            between_records=ratio(power.kw_per_m.std(), power.kw_per_m.mean()),
        ),
        most_energetic=EnergeticClass.of(power, heights),
        energy_matrix=EnergyMatrix.from_arrays(
            hs_edges_m=heights.edges,
            te_edges_s=periods.edges,
            time_share=heights.table(periods, power.time_shares),
            energy_mwh_per_m=energy,
        ),
        warnings=[*_caveats(series, power, asked, len(yearly)), *used.sampling.caveats()],
    )


def _by_year(power: PowerRecord) -> list[YearPower]:
    series, months = power.series, Months.covering(power.series.time)
    rows = series.time.searchsorted(months.year_edges)
    return YearPower.from_columns(
        year=months.years,
        coverage=series.sampling.observed_s(months.year_edges) / np.diff(months.year_edges),
        mean_kw_per_m=ratio(np.add.reduceat(power.kw_per_m, rows[:-1]), np.diff(rows)),
    )




def _caveats(series: Series, power: PowerRecord, asked: PowerParameters, whole_years: int) -> Iterator[Caveat]:
    if asked.period != "te":
        yield Caveat(
            "energy_period_assumed",
            f"Te is taken as {asked.energy_period_factor:g} times {asked.period}. The true factor depends on the "
            "spectrum and is higher in swell, and the power is in proportion to it.",
        )
    yield from missing_caveats(series, asked.period or "te", "missing_periods")
    yield from missing_caveats(power.series, "direction", "missing_directions")
    yield from sector_caveats(power.series, Sectors.equal(asked.sectors))
    if not power.monthly_counts.all():
        yield Caveat("missing_months", "Some months were never observed, so the mean is not that of a whole year.")
    if whole_years < 2:
        yield Caveat("too_few_years", "Fewer than two years are well observed, so between_years is null.")
    if asked.method == "weibull":
        yield Caveat(
            "sectors_do_not_add_up",
            "The Weibull laws are fitted to the high seas, so sectors need not sum to the mean, and one with too "
            "few is null. Compare records_mean_kw_per_m.",
        )


def _table(found: WavePower) -> Table:
    rows = [
        ("all", None, found.mean_kw_per_m),
        *(("month", row.month, row.mean_kw_per_m) for row in found.by_month),
        *(("year", row.year, row.mean_kw_per_m) for row in found.by_year),
        *(("sector", row.centre_deg, row.mean_kw_per_m) for row in found.by_sector),
    ]
    return Table(["by", "group", "mean_kw_per_m"], rows)


def _draw(found: WavePower, figure: Figure) -> None:
    figure.set_figheight(7.4)
    months, years, matrix = figure.add_subplot(221), figure.add_subplot(222), figure.add_subplot(223)
    months.bar(MONTH_NAMES, np.nan_to_num(values(found.by_month, "mean_kw_per_m")), color=BLUE)
    months.set(
        ylabel="kW/m", title=f"Mean {found.mean_kw_per_m:.1f} kW/m (Te = {found.energy_period_factor:g} {found.period})"
    )
    shades = [BLUE if year.coverage >= _WELL_COVERED else SKY for year in found.by_year]
    years.bar(values(found.by_year, "year"), np.nan_to_num(values(found.by_year, "mean_kw_per_m")), color=shades)
    years.set(ylabel="kW/m", title="By year (pale: under 80 % observed)")
    years.locator_params(axis="x", integer=True, min_n_ticks=1)
    for axes in (months, years):
        axes.axhline(found.mean_kw_per_m, color=GREY, linestyle="--", linewidth=1)
    cells = found.energy_matrix
    energy = np.array(cells.energy_mwh_per_m)
    heat_map(matrix, cells.te_edges_s, cells.hs_edges_m, np.where(energy > 0, energy, np.nan), "MWh/m a year")
    matrix.set(xlabel="Te (s)", ylabel="Hs (m)")
    rose, power = compass(figure, 224), np.nan_to_num(values(found.by_sector, "mean_kw_per_m"))
    rose.bar(
        np.radians(values(found.by_sector, "centre_deg")), power, 2 * np.pi / len(power), color=BLUE, edgecolor="white"
    )
    rose.set_title("By sector (kW/m)" if power.any() else "No directions", pad=16)


WAVE_POWER = Analysis(
    name="wave-power",
    summary="Mean wave power by month, year and sector, and the sea states that carry it.",
    parameters=PowerParameters,
    findings=WavePower,
    run=wave_power,
    table=_table,
    draw=_draw,
    variables=(*PERIODS, "direction"),
)
