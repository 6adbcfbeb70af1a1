"""The figures by which a synthetic series is held against the record that it imitates."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, group_means
from engine.calendar import month_of_year
from engine.extremes.annual_maxima import select_annual_maxima
from engine.series import Series
from engine.storms.catalogue import find_storms

SHARES = np.array([0.1, 0.25, 0.5, 0.75, 0.9])


@dataclass(frozen=True)
class Likeness:
    """Durations and maxima are given at the quantiles `SHARES`, and are NaN if there are none."""

    monthly_mean_m: Floats
    storms_per_year: float
    storm_hours: Floats
    annual_maximum_m: Floats

    @classmethod
    def of(cls, series: Series, storm_threshold_m: float) -> "Likeness":
        storms, maxima = find_storms(series, threshold_m=storm_threshold_m), select_annual_maxima(series)
        return cls(
            group_means(month_of_year(series.time), series.hs, 12),
            len(storms) / series.sampling.observed_years,
            _quantiles(storms.duration_hours[~storms.touches_gap]),
            _quantiles(maxima.hs_m[maxima.kept]),
        )


def _quantiles(values: Floats) -> Floats:
    return np.asarray(np.quantile(values if len(values) else [np.nan], SHARES))
