"""A column's cells as metres, seconds or degrees coming from."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Floats
from service.ingest.columns.producers import Producer
from service.ingest.ledger import Ledger
from service.ingest.report import Reason
from service.ingest.table import Table
from service.ingest.values.directions import as_directions
from service.ingest.values.heights import as_heights
from service.ingest.values.numbers import check_unit, impossible_values, read_numbers, within
from service.ingest.values.stated_units import with_stated_unit
from service.vocabulary.errors import InvalidError

# The period of NDBC's lowest band, 0.02 Hz.
MAX_PERIOD_S = 50.0


@dataclass(frozen=True)
class Values:
    """Those of column `index`. `numbers` is NaN where a cell is missing, and also wherever one of `faults` holds."""

    index: int
    numbers: Floats
    faults: dict[Reason, Bools]


def read_values(variable: str, table: Table, index: int, producer: Producer, ledger: Ledger) -> Values:
    heading, column = table.headings[index], table.column(index)
    is_direction = variable.startswith("direction")
    usual = "deg" if is_direction else "s" if variable.startswith("t") else ledger.options.height_unit or "m"
    raw, unreadable = read_numbers(column, ledger.options.missing, heading.unit or usual)
    heading, raw = with_stated_unit(variable, table, index, raw, ledger)
    if is_direction:
        numbers = as_directions(raw, heading, table.title, producer, ledger)
    elif variable.startswith("h"):
        numbers = as_heights(raw, variable, heading, table.title, ledger)
    else:
        check_unit(heading, "s")
        if not raw.any() and variable not in ledger.options.named_columns():
            raise InvalidError("missing_value", "It is 0 throughout, which is no period.")
        raw[raw == 0] = np.nan
        numbers = within(raw, MAX_PERIOD_S)
    impossible = impossible_values(raw, numbers)
    numbers += 0.0  # so that no zero is negative
    return Values(index, numbers, {"unreadable_value": _shrunk(unreadable), "impossible_value": _shrunk(impossible)})


def _shrunk(faults: Bools) -> Bools:
    """Most columns have none, which then take no room."""
    return faults if faults.any() else np.broadcast_to(False, len(faults))
