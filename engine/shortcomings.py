"""What a record's periods and directions lack: values in the seas that matter, or fineness."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Bools, Floats
from engine.directions import Sectors, difference_deg
from engine.errors import Caveat
from engine.series import Series

NEARLY_ALL = 0.95
_HIGH_PERCENTILE = 99
# High seas are few, so a somewhat larger loss among them can be chance.
_MOST_HIGH_SEAS = 0.8
_NEAR_TOP = 0.9
_TOP_STORMS = 3

_LOGGING_STEPS_DEG = (45, 30, 22.5, 20, 15, 11.25, 10, 5.625, 5)
_ROUNDING_DEG = 0.51  # north-north-east is often logged as 22 or 23
_SAMPLE = 2000
_FEWEST_DIRECTIONS, _FEWEST_DISTINCT = 50, 3
_MOST_SECTOR_ERROR = 0.1


def missing_caveats(series: Series, name: str, code: str) -> Iterator[Caveat]:
    """Warn that a result rests only on the records that hold this variable, which is often lost in storms."""
    held = ~np.isnan(series.column(name))
    if held.all():
        return
    found = [f"Only {held.sum()} of {len(held)} records hold {name}."] if held.mean() < NEARLY_ALL else []
    high = series.hs >= series.hs_percentile(_HIGH_PERCENTILE)
    top_lost = held.any() and series.hs[held].max() < _NEAR_TOP * series.hs.max()
    if top_lost or held[high].mean() < _MOST_HIGH_SEAS * held.mean():
        highest = series.hs[~held].max()
        found.append(f"High seas often lack {name}, and are short here. The highest Hs without it is {highest:g} m.")
    if found:
        yield Caveat(code, " ".join(found))


def undirected_caveats(peaks_m: Floats, known: Bools) -> Iterator[Caveat]:
    """Warn of storms that have no direction. One of the highest can decide its sector's return values."""
    if known.mean() < NEARLY_ALL or not known[np.argsort(-peaks_m)[:_TOP_STORMS]].all():
        yield Caveat(
            "missing_directions",
            f"{(~known).sum()} of {len(known)} storms have no direction; the highest peaks at "
            f"{peaks_m[~known].max():g} m. They are taken to be like the rest, so their own sectors may come out low.",
        )


def sampling_caveats(series: Series, name: str) -> list[Caveat]:
    """Of the records that hold this variable, if they are enough to have a step."""
    holding = series.holding(name)
    return (holding if len(holding) > 1 else series).sampling.caveats()


def logging_step_deg(direction_deg: Floats) -> float | None:
    """The step of directions that were logged by compass point or the like; None if they are finer."""
    lacking = np.isnan(direction_deg)
    known = direction_deg[~lacking] if lacking.any() else direction_deg
    sample = known[:: len(known) // _SAMPLE + 1]
    if len(sample) < _FEWEST_DIRECTIONS or len(np.unique(sample)) < _FEWEST_DISTINCT:
        return None
    for step in _LOGGING_STEPS_DEG:
        if np.mean(np.abs(sample - step * np.round(sample / step)) < _ROUNDING_DEG) >= NEARLY_ALL:
            return step
    return None


def sector_caveats(series: Series, sectors: Sectors | None) -> Iterator[Caveat]:
    """A logged direction stands for a whole step, so a sector's true edges lie halfway between logged values."""
    if sectors is None or (step := logging_step_deg(series.column("direction"))) is None:
        return
    edges = sectors.centres_deg + np.outer([-1, 1], sectors.half_widths_deg)
    moved = np.abs(difference_deg(step * (np.ceil(np.round(edges / step, 9)) - 0.5), edges))
    if ((moved.sum(axis=0) > _MOST_SECTOR_ERROR * 2 * sectors.half_widths_deg) & (sectors.half_widths_deg < 180)).any():
        yield Caveat(
            "coarse_directions",
            f"Directions are logged in steps of {step:g} degrees, so the edge of a sector is really up to "
            f"{moved.max():.3g} degrees from where it is stated, and its share is wrong. Use {360 / step:g} sectors, "
            "or any whose edges lie halfway between logged directions.",
        )
