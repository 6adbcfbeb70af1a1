"""Laws of all sea states, fitted to the share of them above each of a set of levels (Laface 2015, 1.3.2)."""

from itertools import pairwise

import numpy as np
from scipy.special import ndtri

from engine.arrays import Floats, Ints, Real
from engine.distributions.base import Distribution
from engine.distributions.weibull import ExponentiatedWeibull, LognormalWeibull, Weibull
from engine.errors import EngineError
from engine.estimators.grid_search import best_on_grid
from engine.estimators.least_squares import ShapeGrid, fit_points
from engine.estimators.recipe import require_estimate
from engine.regression import regress

CLIMATE_SHAPES = ShapeGrid(0.5, 4.0, 0.01)
_LEVEL_STEP_M = 0.5
_FEWEST_LEVELS = 12
_FEWEST_DISTINCT_SHARES = 5
_EXPONENTS = np.geomspace(0.1, 100, 121)
_JOINTS = np.linspace(-1, 4, 101)


def exceedance_levels(hs: Floats) -> Floats:
    """The multiples of 0.5 m inside the range of Hs; of a half, a quarter ... of that, until there are twelve."""
    step, low, high = _LEVEL_STEP_M, hs.min(), hs.max()
    while True:
        levels = step * np.arange(max(np.ceil(low / step), 1), np.ceil(high / step))
        if len(levels) >= _FEWEST_LEVELS or step < 1e-6:
            return np.asarray(levels)
        step /= 2


def counts_above(hs: Floats, levels: Floats, row_edges: Ints) -> Floats:
    """For each block of rows, how many values lie strictly above each of these evenly spaced levels."""
    step = levels[1] - levels[0] if len(levels) > 1 else 1
    passed = np.clip(np.ceil((hs - levels[:1].sum()) / step), 0, len(levels)).astype(np.intp)
    counts = np.array(
        [np.bincount(passed[first:stop], minlength=len(levels) + 1) for first, stop in pairwise(row_edges)]
    )
    return np.cumsum(counts[:, :0:-1], axis=1)[:, ::-1].astype(float)


def usable_shares(above: Floats, total: Real) -> Floats:
    """Shares of 0 and 1 are not on any probability paper."""
    return np.where((above > 0) & (above < total), above / np.maximum(total, 1), np.nan)


def require_spread(shares: Floats) -> None:
    if len(np.unique(shares[np.isfinite(shares)])) < _FEWEST_DISTINCT_SHARES:
        raise EngineError(
            "degenerate_sample",
            f"Hs fills too few classes of height to fit a law; it needs {_FEWEST_DISTINCT_SHARES + 1}. "
            "Check for a constant or coarsely rounded Hs.",
        )


def weibull_from_levels(levels: Floats, shares: Floats) -> Distribution:
    """The shape is the one with the highest correlation."""
    used = np.isfinite(shares)
    count = used.sum(axis=-1, keepdims=True)
    log_log = np.where(used, np.log(-np.log(shares)), -np.inf)
    centred = used * (levels - (used * levels).sum(axis=-1, keepdims=True) / np.maximum(count, 1))

    def correlation(shape: Floats) -> Floats:
        """Less the factor that no shape changes. Levels left out have a variate of zero, and so add nothing."""
        variate = np.exp(log_log / shape)
        spread = np.vecdot(variate, variate)[..., None] - variate.sum(axis=-1, keepdims=True) ** 2 / count
        return np.asarray(np.vecdot(variate, centred)[..., None] / np.sqrt(spread))

    with np.errstate(all="ignore"):
        return fit_points(Weibull, best_on_grid(correlation, CLIMATE_SHAPES.values(Weibull)), levels, shares)


def exponentiated_weibull_from_levels(levels: Floats, shares: Floats) -> Distribution:
    """For each exponent the law is a line in ln Hs. Weights of Hs squared make its errors those in height."""

    def line(exponent: Floats) -> tuple[Floats, Floats, Floats]:
        variate = ExponentiatedWeibull(0.0, 1.0, 1.0, exponent).reduced_variate(shares)
        return regress(np.log(variate), np.log(levels), levels**2)

    with np.errstate(all="ignore"):
        exponent = best_on_grid(lambda exponent: line(exponent)[2], _EXPONENTS)
        intercept, slope, _ = line(exponent)
        return ExponentiatedWeibull(0.0, np.exp(intercept), 1 / slope, exponent)


def hybrid_from_levels(levels: Floats, shares: Floats, body: Distribution) -> Distribution:
    """Keep the lognormal `body`, and join the Weibull tail on where the squared error in height is least."""
    score, log_log = -ndtri(shares), np.log(-np.log(shares))
    deviation = body.parameters["shape"]
    lognormal = np.exp(deviation * score)

    def closeness(joint: Floats) -> Floats:
        tail = LognormalWeibull(0.0, 1.0, deviation, joint).tail
        variate = np.where(score > joint, tail.scale * np.exp(log_log / tail.shape), lognormal)
        return np.asarray(-np.nansum((body.scale * variate - levels) ** 2, axis=-1, keepdims=True))

    with np.errstate(all="ignore"):
        return LognormalWeibull(0.0, body.scale, deviation, best_on_grid(closeness, _JOINTS))


def weibull_climate(levels: Floats, shares: Floats) -> Distribution:
    """The one law of a whole record, or the reason why it has none."""
    require_spread(shares)
    return require_estimate(weibull_from_levels(levels, shares).single(), "weibull", "least_squares")
