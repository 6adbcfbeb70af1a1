"""Cells as pairs of offsets into a text, which become strings or numbers only when they are asked for."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.lib.stride_tricks import sliding_window_view

from engine.arrays import Floats, Ints
from service.ingest.formats.text.decimals import LONGEST, short_decimals
from service.ingest.table import Bytes, SeriesColumn, blocks

_PADDING = ' \t\n"'
_FEW_ROWS = 500


@dataclass(frozen=True)
class Spans:
    """Pieces of one text."""

    content: bytes
    starts: Ints
    ends: Ints

    def text(self, rows: Ints | None = None) -> pl.Series:
        starts, ends = (self.starts, self.ends) if rows is None else (self.starts[rows], self.ends[rows])
        if len(starts) <= _FEW_ROWS:
            few = [self.content[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]
            return pl.Series(few, dtype=pl.Binary).cast(pl.String).str.strip_chars(_PADDING)
        # Only the stretch that is needed is copied, and each piece points into that one copy.
        low = starts.min()
        stretch = pl.Series([self.content[low : ends.max()]])
        pieces = pl.lit(stretch).first().bin.slice(pl.Series(starts - low), pl.Series(ends - starts))
        return pl.select(pieces.cast(pl.String)).to_series().str.strip_chars(_PADDING)

    def characters(self, rows: slice) -> Bytes | None:
        starts, widths = self.starts[rows], self.ends[rows] - self.starts[rows]
        if 0 < widths.min() == widths.max():
            cells = sliding_window_view(np.frombuffer(self.content, np.uint8), widths[0])[starts]
            if not np.isin(cells[:, [0, -1]], list(_PADDING.encode())).any():
                return cells
        return SeriesColumn(self.text(np.arange(*rows.indices(len(self.starts))))).characters(slice(None))

    def numbers(self) -> Floats:
        if (self.ends - self.starts).max(initial=0) > LONGEST:
            return self.text().cast(pl.Float64, strict=False).to_numpy(writable=True)
        data, numbers = np.frombuffer(self.content, np.uint8), np.empty(len(self.ends))
        for rows in blocks(len(numbers)):  # which fit the processor's cache
            numbers[rows] = short_decimals(data, self.starts[rows], self.ends[rows])
        return numbers
