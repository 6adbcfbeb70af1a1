"""`simulation`: synthetic years from a model fitted to the record."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from engine.calendar import MONTH_NAMES, Months
from engine.constants import SECONDS_PER_HOUR, SECONDS_PER_YEAR
from engine.errors import Caveat, EngineError
from engine.resampling import thin
from engine.series import Series
from engine.simulation.autoregressive import SeasonalAutoregression, fit_autoregression
from engine.simulation.likeness import SHARES, Likeness
from engine.simulation.pulses import PulseModel, Pulses, fit_pulses
from engine.storms.catalogue import default_storm_threshold_m
from service.analyses.declaration import Analysis
from service.analyses.seasonal_fit import HarmonicsParameters, LogSeasons
from service.fields import Maybe, Output, Timestamp
from service.parameters.base import SEED, parameter
from service.parameters.selection import AnalysisParameters
from service.results.declaration import Findings
from service.results.pictures import BLUE, INK, Figure, values
from service.results.tables import Table

_MOST_VALUES = 2_000_000
# For each statistic, its label in the picture, and how far the series may be from the record without a warning.
_STATISTICS = {
    "monthly_mean_m": ("Mean Hs (m)", 0.05),
    "storm_hours": ("Storm duration (hours)", 0.25),
    "annual_maximum_m": ("Annual maximum of Hs (m)", 0.1),
}


class SimulationParameters(HarmonicsParameters, AnalysisParameters):
    model: Literal["autoregressive", "pulse"] = parameter(
        "autoregressive", "A seasonal autoregression of ln Hs, or storms and weather windows in turn.", example="pulse"
    )
    years: int = parameter(100, "How many years to generate.", unit="years", example=30, ge=1, le=1000)
    seed: int = SEED
    memory_hours: float = parameter(
        48.0, "How far back the autoregression looks.", unit="hours", example=24, gt=0, le=240
    )
    include_series: bool = parameter(
        False, "Return the synthetic series too. It is then what `format=csv` gives.", example=True
    )


class Autoregression(LogSeasons):
    coefficients: list[float]
    """Of the standardised ln Hs one step back, two steps back and so on."""


class DurationClass(Output):
    """The Gumbel law of the amplitude: the furthest that Hs gets from the seasonal mean, as a share of it."""

    duration_hours: float
    location: float
    scale: float


class PulseLaw(Output):
    count: int
    mean_duration_hours: float
    shape_exponent: float
    classes: list[DurationClass]

    @classmethod
    def of(cls, pulses: Pulses, step_hours: float) -> "PulseLaw":
        return cls.from_arrays(
            count=len(pulses.durations),
            mean_duration_hours=pulses.durations.mean() * step_hours,
            shape_exponent=pulses.exponent,
            classes=DurationClass.from_columns(
                duration_hours=pulses.class_durations * step_hours, location=pulses.location, scale=pulses.scale
            ),
        )


class FittedPulses(Output):
    mean_m: list[float]
    """The seasonal mean of Hs: its mean, then a cosine and a sine for each harmonic."""
    storms: PulseLaw
    windows: PulseLaw


class Match(Output):
    statistic: str
    """`monthly_mean_m`, `storm_hours`, `annual_maximum_m` or `storms_per_year`."""
    at: float | None
    """The month, or the quantile."""
    record: Maybe
    simulated: Maybe


class SyntheticSeries(Output):
    start: Timestamp
    hs_m: list[float]


class Simulation(Findings):
    synthetic: Literal[True] = True
    step_hours: float
    storm_threshold_m: float
    """Of the sea storms that are compared."""
    autoregressive: Autoregression | None = None
    pulse: FittedPulses | None = None
    agreement: list[Match]
    series: SyntheticSeries | None


def simulate(record: Series, asked: SimulationParameters) -> Simulation:
    record = thin(record, 1) if record.sampling.step_hours < 1 else record
    step_s, hours = round(record.sampling.step_s), record.sampling.step_hours
    if (size := int(asked.years * SECONDS_PER_YEAR / step_s)) > _MOST_VALUES:
        most = int(_MOST_VALUES * step_s / SECONDS_PER_YEAR)
        raise EngineError("too_many_years", f"At this record's step, ask for at most {most} years with each seed.")
    model: SeasonalAutoregression | PulseModel
    fitted: dict[str, Output]
    if asked.model == "pulse":
        model = fit_pulses(record, asked.harmonics)
        laws = {"storms": PulseLaw.of(model.storms, hours), "windows": PulseLaw.of(model.windows, hours)}
        fitted = {"pulse": FittedPulses.from_arrays(mean_m=model.mean.coefficients, **laws)}
    else:
        model = fit_autoregression(record, asked.harmonics, asked.memory_hours)
        fitted = {
            "autoregressive": Autoregression.from_arrays(
                mean=model.mean.coefficients, deviation=model.deviation.coefficients, coefficients=model.coefficients
            )
        }
    time = Months.covering(record.time).edges[0] + step_s * np.arange(size)
    made = Series(time, {"hs": model.simulate(time, np.random.default_rng(asked.seed)).round(3)})
    threshold_m = default_storm_threshold_m(record)
    agreement = _matches(Likeness.of(record, threshold_m), Likeness.of(made, threshold_m))
    return Simulation.from_arrays(
        step_hours=step_s / SECONDS_PER_HOUR,
        storm_threshold_m=threshold_m,
        agreement=agreement,
        series=SyntheticSeries.from_arrays(start=time[0], hs_m=made.hs) if asked.include_series else None,
        warnings=[*_caveats(agreement), *record.sampling.caveats()],
        **fitted,
    )


def _matches(record: Likeness, made: Likeness) -> list[Match]:
    rows = [Match(statistic="storms_per_year", at=None, record=record.storms_per_year, simulated=made.storms_per_year)]
    for name in _STATISTICS:
        at = np.arange(1, 13) if name == "monthly_mean_m" else SHARES
        rows += Match.from_columns(
            statistic=[name] * len(at), at=at, record=getattr(record, name), simulated=getattr(made, name)
        )
    return rows


def _caveats(agreement: list[Match]) -> Iterator[Caveat]:
    yield Caveat(
        "synthetic",
        "This series is synthetic. It knows nothing that the record does not, so take return values from the record.",
    )
    for name, (_, tolerance) in _STATISTICS.items():
        errors = [
            row.simulated / row.record - 1
            for row in agreement
            if row.statistic == name and row.record and row.simulated
        ]
        if abs(worst := max(errors, key=abs, default=0)) > tolerance:
            yield Caveat("poor_fit", f"The series misses the record's {name} by up to {worst:+.0%}. See agreement.")


def _table(found: Simulation) -> Table:
    if found.series is None:
        return Table.of(Match, found.agreement)
    hs, step = found.series.hs_m, np.timedelta64(round(found.step_hours * SECONDS_PER_HOUR), "s")
    time = np.datetime64(found.series.start.replace(tzinfo=None), "s") + step * np.arange(len(hs))
    stamps = np.datetime_as_string(time, timezone="UTC").tolist()
    return Table(
        ["time", "hs", "source"], [(stamp, value, "synthetic") for stamp, value in zip(stamps, hs, strict=True)]
    )


def _draw(found: Simulation, figure: Figure) -> None:
    panels = figure.subplots(1, len(_STATISTICS), width_ratios=[3, 2, 2])
    for axes, (name, (label, _)) in zip(panels, _STATISTICS.items(), strict=True):
        rows = [row for row in found.agreement if row.statistic == name]
        axes.plot(values(rows, "at"), values(rows, "simulated"), color=BLUE, label="Synthetic")
        axes.plot(values(rows, "at"), values(rows, "record"), "o", color=INK, markersize=4, label="Record")
        axes.set(xlabel="Quantile", ylabel=label, ylim=(0, 1.1 * axes.get_ylim()[1]))
    panels[0].set(xlabel="", xticks=range(1, 13), xticklabels=MONTH_NAMES)
    panels[0].legend(loc="lower left")


SIMULATION = Analysis(
    name="simulation",
    summary="Seeded synthetic years from a model fitted to the record, and how like the record they are.",
    parameters=SimulationParameters,
    findings=Simulation,
    run=simulate,
    table=_table,
    draw=_draw,
    variables=(),
)
