"""The cells of a delimited text of any length. A long text stays where it is, and is visited a piece at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from engine.arrays import Bools, Floats, Ints
from service.ingest.files.content import PIECE_BYTES, Content
from service.ingest.formats.text.pieces import Piece, split_piece, whole_rows
from service.ingest.formats.text.spans import Spans
from service.ingest.inputs import ReadLimits
from service.ingest.ledger import check_limit
from service.ingest.table import Bytes, Column, Lines

# The offsets of a piece's cells take several times its own room, so only this many pieces are kept at hand.
_MOST_PIECES_AT_HAND = 6


class _Shelved:
    """A piece without its text, and with its offsets as the steps between them, which mostly fit in a byte."""

    def __init__(self, piece: Piece, text: Content, where: slice) -> None:
        self._text, self._where = text, where
        spans = piece.spans
        self._steps = _narrow(np.diff(spans.ends, prepend=0))
        self._gaps = _narrow(spans.starts - np.append(-1, spans.ends[:-1]))
        self._row_steps, self._counts = _narrow(np.diff(piece.firsts, prepend=0)), _narrow(piece.counts)

    def between(self, first: int, last: int | None) -> Spans:
        ends = np.cumsum(self._steps, dtype=np.int64)
        spans = Spans(self._text[self._where], np.append(-1, ends[:-1]) + self._gaps, ends)
        firsts = np.cumsum(self._row_steps, dtype=np.int64)
        return Piece(spans, firsts, self._counts.astype(np.int64)).between(first, last)


def _narrow(numbers: Ints) -> NDArray[Any]:
    """Numbers from 0 up, in the least room that holds them."""
    most = int(numbers.max())
    narrow = numbers.astype(np.min_scalar_type(most))
    return np.broadcast_to(narrow[0], len(numbers)) if numbers.min() == most else narrow


@dataclass(frozen=True)
class Cells:
    """Row r has `counts[r]` cells, and starts on line `lines[r]`."""

    pieces: list[Piece | _Shelved]
    # The number of each piece's first row, and then the number of rows.
    edges: Ints
    counts: NDArray[np.unsignedinteger]
    lines: Lines
    # Whether the text stops in the last cell, with no line end.
    is_unended: bool

    def between(self, first: int, last: int | None) -> Column:
        """Each row's cells from `first` to `last`, or to its end, as one; empty in a row too short for them."""
        return self.pieces[0].between(first, last) if len(self.pieces) == 1 else _LongColumn(self, first, last)


@dataclass(frozen=True)
class _LongColumn:
    cells: Cells
    first: int
    last: int | None

    def numbers(self) -> Floats:
        edges = self.cells.edges
        numbers = np.empty(edges[-1])
        for piece, start, stop in zip(self.cells.pieces, edges, edges[1:], strict=False):
            numbers[start:stop] = piece.between(self.first, self.last).numbers()
        return numbers

    def text(self, rows: Ints | None = None) -> pl.Series:
        edges = self.cells.edges
        rows = np.arange(edges[-1]) if rows is None else rows
        shares = np.split(rows, np.searchsorted(rows, edges[1:-1]))
        texts = (
            piece.between(self.first, self.last).text(own - start)
            for piece, start, own in zip(self.cells.pieces, edges, shares, strict=False)
            if len(own)
        )
        return pl.concat([pl.Series(dtype=pl.String), *texts], rechunk=True)

    def characters(self, rows: slice) -> Bytes | None:
        edges, shares = self.cells.edges, []
        for piece, start, stop in zip(self.cells.pieces, edges, edges[1:], strict=False):
            if start < rows.stop and rows.start < stop:
                own = slice(max(rows.start - start, 0), rows.stop - start)
                if (share := piece.between(self.first, self.last).characters(own)) is None:
                    return None
                shares.append(share)
        return np.concatenate(shares) if len({share.shape[1] for share in shares}) == 1 else None


def split_cells(
    text: Content,
    start: int,
    separator: str | None,
    limits: ReadLimits,
    are_rows: Callable[[Piece, Ints], Bools],
) -> Cells:
    """The rows from byte `start`, which follows a line end. No separator means any run of white space.

    `are_rows` is given each piece with the numbers of its lines, and tells its data from comments and the like.
    """
    pieces: list[Piece | _Shelved] = []
    counts, lines = [np.empty(0, np.uint8)], [np.empty(0, np.int32)]
    first_line = text[:start].count(b"\n") + 1
    lines_seen = cells_seen = 0
    is_unended = False
    for offset, content in whole_rows(text, start):
        piece, own_lines, line_count = split_piece(content, separator)
        is_filled = piece.counts > 0
        piece, own_lines = piece.take(is_filled), own_lines[is_filled] + first_line + lines_seen
        lines_seen, cells_seen = lines_seen + line_count, cells_seen + len(piece.spans.ends)
        check_limit(lines_seen, limits.records, "lines")
        check_limit(cells_seen, limits.cells, "cells")
        is_row = are_rows(piece, own_lines)
        if is_row.any():
            piece = piece.take(is_row)
            is_unended = offset + piece.spans.ends[piece.firsts[-1] + piece.counts[-1] - 1] == len(text)
            is_long = len(text) - start > _MOST_PIECES_AT_HAND * PIECE_BYTES
            pieces.append(_Shelved(piece, text, slice(offset, offset + len(content))) if is_long else piece)
            counts.append(_narrow(piece.counts))
            lines.append(own_lines[is_row].astype(np.int32))
    edges = np.cumsum([len(each) for each in counts])
    return Cells(pieces, edges, np.concatenate(counts), np.concatenate(lines), bool(is_unended))
