"""Keeping dead connections out of use, without a round trip to Postgres before every query."""

import time
from typing import Any

import psycopg
from sqlalchemy import Engine, event
from sqlalchemy.exc import InvalidatePoolError
from sqlalchemy.pool import ConnectionPoolEntry

# A firewall may drop an idle connection without a word, which only a ping finds out.
_TRUSTED_S = 1.0


def check_connections(database: Engine) -> None:
    """As `pool_pre_ping`, but a connection that has just been used is only listened to."""

    @event.listens_for(database, "connect")
    @event.listens_for(database, "checkin")
    def note_use(_: object, entry: ConnectionPoolEntry) -> None:
        entry.info["used_at"] = time.monotonic()

    @event.listens_for(database, "checkout")
    def check(connection: Any, entry: ConnectionPoolEntry, _: object) -> None:
        try:
            if time.monotonic() - entry.info["used_at"] > _TRUSTED_S:
                database.dialect.do_ping(connection)
            else:
                _read_to_end(connection)
        except psycopg.Error as error:
            raise InvalidatePoolError(str(error)) from error  # the pool then connects anew


def _read_to_end(connection: psycopg.Connection[Any]) -> None:
    """Raises, without waiting, if Postgres has ended the session: one read takes its last words, the next the end."""
    connection.pgconn.consume_input()
    connection.pgconn.consume_input()
