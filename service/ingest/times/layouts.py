"""Stamps that all keep one usual layout. They are read place by place, many times faster and to the same result."""

import numpy as np

from engine.arrays import Floats
from engine.calendar import MONTH_NAMES
from service.ingest.table import Bytes
from service.ingest.times.dates import calendar_seconds

# Y, M, D, h, m and s each stand for a digit, and b for a letter of the month's name.
_LAYOUTS = (
    "YYYY-MM-DDThh:mm:ssZ",
    "YYYY-MM-DDThh:mm:ss",
    "YYYY-MM-DDThh:mmZ",
    "YYYY-MM-DDThh:mm",
    "YYYY-MM-DD hh:mm:ss",
    "YYYY-MM-DD hh:mm:ss+00:00",
    "YYYY-MM-DD hh:mm",
    "DD-bbb-YYYY hh:mm",
)
_RANGES = dict.fromkeys("YMDhms", b"09") | {"b": b"Az"}
_LOWER_CASE = 0x20


def read_usual(characters: Bytes) -> tuple[Floats, float] | None:
    """From a row of bytes for each stamp, their clock readings and their offset. None unless every one is sound."""
    places = np.ascontiguousarray(characters.T)
    lowest, highest = places.min(axis=1).tolist(), places.max(axis=1).tolist()
    layout = next((each for each in _LAYOUTS if _fits(each, lowest, highest)), None)
    if layout is None:
        return None

    def field(letter: str) -> Bytes:
        return places[[place for place, each in enumerate(layout) if each == letter]]

    year, day, hour, minute, second = (_number(field(letter)) for letter in "YDhms")
    month = _month(field("b")) if "b" in layout else _number(field("M"))
    clock = calendar_seconds(year, month, day) + 3600 * hour + 60 * minute + second
    if np.isnan(clock).any() or hour.max() > 23 or max(minute.max(), second.max()) > 59:
        return None
    return clock, 0.0 if layout.endswith(("Z", "+00:00")) else np.nan


def _fits(layout: str, lowest: list[int], highest: list[int]) -> bool:
    """Whether the bytes at each place, which lie between these, are what the layout has there."""
    allowed = [_RANGES.get(letter, 2 * letter.encode()) for letter in layout]
    return len(layout) == len(lowest) and all(
        least <= low and high <= most for (least, most), low, high in zip(allowed, lowest, highest, strict=True)
    )


def _number(digits: Bytes) -> Floats:
    """From a row for each place. With no place it is 0."""
    number = np.zeros(digits.shape[1], np.int16)
    for place in digits:
        number = 10 * number + (place - ord("0"))
    return number.astype(float)


def _month(letters: Bytes) -> Floats:
    """NaN for a name that is not English."""
    month, lower = np.full(letters.shape[1], np.nan), letters | _LOWER_CASE
    for number, name in enumerate(MONTH_NAMES, 1):
        month[(lower == np.frombuffer(name.lower().encode(), np.uint8)[:, None]).all(axis=0)] = number
    return month
