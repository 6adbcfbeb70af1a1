"""Dates and times written as text, as seconds on their own clock. NaN is a stamp that cannot be read."""

import numpy as np
import polars as pl

from engine.arrays import Floats
from engine.constants import SECONDS_PER_DAY
from service.ingest.inputs import DateOrder
from service.ingest.ledger import Ledger
from service.ingest.table import Column, blocks, blockwise, text_blocks
from service.ingest.times.dates import floats, read_dates
from service.ingest.times.layouts import read_usual
from service.ingest.times.zones import ABBREVIATIONS

# Spellings that are rewritten into one that `_STAMP` reads.
_REWRITES = (
    (r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ", ""),
    (r"^(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? (.+)$", "$2 $1"),
    (r"^(\d{4})(\d\d)(\d\d)[t._ -]?", "$1-$2-$3 "),
    (r"^(\d\d?)([a-z]{3})(\d{4}|\d\d)\b:?", "$1 $2 $3 "),
    (r"^(\d{4}-\d\d?-\d\d?)[-_](\d\d)[-_](\d\d)(?:[-_](\d\d))?$", "$1 $2 $3 $4"),
    (r"[년월일年月日]|(\d)(?:st|nd|rd|th)\b", "$1 "),
)
_STAMP = (
    r"^(?P<a>\d{1,4}|\p{L}{3,9})[-/., ]+(?P<b>\d\d?|\p{L}{3,9})[-/., ]+(?P<c>\d{4}|\d\d?)\.?"
    r"(?:[t_, -]+(?P<hour>\d\d?)(?:[:.h ]?(?P<minute>\d\d)(?:[:. ]?(?P<second>\d\d(?:[.,]\d+)?))?)?h?)?"
    r" *(?P<half>[ap]m)? *(?P<zone>[a-z]{1,4})? *"
    r"(?:(?P<sign>[+-])(?P<east_h>\d\d?)(?::?(?P<east_m>[0-5]\d))?)?$"
)
_OFFSETS = {name: round(hours * 3600) for name, hours in ABBREVIATIONS.items()}


@blockwise
def clock_seconds(hour: Floats, minute: Floats, second: Floats) -> Floats:
    """Seconds since midnight. 24:00 ends the day."""
    valid = (hour >= 0) & (hour <= 24) & (minute >= 0) & (minute < 60) & (second >= 0) & (second < 61)
    seconds = np.where(valid, hour, np.nan) * 3600 + np.where(valid, minute, 0) * 60 + second
    return np.where(seconds <= SECONDS_PER_DAY, seconds, np.nan)


def read_stamps(column: Column, rows: int, order: DateOrder | None, ledger: Ledger) -> tuple[Floats, Floats]:
    """Each stamp's clock reading, and its offset from UTC, which is NaN where it has none."""
    clock, offset = np.empty(rows), np.empty(rows)
    for block in blocks(rows):
        characters = column.characters(block)
        if characters is None or (usual := read_usual(characters)) is None:
            break
        clock[block], offset[block] = usual
    else:
        return clock, offset

    # The order of day and month is settled on the whole column, in which each run of one date is read once.
    runs = []
    for block, text in text_blocks(column, rows):
        parts = _parts(text)
        clock[block], offset[block] = _times_of_day(parts)
        numbered = parts.select("a", "b", "c", "text").with_row_index("row", block.start)
        runs.append(numbered.filter(pl.struct("a", "b", "c").rle_id().is_first_distinct()))
    dates = pl.concat(runs)
    lengths = np.diff(dates["row"].to_numpy().astype(int), append=rows)
    clock += np.repeat(read_dates(dates, lengths, order, ledger), lengths)
    return clock, offset


def are_stamps(sample: pl.Series) -> bool:
    """Whether most of the cells that are filled have the form of a date, with or without a time of day."""
    parts = _parts(sample)
    is_date = (parts["a"].str.len_chars() == 4) | (parts["c"].str.len_chars() >= 2)
    return bool(2 * is_date.sum() > (sample != "").sum())


def are_times_of_day(sample: pl.Series) -> bool:
    clock = r"(1899-12-3\d )?\d\d?[:h ]\d\d([: ][\d.]+)? ?([ap]m|z|utc|[+-][\d:]+)?"
    pattern = rf"(?i)^({clock}|\d{{1,4}}|\d{{6}}|\d?\d?[.,]\d+)$"
    return bool(2 * sample.str.contains(pattern).sum() > (sample != "").sum())


def _parts(text: pl.Series) -> pl.DataFrame:
    """The groups of `_STAMP` in each cell, and the cell as `text`."""
    text = text.str.slice(0, 80).str.normalize("NFKC").str.to_lowercase()
    for pattern, replacement in _REWRITES:
        text = text.str.replace_all(pattern, replacement)
    return text.str.strip_chars().str.extract_groups(_STAMP).struct.unnest().with_columns(text=text)


def _times_of_day(parts: pl.DataFrame) -> tuple[Floats, Floats]:
    """Seconds since midnight, and the offset."""
    hour, minute, second, east_h, east_m = (
        np.nan_to_num(floats(parts[name].str.replace(",", ".", literal=True)))
        for name in ("hour", "minute", "second", "east_h", "east_m")
    )
    half = floats(parts["half"].replace_strict({"am": 0, "pm": 12}, default=None))
    hour = np.where(np.isnan(half), hour, np.where(hour <= 12, hour % 12 + half, np.nan))
    clock = clock_seconds(hour, minute, second)

    named = floats(parts["zone"].replace_strict(_OFFSETS, default=None))
    sign = floats(parts["sign"].replace_strict({"+": 1, "-": -1}, default=None))
    offset = np.where(np.isnan(sign), named, sign * (east_h * 3600 + east_m * 60))
    clock[(parts["zone"].is_not_null().to_numpy() & np.isnan(offset)) | (east_h > 14)] = np.nan
    return clock, offset
