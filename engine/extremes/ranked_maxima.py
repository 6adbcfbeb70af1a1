"""The strongest storm of each year, the second strongest and so on: BOLIVAR (Lopatoukhin et al. 2000, chapter 7)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaincinv, stdtrit

from engine.arrays import Floats
from engine.calendar import Months
from engine.errors import Caveat, EngineError
from engine.extremes.annual_maxima import AnnualMaxima, fit_annual_maxima
from engine.extremes.curve import ExceedanceCurve
from engine.extremes.estimate import Estimate
from engine.extremes.fitting import IntervalOptions
from engine.regression import Line, fit_line
from engine.series import Series
from engine.storms.declustering import runs


@dataclass(frozen=True)
class RankedMaxima:
    """A row of falling storm peaks for each of the years that are kept."""

    years: AnnualMaxima
    hs_m: Floats

    def of_rank(self, index: int) -> AnnualMaxima:
        """The years with this rank's peaks in the place of their maxima, to be fitted as those are."""
        hs = self.years.hs_m.copy()
        hs[self.years.kept] = self.hs_m[:, index]
        return replace(self.years, hs_m=hs)

    def regression(self, index: int, on: int) -> Line:
        return fit_line(self.hs_m[:, on], self.hs_m[:, index])

    def companions_m(self, strongest: ExceedanceCurve, per_year: Floats, probability: float) -> tuple[Floats, Floats]:
        """Each rank's (rows) expected peak in the year of so rare a strongest storm (eq. 7.4), and an upper bound.

        The bound is the higher of two. Student's, about the regression, knows of stormy years. That of independent
        storms knows that the room below the strongest storm widens as it rises.
        """
        first, years, strongest_m = self.hs_m[:, 0], len(self.hs_m), strongest.height_m(per_year)
        leverage = 1 / years + (strongest_m - first.mean()) ** 2 / (years * first.var())
        reach = stdtrit(years - 2, probability) * np.sqrt(1 + leverage)
        expected, upper = [strongest_m], [strongest_m]
        for index in range(1, self.hs_m.shape[1]):
            line = self.regression(index, 0)
            scatter = np.std(self.hs_m[:, index] - line.slope * first, ddof=2)
            independent = strongest.height_m(per_year + gammaincinv(index, 1 - probability))
            expected.append(line.intercept + line.slope * strongest_m)
            upper.append(np.fmax(expected[-1] + scatter * reach, independent))
        mean, bound = np.minimum.accumulate(expected), np.minimum.accumulate(upper)
        return np.where(mean > 0, mean, np.nan), np.where(mean > 0, bound, np.nan)


@dataclass(frozen=True)
class RankedLevels:
    """Each rank's fit, and its heights and their bounds as (rank, kind, rate): NaN above a stronger rank's."""

    fits: list[Estimate]
    levels_m: Floats
    crossed: bool

    @classmethod
    def of(cls, ranked: RankedMaxima, per_year: Floats, interval: IntervalOptions) -> "RankedLevels":
        fits = [fit_annual_maxima(ranked.of_rank(index), interval=interval) for index in range(ranked.hs_m.shape[1])]
        levels = np.array([each.levels_m(per_year) for each in fits])
        crossed = levels[:, 0] > np.fmin.accumulate(levels[:, 0])
        return cls(fits, np.where(crossed[:, None], np.nan, levels), bool(crossed.any()))

    def caveats(self) -> Iterator[Caveat]:
        """Beyond those of the first rank's fit."""
        for rank, fit in enumerate(self.fits[1:], 2):
            yield from (
                Caveat(each.code, f"Rank {rank}: {each.message}") for each in fit.caveats if each.code == "poor_fit"
            )
        if self.crossed:
            message = "A weaker storm's fitted law rises above a stronger one's, so those of its values are null."
            yield Caveat("ranks_cross", message)


def rank_storms(
    series: Series,
    years: AnnualMaxima,
    *,
    ranks: int,
    year_start_month: int,
    threshold_m: float,
    separation_hours: float,
) -> RankedMaxima:
    """A storm belongs to the year of its peak, so one that spans two years counts once."""
    peaks, months = runs(series, threshold_m, separation_hours).peak, Months.covering(series.time, year_start_month)
    year = months.year_of(series.time[peaks])
    rows = []
    for each in years.year[years.kept]:
        falling = -np.sort(-series.hs[peaks[year == each]])
        if len(falling) < ranks:
            raise EngineError(
                "too_few_peaks",
                f"{each} has {len(falling)} storms above {threshold_m:g} m, and {ranks} are to be ranked. "
                "Lower ranks or storm_threshold_m, or raise min_coverage.",
            )
        rows.append(falling[:ranks])
    return RankedMaxima(years, np.reshape(rows, (-1, ranks)))
