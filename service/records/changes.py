"""What uploads and exclusions share. Each that changes anything makes one revision, in the caller's transaction."""

from engine.series import Series
from models import chunk_format
from models.chunk_format import Encoded
from service.fields import Output


class Change(Output):
    station: str
    revision: int | None
    """The newest revision, which is the new one if one was made."""
    created: bool
    """Whether a revision was made."""
    count: int
    """The number of records that the station holds after the change, or would hold after a dry run."""


def yearly_chunks(series: Series) -> dict[int, Encoded | None]:
    return {year: chunk_format.encode(part.time, part.columns) for year, part in series.by_year().items()}
