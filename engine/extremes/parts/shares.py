"""Sharing a whole's exceedances among sectors or seasons (Lopatoukhin et al. 2000, eqs. 3.9 to 3.12).

Heights are measured by their rarity t = ln(rate of all peaks / rate above that height), in which the whole's
peaks are exponential whatever its law. If each part's are exponential too, with a scale of its own, then a
part's share of the storms of rarity t is a multinomial logistic in t; a term in t squared lets the shapes differ
too. Shares sum to one, so the parts' rates sum to the whole's at every height, and no part can exceed it.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import ndtri, softmax

from engine.arrays import Bools, Floats, Ints
from engine.estimators.least_squares import GRINGORTEN
from engine.extremes.curve import ExceedanceCurve

RARITY = np.arange(0, 26, 0.05)
# The prior deviation of a part's slope. At 0.5, a part's scale is likely within a factor of two of the whole's.
SLOPE_PRIOR_SD = 0.5
# And that of its curvature, which is about the difference between its GPD shape and the whole's.
CURVATURE_PRIOR_SD = 0.1
_PRECISION = np.array([1e-6, SLOPE_PRIOR_SD**-2, CURVATURE_PRIOR_SD**-2])  # intercepts matter only up to a constant
_MOST_STEPS = 50
_TINY = 1e-300
# The mean share is taken over this many draws of the coefficients, at every so many of `RARITY`.
_DRAWS, _MEAN_STRIDE = 1024, 20


@dataclass(frozen=True)
class Shares:
    """Each part's (rows) share of the storms at least as rare as each of `RARITY`, and of those exactly as rare.

    `mean_above` is `above` averaged over the uncertainty of the fit, which the predictive level needs.
    """

    above: Floats
    mean_above: Floats
    log_above_sd: Floats
    at: Floats


def rarities(peaks_m: Floats, heights_m: Floats) -> Floats:
    """Of heights, by their rank among the peaks. Unlike a fitted law's, it is finite for any outlier."""
    rising = np.sort(peaks_m)
    rank = len(rising) - (rising.searchsorted(heights_m) + rising.searchsorted(heights_m, "right") - 1) / 2
    return np.asarray(-np.log(np.clip((rank - GRINGORTEN[0]) / (len(rising) + GRINGORTEN[1]), _TINY, 1)))


def fit_shares(members: Bools, rarity: Floats, weights: Floats | None = None) -> Shares:
    """`members` says which storms each part holds. Parts may overlap, or leave storms out.

    `weights` corrects a storm's part for having been observed more or less than the rest.
    """
    patterns, first_storms, group = np.unique(members, axis=1, return_index=True, return_inverse=True)
    counts = np.bincount(group)
    coefficients, covariance = _fit_logistic(group, rarity)
    if weights is not None:
        coefficients[0] += np.log(np.bincount(group, weights) / counts)
    basis = _basis(RARITY + (RARITY[1] - RARITY[0]) / 2).T
    storms = -np.diff(np.exp(-RARITY), append=0)
    groups = softmax(coefficients.T @ basis, axis=0)
    at = patterns @ groups

    def above(density: Floats) -> Floats:
        return np.asarray(np.cumsum((density * storms)[..., ::-1], axis=-1)[..., ::-1] / np.exp(-RARITY))

    shares, deviations = np.minimum(above(at), 1), np.zeros(at.shape)
    for part in np.flatnonzero(patterns.any(axis=1)):
        change = groups * (patterns[part, :, None] - at[part])
        gradient = above(np.concatenate(change * basis[:, None])) / np.maximum(shares[part], _TINY)
        deviations[part] = np.sqrt(np.abs((covariance @ gradient * gradient).sum(axis=0)))
    mean_at = patterns @ _mean_groups(coefficients, covariance, groups, basis, first_storms)
    return Shares(shares, np.minimum(above(mean_at), 1), deviations, at)


def _mean_groups(
    coefficients: Floats, covariance: Floats, at_mode: Floats, basis: Floats, first_storms: Ints
) -> Floats:
    """Each group's share at each rarity, averaged over the normal posterior of the coefficients.

    The draws are fixed, and dealt to the groups in the order of their first storms, so that turning the directions
    turns the answer exactly.
    """
    terms, count = coefficients.shape
    order = np.argsort(first_storms)
    dealt = (count * np.arange(terms)[:, None] + order).ravel()
    errors = _standard_draws(terms * count) @ np.linalg.cholesky(covariance[np.ix_(dealt, dealt)]).T
    drawn = coefficients[:, order] + errors.reshape(_DRAWS, terms, count)
    nodes = np.append(np.arange(0, len(RARITY), _MEAN_STRIDE), len(RARITY) - 1)
    log_odds = np.tensordot(drawn, basis[:, nodes], (1, 0)).astype(np.float32)
    mean = softmax(log_odds, axis=1).mean(axis=0, dtype=float)[np.argsort(order)]
    # The ratio to the share at the mode is smooth, and the shares must still sum to one.
    log_ratios = np.log(np.maximum(mean, _TINY)) - np.log(np.maximum(at_mode[:, nodes], _TINY))
    between = np.array([np.interp(RARITY, RARITY[nodes], each) for each in log_ratios])
    return np.asarray(softmax(np.log(np.maximum(at_mode, _TINY)) + between, axis=0))


