"""The posterior of a tail's shape and scale on a grid, and the levels that follow from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from engine.arrays import Floats, Ints, Real
from engine.distributions.pareto import GeneralizedPareto, ShapedTail
from engine.estimators.interval import tail_levels
from engine.estimators.predictive import TailMixture
from engine.roots import find_roots

# A cell whose log density is this far below the peak's holds nothing that a result could show.
NEGLIGIBLE = 18.0
_NEWTON_STEPS = 8
_CLOSE_PROBIT = 1e-6  # and one more step is taken from there
# Wide enough for any probability that a double can tell from 0 or 1 at the precision wanted here.
_LOG_LOG_PROBABILITY = (-25.0, 5.0)


@dataclass(frozen=True)
class TailPosterior:
    """Posterior probabilities of the cells of a grid: shapes down the rows, log scales across."""

    threshold: float
    shape: Floats
    log_scale: Floats
    mass: Floats
    family: type[ShapedTail] = GeneralizedPareto
    # Of the posterior without a ceiling, the share that the ceiling took away.
    excluded_share: float = 0.0

    def quantile(self, probability: Floats, level: Real) -> Floats:
        """The posterior quantile, at `level`, of the height exceeded with each probability."""
        probability, level = np.broadcast_arrays(probability, level)
        if np.isnan(probability).all():  # as for a sector that few storms come from
            return np.full(probability.shape, np.nan)
        log_variate, target = self._log_variate(probability), ndtri(level)
        with np.errstate(all="ignore"):
            # The log of the excess is nearly normal, so Newton's method on the probit needs three or four steps.
            weights, means, variance = self._rows
            centres = log_variate + means
            mean = centres @ weights
            deviation = np.sqrt((centres - mean[..., None]) ** 2 @ weights + variance)
            log_excess = mean + target * deviation
            for _ in range(_NEWTON_STEPS):
                probit, density = self._probit_below(log_excess[..., None] - log_variate)
                step = (target - probit) * np.exp(-(probit**2) / 2) / (np.sqrt(2 * np.pi) * density)
                log_excess = log_excess + np.minimum(np.maximum(step, -deviation), deviation)
                if not ((np.abs(target - probit) > _CLOSE_PROBIT) & np.isfinite(mean)).any():
                    break
            else:
                ends = log_variate[..., 0] + self.log_scale[0] - 1, log_variate[..., -1] + self.log_scale[-1] + 1
                log_excess = find_roots(lambda x: self._probit_below(x[..., None] - log_variate)[0] - target, *ends)
        height = np.where(np.isnan(probability), np.nan, self.threshold + np.exp(log_excess))
        return np.where(probability == 1, self.threshold, height)

    def isf(self, probability: Floats) -> Floats:
        """The posterior median of the height exceeded with each probability."""
        return self.quantile(probability, 0.5)

    def sf(self, x: Floats) -> Floats:
        """The posterior median of the probability of exceeding `x`, which is the inverse of `isf`."""
        with np.errstate(all="ignore"):
            log_excess = np.log(np.maximum(x - self.threshold, 0))[..., None]

        def surplus(log_log: Floats) -> Floats:
            return self._probit_below(log_excess - self._log_variate(np.exp(-np.exp(log_log))))[0]

        low, high = (np.full(np.shape(x), limit) for limit in _LOG_LOG_PROBABILITY)
        probability = np.exp(-np.exp(find_roots(surplus, low, high)))
        return np.where(np.isnan(probability), (surplus(high) < 0).astype(float), probability)

    def parameter_quantiles(self, levels: Floats) -> dict[str, Floats]:
        return {
            "scale": np.exp(marginal_quantiles(self.log_scale, self.mass.sum(axis=0), levels)),
            "shape": marginal_quantiles(self.shape, self.mass.sum(axis=1), levels),
        }

    @property
    def median_law(self) -> ShapedTail:
        """The law whose parameters are the posterior medians. Its levels are near the median levels."""
        medians = self.parameter_quantiles(np.array([0.5]))
        return self.family(self.threshold, medians["scale"], medians["shape"]).single()

    @property
    def predictive(self) -> TailMixture:
        # The density is smooth, so a coarser grid sums it as well.
        mass = self.mass[::2, ::3]
        row, column = np.nonzero(mass > mass.max() * np.exp(-NEGLIGIBLE))
        laws = self.family(self.threshold, np.exp(self.log_scale[::3][column]), self.shape[::2][row])
        return TailMixture(self.threshold, laws, mass[row, column] / mass[row, column].sum())

    def _log_variate(self, probability: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.log(self.family.standard(self.shape).variate(-np.log(probability)[..., None]))

    @cached_property
    def _cumulative(self) -> Floats:
        return np.cumsum(self.mass, axis=1) - self.mass

    def _probit_below(self, log_scale: Floats) -> tuple[Floats, Floats]:
        """The probit of the mass below one log scale for each shape, and the density there."""
        columns, width = len(self.log_scale), self.log_scale[1] - self.log_scale[0]
        cells = (log_scale - self.log_scale[0]) / width + 0.5
        cells = np.fmin(np.fmax(cells, 0, out=cells), columns - 1e-9, out=cells)
        column = cells.astype(np.intp)
        cell = column + self._row_starts
        mass = self.mass.take(cell)
        below = self._cumulative.take(cell).sum(axis=-1) + np.vecdot(cells - column, mass)
        return ndtri(np.minimum(np.maximum(below, 1e-12), 1 - 1e-12)), mass.sum(axis=-1) / width

    @cached_property
    def _row_starts(self) -> Ints:
        return len(self.log_scale) * np.arange(len(self.shape))

    @cached_property
    def _rows(self) -> tuple[Floats, Floats, float]:
        """Each shape's mass and mean log scale, and the variance of the log scale about those means."""
        weights = self.mass.sum(axis=1)
        means = self.mass @ self.log_scale / np.maximum(weights, 1e-300)
        return weights, means, float(self.mass.sum(axis=0) @ self.log_scale**2 - weights @ means**2)


@dataclass(frozen=True)
class CredibleInterval:
    posterior: TailPosterior
    confidence: float

    def bounds(self, probability: Floats) -> tuple[Floats, Floats]:
        lower, upper = self.posterior.quantile(probability, tail_levels(self.confidence)[:, None])
        return lower, upper

    def parameter_bounds(self) -> dict[str, tuple[float, float]]:
        quantiles = self.posterior.parameter_quantiles(tail_levels(self.confidence))
        return {name: (float(lower), float(upper)) for name, (lower, upper) in quantiles.items()}


def marginal_quantiles(centres: Floats, mass: Floats, levels: Floats) -> Floats:
    half = (centres[1] - centres[0]) / 2
    edges = np.append(centres[0] - half, centres + half)
    return np.asarray(np.interp(levels, np.append(0, np.cumsum(mass)), edges))
