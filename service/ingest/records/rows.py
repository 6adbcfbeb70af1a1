"""From a table to sea states, with every row that gives none accounted for."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Floats, Ints
from service.ingest.columns.choice import Roles, choose_hs, choose_places
from service.ingest.columns.claims import claims_of
from service.ingest.columns.clock import choose_clock, other_time
from service.ingest.columns.producers import Producer, producer_of
from service.ingest.gauges.columns import Gauged, read_gauged
from service.ingest.ledger import Ledger, quoted
from service.ingest.records.stations import other_points, other_stations
from service.ingest.report import Reason
from service.ingest.table import Lines, Table, blocks
from service.ingest.times.clock import read_times
from service.ingest.values.bands import exported_bands
from service.ingest.values.flags import flag_columns, read_flags
from service.ingest.values.lesser import LesserColumns
from service.ingest.values.variables import Values, read_values
from service.vocabulary.errors import InvalidError


@dataclass(frozen=True)
class Records:
    """One file's usable rows, in the file's order. Times may still repeat."""

    time: Ints
    columns: dict[str, Floats]
    lines: Lines
    station: str | None
    # By variable and reason, the rows that lost a value.
    lost: dict[tuple[str, Reason], Bools]


class _Sieve:
    """The rows still in play. Each that leaves is counted once, under the first reason to meet it."""

    def __init__(self, table: Table, ledger: Ledger) -> None:
        self.table, self.ledger = table, ledger
        self.kept = np.ones(len(table.lines), bool)

    def drop(self, reason: Reason, rows: Bools) -> None:
        if rows.any():
            self.ledger.drop_rows(reason, self.table.lines[rows & self.kept])
            self.kept &= ~rows

    def drop_unless_most(self, reason: Reason, rows: Bools, shown: Iterable[int], problem: Callable[[], str]) -> None:
        """A fault in most rows is a fault in our reading, and the rows that pass it are not to be trusted."""
        faulty = np.flatnonzero(rows & self.kept)
        if 2 * len(faulty) > np.count_nonzero(self.kept):
            cells = [self.table.column(index).text(faulty[:1])[0] for index in shown]
            example = f", which has {quoted(' '.join(cells))}" if cells else ""
            raise InvalidError(
                reason,
                f"{len(faulty)} of {np.count_nonzero(self.kept)} rows cannot be read, the first on line "
                f"{self.table.lines[faulty[0]]}{example}. {problem()}",
            )
        self.drop(reason, rows)


def read_records(table: Table, ledger: Ledger) -> Records:
    producer = producer_of(table)
    claims = claims_of(table, producer, ledger)
    hs_claim = choose_hs(table, claims, ledger)
    if not len(table.lines):
        raise InvalidError("no_records", "It has headings but no rows of data. Export it again with its data.")
    clock, places = choose_clock(table, claims, ledger), choose_places(claims)
    ledger.format, ledger.rows = table.format, len(table.lines)

    sieve = _Sieve(table, ledger)
    last_row = table.lines == table.lines[-1]
    flag = {"flag": claims["flag"][0].index} if "flag" in claims else {}
    station_column = {role: index for role, index in places.items() if role == "station"}
    essential = clock | {"hs": hs_claim.index} | station_column | flag
    _drop_malformed(sieve, last_row & (table.cut_column in essential.values()))
    time = _read_times(sieve, clock, producer)

    station, elsewhere = other_stations(table, places, sieve.kept, ledger)
    hs = read_values("hs", table, hs_claim.index, producer, ledger)
    values = LesserColumns(table, hs_claim, hs, producer, ledger).read(claims)
    is_wet = sieve.kept & ~elsewhere & ~np.isnan(hs.numbers)
    sieve.drop("other_station", elsewhere | other_points(table, places, time, is_wet, ledger))

    used = clock | {name: each.index for name, each in values.items()} | station_column
    flags = flag_columns(table, used | flag, ledger)
    if any(each.index in flag.values() and each.variable == "hs" for each in flags):
        used |= flag
    flagged = read_flags(table, flags, hs.numbers, producer, ledger)
    sieve.drop("flagged", flagged["hs"])
    _drop_without_hs(sieve, hs)

    bands = table.bands or exported_bands(table, ledger)
    ledger.consulted |= {each.index for each in flags}
    gauged = read_gauged(table, used, producer, ledger)
    _account_for_columns(table, used, gauged, ledger)
    cut = _cut_short(table, used, ledger)
    kept = sieve.kept
    columns: dict[str, Floats] = {}
    lost: dict[tuple[str, Reason], Bools] = {}
    for name, each in values.items():
        faults = dict(each.faults)
        if name in cut:
            faults["truncated"] = _blanked(each.numbers, last_row)
        if name in flagged:
            faults["flagged"] = _blanked(each.numbers, flagged[name])
        lost |= {(name, reason): rows[kept] for reason, rows in faults.items() if rows.any()}
        columns[name] = _closed_up(each.numbers, kept)
    columns |= {name: _closed_up(numbers, kept) for name, numbers in gauged.columns.items()}
    lost |= {cause: rows[kept] for cause, rows in gauged.lost.items() if rows.any()}
    columns |= {name: density[kept] for name, density in bands.items()}
    lines = table.lines if kept.all() else table.lines[kept]
    return Records(_as_whole(_closed_up(time, kept)), columns, lines, station, lost)


def _blanked(numbers: Floats, rows: Bools) -> Bools:
    """Take the values out of these rows, and give those that had one."""
    had_value: Bools = rows & ~np.isnan(numbers)
    numbers[had_value] = np.nan
    return had_value


def _as_whole(values: Floats) -> Ints:
    """The values as integers, in the room that they had."""
    whole = values.view(np.int64)
    for block in blocks(len(values)):
        whole[block] = values[block].astype(np.int64)
    return whole


def _closed_up(values: Floats, kept: Bools) -> Floats:
    """`values[kept]` in the room that `values` had, so that a long file's columns are not all held twice."""
    count = np.count_nonzero(kept)
    if count < len(values):
        values[:count] = values[kept]
    return values[:count]


