"""Cells as numbers, however they are spelt, and the marks that stand for none."""

import numpy as np
import polars as pl

from engine.arrays import Bools, Floats
from service.ingest.headings.heading import Heading
from service.ingest.ledger import quoted
from service.ingest.table import Column, blocks, blockwise
from service.vocabulary.errors import InvalidError

_MISSING_WORDS = ("", "-", "--", "---", ".", "?", "mm", "na", "n/a", "#n/a", "nan", "nd", "null", "none", "missing")
_NINES = [99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 99999, 999999]
_MISSING_CODES = np.sort([*_NINES, *(-code for code in _NINES), -9, -9.9, -9.99, -9.999, -32767, -32768, 32767])
_POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_COMPASS = {point: str(22.5 * index) for index, point in enumerate(_POINTS.split())}
# Converted values are rounded, so that 359.9 turned half round is 179.9 and not 179.89999999999998.
DECIMALS = 10


def read_numbers(column: Column, missing: list[str], unit: str | None = None) -> tuple[Floats, Bools]:
    """The numbers, however they are spelt, and which cells are neither a number nor a mark for none.

    A number may be followed by `unit`. Degrees may also be points of the compass.
    """
    numbers = column.numbers()
    unreadable = np.zeros(len(numbers), bool)
    odd = np.flatnonzero(np.isnan(numbers))
    for rest in (odd[block] for block in blocks(len(odd))):
        text = column.text(rest).str.normalize("NFKC").str.to_lowercase()
        is_missing = text.is_in([*_MISSING_WORDS, *(word.lower() for word in missing)]).to_numpy()
        text = text.str.replace_many([",", "\N{MINUS SIGN}", "°"], [".", "-", ""])
        text = text.str.strip_suffix(unit).str.strip_chars() if unit else text
        spelt = (text.replace(_COMPASS) if unit == "deg" else text).cast(pl.Float64, strict=False).to_numpy()
        numbers[rest] = np.where(is_missing, np.nan, spelt)
        unreadable[rest] = np.isnan(spelt) & ~is_missing
    if missing:
        numbers[np.isin(numbers, pl.Series(missing).cast(pl.Float64, strict=False).to_numpy())] = np.nan
    return numbers, unreadable


@blockwise
def is_code(raw: Floats) -> Bools:
    is_listed = _MISSING_CODES.take(np.searchsorted(_MISSING_CODES, raw), mode="clip") == raw
    # Fill values such as NetCDF's 9.97e36 and GRIB's 9.999e20.
    return np.asarray(is_listed | (np.isfinite(raw) & (np.abs(raw) > 1e19)))


def impossible_values(raw: Floats, numbers: Floats) -> Bools:
    """The rows whose `raw` number gave no value, and is no code either.

    A code counts as one only where it cannot be a value: 99 is a direction, and 99 cm a height.
    """
    refused: Bools = np.isnan(numbers) & ~np.isnan(raw)
    if refused.any() and is_code(first := raw[[refused.argmax()]])[0]:
        refused &= raw != first  # a column mostly has one code, and may have it in every row
    if refused.any():
        refused[refused] = ~is_code(raw[refused])
    return refused


def within(numbers: Floats, most: float) -> Floats:
    return np.where((numbers >= 0) & (numbers <= most), numbers, np.nan)


def check_unit(heading: Heading, *known: str) -> None:
    if heading.unit is not None and heading.unit not in known:
        raise InvalidError(
            "unknown_unit",
            f"The unit of {quoted(heading.text)} is {quoted(heading.unit)}, and only {' or '.join(known)} "
            "can be read there. Correct the heading, or convert the column.",
        )
