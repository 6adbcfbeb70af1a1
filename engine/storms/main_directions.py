"""The directions that the strong storms come from (Laface 2015, section 5.4)."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.directions import difference_deg, mean_directions
from engine.storms.catalogue import Assignment, Storms

WIDTHS_DEG = (10, 20, 30)
_STRONG_IN_THRESHOLDS = 2
_FEWEST_STRONG = 20
_LEAST_SHARE = 0.1
_APART_DEG = 45
_MOST_COMPARED = 2000


@dataclass(frozen=True)
class MainDirection:
    direction_deg: float
    max_hs_m: float
    shares: Floats  # of the strong storms, within each of WIDTHS_DEG


def main_directions(storms: Storms, assignment: Assignment) -> tuple[list[MainDirection], Floats]:
    """The main directions, busiest first, and the peaks of the strong storms.

    Strong storms peak at twice the threshold or more; if those are few, they are the 20 highest. A direction is
    the mean of the fullest 60-degree arc not yet taken, if that holds a tenth of them or the very highest.
    """
    direction = storms.direction_deg(assignment)
    order = np.argsort(-storms.peak_hs_m, kind="stable")
    order = order[~np.isnan(direction[order])]
    count = max(int((storms.peak_hs_m[order] >= _STRONG_IN_THRESHOLDS * storms.threshold_m).sum()), _FEWEST_STRONG)
    strong = order[: min(count, _MOST_COMPARED)]
    peaks, direction = storms.peak_hs_m[strong], direction[strong]
    close = np.abs(difference_deg(direction, direction[:, None])) <= WIDTHS_DEG[-1]
    left, found = np.ones(len(peaks), bool), []
    while left.any():
        arc = close[np.where(left, (close & left).sum(axis=1), -1).argmax()] & left
        centre = float(mean_directions(direction[arc], np.zeros(arc.sum(), np.int64), 1)[0][0])
        away = np.abs(difference_deg(direction, centre))
        if arc.mean() >= _LEAST_SHARE or arc[0]:
            found.append(MainDirection(centre, float(peaks[arc].max()), (away <= np.c_[list(WIDTHS_DEG)]).mean(axis=1)))
        left &= ~arc & (away > _APART_DEG)
    return found, peaks
