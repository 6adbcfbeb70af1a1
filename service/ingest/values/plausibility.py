"""A name is a claim, and the values must bear it out: each column is held against what it is taken for."""

from functools import reduce

import numpy as np

from engine.arrays import Floats
from engine.constants import GRAVITY_M_PER_S2
from service.ingest.headings.units import METRES_PER_UNIT
from service.ingest.table import blocks
from service.ingest.values.numbers import is_code

# Judged on the median of so many rows, so that no storm and no spike decides.
_SAMPLE = 200
# A single wave breaks at 1/7. Whole seas stay under about 1/14 on the zero-crossing period.
_BREAKING_STEEPNESS = 1 / 7
_STEEPEST_USUAL_SEA = 0.09
_USUAL_PERIOD_S = (0.3, 30.0)
# The median of each height over Hs.
_RATIOS = {"hmax": (1.0, 3.5), "h13": (0.6, 1.4), "hs": (0.0, 1.2)}
# Tp is 1.2 to 1.4 times Tm02 in a sea of one peak, and more with a swell.
_LEAST_PEAK_TO_MEAN = 0.8
# Fewer equal values than this may be chance.
_FEWEST_CONSTANT = 3
_FEWEST_FOR_RADIANS = 6
# Negative heights to each positive one.
_MOST_NEGATIVE = 0.25


def misfit(variable: str, values: Floats, hs: Floats | None, may_be_feet: bool) -> str | None:
    """Why the values are not those of `variable`, if they are not. `hs` is that of the same part of the sea."""
    if variable.startswith("direction"):
        return _misfit_direction(values)
    if variable.startswith("h"):
        return None if hs is None else _misfit_height(variable, values, hs)
    [periods] = _sample(values)
    if len(periods) and not _USUAL_PERIOD_S[0] <= (usual_s := _median(periods)) <= _USUAL_PERIOD_S[1]:
        return f"Its usual value, {usual_s:.3g}, is no wave period in seconds."
    steepness = 0 if hs is None else usual_steepness(hs, values)
    if steepness > _BREAKING_STEEPNESS and not (may_be_feet and suggests_feet(steepness)):
        return f"As a period it gives a usual steepness of {steepness:.2g}, and waves break at 1/7."
    return None


def misfit_peak_period(tp: Floats, tm: Floats) -> str | None:
    peak, mean = _sample(tp, tm)
    if len(peak) >= _FEWEST_CONSTANT and (ratio := _median(peak / mean)) < _LEAST_PEAK_TO_MEAN:
        return f"It is usually {ratio:.2g} times the mean period, and a peak period is the longer: they may be swapped."
    return None


def usual_steepness(hs: Floats, period: Floats) -> float:
    """The median of Hs over the deep-water wavelength, 2 pi Hs / (g T^2)."""
    heights, periods = _sample(hs, period)
    return _median(2 * np.pi * heights / (GRAVITY_M_PER_S2 * np.maximum(periods, 1e-9) ** 2)) if len(heights) else 0.0


def suggests_feet(steepness: float) -> bool:
    """Too steep for a sea, but not if the heights are in feet."""
    return steepness * METRES_PER_UNIT["ft"] < _STEEPEST_USUAL_SEA < steepness


def constant_value(values: Floats) -> float | None:
    """The one value of a column that never changes."""
    least, most = np.fmin.reduce(values), np.fmax.reduce(values)
    return float(least) if least == most and np.count_nonzero(values == least) >= _FEWEST_CONSTANT else None


def swings_about_zero(numbers: Floats) -> bool:
    """Whether they are a level or a heave, and no height. One or two negative numbers, however often, are codes."""
    negative = numbers[numbers < 0]
    negative = negative[~is_code(negative)]
    return len(np.unique(negative)) > 2 and len(negative) > _MOST_NEGATIVE * int(np.count_nonzero(numbers > 0))


def _misfit_height(variable: str, values: Floats, hs: Floats) -> str | None:
    heights, totals = _sample(values, hs)
    ratios = heights[totals > 0] / np.maximum(totals[totals > 0], 1e-9)
    least, most = _RATIOS[variable.partition("_")[0]]
    if len(ratios) and not least <= (ratio := _median(ratios)) <= most:
        return (
            f"It is usually {ratio:.2g} times Hs, not {least:g} to {most:g}: one of the two has another name or unit."
        )
    return None


def _misfit_direction(degrees: Floats) -> str | None:
    if constant_value(degrees) == 0:
        return "It is 0 throughout, as a column that was never filled is."
    [known] = _sample(degrees)
    if len(known) >= _FEWEST_FOR_RADIANS and np.fmax.reduce(degrees) <= 2 * np.pi and np.mean(known % 1 > 0) > 0.5:
        return "It never passes 2 pi, so it may be in radians. If so, put (rad) in its heading."
    return None


def _sample(*columns: Floats) -> list[Floats]:
    """Rows spread over those in which every column has a value."""
    is_filled = ~reduce(np.logical_or, map(np.isnan, columns))
    step = max(1, int(np.count_nonzero(is_filled)) // _SAMPLE)
    rows = np.concatenate([np.flatnonzero(is_filled[block])[::step] + block.start for block in blocks(len(is_filled))])
    return [column[rows] for column in columns]


def _median(values: Floats) -> float:
    """The upper one of an even number, which takes a tenth of the time of `np.median`."""
    return float(np.sort(values)[len(values) // 2])
