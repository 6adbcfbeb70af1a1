"""What `storm-statistics` finds, and its table."""

from engine.storms.shapes import SHAPES
from service.analyses.storm_statistics.counts import StormCounts
from service.analyses.storm_statistics.spells import Spell, SpellStatistics
from service.results.declaration import Findings
from service.results.tables import Table


class StormStatistics(Findings):
    counts: StormCounts | None
    """Of the strong storms. Null, with a warning, if the record holds too few years or storms."""
    threshold_m: float
    """The level that parts `storms` from `windows`."""
    storms: SpellStatistics
    windows: SpellStatistics
    spells: list[Spell]
    """One page of the whole storms and windows, earliest first."""
    next_cursor: str | None


def tabulate(found: StormStatistics) -> Table:
    names = [f"next_{shape}_share" for shape in SHAPES]
    return Table.from_records(
        {"kind": kind} | row.model_dump() | dict(zip(names, row.next_shares, strict=True))
        for kind, spells in (("storm", found.storms), ("window", found.windows))
        for row in spells.classes
    )
