"""The Bayesian fit of a tail: a flat prior on log scale and a normal prior on shape, integrated on a grid."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Bools, Floats
from engine.distributions.pareto import GeneralizedPareto, ShapedTail
from engine.errors import EngineError
from engine.estimators.posterior import NEGLIGIBLE, TailPosterior
from engine.estimators.tail_likelihood import LogDensity, sample_likelihood

SHAPE_LIMITS = (-1.0, 2.0)
_SEARCH_CELLS = (32, 48)
_FINAL_CELLS = (72, 144)
# Levels on this grid are within 0.2 % of those on the fine one. It is for tables of many small fits.
_ROUGH_CELLS = (24, 60)
_MOST_ZOOMS = 12
# If a ceiling leaves less of the posterior than this, too few cells hold the rest, and the grid is made anew.
_LEAST_SHARE_LEFT = 0.2

# From shapes to the log of a factor on their prior: what is known of the shape from outside the sample.
ShapeEvidence = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Ceiling:
    """A prior that gives no weight to a law whose peaks exceed `height_m` with more than this probability."""

    height_m: float
    probability: float

    def allows(self, laws: ShapedTail) -> Bools:
        return laws.isf(self.probability) <= self.height_m


def tail_posterior(
    sample: Floats,
    threshold: float,
    prior_mean: float,
    prior_sd: float,
    lower_bounds: Floats | None = None,
    *,
    family: type[ShapedTail] = GeneralizedPareto,
    ceiling: Ceiling | None = None,
    rough: bool = False,
    shape_evidence: ShapeEvidence = np.zeros_like,
) -> TailPosterior:
    """`lower_bounds` are those of the sample's values that the truth is only known to have reached."""
    likelihood = sample_likelihood(family, sample, threshold, lower_bounds)

    def log_density(shape: Floats, log_scale: Floats) -> Floats:
        prior = -0.5 * ((shape - prior_mean) / prior_sd) ** 2 + shape_evidence(shape)
        return likelihood(shape, log_scale) + prior

    def on_grid(density: LogDensity) -> TailPosterior:
        box = np.array([SHAPE_LIMITS, log_scale_limits(sample - threshold)])
        # Only the GPD's likelihood is cheap enough for the fine grid.
        cells = _ROUGH_CELLS if rough or family is not GeneralizedPareto else _FINAL_CELLS
        shape, log_scale, logs = _evaluate(density, _zoomed(density, box), cells)
        mass = np.exp(logs)
        return TailPosterior(threshold, shape, log_scale, mass / mass.sum(), family)

    free = on_grid(log_density)
    if ceiling is None:
        return free
    require_room(ceiling.height_m, float(sample.max()))

    def allowed(shape: Floats, log_scale: Floats) -> Bools:
        return ceiling.allows(family(threshold, np.exp(log_scale), shape))

    left = free.mass * allowed(free.shape[:, None], free.log_scale)
    if (share := float(left.sum())) >= _LEAST_SHARE_LEFT:
        return replace(free, mass=left / share, excluded_share=max(1 - share, 0))
    held = on_grid(lambda *grid: np.where(allowed(*grid), log_density(*grid), -np.inf))
    return replace(held, excluded_share=1 - share)


def log_scale_limits(excess: Floats) -> Floats:
    """Wide enough to hold the scale of these excesses at any shape."""
    return np.log([np.median(excess) / 50, excess.max() * 20])


def require_room(ceiling_m: float, highest_m: float) -> None:
    """Refuse a ceiling that the record has reached."""
    if ceiling_m <= highest_m:
        raise EngineError(
            "ceiling_below_record",
            f"The record holds {highest_m:.2f} m, so a ceiling of {ceiling_m:g} m cannot be right. Raise "
            "ceiling_m, or look that peak up with the quality analysis.",
        )


def _zoomed(density: LogDensity, box: Floats) -> Floats:
    """The ranges of shape and log scale that hold all the mass, found by narrowing a coarse grid."""
    for _ in range(_MOST_ZOOMS):
        shape, log_scale, logs = _evaluate(density, box, _SEARCH_CELLS)
        row, column = np.nonzero(logs > -NEGLIGIBLE)
        held = np.array([[shape[row.min()], shape[row.max()]], log_scale[[column.min(), column.max()]]])
        margin = np.diff(box) / np.array(_SEARCH_CELLS)[:, None] * [-1.5, 1.5]
        wider, box = box, np.clip(held + margin, box[:, :1], box[:, 1:])
        if (np.diff(box) > 0.4 * np.diff(wider)).all():
            break
    return box


def _evaluate(density: LogDensity, box: Floats, cells: tuple[int, int]) -> tuple[Floats, Floats, Floats]:
    """The centres of the cells, and the log density there less its highest."""
    shape, log_scale = (_centres(low, high, count) for (low, high), count in zip(box, cells, strict=True))
    logs = density(shape[:, None], log_scale)
    if not np.isfinite(logs.max()):
        raise EngineError("no_estimate", "No law under the ceiling could have given these peaks. Raise ceiling_m.")
    return shape, log_scale, logs - logs.max()


def _centres(low: float, high: float, count: int) -> Floats:
    return low + (high - low) / count * np.arange(0.5, count)
