"""Parameters that divide a record by month or season."""

import re
from typing import Annotated, Self

import numpy as np
from pydantic import AfterValidator, Field

from engine.arrays import Bools
from engine.calendar import month_mask, month_of_year
from engine.directions import Sectors
from engine.errors import EngineError
from engine.series import Series
from service.parameters.base import Listed, parameter
from service.parameters.selection import AnalysisParameters
from service.vocabulary.fields import Label

_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_INITIALS = "".join(month[0] for month in _MONTHS) * 2


MonthNumbers = Listed[Annotated[int, Field(ge=1, le=12)]]


class MonthFilter(AnalysisParameters):
    months: MonthNumbers = parameter(
        [], "Only these months; 1 is January.", unit="month", example=[12, 1, 2], max_length=12
    )

    def chosen(self, series: Series, sector: Sectors | None = None) -> Series:
        rows = month_mask(self.months)[month_of_year(series.time)]
        if sector is not None:
            series.require("direction")
            rows &= sector.contain(series.columns["direction"])[0]
        if not rows.any():
            raise EngineError("no_data", "No record lies in those months and directions. Widen them.")
        return series if rows.all() else series.take(rows)


class Season:
    """`winter:12-2`, `nov-mar`, `DJF` or `7`: an optional name, then a month, a span of months, or their initials."""

    def __init__(self, text: str) -> None:
        name, _, span = text.rpartition(":")
        self.name, span = name or span, span.strip().lower()
        ends = [_month(part) for part in re.split(r"\s*-\s*", span)]
        if None in ends and 2 <= len(span) <= 12 and span in _INITIALS:
            ends = [_INITIALS.index(span), _INITIALS.index(span) + len(span) - 1]
        first, last = ends[0], ends[-1]
        if first is None or last is None or len(ends) > 2:
            raise ValueError(f"{text[:40]!r} is not a season. Write it like winter:12-2, nov-mar, DJF or 7")
        self.months = [(first + step) % 12 + 1 for step in range((last - first) % 12 + 1)]

    @classmethod
    def all(cls, texts: list[str]) -> list[Self]:
        seasons = [cls(text) for text in texts]
        months = [month for season in seasons for month in season.months]
        if twice := sorted({month for month in months if months.count(month) > 1}):
            raise ValueError(f"The seasons overlap in month {twice[0]}. Give each month to at most one")
        return seasons


def month_masks(seasons: list[Season]) -> Bools:
    return np.array([month_mask(season.months) for season in seasons])


def _month(text: str) -> int | None:
    """From 0."""
    for index, name in enumerate(_MONTHS):
        if text in (name, name[:3], f"{index + 1}", f"{index + 1:02}"):
            return index
    return None


def _checked_seasons(texts: list[str]) -> list[str]:
    Season.all(texts)
    return texts


Seasons = Annotated[Listed[Label], AfterValidator(_checked_seasons)]


def _checked_season(text: str) -> str:
    Season(text)
    return text


SeasonText = Annotated[Label, AfterValidator(_checked_season)]
