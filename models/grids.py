"""Queries on the loading of grids, and on the pieces of their files."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from typing import Any

from sqlalchemy import ColumnElement, Text, all_, any_, delete, func, literal, select, update
from sqlalchemy.dialects.postgresql import ARRAY, insert
from sqlalchemy.orm import QueryableAttribute, Session, undefer

from models.driver import fetch_binary
from models.jobs import UNFINISHED
from models.tables import GridBlock, GridLoad, Station, Task

AT_WORK = ("queued", "fetching", "reading", "storing")
_BLOCK = "SELECT payload FROM grid_blocks WHERE owner = %s AND piece = %s AND number = %s"


def add_piece(session: Session, owner: str, digest: str, blocks: Iterable[bytes]) -> None:
    for number, payload in enumerate(blocks):
        session.add(block := GridBlock(owner=owner, piece=digest, number=number, payload=payload))
        session.flush()
        session.expunge(block)


def piece_sizes(session: Session, owner: str, digests: Sequence[str]) -> dict[str, int]:
    """In bytes, of those that are there."""
    query = select(GridBlock.piece, func.sum(func.octet_length(GridBlock.payload))).group_by(GridBlock.piece)
    return dict(session.execute(query.where(GridBlock.owner == owner, _among(GridBlock.piece, digests))).all())


def blocks(session: Session, owner: str, digest: str) -> Iterator[bytes]:
    for number in itertools.count():
        if not (found := fetch_binary(session, _BLOCK, (owner, digest, number))):
            return
        yield found[0][0]


def delete_pieces(
    session: Session, owner: str, digests: Sequence[str], *, older_than: timedelta, but: Sequence[str]
) -> None:
    """These of one owner, and the old ones of all."""
    named = (GridBlock.owner == owner) & _among(GridBlock.piece, digests)
    unwanted = named | (GridBlock.created_at < func.now() - older_than)
    session.execute(delete(GridBlock).where(unwanted, GridBlock.piece != all_(literal(list(but), ARRAY(Text)))))


def unfinished_loads(session: Session) -> Sequence[GridLoad]:
    query = select(GridLoad).where(GridLoad.stage.in_(AT_WORK))
    return session.scalars(query.options(undefer(GridLoad.request))).all()


def is_unfinished(session: Session, job_id: str) -> bool:
    return session.scalar(select(GridLoad.stage).where(_at_work(job_id))) is not None


def lock_load(session: Session, job_id: str) -> GridLoad | None:
    """None if it has ended. Whoever changes a load's tasks takes this lock first."""
    return session.scalar(select(GridLoad).where(_at_work(job_id)).with_for_update())


def update_load(session: Session, job_id: str, **values: Any) -> bool:
    """False if it has ended."""
    return (
        session.scalar(update(GridLoad).where(_at_work(job_id)).values(values).returning(GridLoad.job_id)) is not None
    )


def add_tasks(session: Session, job_id: str, cells: Sequence[dict[str, Any]]) -> None:
    """One for each cell that an earlier attempt has not given one."""
    rows = [each | {"job_id": job_id, "status": "queued", "attempts": 0} for each in cells]
    session.execute(insert(Task).on_conflict_do_nothing(), rows)


def unfinished_cells(session: Session, job_id: str) -> Sequence[str]:
    return session.scalars(select(Task.station_id).where(Task.job_id == job_id, Task.status.in_(UNFINISHED))).all()


def stations_among(session: Session, ids: Sequence[str]) -> Sequence[Station]:
    return session.scalars(select(Station).where(_among(Station.id, ids)).order_by(Station.id)).all()


def _at_work(job_id: str) -> ColumnElement[bool]:
    return (GridLoad.job_id == job_id) & GridLoad.stage.in_(AT_WORK)


def _among(column: QueryableAttribute[str], texts: Sequence[str]) -> ColumnElement[bool]:
    return column == any_(literal(list(texts), ARRAY(Text)))
