"""Short unsigned decimals, read from a text a place at a time for all rows at once."""

import numpy as np

from engine.arrays import Floats, Ints
from service.ingest.table import Bytes

# A short decimal's digits and its power of ten are both exact, so their quotient is correctly rounded.
LONGEST = 7
_POWERS_OF_TEN = np.array([float(10**power) for power in range(LONGEST + 1)])
_POINT, _ZERO = b".0"


def short_decimals(data: Bytes, starts: Ints, ends: Ints) -> Floats:
    """The number between each pair of offsets; NaN for anything else."""
    widths = (ends - starts).astype(np.uint8)
    numbers = _with_equal_decimals(data, ends, widths)
    return _with_any_decimals(data, starts, widths) if numbers is None else numbers


def _with_equal_decimals(data: Bytes, ends: Ints, widths: Bytes) -> Floats | None:
    """As a program writes them, which takes half the time. None unless every cell has the decimals of the first."""
    narrowest, widest = int(widths.min()), int(widths.max())
    point = data[ends[0] - widths[0] : ends[0]].tobytes()[::-1].find(_POINT)  # counted from the end, as places are
    if narrowest <= max(point, 0) + (point == 0) or ends[0] < widest:
        return None
    digits, origins = np.zeros(len(widths), np.int32), ends - widest
    for place in reversed(range(widest)):
        character = data[widest - 1 - place :].take(origins)
        if place == point:
            if (character != _POINT).any():
                return None
            continue
        character -= _ZERO
        if place >= narrowest:
            character *= (widths > place).view(np.uint8)
        if character.max() > 9:
            return None
        digits *= 10
        digits += character
    return digits / float(10 ** max(point, 0))


def _with_any_decimals(data: Bytes, starts: Ints, widths: Bytes) -> Floats:
    digits, decimals = np.zeros(len(widths), np.int32), np.zeros(len(widths), np.uint8)
    points, others = np.zeros(len(widths), np.uint8), np.zeros(len(widths), bool)
    for place in range(int(widths.max())):
        inside = widths > place
        character = data[place:].take(starts, mode="clip")
        digit = character - np.uint8(_ZERO)
        is_digit, is_point = inside & (digit < 10), inside & (character == _POINT)
        digits *= is_digit * np.uint8(9) + np.uint8(1)
        digits += digit * is_digit
        decimals += is_digit & (points > 0)
        points += is_point
        others |= inside ^ (is_digit | is_point)
    return np.where(others | (points > 1) | (widths == points), np.nan, digits / _POWERS_OF_TEN.take(decimals))
