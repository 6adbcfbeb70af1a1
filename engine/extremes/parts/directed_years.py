"""Whether the years that have directions can speak for the whole record."""

from collections.abc import Iterator

import numpy as np

from engine.calendar import iso_time
from engine.errors import Caveat, EngineError
from engine.series import Series
from engine.shortcomings import NEARLY_ALL

_LEAST_YEARS = 1.0
# The years with directions are called unlike the rest if their own level lies under this share of the whole's.
_LEAST_LEVEL_SHARE = 0.9


def require_directed_years(series: Series) -> None:
    """Where only part of a record has directions, that part must hold every season."""
    series.require("direction")
    years = series.directed_years
    if years < min(_LEAST_YEARS, NEARLY_ALL * series.sampling.observed_years):
        raise EngineError(
            "too_few_directions",
            f"Directions cover only {years:.2f} years, {_span(series)}; sectors need a year. Upload more records "
            "with directions, or use the values for all directions together.",
        )


def lacks_directed_years(series: Series) -> bool:
    return series.directed_years < NEARLY_ALL * series.sampling.observed_years


def directed_year_caveat(series: Series, period_years: float, directed_m: float, whole_m: float) -> Caveat:
    """The heights are for this return period and all directions: from the years with directions, and from all."""
    found = (
        f"Sectors rest on the {series.directed_years:.1f} years with directions, {_span(series)}, of the "
        f"{series.sampling.observed_years:.1f} observed."
    )
    if not directed_m < _LEAST_LEVEL_SHARE * whole_m:
        return Caveat("missing_directions", found)
    return Caveat(
        "missing_directions",
        f"{found} Those years give a {period_years:g}-year Hs of {directed_m:.2f} m where all give {whole_m:.2f} m, so "
        f"the sectors are probably low. Raise them by {whole_m / directed_m - 1:.0%}, or design to the whole's value.",
        "serious",
    )


def beyond_record_caveats(series: Series, period_years: float) -> Iterator[Caveat]:
    """Held against real records, sectors are right for the periods that those cover, and low for longer ones."""
    if period_years > series.directed_years:
        yield Caveat(
            "sector_beyond_record",
            f"Beyond the {series.directed_years:.1f} years with directions, a sector's values assume that no storm of "
            "a new kind or track reaches it. On real records such values were exceeded more often than claimed. If "
            "a cyclone or a turned storm could come from a quiet sector, design it to the value for all directions.",
        )


def _span(series: Series) -> str:
    time = series.time[~np.isnan(series.columns["direction"])]
    return f"from {iso_time(time[0])[:10]} to {iso_time(time[-1])[:10]}"
