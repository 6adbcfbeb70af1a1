"""What every format is read into: headings, and columns of cells not yet given a meaning."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, Protocol, TypeAlias, TypeVar

import numpy as np
import polars as pl
from numpy.typing import NDArray

from engine.arrays import Bools, Floats, Ints
from service.ingest.headings.heading import Heading
from service.ingest.report import Reason

BLOCK_ROWS = 2**14
_MOST_GLANCED_AT = 50
Bytes: TypeAlias = NDArray[np.uint8]
# For each row, an index into a short list.
Codes: TypeAlias = NDArray[np.int32]
# For each row, its number in the file.
Lines: TypeAlias = NDArray[np.int32]
Scalar = TypeVar("Scalar", bound=np.generic)


class Column(Protocol):
    def numbers(self) -> Floats:
        """The cells that are plainly numbers, and NaN for the rest."""

    def text(self, rows: Ints | None = None) -> pl.Series:
        """The cells as trimmed text, empty where there is none. `rows` must rise."""

    def characters(self, rows: slice) -> Bytes | None:
        """The trimmed cells as a row of bytes each, if they are equally long and not empty. It may decline."""


@dataclass(frozen=True)
class SeriesColumn:
    """A column that its format has already cut into numbers or strings."""

    cells: pl.Series

    @classmethod
    def of(cls, values: Floats) -> "SeriesColumn":
        return cls(pl.Series(values, nan_to_null=True))

    def numbers(self) -> Floats:
        return self.cells.cast(pl.Float64, strict=False).to_numpy(writable=True)

    def text(self, rows: Ints | None = None) -> pl.Series:
        cells = self.cells if rows is None else self.cells.gather(rows)
        text = cells.cast(pl.String).str.strip_chars().fill_null("")
        return text.str.strip_suffix(".0") if cells.dtype.is_float() else text

    def characters(self, rows: slice) -> Bytes | None:
        text = SeriesColumn(self.cells[rows]).text()
        lengths = text.str.len_bytes().to_numpy()
        if not 0 < lengths.min() == lengths.max():
            return None
        return np.frombuffer(text.str.join().item().encode(), np.uint8).reshape(len(text), -1)


@dataclass(frozen=True)
class Table:
    format: str
    headings: list[Heading]
    # Cut out on demand, since most of a file's columns are not about waves.
    column: Callable[[int], Column]
    # Each row's number in the file, counted from 1.
    lines: Lines
    # Whatever the file says of itself above the headings.
    title: str = ""
    # Rows that the format's reader already knows to be unusable.
    faults: dict[Reason, Bools] = field(default_factory=dict)
    # The column, if any, whose last cell the end of the file may have cut short.
    cut_column: int | None = None
    # Each row's spectrum, as the columns of a series.
    bands: dict[str, Floats] = field(default_factory=dict)
    # The names of what else the file holds, which its reader left where it was.
    unread: list[str] = field(default_factory=list)
    # False where the headings are only the columns' numbers.
    has_headings: bool = True
    # What it says of its own making, apart from its title, in which zones and units are looked for.
    description: str = ""
    # Rows with more or fewer fields than the rest, whose cells are known to be in place only as far as the waves.
    ragged: Bools | None = None
    # Wind and water level for the same rows, where the reader keeps them apart from the waves.
    gauged: "Table | None" = None


def as_meant(stored: Any) -> Floats:
    """A float32 as the shortest decimal that gives it: 1.24, not 1.2400000095367432."""
    if stored.dtype != np.float32:
        return np.asarray(stored, float)
    return pl.Series(stored.ravel()).cast(pl.String).cast(pl.Float64).to_numpy().reshape(stored.shape)


def numbered(count: int) -> Lines:
    return np.arange(1, count + 1, dtype=np.int32)


def some_cells(column: Column, rows: int) -> pl.Series:
    """Spread evenly down the column, to tell what kind it is."""
    return column.text(np.arange(0, rows, max(1, rows // 200)))


def first_texts(table: Table) -> dict[int, str]:
    """The first cell of each column of no known meaning, by which one of units or of zones may be told."""
    if table.format == "ndbc":
        return {}
    unknown = (index for index, each in enumerate(table.headings[:_MOST_GLANCED_AT]) if not each.meaning)
    return {index: table.column(index).text(np.zeros(1, np.int64))[0] for index in unknown}


def distinct_cells(column: Column, rows: int) -> tuple[list[str], Codes]:
    """The different cells of a column in the order in which they come, and which of them each row has."""
    numbers: dict[str, int] = {}
    codes = np.empty(rows, np.int32)
    for block, text in text_blocks(column, rows):
        seen = text.unique(maintain_order=True)
        own = [numbers.setdefault(cell, len(numbers)) for cell in seen]
        codes[block] = text.replace_strict(seen, own, return_dtype=pl.Int32).to_numpy()
    return list(numbers), codes


def text_blocks(column: Column, rows: int) -> Iterator[tuple[slice, pl.Series]]:
    """A column's text a block of rows at a time, since all of it takes many times the room of its numbers."""
    for block in blocks(rows):
        yield block, column.text(np.arange(block.start, block.stop))


def blocks(rows: int) -> Iterator[slice]:
    return (slice(first, min(rows, first + BLOCK_ROWS)) for first in range(0, rows, BLOCK_ROWS))


def blockwise(function: Callable[..., NDArray[Scalar]]) -> Callable[..., NDArray[Scalar]]:
    """A function of whole columns, row by row, worked out in blocks so that its intermediate values stay small."""

    @wraps(function)
    def in_blocks(*columns: Floats) -> NDArray[Scalar]:
        rows = len(columns[0])
        if rows <= BLOCK_ROWS:
            return function(*columns)
        result = np.empty(rows, function(*(column[:1] for column in columns)).dtype)
        for block in blocks(rows):
            result[block] = function(*(column[block] for column in columns))
        return result

    return in_blocks
