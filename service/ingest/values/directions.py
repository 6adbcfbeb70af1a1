"""A column of directions, as degrees clockwise from north, coming from."""

import re

import numpy as np

from engine.arrays import Floats
from service.ingest.columns.producers import Producer
from service.ingest.headings.heading import Heading
from service.ingest.ledger import Ledger, quoted
from service.ingest.table import blockwise
from service.ingest.values.numbers import DECIMALS, check_unit, is_code
from service.vocabulary.errors import InvalidError

_GOING_TO = re.compile(r"(?i)going.to|\btowards?\b|wave_to_direction|direction of (travel|propagation)")


def as_directions(raw: Floats, heading: Heading, title: str, producer: Producer, ledger: Ledger) -> Floats:
    _check_title(title, heading, producer, ledger)
    check_unit(heading, "deg", "rad")
    if {"cartesian", "anticlockwise", "counterclockwise"} & {*heading.remark_words}:
        raise InvalidError(
            "unknown_unit",
            f"{quoted(heading.text)} is not measured clockwise from north. Convert it.",
        )
    if {"magnetic", "mag"} & {*heading.remark_words}:
        ledger.assume("magnetic_north", f"{quoted(heading.text)} was not corrected from magnetic to true north.")
    degrees: Floats = np.clip(raw, -1e9, 1e9)
    if heading.unit == "rad":
        degrees *= 180 / np.pi
        degrees.round(DECIMALS, out=degrees)
    negative = (degrees < 0) & (degrees >= -180)
    # One negative number is a code, but several, with none past 180, are the western half of the circle.
    is_signed = negative.any() and np.count_nonzero(~is_code(np.unique(raw[negative]))) > 1
    if is_signed and not ((degrees > 180) & (degrees <= 360)).any():
        ledger.assume("signed_directions", f"{quoted(heading.text)} was taken to run from -180 to 180 degrees.")
        western = negative & (raw != -99.9)
        degrees[western] = np.round(degrees[western] + 360, DECIMALS)
    degrees[(degrees < 0) | (degrees > 360)] = np.nan
    if not np.isnan(degrees).all() and _goes_to(heading, producer, ledger):
        ledger.assume("direction_turned", f"{quoted(heading.text)} is going-to, and was turned by 180 degrees.")
        degrees = turned(degrees)
    degrees[degrees == 360] = 0
    return degrees


@blockwise
def turned(degrees: Floats) -> Floats:
    return np.round((degrees + 180) % 360, DECIMALS)


def _check_title(title: str, heading: Heading, producer: Producer, ledger: Ledger) -> None:
    """A title may be speaking of any column, so it settles nothing, but it forbids assuming the opposite."""
    is_settled = heading.convention or ledger.options.direction_convention or producer.convention
    if not is_settled and (hint := _GOING_TO.search(title)):
        raise InvalidError(
            "unknown_convention",
            f"{quoted(heading.text)} does not say which way it points, and the title has {quoted(hint[0])}. "
            "Add direction_convention=from or direction_convention=to",
        )


def _goes_to(heading: Heading, producer: Producer, ledger: Ledger) -> bool:
    given = ledger.options.direction_convention
    if given and heading.convention and given != heading.convention:
        raise InvalidError(
            "conflicting_convention",
            f"direction_convention is '{given}', but {quoted(heading.text)} is stated to be "
            f"'{heading.convention}'. Leave direction_convention out, or correct the file.",
        )
    convention = heading.convention or given or producer.convention
    if convention is None:
        ledger.assume(
            "direction_from",
            "Directions were taken as coming from, clockwise from true north. Otherwise add direction_convention=to",
        )
    return convention == "to"
