"""A record as a trend, a seasonal mean and a seasonal deviation (Lopatoukhin et al. 2000, eq. 4.5)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.calendar import Months
from engine.constants import SECONDS_PER_YEAR
from engine.errors import Caveat, EngineError
from engine.long_record import require_every_month
from engine.series import Series

HARMONICS = 3
MOST_HARMONICS = 6

# The year is cut into parts of five days, within which the season counts as steady.
_PARTS = 73
PART_TIMES = ((np.arange(_PARTS) + 0.5) * SECONDS_PER_YEAR / _PARTS).astype(np.int64)
# Within a shorter record, a trend cannot be told from the seasons and the weather.
TREND_YEARS = 3
_RIDGE = 1e-9
# A calm lies this many deviations below the median of ln Hs. The deviation is taken from the quartiles.
_CALM_DEVIATIONS = 5
_QUARTILES_APART = 1.349
_CALM_FACTOR = 3  # and at least so many times below, since the quartiles of rounded heights can coincide
_LEAST_NOT_CALM = 0.9


@dataclass(frozen=True)
class AnnualCycle:
    """A Fourier series in the time of year: the mean, then a cosine and a sine for each harmonic."""

    coefficients: tuple[float, ...]

    def at(self, time: Ints) -> Floats:
        return np.asarray(harmonics(time, len(self.coefficients) // 2) @ self.coefficients)


def harmonics(time: Ints, count: int) -> Floats:
    phase = 2 * np.pi * (time / SECONDS_PER_YEAR)
    waves = [wave(k * phase) for k in range(1, count + 1) for wave in (np.cos, np.sin)]
    return np.column_stack([np.ones(len(time)), *waves])


def part_of_year(time: Ints) -> Ints:
    """The index into `PART_TIMES`."""
    year = round(SECONDS_PER_YEAR)
    return time % year * _PARTS // year


@dataclass(frozen=True)
class Seasons:
    """One fit, or one to a row. The mean is that of `middle_year`, and moves by `trend` each year."""

    middle_year: float
    trend: Floats
    mean: Floats  # the coefficients of an `AnnualCycle`
    deviation: Floats

    def by_part(self, year: float) -> tuple[Floats, Floats]:
        """The mean and the deviation in each part of the year, in the climate of `year`."""
        basis = harmonics(PART_TIMES, self.mean.shape[-1] // 2).T
        return self.mean @ basis + (self.trend * (year - self.middle_year))[..., None], self.deviation @ basis

    def standardised(self, time: Ints, values: Floats) -> Floats:
        (mean, deviation), part = self.by_part(self.middle_year), part_of_year(time)
        return np.asarray((values - mean[part] - self.trend * (year_of(time) - self.middle_year)) / deviation[part])


def can_show_trend(series: Series) -> bool:
    return series.sampling.observed_years >= TREND_YEARS


def year_of(time: Ints) -> Floats:
    return 1970 + time / SECONDS_PER_YEAR


@dataclass(frozen=True)
class SeasonalSums:
    """All that the fit needs of values y at times t: 1, t, t^2, y, ty and y^2, summed by year and part of it."""

    middle_year: float
    sums: Floats

    @classmethod
    def of(cls, series: Series, values: Floats, year_edges: Ints | None = None) -> "SeasonalSums":
        time = series.time
        edges = Months.covering(time).year_edges if year_edges is None else year_edges
        years, when = len(edges) - 1, year_of(time)
        cell = np.repeat(np.arange(years) * _PARTS, np.diff(time.searchsorted(edges))) + part_of_year(time)
        t = (when - when.mean()) * can_show_trend(series)
        sums = [np.bincount(cell, each, years * _PARTS) for each in (None, t, t * t, values, t * values, values**2)]
        return cls(float(when.mean()), np.reshape(sums, (6, years, _PARTS)))

    def fit(self, count: int) -> Seasons:
        fitted = self.refit(count, np.ones(self.sums.shape[1]))
        if not (fitted.by_part(fitted.middle_year)[1] > 1e-6).all():
            raise EngineError(
                "no_estimate",
                "Hs does not vary about its seasonal mean at some time of year. Lower harmonics, or check the record.",
            )
        return fitted

    def refit(self, count: int, year_weights: Floats) -> Seasons:
        """Least squares with `count` harmonics, for each row of weights."""
        n, t, tt, y, ty, yy = year_weights @ self.sums
        basis = harmonics(PART_TIMES, count)
        size = basis.shape[1]
        gram = (n @ (basis[:, :, None] * basis[:, None]).reshape(_PARTS, -1)).reshape(*n.shape[:-1], size, size)
        inverse = np.linalg.inv(gram + _RIDGE * np.eye(size))

        def cycle(sums: Floats) -> Floats:
            return np.asarray((inverse @ (sums @ basis)[..., None])[..., 0])

        # The trend is the regression of y on t, both less their own annual cycles.
        of_t, of_y = cycle(t), cycle(y)
        trend = (ty - t * (of_y @ basis.T)).sum(axis=-1) / ((tt - t * (of_t @ basis.T)).sum(axis=-1) + _RIDGE)
        slope = np.asarray(trend)[..., None]
        mean = of_y - slope * of_t
        level = mean @ basis.T
        squares = np.maximum(yy - 2 * (level * y + slope * ty - level * slope * t) + n * level**2 + slope**2 * tt, 0)
        deviation = cycle(np.sqrt(squares * n))
        # A root of few squares runs low, so the deviation is scaled to leave a remainder of unit variance.
        with np.errstate(all="ignore"):
            variance = (squares / (deviation @ basis.T) ** 2).sum(axis=-1) / n.sum(axis=-1)
        return Seasons(self.middle_year, np.asarray(trend), mean, deviation * np.sqrt(variance)[..., None])


def without_calms(series: Series) -> Series:
    """The records that a model of ln Hs can hold. A few false calms would widen its law, and raise its extremes."""
    require_every_month(series)
    low, middle, high = np.log(np.maximum(np.percentile(series.hs, [25, 50, 75]), 1e-9))
    depth = max(_CALM_DEVIATIONS * (high - low) / _QUARTILES_APART, np.log(_CALM_FACTOR))
    kept = series.hs > np.exp(middle - depth)
    if kept.mean() < _LEAST_NOT_CALM or not series.hs[kept].all():
        raise EngineError(
            "too_many_calms",
            f"Hs is zero, or next to it, in {np.mean(~kept | (series.hs == 0)):.0%} of the records, which a model of "
            "ln Hs cannot hold. Use another method, or exclude the calms if they are false.",
        )
    if kept.all():
        return series
    require_every_month(rest := series.take(kept))
    return rest


def calm_caveats(series: Series, kept: Series) -> Iterator[Caveat]:
    if len(kept) < len(series):
        yield Caveat(
            "calms_left_out",
            f"{len(series) - len(kept)} records below {kept.hs.min():g} m are too calm for a lognormal law of this "
            "sea, and were left out of it.",
        )
