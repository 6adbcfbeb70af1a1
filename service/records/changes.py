"""What the changes of a record share. Each that changes anything makes one revision, in the caller's transaction."""

from typing import Self

from engine.series import Series
from models import chunk_format
from models.chunk_format import Encoded
from service.ingest import ReadReport
from service.vocabulary.fields import Output, Timestamp


class Change(Output):
    station: str
    revision: int | None
    """The newest revision, which is the new one if one was made."""
    created: bool
    """Whether a revision was made."""
    count: int
    """The number of records that the station holds after the change, or would hold after a dry run."""


class UploadReport(ReadReport, Output):
    """Accounts for every row: `rows` = `stored` + `already_stored` + `conflicts_kept` + `dropped`."""

    stored: int
    """Rows that changed the record: `added` + `filled` + `replaced`."""
    added: int
    """Rows at a new time."""
    filled: int
    """Rows that supplied a value missing from a stored record."""
    replaced: int
    """Rows that replaced a stored value."""
    already_stored: int
    """Rows that held nothing new."""
    conflicts_kept: int
    """Rows that differ from a stored value, which was kept."""
    start: Timestamp
    """The first time read."""
    end: Timestamp
    """The last time read."""
    max_hs_m: float
    """The largest Hs read, as a check on the units and the missing codes."""

    @classmethod
    def of_whole(cls, series: Series, *, is_new: bool) -> Self:
        """For a revision that no file made, since clients that list revisions know only two kinds of report."""
        new = len(series) if is_new else 0
        return cls.from_arrays(
            rows=len(series),
            dropped=0,
            sources=[],
            stored=new,
            added=new,
            filled=0,
            replaced=0,
            already_stored=len(series) - new,
            conflicts_kept=0,
            start=series.time[0],
            end=series.time[-1],
            max_hs_m=series.hs.max(),
        )


def yearly_chunks(series: Series) -> dict[int, Encoded | None]:
    return {year: chunk_format.encode(part.time, part.columns) for year, part in series.by_year().items()}
