"""Least squares on probability paper (Neelamani et al. 2007; Laface 2015, sections 1.2 and 1.3.2)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import ndtri

from engine.arrays import Floats, Real
from engine.distributions.base import Distribution
from engine.distributions.extreme_value import Frechet
from engine.distributions.lognormal import Lognormal
from engine.distributions.pareto import Exponential
from engine.distributions.weibull import Weibull
from engine.errors import EngineError
from engine.regression import regress

PlottingPosition = Literal["goda", "weibull"]

# c1 and c2 of a plotting position, for laws with an exponential tail (Gringorten 1963).
GRINGORTEN = (0.44, 0.12)
_MOST_SHAPES = 5000


@dataclass(frozen=True)
class ShapeGrid:
    """The shapes among which least squares takes the one with the highest correlation."""

    low: float
    high: float
    step: float

    def values(self, family: type[Distribution]) -> Floats:
        least, most = family.shape_range or (-np.inf, np.inf)
        count = (self.high - self.low) / self.step + 1 + 1e-9
        if not (least <= self.low <= self.high <= most and count <= _MOST_SHAPES):
            raise EngineError(
                "invalid_shape_range",
                f"Shapes from {self.low:g} to {self.high:g} by {self.step:g} cannot be searched. Keep shape_min "
                f"at or below shape_max, both within {least:g} to {most:g}, and at most {_MOST_SHAPES} steps.",
            )
        return np.round(self.low + self.step * np.arange(int(count), dtype=np.float64), 10)


def plotting_positions(law: Distribution, size: int, rule: PlottingPosition) -> Floats:
    """The exceedance probabilities (i - c1) / (N + c2) of a rising sample, with i the rank from the top."""
    c1, c2 = _goda_constants(law) if rule == "goda" else (0.0, 1.0)
    return (np.arange(size, 0, -1, dtype=np.float64) - c1) / (size + c2)


def _goda_constants(law: Distribution) -> tuple[Real, Real]:
    if isinstance(law, Weibull | Exponential):
        root = np.sqrt(law.parameters.get("shape", 1.0))  # Neelamani et al. print these without the root
        return 0.20 + 0.27 / root, 0.20 + 0.23 / root
    if isinstance(law, Frechet):
        return 0.44 + 0.52 / law.shape, 0.12 - 0.11 / law.shape
    return (0.375, 0.25) if isinstance(law, Lognormal) else GRINGORTEN


def fit_points(family: type[Distribution], shape: Real | None, hs_m: Floats, probability: Floats) -> Distribution:
    """Regress height on the reduced variate. The lognormal's paper has the log of height instead."""
    if family is Lognormal:
        intercept, slope, _ = regress(-ndtri(probability), np.log(np.where(hs_m > 0, hs_m, np.nan)))
        return Lognormal(0.0, np.exp(intercept), slope)
    law = family.standard(shape)
    return law.placed(*regress(law.reduced_variate(probability), hs_m)[:2])


def fit_ranked(
    family: type[Distribution], sample: Floats, rule: PlottingPosition, grid: ShapeGrid | None
) -> Distribution:
    """Fit rising samples. All share their reduced variates, so one product scores every shape for each."""
    size, shape = sample.shape[-1], None
    if grid is not None:
        shapes = grid.values(family)
        candidates = family.standard(shapes[:, None])
        variates = candidates.reduced_variate(plotting_positions(candidates, size, rule))
        variates -= variates.mean(axis=1, keepdims=True)
        shape = shapes[(sample @ variates.T / np.linalg.norm(variates, axis=1)).argmax(axis=-1, keepdims=True)]
    return fit_points(family, shape, sample, plotting_positions(family.standard(shape), size, rule))