def _read_times(sieve: _Sieve, clock: Roles, producer: Producer) -> Floats:
    time, skipped = read_times(sieve.table, clock, producer, sieve.ledger)
    sieve.drop("nonexistent_time", skipped)
    sieve.drop_unless_most(
        "unreadable_time",
        np.isnan(time),
        clock.values(),
        lambda: (
            "That is not a time in a known form. Write times like 2001-02-03T04:05:06Z."
            + other_time(sieve.table, clock)
        ),
    )
    return time


def _account_for_columns(table: Table, used: Roles, gauged: Gauged, ledger: Ledger) -> None:
    ledger.columns = {role: table.headings[index].text for role, index in used.items()} | gauged.headings
    ledger.gauges = gauged.gauges
    read = {*used.values(), *ledger.consulted}
    others = [each.text for index, each in enumerate(table.headings) if index not in read and each.text]
    unused = [text for text in (*others, *table.unread) if text not in gauged.headings.values()]
    ledger.unused_columns = unused[: ledger.limits.columns]


def _cut_short(table: Table, used: Roles, ledger: Ledger) -> list[str]:
    """The roles whose last cell cannot be trusted."""
    cut = [role for role, index in used.items() if index == table.cut_column]
    if cut:
        ledger.assume(
            "cut_short",
            f"The file stops without a line end, on a value shorter than those above, so the last {cut[0]} "
            "was taken to be cut short. If it is whole, end the file with a line end.",
        )
    return cut


def _drop_malformed(sieve: _Sieve, cut_row: Bools) -> None:
    faults = sieve.table.faults
    sieve.drop("truncated", cut_row)
    if "wrong_field_count" in faults:
        sieve.drop_unless_most(
            "wrong_field_count",
            faults["wrong_field_count"],
            [],
            lambda: (
                f"They do not have one field to each of the {len(sieve.table.headings)} headings. Check the "
                "separator; numbers with a decimal comma need quotes, or semicolons between the fields."
            ),
        )


def _drop_without_hs(sieve: _Sieve, hs: Values) -> None:
    unreadable, impossible = hs.faults["unreadable_value"], hs.faults["impossible_value"]
    sieve.drop("missing_value", np.isnan(hs.numbers) & ~unreadable & ~impossible)
    sieve.drop_unless_most(
        "unreadable_value",
        unreadable,
        [hs.index],
        lambda: "Hs must be a bare number, with any unit in the heading. If that marks a gap, give it as missing.",
    )
    sieve.drop_unless_most(
        "impossible_value",
        impossible,
        [hs.index],
        lambda: (
            "That is no possible Hs. Add height_unit if it is not in metres, or give it as missing if it is a code."
        ),
    )
