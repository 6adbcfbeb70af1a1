"""Starting a child quickly, on the standard library's `multiprocessing`."""

import gc
import multiprocessing
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.process import BaseProcess
from types import ModuleType
from typing import Any

# Importing these takes a second or two. A fork server does it once, and each child is a copy made in milliseconds.
# None of them may import polars, whose threads a copy would lack.
PRELOADED = ("service.children.pool", "service.questions.replies", "service.design.checks", "service.report.files")
_STARTING = threading.Lock()


@contextmanager
def lasting_objects() -> Iterator[None]:
    """For imports. They make no garbage, and looking for it would take a third of their time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def start_fork_server() -> None:
    """Have it import while the caller does other things. On macOS forking is unsafe, and Windows cannot."""
    if sys.platform == "linux":
        from multiprocessing import forkserver

        forkserver.set_forkserver_preload(["service.children.preloading"])
        with suppress(OSError):  # `start_process` does without it
            forkserver.ensure_running()


def start_process(target: Callable[..., None], arguments: tuple[Any, ...], *, preloaded: bool) -> BaseProcess:
    """A copy of the fork server if `preloaded` and there can be one, and otherwise a new interpreter."""
    with _STARTING:
        # `multiprocessing` would run the program's main module again in the child, which has no use for it.
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            if preloaded and sys.platform == "linux":
                start_fork_server()
                # Its socket is in the temporary folder, which may be full or have been swept; or it may be dying.
                with suppress(OSError, EOFError):
                    return _started(multiprocessing.get_context("forkserver").Process(target=target, args=arguments))
            return _started(multiprocessing.get_context("spawn").Process(target=target, args=arguments))
        finally:
            sys.modules["__main__"] = main


def _started(process: BaseProcess) -> BaseProcess:
    process.daemon = True
    process.start()
    return process
