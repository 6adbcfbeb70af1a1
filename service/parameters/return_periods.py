"""The questions put to a curve of exceedances."""

from typing import Annotated

import numpy as np
from pydantic import Field

from engine.arrays import Floats
from engine.extremes.curve import ReturnPeriodDefinition, rate_of
from service.parameters.base import Listed, Parameters, parameter
from service.parameters.depth import DepthParameters
from service.parameters.selection import AnalysisParameters

_MOST_QUESTIONS = 100
Years = Annotated[float, Field(ge=0.01, le=1e6)]
ReturnPeriods = Annotated[Listed[Years], Field(min_length=1, max_length=_MOST_QUESTIONS)]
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
