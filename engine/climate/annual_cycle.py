"""Each year's highest and lowest monthly mean of Hs (Lopatoukhin et al. 2000, chapter 8)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import nctdtrit, ndtr, ndtri

from engine.arrays import Floats, Ints, group_means, ratio
from engine.calendar import Months
from engine.errors import EngineError
from engine.series import Series

Extreme = Literal["highest", "lowest"]

FEWEST_YEARS = 5
_FEWEST_RECORDS = 20
_SCORES = ndtri((np.arange(400) + 0.5) / 400)
_LEAST_DEVIATION_M = 1e-6
_SIGN = {"highest": 1, "lowest": -1}


@dataclass(frozen=True)
class YearlyExtremes:
    """One value for each year that can be used. `month` is 0 for January."""

    extreme: Extreme
    year: Ints
    month: Ints
    hs_m: Floats

    @property
    def month_shares(self) -> Floats:
        """From January (Table 8.1)."""
        return ratio(np.bincount(self.month, minlength=12), len(self.month))

    @property
    def deviation_m(self) -> float:
        return float(self.hs_m.std(ddof=1))

    @property
    def skewness(self) -> float:
        return _standard_moment(self.hs_m, 3)

    @property
    def excess_kurtosis(self) -> float:
        return _standard_moment(self.hs_m, 4) - 3

    @property
    def is_skewed(self) -> bool:
        """Whether the skewness of what is taken as normal lies outside what 95 % of such samples give."""
        n, skewness = len(self.year), _standard_moment(self._normal, 3)
        return bool(abs(skewness) > ndtri(0.975) * np.sqrt(6 * (n - 2) / ((n + 1) * (n + 3))))

    def levels_m(self, per_year: Floats, confidence: float) -> Floats:
        """Rows: the level passed this often, and its limits by the noncentral t. NaN where one would be negative.

        The review's mixture (eq. 8.1) is not used. It draws the extreme from its month's ordinary law, although a
        month that holds the extreme is no ordinary one, and so falls short.
        """
        n, score, tail = len(self.year), -ndtri(-np.expm1(-per_year)), (1 - confidence) / 2
        limits = [nctdtrit(n - 1, score * np.sqrt(n), p) / np.sqrt(n) for p in (tail, 1 - tail)]
        sign = _SIGN[self.extreme]
        levels = self._normal.mean() + sign * self._normal.std(ddof=1) * np.array([score, *limits[::sign]])
        with np.errstate(over="ignore"):
            return np.exp(levels) if self.extreme == "highest" else np.where(levels >= 0, levels, np.nan)

    @property
    def _normal(self) -> Floats:
        """Monthly means lean to the high side. Taking the highest adds to that, and taking the lowest undoes it."""
        return np.log(np.where(self.hs_m > 0, self.hs_m, np.nan)) if self.extreme == "highest" else self.hs_m


def _standard_moment(values: Floats, power: int) -> float:
    deviation = values.std()
    return (
        float(np.mean(((values - values.mean()) / deviation) ** power)) if deviation >= _LEAST_DEVIATION_M else np.nan
    )


@dataclass(frozen=True)
class MonthlyMeans:
    """A row for each year with a record, a column for each month from January. NaN for a poorly covered month."""

    year: Ints
    hs_m: Floats

    @property
    def years_observed(self) -> Ints:
        return np.asarray(np.isfinite(self.hs_m).sum(axis=0))

    @property
    def mean_m(self) -> Floats:
        return np.asarray(np.nanmean(self.hs_m, axis=0))

    @property
    def deviation_m(self) -> Floats:
        return np.asarray(np.nanstd(self.hs_m, axis=0, ddof=1))

    def chances(self, extreme: Extreme) -> Floats:
        """Each month's chance of holding the year's extreme, were the monthly means independent and normal."""
        mean, deviation = _SIGN[extreme] * self.mean_m, np.maximum(self.deviation_m, _LEAST_DEVIATION_M)
        own = mean[:, None] + deviation[:, None] * _SCORES
        beaten = ndtr((own - mean[:, None, None]) / deviation[:, None, None])
        beaten[np.arange(12), np.arange(12)] = 1
        chances = beaten.prod(axis=0).mean(axis=1)
        return np.asarray(chances / chances.sum())

    def extremes(self, extreme: Extreme, max_missed_chance: float) -> YearlyExtremes:
        """Of the years whose missing months were unlikely to hold the extreme.

        The choice rests on which months are missing, never on the year's own heights, which would favour wild years.
        """
        missing = np.isnan(self.hs_m)
        used = (missing @ self.chances(extreme) <= max_missed_chance) & ~missing.all(axis=1)
        if max_missed_chance == 0:  # a remote chance rounds to none
            used &= ~missing.any(axis=1)
        month = np.where(missing, -np.inf, _SIGN[extreme] * self.hs_m).argmax(axis=1)[used]
        return YearlyExtremes(extreme, self.year[used], month, self.hs_m[used, month])


def monthly_means(series: Series, *, year_start_month: int, min_month_coverage: float) -> MonthlyMeans:
    months = Months.covering(series.time, year_start_month)
    counts = np.diff(series.time.searchsorted(months.edges))
    means = group_means(np.repeat(np.arange(len(counts)), counts), series.hs, len(counts))
    coverage = np.round(series.sampling.observed_s(months.edges) / np.diff(months.edges), 9)
    table = np.where((coverage >= min_month_coverage) & (counts >= _FEWEST_RECORDS), means, np.nan).reshape(-1, 12)
    filled = counts.reshape(-1, 12).any(axis=1)
    found = MonthlyMeans(months.years[filled], np.roll(table[filled], year_start_month - 1, axis=1))
    if found.years_observed.min() < FEWEST_YEARS:
        raise EngineError(
            "too_few_years",
            f"Month {found.years_observed.argmin() + 1} is {min_month_coverage:.0%} observed, with {_FEWEST_RECORDS} "
            f"records or more, in only {found.years_observed.min()} years; the annual cycle needs {FEWEST_YEARS} of "
            "each month. Upload a longer record, or lower min_month_coverage.",
        )
    return found
