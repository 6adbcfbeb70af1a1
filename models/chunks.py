"""Queries on chunks."""

from collections.abc import Mapping, Sequence

from sqlalchemy import bindparam, update
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from models.chunk_format import Encoded
from models.chunk_trimming import is_trimmed, make_whole, trim
from models.driver import fetch_binary
from models.tables import Chunk

_AS_STORED = "SELECT hash, payload FROM chunks WHERE station_id = %s AND hash = ANY(%s)"
# One statement, and so one snapshot: an append may trim the chain's last chunk at any moment.
_CHAIN = """
WITH RECURSIVE chain AS (
    SELECT 0 AS step, payload, successor FROM chunks WHERE station_id = %(station)s AND hash = %(hash)s
    UNION ALL
    SELECT step + 1, chunks.payload, chunks.successor
    FROM chain JOIN chunks ON station_id = %(station)s AND hash = chain.successor
)
SELECT payload FROM chain ORDER BY step
"""
# Every append runs these, and building a statement takes longer than running it.
_ADD = insert(Chunk).on_conflict_do_nothing().returning(Chunk.hash)
_TRIM = (
    update(Chunk)
    .where(Chunk.station_id == bindparam("station"), Chunk.hash == bindparam("old"))
    .values(payload=bindparam("trimmed"), successor=bindparam("new"))
    .execution_options(synchronize_session=False)
)


def payloads(session: Session, station_id: str, hashes: Sequence[str]) -> dict[str, bytes]:
    """Each chunk whole, by its hash. Those of a station that has been deleted are left out."""
    found = {}
    for digest, payload in fetch_binary(session, _AS_STORED, (station_id, list(hashes))):
        if not is_trimmed(payload):
            found[digest] = payload
        elif chain := fetch_binary(session, _CHAIN, {"station": station_id, "hash": digest}):
            found[digest] = make_whole(digest, [link for (link,) in chain])
    return found


def store(session: Session, station_id: str, fresh: Sequence[Encoded], replaced: Mapping[str, str]) -> None:
    """Add chunks, and trim those that they supersede: `replaced` gives the old hash for a new one."""
    rows = [{"station_id": station_id, "hash": chunk.hash, "payload": chunk.payload} for chunk in fresh]
    added = set(session.scalars(_ADD, rows))
    # Only a chunk that is new can be a successor, so that no chain runs in a circle when a change is undone.
    for chunk in fresh:
        if chunk.hash in added and chunk.hash in replaced:
            _trim(session, station_id, replaced[chunk.hash], chunk)


def _trim(session: Session, station_id: str, digest: str, successor: Encoded) -> None:
    [(_, payload)] = fetch_binary(session, _AS_STORED, (station_id, [digest]))
    if is_trimmed(payload) or (trimmed := trim(payload, successor.payload)) is None:
        return
    make_whole(digest, [trimmed, successor.payload])  # the whole one is given up only once this has proved possible
    session.execute(_TRIM, {"station": station_id, "old": digest, "trimmed": trimmed, "new": successor.hash})
