"""A column's cells as m/s, as degrees coming from, or as metres."""

import re
from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from service.ingest.columns.companions import companions
from service.ingest.columns.producers import Producer
from service.ingest.gauges.units import M_PER_S, METRES, speed_unit, speed_units_in
from service.ingest.headings.heading import Heading, heading
from service.ingest.headings.units import LENGTHS
from service.ingest.ledger import Ledger, listing, quoted
from service.ingest.table import Table, distinct_cells
from service.ingest.values.directions import as_directions
from service.ingest.values.numbers import DECIMALS, impossible_values, is_code, read_numbers
from service.ingest.values.plausibility import misfit
from service.ingest.values.stated_units import unit_of_title
from service.ingest.values.variables import Values
from service.vocabulary.errors import InvalidError

# Over the highest mean wind of any tropical cyclone.
MAX_WIND_M_PER_S = 98.0
# Wide enough for a lake above its datum, and for centimetres that pass for metres, which `quality` then finds.
MAX_LEVEL_M = 5000.0
# A code such as 99 may be a value if it lies no further than this share of the other values' range outside it.
_CODE_MARGIN = 0.1
# Unless it comes this many times as often as any other value.
_CODE_EXCESS = 3
_WIND = Producer("wind", convention="from")


class UnusableError(Exception):
    """Why a column is left out."""


def read_gauge_values(role: str, table: Table, index: int, producer: Producer, ledger: Ledger) -> Values:
    own = table.headings[index]
    suffix = "deg" if role == "wind_direction" else own.unit
    raw, unreadable = read_numbers(table.column(index), ledger.options.missing, suffix)
    raw[np.isinf(raw)] = np.nan
    if role == "wind_direction":
        numbers = _as_directions(raw, own, ledger)
    elif _is_empty(raw):
        numbers = np.full(len(raw), np.nan)
    elif role == "water_level":
        metres = METRES[_level_unit(table, index, producer, ledger)]
        numbers = _converted(raw, metres, -MAX_LEVEL_M, MAX_LEVEL_M)
    else:
        m_per_s = M_PER_S[_wind_unit(table, index, producer, ledger)]
        numbers = _converted(raw, m_per_s, 0 if role == "wind_speed" else -MAX_WIND_M_PER_S, MAX_WIND_M_PER_S)
    impossible = impossible_values(raw, numbers)
    faulty, held = np.count_nonzero(impossible | unreadable), np.count_nonzero(~np.isnan(numbers))
    if faulty > max(int(held), 2):
        raise UnusableError(f"Most of its cells are no possible {role}.")
    if held > 2 and not np.fmax.reduce(np.abs(numbers)) and role not in ("wind_u", "wind_v"):
        raise UnusableError("It is 0 throughout, as a column that was never filled is.")
    return Values(index, numbers, {"unreadable_value": unreadable, "impossible_value": impossible})


def _is_empty(raw: Floats) -> bool:
    """As NDBC's TIDE mostly is."""
    least, most = np.fmin.reduce(raw), np.fmax.reduce(raw)
    return bool(np.isnan(least) or (least == most and is_code(np.array([least]))[0]))


def _as_directions(raw: Floats, own: Heading, ledger: Ledger) -> Floats:
    """`direction_convention` and the producer's speak of the waves. A wind comes from, unless its heading says not."""
    of_wind = replace(ledger, options=ledger.options.model_copy(update={"direction_convention": None}))
    try:
        degrees = as_directions(raw, own, "", _WIND, of_wind)
    except InvalidError as error:
        raise UnusableError(error.detail) from None
    if why := misfit("direction", raw, None, may_be_feet=False) if own.unit != "rad" else None:
        raise UnusableError(why)
    return degrees


def _converted(raw: Floats, factor: float, least: float, most: float) -> Floats:
    numbers = raw.copy() if factor == 1 else np.round(np.clip(raw, -1e9, 1e9) * factor, DECIMALS)
    numbers[(numbers < least) | (numbers > most)] = np.nan
    # No code is nearer to zero than -9.
    suspects = np.flatnonzero(~np.isnan(numbers) & ((raw <= -9) | (raw >= 99)))
    if len(coded := suspects[is_code(raw[suspects])]):
        others = np.delete(raw, coded)[~np.isnan(np.delete(numbers, coded))]
        numbers[np.isin(raw, _missing_codes(raw[coded], others))] = np.nan
    return numbers


