"""Tables in text: fields between commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import islice

import numpy as np
import polars as pl

from engine.arrays import Bools, Ints
from engine.series import VARIABLES
from service.ingest.columns.producers import NDBC, producer_of
from service.ingest.files.content import PIECE_BYTES, Content
from service.ingest.formats.header import MAX_TITLE_ROWS, Header, Row, another_table, find_header, recognition
from service.ingest.formats.text.cells import Cells, split_cells
from service.ingest.formats.text.pieces import Piece, whole_rows
from service.ingest.formats.text.ragged import ragged_rows
from service.ingest.formats.titles import title_of
from service.ingest.headings.heading import heading
from service.ingest.ledger import Ledger, check_limit, cut_file
from service.ingest.table import Column, Table, blocks, some_cells
from service.ingest.times.stamps import are_stamps, are_times_of_day

# None is any run of white space.
_SEPARATORS = ("\t", ";", ",", "|", None)
_HEAD_BYTES, _FOOTER_BYTES = 2**18, 2**11
_MOST_SPACES_IN_A_TIME = 5
_COMMENT = "#%!"
_NOT_A_ROW = r'^([\s,;|"=-]*$|[#%!]|```|\*END)'
_SHEET_ERROR = r"^#[A-Z/0]+[!?A][,;\t]"


def read_delimited(text: Content, ledger: Ledger) -> Table:
    head = _head(text[:_HEAD_BYTES])

    @cache
    def ways_to_split(row: int) -> list[Row]:
        ways = [_split(head[row].decode(errors="replace"), separator) for separator in _SEPARATORS]
        check_limit(max(map(len, ways[:-1])), ledger.limits.columns, "columns")
        return [cells[: ledger.limits.columns] for cells in ways]

    header = find_header(len(head), ways_to_split, ledger)
    separator = _SEPARATORS[header.way]
    start = sum(len(row) + 1 for row in head[: header.first_data_row])
    repeated = _later_headers(text, start, head, header, ledger)

    def are_rows(piece: Piece, lines: Ints) -> Bools:
        return _is_row(piece) & ~np.isin(lines, repeated) if repeated else _is_row(piece)

    cells = split_cells(text, start, separator, ledger.limits, are_rows)

    width = len(header.headings)
    spread = _time_spread(cells, header) if separator is None else (width, 0)

    def column(index: int) -> Column:
        at, extra = spread
        return cells.between(index + extra * (index > at), index + extra * (index >= at))

    facts = title_of([ways_to_split(row)[header.way] for row in range(header.row)]) if separator else ""
    below = [row for row in head[header.row + 1 : header.first_data_row] if separator and separator.encode() not in row]
    footer = re.findall(rb"\n(#[^\n]*)", text[max(start, len(text) - _FOOTER_BYTES) :])
    title = facts + "\n" + b"\n".join([*head[: header.row], *below, *footer]).decode(errors="replace")
    table = Table(
        "csv" if separator else "text", header.headings, column, cells.lines, title, has_headings=header.has_headings
    )
    if producer_of(table) is NDBC:
        table = replace(table, format="ndbc")
    misfit = _misfits(cells, width + spread[1], separator, table)
    ragged = np.zeros(len(misfit), bool)
    if table.format != "ndbc" and misfit.any():
        ragged = ragged_rows(cells, misfit, header.headings, spread[1], separator)
        misfit &= ~ragged
    if ragged.any():
        ledger.assume(
            "ragged_rows",
            f"{np.count_nonzero(ragged)} rows, the first on line {cells.lines[ragged][0]}, have more or fewer fields "
            "than the rest. Their leading values are like those of the other rows, and were read.",
        )
    cut_column = None
    if cells.is_unended:
        is_usual_length = ragged.any() and (cells.counts[:-1] == cells.counts[-1]).any() and not misfit[-1]
        if cells.counts[-1] < max(cells.counts[-2:-1], default=width) and not is_usual_length:
            raise cut_file(cells.lines[-1])
        last = int(cells.counts[-1]) - 1 - spread[1]
        if 0 <= last < width and text[-1:] != b'"' and _looks_cut(column(last), len(misfit)):
            cut_column = last
        else:
            ledger.assume("no_line_end", "The file stops without a line end. Its last value was taken to be whole.")
    return replace(table, faults={"wrong_field_count": misfit}, cut_column=cut_column, ragged=ragged)


def _head(text: bytes) -> list[bytes]:
    """The first rows. A quoted heading with a line break in it makes one row of two lines."""
    lines = text.split(b"\n", MAX_TITLE_ROWS)[:MAX_TITLE_ROWS]
    if b'"' not in text:
        return lines
    rows: list[bytes] = []
    for line in lines:
        if rows and b'"' in line and rows[-1].count(b'"') % 2 and re.search(rb'(^|[,;\t])"[^"]*$', rows[-1]):
            rows[-1] += b"\n" + line
        else:
            rows.append(line)
    return rows


def _split(line: str, separator: str | None) -> Row:
    """A row above the data. A separator between brackets is part of a heading, as in `Dir (deg, true)`."""
    line = line.replace("\n", " ").strip(" ").lstrip(_COMMENT)[: csv.field_size_limit()]
    if separator is None:
        # Bracketed words are a unit of the heading before them, unless the whole row is of units.
        pattern = r'"[^"]*"|\S+' if line.lstrip().startswith(("[", "(")) else r'"[^"]*"|\S+(?: ?[(\[][^()\[\]]*[)\]])*'
        words = [cell.strip('"') for cell in re.findall(pattern, re.sub(r"\[\s+\]", "[]", line))]
        # Headings of several words are set apart by wider gaps.
        phrases = re.split(r"\s{2,}", line.strip())
        return phrases if 1 < len(phrases) < len(words) and _variables(phrases) > _variables(words) else words
    if separator not in line and '"' not in line:
        return [line.strip()] if line else []
    cells: Row = []
    for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), []):
        if cells and re.search(r"[(\[][^)\]]*$", cells[-1][-100:]) and re.match(r"[^(\[]*[)\]]", cell):
            cells[-1] += f"{separator} {cell.strip()}"
        else:
            cells.append(cell.strip())
    return cells


def _variables(cells: Row) -> int:
    names = (cell for cell in cells[:50] if any(map(str.isalpha, cell)))
    return sum(meaning.role in VARIABLES for cell in names if (meaning := heading(cell).meaning))


def _is_row(piece: Piece) -> Bools:
    """False for comments, rules and rows with nothing in them."""
    first = np.frombuffer(piece.spans.content, np.uint8)[piece.spans.starts[piece.firsts]]
    is_row = (first >= ord("0")) & (first <= ord("9"))
    if len(doubtful := np.flatnonzero(~is_row)):
        whole = piece.between(0, None).text(doubtful)
        is_row[doubtful] = (~whole.str.contains(_NOT_A_ROW) | whole.str.contains(_SHEET_ERROR)).to_numpy()
    return is_row


def _later_headers(text: Content, start: int, head: list[bytes], header: Header, ledger: Ledger) -> list[int]:
    """The lines at which joined files repeat their headings. Other headings there are refused."""
    block = b"\n".join(head[header.row : header.first_data_row]).rstrip()
    names = [each.name.split()[0] for each in header.headings if each.name and each.meaning]
    probe = max(names, key=len, default="").encode()
    lines: list[int] = []
    for offset, line, row in islice(_lines_with(probe, text, start), ledger.limits.archive_files if probe else 0):
        names_there = _split(row[:_HEAD_BYTES].decode(errors="replace"), _SEPARATORS[header.way])
        if text[offset : offset + len(block)] == block:
            lines += range(line, line + block.count(b"\n") + 1)
        elif recognition(names_there[: ledger.limits.columns], ledger, by_words=header.is_by_words)[0] == 2:
            raise another_table(line)
    return lines


def _lines_with(probe: bytes, text: Content, start: int) -> Iterator[tuple[int, int, bytes]]:
    """The offset, the number and the text of each line from `start` on that holds `probe`."""
    counted, line = 0, 1
    for offset, piece in whole_rows(text, start):
        end = 0 if probe[:1] in piece else len(piece)  # one byte is looked for ten times as fast as several
        while (at := piece.find(probe, end)) >= 0:
            begin, end = piece.rfind(b"\n", 0, at) + 1, piece.find(b"\n", at) % (len(piece) + 1)
            for skipped in range(counted, offset + begin, PIECE_BYTES):
                line += text[skipped : min(skipped + PIECE_BYTES, offset + begin)].count(b"\n")
            counted = offset + begin
            yield counted, line, piece[begin:end]


def _time_spread(cells: Cells, header: Header) -> tuple[int, int]:
    """Between spaces, a time such as `2020-06-18 00:00` has extra fields: its column, and how many."""
    width = len(header.headings)
    roles = [each.meaning.role if each.meaning else None for each in header.headings]
    times = [index for wanted in ("time", "date") for index, role in enumerate(roles) if role == wanted]
    extra = int(np.median(cells.counts)) - width if times and len(cells.counts) else 0
    if extra <= 0:
        is_ragged = len(times) == 1 and len(cells.counts) and cells.counts.min() < cells.counts.max()
        has_clock = is_ragged and _sample(cells, times[0], 1).str.contains(r"^\S+ +\d\d?:\d\d").all()
        return (times[0], 1) if has_clock else (width, 0)
    if extra > _MOST_SPACES_IN_A_TIME or 10 * np.count_nonzero(cells.counts == width + extra) < 9 * len(cells.counts):
        extra = min(extra, _MOST_SPACES_IN_A_TIME)
        # The rows differ in length, so only the form of the time shows where it ends.
        while extra and not _is_time(_sample(cells, times[0], extra)):
            extra -= 1
    return (times[0], extra) if extra else (width, 0)


def _sample(cells: Cells, first: int, extra: int) -> pl.Series:
    return some_cells(cells.between(first, first + extra), len(cells.counts))


def _is_time(sample: pl.Series) -> bool:
    """A decimal at its end is the next column's, though `2020-06-18 1.25` has the form of a stamp."""
    return not sample.str.contains(r" \d+[.,]\d+$").any() and (are_stamps(sample) or are_times_of_day(sample))


