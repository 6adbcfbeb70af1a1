"""Keeping dead connections out of use, without a round trip to Postgres before every query."""

import selectors
import time
from typing import Any

import psycopg
from sqlalchemy import Engine, event
from sqlalchemy.exc import InvalidatePoolError
from sqlalchemy.pool import ConnectionPoolEntry

# A firewall may drop an idle connection without a word, which only a ping finds out.
_TRUSTED_S = 1.0


def check_connections(database: Engine) -> None:
    """As `pool_pre_ping`, but a connection that has just been used, and has heard nothing since, is not pinged."""

    @event.listens_for(database, "connect")
    @event.listens_for(database, "checkin")
    def note_use(_: object, entry: ConnectionPoolEntry) -> None:
        entry.info["used_at"] = time.monotonic()

    @event.listens_for(database, "checkout")
    def check(connection: Any, entry: ConnectionPoolEntry, _: object) -> None:
        try:
            if time.monotonic() - entry.info["used_at"] > _TRUSTED_S or _has_heard(connection):
                database.dialect.do_ping(connection)
        except psycopg.Error as error:
            raise InvalidatePoolError(str(error)) from error  # the pool then connects anew


def _has_heard(connection: psycopg.Connection[Any]) -> bool:
    """Postgres speaks unasked when it ends a session, and a socket that it has closed is readable too."""
    with selectors.DefaultSelector() as selector:
        selector.register(connection.fileno(), selectors.EVENT_READ)
        return bool(selector.select(0))
