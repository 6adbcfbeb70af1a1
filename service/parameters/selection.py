"""Which records an analysis gets, and what its parameters can all do."""

from typing import Any, Self, cast

from pydantic import model_validator

from engine.series import Component, Series
from service.fields import Instant, Label
from service.parameters.base import Parameters, parameter


class TimeRange(Parameters):
    start: Instant | None = parameter(None, "Use records from this time on. UTC unless stated.", example="1990-01-01")
    end: Instant | None = parameter(None, "Use records before this time.", example="2020-01-01")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start and self.end and self.start >= self.end:
            raise ValueError("start must be earlier than end, which is exclusive")
        return self


REVISION_LIMITS: dict[str, Any] = {"unit": "none", "example": 1, "ge": 1, "lt": 2**31}


class Selection(TimeRange):
    """Which of a station's records."""

    revision: int | None = parameter(
        None,
        "The revision of the record; by default the newest. Give it for a permanent link.",
        **REVISION_LIMITS,
    )


class AnalysisParameters(Selection):
    component: Component = parameter(
        "total",
        "The part of the sea: all of it, wind sea, swell, the second swell, or `h13` for H1/3 with T1/3.",
        example="total",
    )

    def completed(self, series: Series) -> Self:
        """With the defaults filled in that depend on the record, or on other parameters."""
        return self

    @classmethod
    def sharing(cls, other: Parameters, **own: Any) -> Self:
        """With the values of those of another's parameters that have the same names, then `own`."""
        return cast(
            Self, cls.model_construct(**{name: value for name, value in other if name in cls.model_fields} | own)
        )

    def filled(self, **defaults: Any) -> Self:
        """A copy with these values wherever none was given."""
        return self.model_copy(update={name: value for name, value in defaults.items() if getattr(self, name) is None})


class ReferenceParameters(AnalysisParameters):
    """For an analysis of two records. It gets them as one series, of their common times."""

    reference: Label = parameter(..., "The id of the station to compare with.", example="synthetic-demo")
    reference_revision: int | None = parameter(
        None, "That station's revision; by default its newest.", **REVISION_LIMITS
    )
    tolerance_minutes: float = parameter(
        30.0, "Records this close in time count as simultaneous.", unit="minutes", example=10, ge=0, le=1440
    )