def _misfits(cells: Cells, width: int, separator: str | None, table: Table) -> Bools:
    """Rows whose cells cannot be matched to the headings with any certainty."""
    if separator is None:
        misfit: Bools = cells.counts != width
        if table.format == "ndbc" and table.headings[-1].key == "tide":
            # NDBC added TIDE, its last column, during the year 2000. One short row alone has lost a field.
            short = np.pad(cells.counts == width - 1, 1, constant_values=len(misfit) == 1)
            misfit &= ~(short[1:-1] & (short[:-2] | short[2:]))
        return misfit
    misfit = cells.counts > width
    long = np.flatnonzero(misfit)
    for rows in (long[block] for block in blocks(len(long))):
        misfit[rows] = cells.between(width, None).text(rows).str.contains(r'[^\s,;|"]').to_numpy()
    # A row that is shorter than the rest has lost a cell, and nothing says which.
    usual = min(width, np.median(cells.counts)) if len(misfit) else width
    return misfit | (cells.counts < usual)


def _looks_cut(column: Column, rows: int) -> bool:
    """Whether the last cell is shorter than every one above. Files that are whole often lack the last line end."""
    *above, last = column.text(np.arange(max(0, rows - 200), rows)).str.replace(",", ".").to_list()
    if not last:
        return bool(above) and all(above)
    if not re.fullmatch(r"[-+]?[\d.]+", last):
        return len(last) < min(map(len, above), default=0)
    numbers = [cell for cell in above if re.fullmatch(r"[-+]?[\d.]+([eE][-+]?\d+)?", cell)]
    if any("." in cell for cell in numbers):
        return len(last.partition(".")[2]) < min(len(cell.partition(".")[2]) for cell in numbers)
    return "." not in last and len(last) < min(map(len, numbers), default=0)
