"""Bringing the server back when it dies."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from service.embedded.locks import Locks
from service.embedded.server import Server

CHECK_EVERY_S = 0.5
RETRY_AFTER_S = 3.0

_log = logging.getLogger("wavebasis.postgres")


@contextmanager
def supervised(server: Server, locks: Locks) -> Iterator[None]:
    """Every user watches, since any other may be killed; the start lock lets only one of them restart."""
    done = threading.Event()
    thread = threading.Thread(target=_watch, args=(server, locks, done), name="postgres-watch", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _watch(server: Server, locks: Locks, done: threading.Event) -> None:
    while not done.wait(CHECK_EVERY_S):
        try:
            if not server.is_listening():
                _log.warning("The embedded Postgres has stopped; starting it again.")
                with locks.turn():
                    server.ensure_ready()
        except Exception:  # The cause may pass, as a full disk does, so the watch goes on.
            _log.exception("The embedded Postgres could not be started again.")
            done.wait(RETRY_AFTER_S)
