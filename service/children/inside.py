"""A child's own side: do each piece of work that arrives, and never outlive the parent."""

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import NamedTuple

from service.children.allocator import release_freed_memory

# Work this long leaves much freed memory, and beside it the time to fault that in again is nothing.
_LONG_WORK_S = 0.5
# Python's own 700 would interrupt a picture a hundred times, and all is collected after each piece of work anyway.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


class Failure(NamedTuple):
    """What the work raised. A traceback cannot be pickled, so it travels as text."""

    error: Exception
    traceback: str


def serve(parent_end: Connection, prepare: Callable[[], None] | None) -> None:
    # A terminal and systemd signal every process of a service. It is for the parent to say when its work ends.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    if parent := multiprocessing.parent_process():
        _end_with(parent)
    _be_expendable()
    multiprocessing.current_process().daemon = False  # or it could have no child of its own
    gc.freeze()  # the collector would otherwise write to, and so copy, the pages that it shares with other children
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if prepare:
        prepare()
    with suppress(EOFError, ConnectionError):
        while True:
            seconds = _answer_next(parent_end)
            # One cycle, as through a kept exception, holds a whole record. Only this work's objects are looked at.
            gc.collect()
            gc.freeze()
            if seconds > _LONG_WORK_S:
                release_freed_memory()


def _answer_next(parent_end: Connection) -> float:
    """Wait for a piece of work, do it, and give the time that it took."""
    work, began = parent_end.recv_bytes(), time.monotonic()
    parent_end.send_bytes(_outcome(work))
    return time.monotonic() - began


def _outcome(work: bytes) -> bytes:
    try:
        return pickle.dumps(pickle.loads(work)())
    except Exception as error:
        where = traceback.format_exc()
        with suppress(Exception):
            pickle.loads(failure := pickle.dumps(Failure(error, where)))
            return failure
        return pickle.dumps(Failure(RuntimeError(repr(error)), where))


def _end_with(parent: BaseProcess) -> None:
    def watch() -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    if sys.platform == "linux":
        import fcntl

        # That thread cannot run while a native library holds the interpreter, so the kernel is asked as well:
        # it sends SIGKILL when the parent's end of the pipe closes.
        fcntl.fcntl(parent.sentinel, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(parent.sentinel, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(parent.sentinel, fcntl.F_SETFL, os.O_ASYNC)


def _be_expendable() -> None:
    """Leave no core file, and be the kernel's first choice if the machine or the container runs out of memory."""
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if sys.platform == "linux":
        with suppress(OSError):
            Path("/proc/self/oom_score_adj").write_text("1000")
