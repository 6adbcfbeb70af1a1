"""Taking a time range out of a record."""

from collections.abc import Iterator

import numpy as np
from sqlalchemy.orm import Session

from engine.series import Series
from models import revisions
from service.parameters.base import parameter
from service.parameters.selection import TimeRange
from service.records.changes import Change, yearly_chunks
from service.records.lookup import find_revision, find_station, load_series
from service.vocabulary.fields import Instant, Notice, Output, Sentence, Timestamp, seconds


class ExclusionParameters(TimeRange):
    start: Instant = parameter(..., "The first time to exclude.", example="2010-02-26T05:00:00Z")
    end: Instant = parameter(..., "The first time to keep again.", example="2010-02-26T06:00:00Z")
    reason: Sentence = parameter(..., "Why, for whoever reads the revisions.", example="Mooring failure")


class ExclusionReport(Output):
    start: Timestamp
    end: Timestamp
    reason: str
    excluded: int
    """The number of records taken out."""


class Exclusion(Change):
    report: ExclusionReport


def exclude(session: Session, station_id: str, span: ExclusionParameters, author: str | None = None) -> Exclusion:
    newest = previous = find_revision(session, find_station(session, station_id, lock=True), None)
    years = [year for year in map(int, previous.chunks) if span.start.year <= year <= span.end.year]
    stored = load_series(session, previous, years=years)
    keep = np.ones(len(stored), bool)
    keep[stored.rows_between(seconds(span.start), seconds(span.end))] = False
    report = ExclusionReport(**dict(span), excluded=int((~keep).sum()))
    if report.excluded:
        newest = revisions.append(
            session,
            station_id,
            previous,
            {**dict.fromkeys(years), **yearly_chunks(stored.take(keep))},
            kind="exclusion",
            author=author,
            count=previous.count - report.excluded,
            making=previous.making,
            report=report.model_dump(mode="json"),
        )
    return Exclusion(
        station=station_id,
        revision=newest.number,
        created=newest is not previous,
        count=newest.count,
        report=report,
    )


def restored_ranges(session: Session, station_id: str, before: Series, after: Series) -> Iterator[Notice]:
    """Sending an archive again would otherwise bring a false peak back without a word."""
    for revision in revisions.exclusions(session, station_id):
        excluded = ExclusionReport.model_validate(revision.report)
        span = seconds(excluded.start), seconds(excluded.end)
        if restored := len(after.between(*span)) - len(before.between(*span)):
            yield Notice(
                code="excluded_range_restored",
                message=f"{restored} new records lie in the range that revision {revision.number} excluded "
                f"({excluded.reason!r}). Exclude it again unless they are corrected values.",
            )
