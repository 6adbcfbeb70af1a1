"""Parameters that divide a record into years."""

from engine.years import MIN_COVERAGE
from service.parameters.base import Parameters, parameter

YEAR_START_MONTH = parameter(
    1,
    "The month in which a year begins. A calm one keeps each storm season whole.",
    unit="month",
    example=7,
    ge=1,
    le=12,
)


class YearParameters(Parameters):
    year_start_month: int = YEAR_START_MONTH
    min_coverage: float = parameter(
        MIN_COVERAGE,
        "Leave out years observed less than this, the stormy months counting most.",
        unit="share of 1",
        example=0.7,
        ge=0,
        le=1,
    )
