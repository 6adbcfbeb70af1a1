"""The records of one sector or season, and the years in which they could have been seen."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Bools, Floats, Ints, ratio
from engine.calendar import DAYS_IN_MONTH, month_of_year
from engine.directions import Sectors
from engine.series import Series


@dataclass(frozen=True)
class PartRecords:
    """`rows` are those of the whole record that lie in the part.

    `observed_years` is how many times over a season was observed; for a sector, the time observed with directions.
    """

    whole: Series
    rows: Ints
    observed_years: float

    @cached_property
    def series(self) -> Series:
        """With every variable. Its own sampling says nothing of `observed_years`."""
        return self.whole.take(self.rows)

    @cached_property
    def hs_m(self) -> Floats:
        return self.whole.hs[self.rows]

    @cached_property
    def highest_m(self) -> float:
        """NaN if no record lies in the part."""
        return float(self.hs_m.max()) if len(self.rows) else np.nan


def sector_records(series: Series, sectors: Sectors) -> list[PartRecords]:
    years = series.directed_years
    return [PartRecords(series, rows, years) for rows in sectors.rows(series.column("direction"))]


def season_records(series: Series, months: Bools) -> list[PartRecords]:
    """`months` has a row of twelve for each season."""
    month = month_of_year(series.time)
    return [
        PartRecords(series, np.flatnonzero(season[month]), years)
        for season, years in zip(months, season_years(series, months).tolist(), strict=True)
    ]


def season_years(series: Series, months: Bools) -> Floats:
    """How many times over each season was observed."""
    return ratio(months @ (series.sampling.monthly_years * DAYS_IN_MONTH), months @ DAYS_IN_MONTH)