@lru_cache(maxsize=16)
def _standard_draws(dimensions: int) -> Floats:
    """A Latin hypercube of standard normal values, each beside its negative, which holds the sampling error down."""
    half = _DRAWS // 2
    strata = np.tile(ndtri((np.arange(half) + 0.5) / half), (dimensions, 1))
    draws = np.random.default_rng(0).permuted(strata, axis=1).T
    return np.vstack([draws, -draws])


def _basis(rarity: Floats) -> Floats:
    """A GPD's log density changes with its shape by t^2/2 - t."""
    return np.column_stack([np.ones(len(rarity)), rarity, rarity**2 / 2 - rarity])


def _fit_logistic(group: Ints, rarity: Floats) -> tuple[Floats, Floats]:
    """Intercepts, slopes and curvatures at the posterior's mode, and their covariance there."""
    count = int(group.max()) + 1
    chosen, basis, terms = np.eye(count)[group], _basis(rarity), range(len(_PRECISION))
    precision, coefficients = np.repeat(_PRECISION, count), np.zeros((len(terms), count))
    coefficients[0] = np.log(chosen.mean(axis=0))
    for _ in range(_MOST_STEPS):
        chance = softmax(basis @ coefficients, axis=1)
        gradient = (basis.T @ (chosen - chance)).ravel() - precision * coefficients.ravel()
        spread = (basis[:, :, None] * chance[:, None, :]).reshape(len(group), -1)
        own = np.block([[np.diag((basis[:, i] * basis[:, j]) @ chance) for j in terms] for i in terms])
        covariance = np.linalg.inv(own - spread.T @ spread + np.diag(precision))
        step = (covariance @ gradient).reshape(-1, count)
        coefficients += step / max(np.abs(step).max(), 1)
        if np.abs(step).max() < 1e-7:
            break
    return coefficients, covariance


@dataclass(frozen=True)
class SharedCurve:
    """One part's curve: the whole's rate times the part's share."""

    whole: ExceedanceCurve
    peaks_per_year: float
    share: Floats

    def exceedances_per_year(self, hs_m: Floats) -> Floats:
        rate = self.whole.exceedances_per_year(hs_m)
        with np.errstate(divide="ignore"):
            return rate * np.exp(np.interp(np.log(self.peaks_per_year / rate), RARITY, self._log_share))

    def height_m(self, per_year: Floats) -> Floats:
        return self.whole.height_m(self.whole_rate(self.rarity(per_year)))

    def rarity(self, per_year: Floats) -> Floats:
        """Of the height that this part exceeds so often."""
        return np.asarray(np.interp(np.log(self.peaks_per_year / per_year), self._own_rarity, RARITY, np.nan, np.nan))

    def whole_rate(self, rarity: Floats) -> Floats:
        return self.peaks_per_year * np.exp(-rarity)

    def rarity_error(self, rarity: Floats, log_share_sd: Floats, confidence: float) -> Floats:
        """Half the interval of a rarity, from the uncertainty of the share alone."""
        slope = np.maximum(np.gradient(self._own_rarity, RARITY[1] - RARITY[0]), 0.05)
        return np.asarray(ndtri((1 + confidence) / 2) * np.interp(rarity, RARITY, log_share_sd / slope))

    @cached_property
    def _log_share(self) -> Floats:
        return np.log(np.maximum(self.share, _TINY))

    @cached_property
    def _own_rarity(self) -> Floats:
        return np.maximum.accumulate(RARITY - self._log_share)


def annual_maximum_shares(shares: Shares, peaks_per_year: float) -> Floats:
    """The chance that a year's highest storm belongs to each part, among years with a storm above the threshold."""
    highest = np.diff(np.exp(-peaks_per_year * np.exp(-RARITY)), append=1)
    return np.asarray(shares.at @ highest / highest.sum())


def balanced_rates(totals: Floats, per_year: float) -> Floats:
    """Divide a rate equally among parts. One whose whole rate is below its share takes that, and leaves the rest."""
    rising = np.sort(totals)
    levels = (per_year - (np.cumsum(rising) - rising)) / np.arange(len(rising), 0, -1)
    fits = np.flatnonzero(levels < rising)
    return np.asarray(np.minimum(totals, levels[fits[0]] if len(fits) else np.inf if per_year > 0 else np.nan))
