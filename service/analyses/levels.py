"""Return values, return periods and encounter probabilities: written once, against the exceedance curve."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
from pydantic import Field

from engine.arrays import Floats
from engine.climate.periods import PeriodLaw, period_laws, steepness
from engine.errors import Caveat
from engine.extremes.caveats import level_caveats, record_caveats
from engine.extremes.curve import ReturnPeriodDefinition, encounter_probability, rate_of, return_period_of
from engine.extremes.estimate import Estimate
from engine.series import PERIODS, Series
from engine.waves.limits import STEEPEST_SEA
from service.analyses.declaration import AnalysisParameters, DepthParameters
from service.fields import Maybe, Output
from service.parameters import Listed, Parameters, parameter

_MOST_QUESTIONS = 100
_WIDE_RATIO = 2
ReturnPeriods = Annotated[
    Listed[Annotated[float, Field(ge=0.01, le=1e6)]], Field(min_length=1, max_length=_MOST_QUESTIONS)
]
CONFIDENCE = parameter(
    0.95, "The probability that an interval claims.", unit="share of 1", example=0.9, ge=0.1, le=0.999
)


class ReturnPeriodParameters(Parameters):
    return_periods: ReturnPeriods = parameter(
        [1.0, 10.0, 50.0, 100.0],
        "The return periods to give heights for.",
        unit="years",
        example=[10, 100],
    )
    return_period_definition: ReturnPeriodDefinition = parameter(
        "recurrence_interval",
        "A T-year height is exceeded once in T years on average, or has a chance of 1/T of being exceeded in a year.",
        example="recurrence_interval",
    )

    @property
    def rates(self) -> Floats:
        return rate_of(np.array(self.return_periods), self.return_period_definition)


class LevelParameters(DepthParameters, ReturnPeriodParameters, AnalysisParameters):
    heights_m: Listed[Annotated[float, Field(gt=0, le=100)]] = parameter(
        [],
        "Heights to give return periods for: the inverse question.",
        unit="m",
        example=[10],
        max_length=_MOST_QUESTIONS,
    )
    confidence: float = CONFIDENCE
    design_life_years: float | None = parameter(
        None, "Adds the chance of meeting each height in this time.", unit="years", example=50, gt=0, le=1e6
    )


class Height(Output):
    return_period_years: float
    hs_m: Maybe
    lower_m: Maybe
    upper_m: Maybe


def heights(estimate: Estimate, asked: ReturnPeriodParameters) -> list[Height]:
    hs, lower, upper = estimate.levels_m(asked.rates)
    return Height.from_columns(return_period_years=asked.return_periods, hs_m=hs, lower_m=lower, upper_m=upper)


class ReturnValue(Height):
    predictive_m: Maybe
    """The height exceeded this often once the fit's uncertainty is counted. Bayesian fits only."""
    tm_s: Maybe
    """Like the other periods, the mean at this height by the record's own regression."""
    tp_s: Maybe
    tm01_s: Maybe
    te_s: Maybe
    t13_s: Maybe
    encounter_probability: Maybe
    """The chance of at least one exceedance in `design_life_years`."""


class ReturnPeriod(Output):
    hs_m: float
    return_period_years: Maybe
    exceedances_per_year: Maybe
    encounter_probability: Maybe


class PeriodRegression(Output):
    """T = c3 Hs^c4, fitted to the mean period of each 0.25 m class of Hs."""

    c3: float
    c4: float
    r_squared: Maybe


