"""What a record must hold before anything long-term is asked of it."""

import numpy as np

from engine.constants import DAYS_PER_YEAR
from engine.errors import EngineError
from engine.series import Series

_SHORTEST_YEARS = 0.5
_LEAST_OF_EACH_MONTH = 0.5


def require_long_record(series: Series) -> None:
    """Refuse what no long-term method can use."""
    if series.sampling.observed_years < _SHORTEST_YEARS:
        raise EngineError(
            "record_too_short",
            f"The record holds {series.sampling.observed_years * DAYS_PER_YEAR:.0f} days of observations. Return "
            "values need at least half a year, and ten years to be trusted. Upload a longer record, or widen start "
            "and end.",
        )
    if series.hs.min() == series.hs.max():
        raise EngineError(
            "constant_series",
            f"Hs is constant at {series.hs[0]:g} m, so the record has no storms. "
            "Check that the upload read the right column.",
        )


def require_every_month(series: Series) -> None:
    require_long_record(series)
    if (missing := np.flatnonzero(series.sampling.monthly_years < _LEAST_OF_EACH_MONTH)).size:
        raise EngineError(
            "missing_season",
            f"A seasonal model needs every month, and these were hardly observed, or calm: "
            f"{', '.join(map(str, missing + 1))}. Upload a longer record, or use peaks over threshold (return-values).",
        )
