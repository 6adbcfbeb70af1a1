"""The direction that goes with a height (Lopatoukhin et al. 2000, chapter 3)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import i0e, i1e

from engine.arrays import Bools, Floats, Ints, ratio
from engine.climate.classes import Classes
from engine.constants import SECONDS_PER_DAY
from engine.directions import mean_directions
from engine.errors import Caveat
from engine.roots import find_roots
from engine.series import Series
from engine.shortcomings import logging_step_deg

_FEWEST_DAYS = 10
_LARGEST_CONCENTRATION = 1e4  # a spread of about half a degree
_CIRCLE_POINTS = 3600
_TOLERATED_MISFIT = 0.1
# Chance seldom takes Kuiper's distance from a fitted law past this, over the root of the sample's size.
_CHANCE_MISFIT = 1.5


@dataclass(frozen=True)
class DirectionByHeight:
    """One value for each class of Hs. Records of one day are nearly one observation, so days measure the evidence."""

    heights: Classes
    days: Ints
    mean_deg: Floats
    resultant: Floats
    concentration: Floats
    misfit: Floats

    @property
    def poorly_fitted(self) -> Bools:
        return np.asarray(self.misfit > np.maximum(_TOLERATED_MISFIT, ratio(_CHANCE_MISFIT, np.sqrt(self.days))))

    def fitted_counts(self, sectors: int) -> Floats:
        """The records that the laws expect in each of these equal sectors (rows) and each class (eq. 3.9)."""
        points = sectors * (_CIRCLE_POINTS // sectors)
        shares = _von_mises((np.arange(points) + 0.5) * 360 / points - 180 / sectors, self.mean_deg, self.concentration)
        return np.asarray(shares.reshape(len(self.heights), sectors, -1).sum(axis=2).T * self.heights.counts)

    def caveats(self) -> list[Caveat]:
        poor, edges = np.flatnonzero(self.poorly_fitted), self.heights.edges
        if len(poor) == 0:
            return []
        return [
            Caveat(
                "not_von_mises",
                f"In {len(poor)} of the classes of Hs from {edges[poor[0]]:g} to {edges[poor[-1] + 1]:g} m, directions "
                f"are not one von Mises mode: it misses the share of an arc by up to {self.misfit[poor].max():.0%} "
                "of the class. Few waves may come from the mean direction there. Use the sectors' shares.",
            )
        ]


def direction_by_height(series: Series, heights: Classes) -> DirectionByHeight:
    """Every record needs a direction. Eqs. 3.6, 3.7 and 3.10."""
    direction = series.columns["direction"]
    mean, resultant = mean_directions(direction, heights.index, len(heights))
    day = np.append(0, np.cumsum(np.diff(series.time // SECONDS_PER_DAY) > 0))
    met = np.zeros((len(heights), day[-1] + 1), bool)
    met[heights.index, day] = True
    days = met.sum(axis=1)
    concentration = np.where(days >= _FEWEST_DAYS, von_mises_concentration(resultant), np.nan)
    degrees = heights.table(Classes.of_direction(direction, 360))
    misfit = _misfit(degrees, mean, concentration, round(logging_step_deg(direction) or 1))
    return DirectionByHeight(heights, days, mean, resultant, concentration, misfit)


def von_mises_concentration(resultant: Floats) -> Floats:
    """By maximum likelihood, I1(k) / I0(k) = R. NaN where the directions all but coincide."""
    return find_roots(lambda k: i1e(k) / i0e(k) - resultant, 0.0, _LARGEST_CONCENTRATION)


def _von_mises(direction_deg: Floats, mean_deg: Floats, concentration: Floats) -> Floats:
    """For each law (rows), its share at each of these directions, which are evenly spaced round the circle."""
    turn = np.radians(direction_deg - np.nan_to_num(mean_deg)[:, None])
    density = np.exp(concentration[:, None] * (np.cos(turn) - 1))
    return np.asarray(density / density.sum(axis=1, keepdims=True))


def _misfit(degrees: Floats, mean_deg: Floats, concentration: Floats, stair: int) -> Floats:
    """Kuiper's distance, the largest error in the share of any arc, from each class's count at each whole degree."""
    observed = ratio(degrees, degrees.sum(axis=1, keepdims=True))
    error = np.cumsum(observed - _von_mises(np.arange(360, dtype=np.float64), mean_deg, concentration), axis=1)
    # Directions logged by compass point make a staircase. Averaging over one stair keeps that from counting.
    return np.asarray(np.ptp(np.mean([np.roll(error, shift, axis=1) for shift in range(stair)], axis=0), axis=1))
