"""One piece of a delimited text, cut into rows and cells with array operations."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Bools, Ints
from service.ingest.files.content import PIECE_BYTES, Content
from service.ingest.formats.text.spans import Spans
from service.ingest.ledger import check_limit
from service.ingest.table import Bytes

_NEWLINE, _SPACE, _QUOTE = b'\n "'
_LONGEST_LINE = 2**23
# A quote that stays open for longer is a stray one.
_MOST_LINES_IN_A_CELL = 100


@dataclass(frozen=True)
class Piece:
    """Row r has `counts[r]` cells, from number `firsts[r]` of `spans` on."""

    spans: Spans
    firsts: Ints
    counts: Ints

    @cached_property
    def _fewest(self) -> int:
        return int(self.counts.min()) if len(self.counts) else 0

    @cached_property
    def _is_regular(self) -> bool:
        """Whether the rows are equally long, and hold every cell, so that a column lies at even steps."""
        return len(self.spans.ends) == self._fewest * len(self.counts)

    def take(self, rows: Bools) -> "Piece":
        return self if rows.all() else Piece(self.spans, self.firsts[rows], self.counts[rows])

    def between(self, first: int, last: int | None) -> Spans:
        """Each row's cells from `first` to `last`, or to its end, as one; empty in a row too short for them."""
        content, starts, ends = self.spans.content, self.spans.starts, self.spans.ends
        if last is not None and last < self._fewest:
            if self._is_regular:
                return Spans(content, starts[first :: self._fewest].copy(), ends[last :: self._fewest].copy())
            return Spans(content, starts[self.firsts + first], ends[self.firsts + last])
        final = self.firsts + (self.counts - 1 if last is None else np.minimum(last, self.counts - 1))
        opening = starts[np.minimum(self.firsts + first, final)]
        return Spans(content, np.where(self.counts > first, opening, ends[final]), ends[final])


def whole_rows(text: Content, start: int) -> Iterator[tuple[int, bytes]]:
    """The text from `start` on, in pieces that end with a row, each with its offset."""
    while start < len(text):
        piece = text[start : start + PIECE_BYTES]
        while start + len(piece) < len(text) and b"\n" not in piece:
            check_limit(len(piece), _LONGEST_LINE, "bytes in one line")
            piece = text[start : start + 2 * len(piece)]
        if start + len(piece) < len(text):
            piece = piece[: _last_row_end(piece)]
        yield start, piece
        start += len(piece)


def _last_row_end(piece: bytes) -> int:
    """The offset after the last line end that is not between quotes."""
    last = end = piece.rfind(b"\n") + 1
    quotes = piece.count(b'"', 0, end) if b'"' in piece else 0
    for _ in range(_MOST_LINES_IN_A_CELL):
        if quotes % 2 == 0:
            return end or last
        end, later = piece.rfind(b"\n", 0, end - 1) + 1, end
        quotes -= piece.count(b'"', end, later)
    return last


def split_piece(content: bytes, separator: str | None) -> tuple[Piece, Ints, int]:
    """The rows, the line on which each starts, counted from 0, and the number of lines.

    No separator means any run of white space, and a blank line is then a row of no cells.
    """
    content = content if content.endswith(b"\n") else content + b"\n"
    data = np.frombuffer(content, np.uint8)
    is_line_end = data == _NEWLINE
    row_ends = line_ends = np.flatnonzero(is_line_end)
    if separator is None:
        is_filled = np.zeros(len(data) + 1, bool)
        np.greater(data, _SPACE, out=is_filled[1:])
        edges = np.flatnonzero(is_filled[1:] != is_filled[:-1])
        starts, ends = edges[0::2], edges[1::2]
    else:
        ends = np.flatnonzero(is_line_end | (data == ord(separator)))
    if b'"' in content:
        quotes = _paired_quotes(data, line_ends, separator)
        row_ends = row_ends[np.searchsorted(quotes, row_ends) % 2 == 0]
        ends = ends[np.searchsorted(quotes, ends) % 2 == 0]
        if separator is None:
            starts = starts[np.searchsorted(quotes, starts) % 2 == 0]
    if separator is not None:
        starts = np.append(0, ends + 1)[:-1]
    stops = _cells_so_far(ends, row_ends)
    counts = np.diff(stops, prepend=0)
    line_of_end = np.arange(len(row_ends)) if row_ends is line_ends else np.searchsorted(line_ends, row_ends)
    lines = np.append(0, line_of_end + 1)[:-1]
    return Piece(Spans(content, starts, ends), stops - counts, counts), lines, len(line_ends)


def _cells_so_far(ends: Ints, row_ends: Ints) -> Ints:
    """How many cells have ended by the end of each row. That all rows are equally long is quicker to prove."""
    width, left_over = divmod(len(ends), len(row_ends))
    if width and not left_over:
        lasts, next_firsts = ends[width - 1 :: width], ends[width::width]
        if (lasts <= row_ends).all() and (row_ends[:-1] < next_firsts).all():
            return np.arange(width, len(ends) + 1, width)
    return np.searchsorted(ends, row_ends, side="right")


def _paired_quotes(data: Bytes, line_ends: Ints, separator: str | None) -> Ints:
    """The quotes that open and close cells. A stray one must not swallow the lines after it."""
    quotes = np.flatnonzero(data == _QUOTE)
    edges = list(f'\n\t "{separator or ""}'.encode())
    # Before the first byte comes the last, which is a line end.
    opens, closes = np.isin(data[quotes - 1], edges), np.isin(data[quotes + 1], edges)
    if len(quotes) % 2 == 0 and opens[0::2].all() and closes[1::2].all():
        return quotes
    line = np.searchsorted(line_ends, quotes)
    return np.compress(np.bincount(line)[line] % 2 == 0, quotes)
