"""The row of headings in a text file or a sheet, among titles, comments and units."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import takewhile

from engine.series import VARIABLES
from service.ingest.columns.advice import is_named
from service.ingest.headings.heading import Heading, heading
from service.ingest.inputs import TIME_PARTS
from service.ingest.ledger import Ledger, quoted
from service.vocabulary.errors import InvalidError

# How far down a file the headings are looked for.
MAX_TITLE_ROWS = 1000
_MOST_FALSE_STARTS = 10

_NUMERIC = re.compile(r"[-+]?[.,]?\d[\d.,:/+ TZeE-]*|\d\d?[-/ ][A-Za-z]{3}[-/ ]\d.*")
_GROUP = re.compile(r"(?i)\b(wind[ _-]?(sea|waves?)|(primary |secondary )?swell ?\d?|wind|current|^sea$)\b")

_CLOCK = {"time", "date", *TIME_PARTS}

Row = list[str]


@dataclass(frozen=True)
class Header:
    """Rows are counted from 0. `way` is which of the ways to split a row gave the headings."""

    row: int
    way: int
    first_data_row: int
    headings: list[Heading]
    # False where the file has none, and the caller gives its columns by number.
    has_headings: bool = True
    # Whether it took reading the headings by their words to know them.
    is_by_words: bool = False


def recognition(cells: Row, ledger: Ledger, *, by_words: bool = False) -> tuple[int, int]:
    """How much like headings a row is: how many of time and waves it has, and how many known names."""
    named = {role: text for role, text in ledger.options.named_columns().items() if text}
    headings = [heading(cell) for cell in cells if cell and not _NUMERIC.fullmatch(cell)]
    roles = {each.meaning.role for each in headings if each.meaning and (by_words or not each.meaning.is_by_words)}
    roles |= {role for role, text in named.items() if any(is_named(each, text) for each in headings)}
    return bool(roles & _CLOCK) + bool(roles & {*VARIABLES}), len(roles)


def is_data(cells: Row) -> bool:
    filled = [cell for cell in cells if cell]
    numeric = sum(bool(_NUMERIC.fullmatch(cell)) for cell in filled)
    return numeric >= 2 or (numeric == 1 and bool(re.search(r"\d[-/:]\d+[-/:]\d", filled[0])))


def find_header(rows: int, ways_to_split: Callable[[int], Sequence[Row]], ledger: Ledger) -> Header:
    """The most recognisable row above the data, or, if none is, the one just above.

    Known names are looked for first, since the words of a title can pass for headings too.
    """
    best, first_data = _search(rows, ways_to_split, ledger, by_words=False)
    by_words = best is None or best[0][0] < 2
    if by_words:
        best, first_data = _search(rows, ways_to_split, ledger, by_words=True)
    numbered = {role for role, text in ledger.options.named_columns().items() if text.isdigit()}
    # With the time given by its number too, a title that happens to hold a known name is still a title.
    if first_data is not None and "hs" in numbered and (best is None or best[0][0] <= bool(numbered & _CLOCK)):
        start = _first_of_a_kind(range(first_data, rows), ways_to_split)
        way, cells = _split_data(ways_to_split(start))
        above = ways_to_split(best[1])[way] if best else []
        is_title = len(above) < len(cells) or 2 * sum(map(bool, above)) <= len(cells)
        if is_title or any(_NUMERIC.fullmatch(cell) for cell in above):
            numbers = [heading(f"column {number}") for number in range(1, len(cells) + 1)]
            return Header(start, way, start, numbers, has_headings=False)
    if best is None or (first_data is None and best[0][0] < 2):
        later = range(first_data + 1, rows)[:2] if first_data is not None else ()
        has_table = any(is_data(cells) for row in later for cells in ways_to_split(row))
        raise _no_header(_split_data(ways_to_split(first_data))[1] if first_data is not None and has_table else None)
    _, row, way = best
    if first_data is not None:
        way = _way_of_both(ways_to_split(row), ways_to_split(first_data), way)
    names = ways_to_split(row)[way]
    while not names[-1]:
        names = names[:-1]
    below = (ways_to_split(each)[way] for each in range(row + 1, min(rows, row + 5)))
    preamble = list(takewhile(_holds_no_values, below))
    units = _units(preamble, len(names), by_spaces=way == len(ways_to_split(row)) - 1 > 0)
    groups = _groups(ways_to_split(row - 1)[way] if row else [], len(names))
    return Header(row, way, row + 1 + len(preamble), list(map(heading, names, units, groups)), is_by_words=by_words)


def _search(
    rows: int, ways_to_split: Callable[[int], Sequence[Row]], ledger: Ledger, *, by_words: bool
) -> tuple[tuple[tuple[int, ...], int, int] | None, int | None]:
    """The best row of headings as (score, row, way), and the first row of data below it."""
    best: tuple[tuple[int, ...], int, int] | None = None
    first_data: int | None = None
    data_rows = 0
    for row in range(min(rows, MAX_TITLE_ROWS)):
        ways = ways_to_split(row)
        if best and best[0][0] == 2 and is_data(ways[best[2]]):
            first_data = row
            break
        scores = [
            (*recognition(cells, ledger, by_words=by_words), len(cells)) if _could_head(cells) else () for cells in ways
        ]
        if max(scores, default=())[:1] < (2,) and any(is_data(cells) for cells in ways):
            first_data = row if first_data is None else first_data
            data_rows += 1
            if data_rows > 50:
                break
        elif any(scores):
            # The last way, by spaces, must do better than the separators, since headings hold spaces too.
            way = max(range(len(ways)), key=lambda i: (scores[i][:1], i < len(ways) - 1, scores[i], -i))
            if best is None or scores[way][:2] >= best[0][:2]:
                best, first_data, data_rows = (scores[way], row, way), None, 0
    return best, first_data


def _way_of_both(headings: Sequence[Row], data: Sequence[Row], way: int) -> int:
    """Spaces may cut a known name out of an unknown heading. A separator that fits the data too comes first."""
    fitting = [each for each, cells in enumerate(headings) if 1 < len(cells) == len(data[each]) and is_data(data[each])]
    return fitting[0] if fitting and way == len(headings) - 1 and way not in fitting else way


def _first_of_a_kind(rows: range, ways_to_split: Callable[[int], Sequence[Row]]) -> int:
    """The first row that opens with a number, or is split as later ones are. A title can pass for data too."""
    data = [row for row in rows[:_MOST_FALSE_STARTS] if any(map(is_data, ways_to_split(row)))]
    is_title = {row for row in data if not _NUMERIC.fullmatch(_split_data(ways_to_split(row))[1][0])}
    ways = [_split_data(ways_to_split(row))[0] for row in data]
    return next((row for row, way in zip(data, ways, strict=True) if way == ways[-1] or row not in is_title), rows[0])


def _split_data(ways: Sequence[Row]) -> tuple[int, Row]:
    """The way to split a row of data. Commas come after the other separators, since they may be decimal ones."""
    way = next((way for way, cells in enumerate(ways) if len(cells) > 1 and is_data(cells)), len(ways) - 1)
    return way, ways[way]


def another_table(line: int) -> InvalidError:
    return InvalidError(
        "several_tables",
        f"Line {line} starts another table, with other headings or units. Upload each on its own.",
    )


def _could_head(cells: Row) -> bool:
    return len(cells) > 1 and any(cells)


def _has_unit(cells: Row) -> bool:
    return any(heading("", cell).unit for cell in cells if len(cell) < 30)


def _holds_no_values(cells: Row) -> bool:
    # Among units, 1 is the unit of a pure number.
    values = [cell for cell in cells if re.match(r"[-+]?\d[\d.,]*$|\d+[-/:.]\w+[-/:.]", cell)]
    return not is_data([cell for cell in cells if cell != "1"]) and (
        not values or ({*values} == {"1"} and _has_unit(cells))
    )


def _units(rows: list[Row], count: int, *, by_spaces: bool) -> Row:
    """What the rows between the headings and the data say of each column."""
    units = [""] * count
    for cells in rows:
        if by_spaces:
            # Spaces keep no empty cell, and it is the time, on the left, that has no unit or has several.
            is_units = len(cells) == count or sum(_has_unit([cell]) for cell in cells) >= len(cells) / 2
            cells = ([""] * count + cells)[-count:]
        else:
            is_units = len(cells) >= count or (len(cells) > 1 and _has_unit(cells))
        if is_units:
            units = [f"{unit} {cell}" for unit, cell in zip(units, cells + [""] * count, strict=False)]
    return units


def _groups(cells: Row, count: int) -> Iterable[str]:
    """A merged cell is saved as its text and then empty cells, so a group runs on to the next."""
    is_group_row = len(cells) >= count and any(cells[1:]) and not any(cells[count:])
    group = ""
    for cell in cells[:count] if is_group_row else [""] * count:
        if cell:
            group = match[0] if len(cell) < 30 and (match := _GROUP.search(cell)) else ""
        yield group


def _no_header(data: Row | None) -> InvalidError:
    if data is None:
        return InvalidError(
            "no_table",
            "It holds no table. Upload a row of headings, such as time,hs, with a row to each record.",
        )
    return InvalidError(
        "no_header",
        f"Its data start, at {quoted(' '.join(data))}, with no headings above. "
        "Add a first line such as time,hs,tp. Or give the columns parameter twice, with the numbers of the time "
        "and of Hs, counted from 1: time:1 and hs:2 for the first two.",
    )
