"""Fitting a law, with its interval, to a sample of independent peaks or maxima."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal, Protocol

import numpy as np

from engine.arrays import Floats
from engine.distributions.base import Distribution, Tail
from engine.errors import EngineError
from engine.estimators.bootstrap import bootstrap_interval
from engine.estimators.goodness import (
    ProbabilityPaper,
    kolmogorov_smirnov,
    upper_anderson_darling,
)
from engine.estimators.interval import Interval
from engine.estimators.recipe import Recipe, require_estimate
from engine.extremes.caveats import fit_caveats
from engine.extremes.curve import ExceedanceCurve
from engine.extremes.estimate import Estimate, Fit, Observed

IntervalKind = Literal["auto", "profile", "bootstrap", "none"]

_FEWEST_DISTINCT = 4


@dataclass(frozen=True, kw_only=True)
class IntervalOptions:
    """`auto` is the posterior for a Bayesian fit, the profile for maximum likelihood, else the bootstrap."""

    kind: IntervalKind = "auto"
    confidence: float = 0.95
    resamples: int = 1000
    seed: int = 0

    def resolve(self, estimator: str) -> str:
        usual = {"bayes": "posterior", "mle": "profile"}.get(estimator, "bootstrap")
        if self.kind == "auto":
            return usual
        if self.kind in ("none", usual) or (self.kind == "bootstrap" and estimator != "bayes"):
            return self.kind
        raise EngineError(
            "invalid_method",
            f"interval={self.kind} does not go with estimator={estimator}. "
            f"Leave interval out for the {usual} interval, or set estimator=mle.",
        )


DEFAULT_INTERVAL = IntervalOptions()


class LawCurve(ExceedanceCurve, Protocol):
    """A curve that reads its heights off one law."""

    @property
    def lowest_m(self) -> float: ...

    def probability(self, per_year: Floats) -> Floats: ...

    def per_year(self, probability: Floats) -> Floats: ...


def rising_sample(values: Floats, noun: str) -> Floats:
    sample = np.sort(values)
    distinct = np.count_nonzero(np.diff(sample)) + 1
    if distinct < _FEWEST_DISTINCT:
        raise EngineError(
            "degenerate_sample",
            f"The {len(sample)} {noun} take only {distinct} different values, which say nothing of a tail. "
            "Check the record for a capped or coarsely rounded Hs.",
        )
    return sample


def fit_sample(
    sample: Floats, recipe: Recipe, options: IntervalOptions, curve_of: Callable[[Tail], LawCurve]
) -> Estimate:
    """Fit a rising sample by any estimator but the Bayesian one."""
    kind = options.resolve(recipe.estimator)
    law = require_estimate(recipe(sample).single(), recipe.distribution, recipe.estimator)
    interval: Interval | None = None
    if kind == "profile":
        interval = recipe.profile(law, sample, options.confidence)
    elif kind == "bootstrap":
        interval = bootstrap_interval(law, recipe, len(sample), options.resamples, options.confidence, options.seed)
    return assemble(law, sample, recipe, kind, curve_of(law), interval).warned(*recipe.caveats(law))


def assemble(
    law: Distribution, sample: Floats, recipe: Recipe, kind: str, curve: LawCurve, interval: Interval | None
) -> Estimate:
    paper = ProbabilityPaper.of(law, sample, recipe.positions(law, len(sample)))
    fit = Fit(
        distribution=recipe.distribution,
        estimator=recipe.estimator,
        interval=kind,
        parameters={name: float(value) for name, value in law.parameters.items()},
        parameter_bounds=interval.parameter_bounds() if interval else {},
        paper=paper,
        upper_end_m=law.upper_end,
        kolmogorov_smirnov=kolmogorov_smirnov(law, sample),
        upper_anderson_darling=upper_anderson_darling(law, sample),
    )
    observed = Observed(sample, curve.per_year(paper.probability))
    band = partial(_bounds, curve, interval) if interval else None
    return Estimate(curve, fit, observed, band, caveats=list(fit_caveats(fit, law)))


def _bounds(curve: LawCurve, interval: Interval, per_year: Floats) -> tuple[Floats, Floats]:
    lower, upper = interval.bounds(curve.probability(per_year))
    return np.maximum(lower, curve.lowest_m), upper
