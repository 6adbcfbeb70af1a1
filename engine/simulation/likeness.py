"""The figures by which a synthetic series is held against the record that it imitates."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from engine.arrays import Floats, Ints, ratio
from engine.calendar import Months
from engine.climate.windows import Windows
from engine.constants import SECONDS_PER_YEAR
from engine.extremes.annual_maxima import select_annual_maxima
from engine.series import Series
from engine.storms.catalogue import find_storms

Statistic = Literal["storms_per_year", "monthly_mean_m", "storm_hours", "annual_maximum_m", "window_share"]
Figures = dict[Statistic, Floats]

SHARES = np.array([0.1, 0.25, 0.5, 0.75, 0.9])
WINDOW_HOURS = np.array([12.0, 24.0, 48.0, 72.0])
CALM_PERCENTILE = 25
_RESAMPLES = 50


@dataclass(frozen=True)
class Likeness:
    """Durations and maxima are given at the quantiles `SHARES`, and windows for each of `WINDOW_HOURS`.

    A figure is NaN if there is nothing to take it from. Its standard error comes from resampling whole years.
    """

    figures: Figures
    errors: Figures
    years: float

    @classmethod
    def of(cls, series: Series, storm_threshold_m: float, calm_m: float, rng: np.random.Generator) -> "Likeness":
        years = _Years.of(series, storm_threshold_m, calm_m)
        filled = np.flatnonzero(years.observed_s)
        figures = years.figures(filled)
        resamples = [years.figures(rng.choice(filled, len(filled))) for _ in range(_RESAMPLES)]
        spread = {name: np.ma.masked_invalid([each[name] for each in resamples]).std(axis=0) for name in figures}
        return cls(
            figures, {name: each.filled(np.nan) for name, each in spread.items()}, series.sampling.observed_years
        )

    def difference_error(self, other: "Likeness", name: Statistic) -> Floats:
        """A few years cannot show how much years vary, so both are given the larger variation of the two."""
        yearly = np.fmax(*(each.errors[name] * np.sqrt(each.years) for each in (self, other)))
        return np.asarray(yearly * np.sqrt(1 / self.years + 1 / other.years))


@dataclass(frozen=True)
class _Years:
    """What the figures are made from, with a row or an item for each calendar year."""

    observed_s: Floats
    storms: Ints
    monthly_sums_m: Floats
    monthly_counts: Ints
    storm_hours: list[Floats]
    maximum_m: list[Floats]
    window_s: Floats

    @classmethod
    def of(cls, series: Series, storm_threshold_m: float, calm_m: float) -> "_Years":
        months, sampling = Months.covering(series.time), series.sampling
        storms, maxima = find_storms(series, threshold_m=storm_threshold_m), select_annual_maxima(series)
        rows, whole = series.time.searchsorted(months.edges), storms.take(~storms.touches_gap)

        def by_year(time: Ints, values: Floats) -> list[Floats]:
            return [values[first:stop] for first, stop in pairwise(time.searchsorted(months.year_edges))]

        def monthly(values: Floats) -> Floats:
            return np.diff(np.append(0, np.cumsum(values))[rows]).reshape(-1, 12)

        inside = (Windows(sampling, series.hs <= calm_m, hours).inside for hours in WINDOW_HOURS)
        return cls(
            monthly(sampling.weights_s).sum(axis=1),
            np.diff(storms.peak_time.searchsorted(months.year_edges)),
            monthly(series.hs),
            np.diff(rows).reshape(-1, 12),
            by_year(whole.peak_time, whole.duration_hours),
            by_year(maxima.time[maxima.kept], maxima.hs_m[maxima.kept]),
            np.column_stack([monthly(each * sampling.weights_s).sum(axis=1) for each in inside]),
        )

    def figures(self, years: Ints) -> Figures:
        def quantiles(items: list[Floats]) -> Floats:
            values = np.concatenate([items[year] for year in years])
            return np.asarray(np.quantile(values if len(values) else [np.nan], SHARES))

        observed_s = self.observed_s[years].sum()
        return {
            "storms_per_year": np.array([self.storms[years].sum() * SECONDS_PER_YEAR / observed_s]),
            "monthly_mean_m": ratio(self.monthly_sums_m[years].sum(axis=0), self.monthly_counts[years].sum(axis=0)),
            "storm_hours": quantiles(self.storm_hours),
            "annual_maximum_m": quantiles(self.maximum_m),
            "window_share": self.window_s[years].sum(axis=0) / observed_s,
        }