@dataclass(frozen=True)
class Levels:
    """Puts one request's questions to any estimate made from one record."""

    series: Series
    asked: LevelParameters

    @cached_property
    def period_laws(self) -> dict[str, PeriodLaw]:
        return period_laws(self.series, PERIODS)

    def return_values(self, estimate: Estimate | None) -> list[ReturnValue]:
        """All null if there is no estimate."""
        rates = self.asked.rates
        hs, lower, upper = estimate.levels_m(rates) if estimate else [rates * np.nan] * 3
        periods = {f"{name}_s": np.full(len(hs), np.nan) for name in PERIODS}
        periods |= {f"{name}_s": law.period_s(hs) for name, law in self.period_laws.items()}
        return ReturnValue.from_columns(
            return_period_years=self.asked.return_periods,
            hs_m=hs,
            lower_m=lower,
            upper_m=upper,
            predictive_m=np.where(np.isnan(hs), np.nan, estimate.predictive_m(rates)) if estimate else hs,
            encounter_probability=self._encounter(np.where(np.isnan(hs), np.nan, rates)),
            **periods,
        )

    def return_periods(self, estimate: Estimate | None) -> list[ReturnPeriod]:
        hs = np.array(self.asked.heights_m)
        rates = estimate.curve.exceedances_per_year(hs) if estimate and len(hs) else hs * np.nan
        return ReturnPeriod.from_columns(
            hs_m=hs,
            return_period_years=return_period_of(rates, self.asked.return_period_definition),
            exceedances_per_year=rates,
            encounter_probability=self._encounter(rates),
        )

    def record_caveats(self) -> list[Caveat]:
        found = list(record_caveats(self.series))
        if missing := [name for name in ("tm", "tp") if name not in self.period_laws]:
            found.append(
                Caveat(
                    "no_period",
                    f"The record has too few values of {' and '.join(missing)} to regress on Hs, so "
                    f"{' and '.join(f'{name}_s' for name in missing)} cannot be given.",
                )
            )
        return found

    def caveats(
        self, estimate: Estimate, values: list[ReturnValue], periods: list[ReturnPeriod], *, whole: bool = True
    ) -> list[Caveat]:
        """What is doubtful about the estimate, and doubtful or null among these answers from it.

        The estimate of a part, which is not the `whole`, may lie below the record's maximum.
        """
        rows: list[ReturnValue | ReturnPeriod] = [*values, *periods]
        years, hs = np.array([(row.return_period_years, row.hs_m) for row in rows], float).T
        observed = self.series.sampling.observed_years, float(self.series.hs.max()) if whole else 0
        return [
            *estimate.caveats,
            *level_caveats(years, hs, *observed, self.asked.depth_m),
            *null_caveats(estimate, self.asked, hs[: len(values)]),
            *_null_periods(estimate, periods),
            *_null_bounds(estimate, values),
            *_wide_intervals(values),
            *_steep_periods(values),
        ]

    def _encounter(self, rates: Floats) -> Floats:
        return encounter_probability(rates, self.asked.design_life_years or np.nan)


def null_caveats(estimate: Estimate, asked: ReturnPeriodParameters, hs_m: Floats) -> Iterator[Caveat]:
    """Why any of the heights for the asked return periods is NaN."""
    years, null = np.array(asked.return_periods), np.isnan(hs_m)
    beyond = np.zeros(len(years), bool)
    if null.any() and np.isfinite(estimate.highest_m):
        beyond = null & (asked.rates < estimate.curve.exceedances_per_year(np.array([estimate.highest_m])))
    if beyond.any():
        yield _beyond_range(estimate, f"{_listed(years[beyond])} years")
    if (null & ~beyond).any():
        yield Caveat(
            "return_period_too_short",
            f"No height can be given for {_listed(years[null & ~beyond])} years: it would lie below the heights that "
            "were fitted, or need an annual probability of 1 or more. Ask for a longer period, or lower the threshold.",
        )


def _null_periods(estimate: Estimate, periods: list[ReturnPeriod]) -> Iterator[Caveat]:
    null = [row for row in periods if row.return_period_years is None]
    if beyond := [row.hs_m for row in null if row.hs_m > estimate.highest_m]:
        yield _beyond_range(estimate, f"{_listed(beyond)} m")
    if low := [row.hs_m for row in null if row.exceedances_per_year is None and row.hs_m not in beyond]:
        yield Caveat(
            "height_below_threshold",
            f"No return period can be given for {_listed(low)} m, below the heights that were fitted. "
            "Lower the threshold.",
        )
    if high := [row.hs_m for row in null if row.exceedances_per_year is not None]:
        yield Caveat(
            "height_beyond_upper_end",
            f"The fitted law never reaches {_listed(high)} m, so that has no return period. "
            "This does not make it impossible.",
        )


def _null_bounds(estimate: Estimate, values: list[ReturnValue]) -> Iterator[Caveat]:
    years = [row.return_period_years for row in values if row.hs_m is not None and None in (row.lower_m, row.upper_m)]
    if years and estimate.band:
        yield Caveat(
            "no_interval", f"Too many resamples gave no height for {_listed(years)} years, so it has no interval."
        )


def _wide_intervals(values: list[ReturnValue]) -> Iterator[Caveat]:
    if years := [row.return_period_years for row in values if (row.upper_m or 0) > _WIDE_RATIO * (row.hs_m or 0)]:
        yield Caveat(
            "wide_interval",
            f"At {_listed(years)} years the upper bound is over twice the estimate: the sample barely limits this "
            "law's tail. Do not design to that bound; use a longer record, or the default method.",
        )


def _beyond_range(estimate: Estimate, what: str) -> Caveat:
    return Caveat(
        "beyond_method_range",
        f"This method's curve stops at {estimate.highest_m:.2f} m, so it has no answer for {what}. Use another method.",
    )


def _steep_periods(values: list[ReturnValue]) -> Iterator[Caveat]:
    hs, tm = np.array([(row.hs_m, row.tm_s) for row in values], float).T
    if (steepness(hs, tm) > STEEPEST_SEA).any():
        yield Caveat(
            "steep_period",
            f"The regression gives periods that make these seas steeper than 1/{1 / STEEPEST_SEA:g}, which "
            "does not occur. The true periods are longer.",
        )


def _listed(values: Iterable[float]) -> str:
    return ", ".join(f"{value:g}" for value in values)