def _missing_codes(coded: Floats, others: Floats) -> Floats:
    """99 km/h and -999 mm are values too. A code stands out from the rest, by its size or by how often it comes."""
    codes, counts = np.unique(coded, return_counts=True)
    if not len(others):
        return codes
    margin = _CODE_MARGIN * np.ptp(others)
    is_apart = (codes < others.min() - margin) | (codes > others.max() + margin)
    return np.asarray(codes[is_apart | (counts > _CODE_EXCESS * np.unique(others, return_counts=True)[1].max())])


def _wind_unit(table: Table, index: int, producer: Producer, ledger: Ledger) -> str:
    own = table.headings[index]
    stated = speed_unit(own) or (own.units if re.search(r"[^\W\d_]", own.units) else None)
    if not stated and (cell := _unit_beside(table, index)):
        stated = next(iter(speed_units_in(cell)), cell)
    unit = _settled(stated, ledger.options.wind_unit, own, ledger) or producer.wind_unit
    if not unit:
        of_wind = " ".join(re.findall(r"(?i)\bwind[^\n;]{0,60}", table.title))
        in_title = speed_units_in(of_wind)
        if len(in_title) > 1 or (not in_title and _waves_are_in_feet(table, ledger)):
            raise UnusableError("It states no unit, and the file is not all in metres and seconds. Add wind_unit.")
        unit = in_title[0] if in_title else "m/s"
        ledger.assume("wind_unit", f"{quoted(own.text)} was taken to be in {unit}. Otherwise add wind_unit.")
    if unit not in M_PER_S:
        raise UnusableError(f"Its unit is {quoted(unit)}, and only {', '.join(M_PER_S)} can be read.")
    return unit


def _level_unit(table: Table, index: int, producer: Producer, ledger: Ledger) -> str:
    own = table.headings[index]
    stated = own.unit or (own.units if re.search(r"[^\W\d_]", own.units) else None)
    if not stated and (cell := _unit_beside(table, index)):
        stated = heading("", cell).unit or cell
    unit = _settled(stated, ledger.options.level_unit, own, ledger) or producer.level_unit
    if not unit:
        in_title = unit_of_title(table.title)
        if not in_title and _waves_are_in_feet(table, ledger):
            raise UnusableError("It states no unit, and the waves are not in metres. Add level_unit.")
        unit = in_title or "m"
        ledger.assume("level_unit", f"{quoted(own.text)} was taken to be in {unit}. Otherwise add level_unit.")
    if unit not in METRES:
        raise UnusableError(f"Its unit is {quoted(unit)}, and only {', '.join(METRES)} can be read.")
    return unit


def _settled(stated: str | None, given: str | None, own: Heading, ledger: Ledger) -> str | None:
    """The file's unit comes first, unless it is none that is known."""
    if stated and given and stated != given and stated in (*M_PER_S, *LENGTHS, "Beaufort"):
        ledger.assume("unit_unused", f"{quoted(own.text)} is stated to be in {stated}, so {given} was not applied.")
        return stated
    return given or stated


def _unit_beside(table: Table, index: int) -> str | None:
    """From a column such as `wind_speed_unit`."""
    for each in companions(table.headings, "unit") if table.format != "ndbc" else ():
        if each.subject == index:
            cells = [cell for cell in distinct_cells(table.column(each.index), len(table.lines))[0] if cell]
            if len(cells) > 1:
                raise UnusableError(f"Its unit changes from row to row: {listing(cells, 5)}.")
            return cells[0] if cells else None
    return None


def _waves_are_in_feet(table: Table, ledger: Ledger) -> bool:
    units = {ledger.options.height_unit, unit_of_title(table.title), *(each.unit for each in table.headings)}
    return "ft" in units
