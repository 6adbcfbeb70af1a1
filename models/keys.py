"""Queries on API keys."""

from collections.abc import Collection, Sequence

from sqlalchemy import func, select, update
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from models.driver import fetch_binary
from models.tables import Key

# Every request asks one of these.
_ANY = "SELECT 1 FROM keys LIMIT 1"
_VALID = "SELECT name, scope, tag FROM keys WHERE hash = %s AND revoked_at IS NULL"


def create(session: Session, name: str, digest: str, scope: str, tag: str | None) -> bool:
    """False if the name is taken."""
    query = insert(Key).values(name=name, hash=digest, scope=scope, tag=tag).on_conflict_do_nothing()
    return session.scalar(query.returning(Key.name)) is not None


def any_made(session: Session) -> bool:
    return bool(fetch_binary(session, _ANY, ()))


def valid(session: Session, digest: str) -> tuple[str, str, str | None] | None:
    """The name, scope and tag of the key with this hash, unless it is revoked."""
    return next(iter(fetch_binary(session, _VALID, (digest,))), None)


def every(session: Session) -> Sequence[Key]:
    return session.scalars(select(Key).order_by(Key.name)).all()


def tags_held(session: Session, among: Collection[str]) -> Sequence[str | None]:
    """Those of these tags that a key is held to, or was: a team keeps its tag while its key is replaced."""
    return session.scalars(select(Key.tag).where(Key.tag.in_(among)).distinct().order_by(Key.tag)).all()


def revoke(session: Session, name: str) -> bool:
    """False if there is no such key."""
    query = update(Key).where(Key.name == name).values(revoked_at=func.coalesce(Key.revoked_at, func.now()))
    return session.scalar(query.returning(Key.name)) is not None
