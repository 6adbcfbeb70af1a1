"""Queries on revisions and their chunks."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session, undefer

from models import chunks
from models.chunk_format import Encoded
from models.tables import Revision, Station

# Every request runs one of these, and building a statement takes longer than running it.
_OF_STATION = select(Revision).where(Revision.station_id == bindparam("station"))
_NEWEST = _OF_STATION.order_by(Revision.number.desc()).limit(1)
_NUMBERED = _OF_STATION.where(Revision.number == bindparam("number"))
_EXCLUSIONS = (
    _OF_STATION.where(Revision.kind == "exclusion").options(undefer(Revision.report)).order_by(Revision.number)
)
_SITED = (
    select(Revision.number, Revision.data_hash, Revision.chunks, Revision.making)
    .add_columns(Station.latitude, Station.longitude, Station.depth_m)
    .join_from(Revision, Station)
    .where(Revision.station_id == bindparam("station"))
)
_NEWEST_SITED = _SITED.order_by(Revision.number.desc()).limit(1)
_NUMBERED_SITED = _SITED.where(Revision.number == bindparam("number"))

# A station's latitude, longitude and depth.
Place = tuple[float, float, float | None]


class Contents(NamedTuple):
    """What a revision holds, as plain data that belongs to no session."""

    station_id: str
    number: int
    data_hash: str
    chunks: dict[str, Any]
    making: dict[str, Any] | None


def get(session: Session, station_id: str, number: int | None = None) -> Revision | None:
    """A revision by number, or the newest."""
    return session.scalar(_NEWEST if number is None else _NUMBERED, {"station": station_id, "number": number})


def report(session: Session, station_id: str, number: int) -> dict[str, Any] | None:
    query = select(Revision.report).where(Revision.station_id == station_id, Revision.number == number)
    found: dict[str, Any] | None = session.scalar(query)
    return found


def with_place(session: Session, station_id: str, number: int | None) -> tuple[Contents, Place] | None:
    """The same with the station's place, in one round trip."""
    query = _NEWEST_SITED if number is None else _NUMBERED_SITED
    found = session.execute(query, {"station": station_id, "number": number}).first()
    return (
        None if found is None else (Contents(station_id, *found[:4]), (found.latitude, found.longitude, found.depth_m))
    )


def stations_with_any(session: Session, station_ids: Sequence[str]) -> set[str]:
    """Those of the stations that have a revision."""
    return set(session.scalars(select(Revision.station_id).where(Revision.station_id.in_(station_ids)).distinct()))


def exclusions(session: Session, station_id: str) -> Sequence[Revision]:
    return session.scalars(_EXCLUSIONS, {"station": station_id}).all()


def history(session: Session, station_id: str, *, after: int = 0, limit: int | None = None) -> Sequence[Revision]:
    query = select(Revision).where(Revision.station_id == station_id, Revision.number > after)
    return session.scalars(query.options(undefer(Revision.report)).order_by(Revision.number).limit(limit)).all()


def append(
    session: Session,
    station_id: str,
    previous: Revision | None,
    years: Mapping[int, Encoded | None],
    **fields: Any,
) -> Revision:
    """The next revision: `previous` with these years replaced, or removed where None. Lock the station first."""
    before = previous.chunks if previous else {}
    merged = before | {str(year): chunk.hash if chunk else "" for year, chunk in years.items()}
    after = {year: merged[year] for year in sorted(merged, key=int) if merged[year]}
    fresh = [chunk for year, chunk in years.items() if chunk and before.get(str(year)) != chunk.hash]
    if fresh:
        chunks.store(session, station_id, fresh, replaced={after[year]: before[year] for year in after.keys() & before})
    revision = Revision(
        station_id=station_id,
        number=previous.number + 1 if previous else 1,
        chunks=after,
        data_hash=hashlib.sha256("".join(after.values()).encode()).hexdigest(),
        **fields,
    )
    session.add(revision)
    session.flush()
    return revision
