"""Year-to-year change in the wave climate (Lopatoukhin et al. 2000, chapter 12)."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.arrays import Floats, Ints, group_means, ratio
from engine.calendar import DAYS_IN_MONTH, Months, month_of_year
from engine.series import Series
from engine.years import storm_weighted_coverage

PERCENTILES = (90, 99)
_LEVELS = 1000


@dataclass(frozen=True)
class YearlyClimate:
    year: Ints
    coverage: Floats  # the lower of the plain share and the one that counts stormy months most
    statistics: dict[str, Floats]


@dataclass(frozen=True)
class Slope:
    slope_m_per_year: float
    lower_m_per_year: float
    upper_m_per_year: float
    intercept_m: float
    p_value: float


def yearly_climate(series: Series, year_start_month: int) -> YearlyClimate:
    """Each year's mean, upper percentiles and maximum.

    A year that misses calm months looks rough. So its mean and percentiles are moved by as much as the whole
    record's would move if it had that year's mix of months.
    """
    months, month = Months.covering(series.time, year_start_month), month_of_year(series.time)
    levels = np.linspace(0, series.hs.max(), _LEVELS + 1)
    cells = month * (_LEVELS + 1) + np.ceil(series.hs / levels[1] - 1e-9).astype(np.int64)
    below = np.bincount(cells, minlength=12 * (_LEVELS + 1)).reshape(12, -1).cumsum(axis=1)
    counts = below[:, -1]
    cdf, means = np.nan_to_num(ratio(below, counts[:, None])), np.nan_to_num(group_means(month, series.hs, 12))

    def expected(mix: Floats) -> Floats:
        mix = mix / mix.sum()
        return np.array([mix @ means, *np.interp(np.array(PERCENTILES) / 100, mix @ cdf, levels), 0])

    usual, edges = expected(DAYS_IN_MONTH * (counts > 0)), series.time.searchsorted(months.year_edges)
    rows = []
    for first, stop in pairwise(edges):
        if stop > first:
            hs = series.hs[first:stop]
            own = np.array([hs.mean(), *np.percentile(hs, PERCENTILES), hs.max()])
            rows.append(own + usual - expected(np.bincount(month[first:stop], minlength=12).astype(float)))
    plain = series.sampling.observed_s(months.year_edges) / np.diff(months.year_edges)
    coverage, filled = np.minimum(plain, storm_weighted_coverage(series, months)), np.diff(edges) > 0
    names = ["mean", *(f"p{percent}" for percent in PERCENTILES), "max"]
    return YearlyClimate(months.years[filled], coverage[filled], dict(zip(names, np.array(rows).T, strict=True)))


def theil_sen(year: Ints, values: Floats, confidence: float) -> Slope:
    """The median of the slopes between all pairs of years, which one freak year cannot tilt; and Kendall's test."""
    from scipy import stats  # takes most of a second to import

    line = stats.theilslopes(values, year.astype(float), confidence)
    p_value = stats.kendalltau(year, values).pvalue if np.ptp(values) > 0 else 1.0
    intercept = float(np.median(values - line.slope * year))
    return Slope(line.slope, line.low_slope, line.high_slope, intercept, float(p_value))
