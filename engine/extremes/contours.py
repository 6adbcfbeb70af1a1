"""Environmental contours of Hs and period, with the conditional lognormal model of DNV-RP-C205."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import ndtr, ndtri

from engine.arrays import Bools, Floats
from engine.climate.classes import Classes
from engine.climate.periods import JONSWAP_OVER_TP
from engine.constants import GRAVITY_M_PER_S2, HOURS_PER_YEAR
from engine.distributions.base import Tail
from engine.errors import EngineError
from engine.extremes.curve import ExceedanceCurve
from engine.regression import regress
from engine.series import Series

ContourMethod = Literal["iform", "isorm"]

_FEWEST_IN_CLASS = 50
_FEWEST_CLASSES = 4
_SCORES = np.linspace(-8, 8, 321)
_BODY_SCORE = 1.0


@dataclass(frozen=True)
class ConditionalPeriod:
    """ln T given Hs is normal, with mean a + b Hs^c and deviation a + b exp(c Hs)."""

    mean: tuple[float, float, float]
    deviation: tuple[float, float, float]
    highest_class_m: float

    @classmethod
    def fit(cls, hs_m: Floats, period_s: Floats, class_m: float) -> "ConditionalPeriod":
        """Least squares on the classes of Hs that hold 50 records or more, with a and b not below zero."""
        classes, logs = Classes.of_width(hs_m, class_m), np.log(period_s)
        full = classes.counts >= _FEWEST_IN_CLASS
        if full.sum() < _FEWEST_CLASSES:
            raise EngineError(
                "too_few_classes",
                f"Only {full.sum()} classes of Hs hold {_FEWEST_IN_CLASS} records; the period's model needs "
                f"{_FEWEST_CLASSES}. Lower hs_class_m, or upload a longer record.",
            )
        centres, mean = classes.centres[full], classes.means(logs)
        deviation = np.sqrt(classes.means((logs - mean[classes.index]) ** 2))[full]
        powers, rates = np.linspace(-2, 4, 3001), np.linspace(-30, 3, 3301) / centres[-1]
        return cls(
            _fit_three(powers, centres ** powers[:, None], mean[full]),
            _fit_three(rates, np.exp(rates[:, None] * centres), deviation),
            float(centres[-1]),
        )

    def log_period(self, hs_m: Floats) -> tuple[Floats, Floats]:
        (a, b, c), (d, e, f) = self.mean, self.deviation
        return a + b * hs_m**c, np.maximum(d + e * np.exp(f * hs_m), 1e-6)


def _fit_three(exponents: Floats, basis: Floats, y: Floats) -> tuple[float, float, float]:
    """For each exponent the best a and b are the free line's, or else those with one of them at zero."""
    intercept, slope, _ = regress(basis, y)
    zero = np.zeros_like(slope)
    through_origin = np.maximum(basis @ y / np.vecdot(basis, basis), 0)[:, None]
    a, b = np.array([intercept, zero, zero + max(y.mean(), 0)]), np.array([slope, through_origin, zero])
    errors = np.where((a >= 0) & (b >= 0), np.sum((a + b * basis - y) ** 2, axis=-1, keepdims=True), np.inf)
    best = np.unravel_index(np.argmin(errors), errors.shape)
    return float(a[best]), float(b[best]), float(exponents[best[1]])


@dataclass(frozen=True)
class Margin:
    """Hs against its standard normal score."""

    height_m: Callable[[Floats], Floats]

    @classmethod
    def of_law(cls, law: Tail) -> "Margin":
        return cls(lambda score: law.isf(ndtr(-score)))

    @classmethod
    def of_peaks(cls, series: Series, curve: ExceedanceCurve, sea_state_hours: float) -> "Margin":
        """The record's own quantiles for everyday seas, the curve of storm peaks for rare ones, and a line between.

        Each storm counts as one sea state, so the top of an IFORM contour is the curve's return value.
        """

        def peaks(score: Floats) -> Floats:
            return curve.height_m(ndtr(-score) * HOURS_PER_YEAR / sea_state_hours)

        table = np.where(_SCORES > _BODY_SCORE, np.nan, np.quantile(np.sort(series.hs), ndtr(_SCORES)))
        table[_SCORES > _BODY_SCORE] = peaks(_SCORES[_SCORES > _BODY_SCORE])
        known = np.isfinite(table)
        rising = np.minimum.accumulate(table[known][::-1])[::-1]
        return cls(lambda score: np.asarray(np.interp(score, _SCORES[known], rising)))

    def score(self, hs_m: Floats) -> Floats:
        return np.asarray(np.interp(hs_m, self.height_m(_SCORES), _SCORES))


def radius(probability: Floats, method: ContourMethod) -> Floats:
    """IFORM leaves that probability beyond each tangent of the contour; ISORM leaves it outside the whole."""
    return np.asarray(-ndtri(probability) if method == "iform" else np.sqrt(-2 * np.log(probability)))


@dataclass(frozen=True)
class JointModel:
    margin: Margin
    conditional: ConditionalPeriod
    kind: str  # of period
    max_steepness: float | None

    def contour(self, beta: float, points: int) -> tuple[Floats, Floats, Bools]:
        """Hs and period round the contour from its top, and which points the steepness limit moved."""
        angle = 2 * np.pi * np.arange(points) / points
        hs = np.maximum(self.margin.height_m(beta * np.cos(angle)), 1e-3)
        mean, deviation = self.conditional.log_period(hs)
        period, shortest = np.exp(np.minimum(mean + deviation * beta * np.sin(angle), 20)), self.shortest_period_s(hs)
        return hs, np.maximum(period, shortest), period < shortest

    def distance(self, hs_m: Floats, period_s: Floats) -> tuple[Floats, Floats]:
        """Each record's score in Hs, and its radius: infinite if it is steeper than the limit."""
        score, (mean, deviation) = self.margin.score(hs_m), self.conditional.log_period(hs_m)
        steep = period_s < self.shortest_period_s(hs_m)
        return score, np.where(steep, np.inf, np.hypot(score, (np.log(period_s) - mean) / deviation))

    def shortest_period_s(self, hs_m: Floats) -> Floats:
        """By the given steepness; or by DNV's, which falls from 1/10 at a Tz of 6 s to 1/15 at 12 s."""
        if self.max_steepness is not None:
            return np.sqrt(2 * np.pi * hs_m / (GRAVITY_M_PER_S2 * self.max_steepness))
        tm = np.linspace(0, 60, 1201)
        highest = np.interp(tm, [6, 12], [1 / 10, 1 / 15]) * GRAVITY_M_PER_S2 * tm**2 / (2 * np.pi)
        return np.asarray(np.interp(hs_m, highest, tm) * JONSWAP_OVER_TP[self.kind] / JONSWAP_OVER_TP["tm"])
