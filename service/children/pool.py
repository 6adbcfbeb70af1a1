"""Children that reach the database, and are kept from one piece of work to the next."""

import logging
import threading
from collections.abc import Callable
from functools import cache, partial
from typing import TypeVar

from sqlalchemy import Engine
from sqlalchemy.orm import Session, sessionmaker

from service.access.tenancy import held_tag, held_to
from service.children.allocator import keep_freed_memory
from service.children.child import Budget, Child, CutOffError
from service.configuration.logs import REQUEST_ID, configure_logs
from service.database.connection import connect, plain_url

T = TypeVar("T")
# Its session is committed when it returns. It is held to the tag that its caller is.
Work = Callable[[Session], T]

# Ending a process is the one sure way to give its memory back. A child that has drawn and read files holds about 200.
_MOST_IDLE_MB = 300
_log = logging.getLogger("wavebasis.children")


class Pool:
    """Starts a child whenever none is idle, so it is for the caller to bound how many work at once.

    Work that `only_reads` gets no transaction.
    """

    def __init__(
        self, database: Engine, most_idle: int, log_level: str = "warning", *, only_reads: bool = False
    ) -> None:
        self._only_reads = only_reads
        self._url, self._most_idle, self._log_level = plain_url(database), most_idle, log_level
        self._idle: list[Child] = []
        self._lock = threading.Lock()
        self.is_closed = False

    def run(self, work: Work[T], budget: Budget, is_wanted: Callable[[], bool] = lambda: True) -> T:
        """Return or raise what `work` does in a child, or raise `CutOffError`. Any thread may call this."""
        child = self._take()
        try:
            in_child = partial(_in_session, work, self._url, self._only_reads, held_tag(), REQUEST_ID.get())
            return child.run(in_child, budget, lambda: not self.is_closed and is_wanted())
        except CutOffError as cut:
            level = logging.INFO if cut.cause == "unwanted" else logging.WARNING
            _log.log(level, "Work was cut off", extra={"fields": {"cause": cut.cause, "exit_code": cut.exit_code}})
            raise
        finally:
            self._give_back(child)

    def close(self) -> None:
        """End the idle children, cut off the work in hand, and refuse any more."""
        self.is_closed = True
        self.end_idle()

    def end_idle(self) -> None:
        with self._lock:
            idle, self._idle = self._idle, []
        for child in idle:
            child.close()

    def _take(self) -> Child:
        with self._lock:
            if self.is_closed:
                raise CutOffError("unwanted")
            while self._idle:
                if (child := self._idle.pop()).is_ready:
                    return child
                child.close()
        return Child(partial(_prepare, self._log_level), preloaded=True)

    def _give_back(self, child: Child) -> None:
        if child.is_ready and child.resident_mb <= _MOST_IDLE_MB:
            with self._lock:
                if not self.is_closed and len(self._idle) < self._most_idle:
                    self._idle.append(child)
                    return
        child.close()


def _prepare(log_level: str) -> None:
    configure_logs(log_level)
    keep_freed_memory()


def _in_session(work: Work[T], url: str, only_reads: bool, tag: str | None, request_id: str | None) -> T:
    REQUEST_ID.set(request_id)
    with held_to(tag), _sessions(url, only_reads).begin() as session:
        return work(session)


@cache
def _sessions(url: str, only_reads: bool) -> sessionmaker[Session]:
    return sessionmaker(connect(url, only_reads=only_reads), expire_on_commit=False)
