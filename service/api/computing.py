"""Having a child process do a request's work, for as long as its client waits and its budget lasts."""

import asyncio
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack
from contextvars import copy_context
from functools import partial
from typing import Any, TypeVar

from fastapi import Request
from sqlalchemy import Engine
from starlette.requests import ClientDisconnect

from service.api.load import Lane
from service.children.child import Budget, Cause, CutOffError
from service.children.pool import Pool, Work
from service.configuration.settings import Settings
from service.vocabulary.errors import InvalidError, ServiceError, TooLargeError, UnavailableError

T = TypeVar("T")

# Work that takes longer makes way for the ordinary requests, nearly all of which take a tenth of this.
QUICK_SECONDS = 3.0
# Each only waits on a child. They are made as needed, and the lanes never fill this many.
_MOST_THREADS = 128
_ASK_LESS = "Ask for less at a time."
USE_A_JOB = "Ask for fewer resamples, points or analyses, or run the analysis as a job (POST /v1/jobs)."
_SEND_LESS = "Send fewer years at a time. Nothing was half stored, and it is safe to send the same records again."


class Children:
    """Those of one application. The ones that read files are kept apart, since they load other libraries."""

    def __init__(self, database: Engine, settings: Settings) -> None:
        self.computing = Pool(database, settings.max_analyses, settings.log_level, only_reads=True)
        self.changing = Pool(database, settings.max_uploads, settings.log_level)
        self._threads = ThreadPoolExecutor(_MOST_THREADS, "watch")

    async def run(self, pool: Pool, work: Work[T], budget: Budget) -> T:
        """Cancelling this kills the child."""
        abandoned = threading.Event()
        watch = partial(pool.run, work, budget, lambda: not abandoned.is_set())
        try:
            return await asyncio.get_running_loop().run_in_executor(self._threads, copy_context().run, watch)
        finally:
            abandoned.set()

    def close(self) -> None:
        """Requests that are computing, or waiting to, are told that the service is stopping."""
        self.computing.close()
        self.changing.close()

    def end_idle(self) -> None:
        self.computing.end_idle()
        self.changing.end_idle()


async def compute(request: Request, work: Work[T], *, least_s: float = 0, remedy: str = _ASK_LESS) -> T:
    """Do work that stores nothing, and so may be begun twice. `least_s` is the time that it is known to need."""
    state = request.app.state
    budget = Budget(state.settings.max_compute_seconds, state.settings.max_memory_mb)
    if least_s > budget.seconds:
        cause = f"This would compute for at least {least_s:.0f} s, and a request may take {budget.seconds:g} s."
        raise InvalidError("over_budget", f"{cause} {remedy}")
    children: Children = state.children
    run = partial(children.run, children.computing, work, budget)
    try:
        return await _while_connected(
            request, _in_turn(run, state.load.lanes["analyses"], state.load.lanes["long_analyses"])
        )
    except CutOffError as cut:
        raise _refusal(cut.cause, budget, InvalidError, remedy) from None


async def compute_shares(request: Request, share_of: Callable[[int, int], Work[T]], most: int) -> list[T]:
    """Spread work over the places that are free now. `share_of` gives the work of one share out of so many."""
    shares = max(1, min(most, request.app.state.load.lanes["analyses"].free))
    tasks = [asyncio.create_task(compute(request, share_of(share, shares))) for share in range(shares)]
    try:
        return await asyncio.gather(*tasks)
    finally:
        for task in tasks:
            task.cancel()


async def change_record(request: Request, work: Work[T]) -> T:
    """Do the work of an upload or an exclusion, whose request has its place in a lane already."""
    state = request.app.state
    budget = Budget(state.settings.max_upload_seconds, state.settings.max_memory_mb)
    children: Children = state.children
    try:
        return await _while_connected(request, children.run(children.changing, work, budget))
    except CutOffError as cut:
        raise _refusal(cut.cause, budget, TooLargeError, _SEND_LESS) from None


async def _in_turn(run: Callable[[], Coroutine[Any, Any, T]], quick: Lane, slow: Lane) -> T:
    """Run in the quick lane, and move to the slow one if it takes long, so that long work never fills both."""
    async with AsyncExitStack() as quick_place:
        await quick_place.enter_async_context(quick.place())
        running = asyncio.create_task(run())
        try:
            while True:
                await asyncio.wait([running], timeout=QUICK_SECONDS)
                if running.done():
                    return running.result()
                if not slow.is_full:
                    async with slow.place():
                        await quick_place.aclose()
                        return await running
                if quick.waiting:
                    break
        finally:
            running.cancel()
    # It was in others' way with nowhere to move to, so it begins again when there is room.
    async with slow.place():
        return await run()


async def _while_connected(request: Request, work: Coroutine[Any, Any, T]) -> T:
    """Cancel the work if the client leaves. Call this only once the request's body has been read."""

    async def departure() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass

    working, leaving = asyncio.create_task(work), asyncio.create_task(departure())
    try:
        await asyncio.wait([working, leaving], return_when=asyncio.FIRST_COMPLETED)
        if working.done():
            return working.result()
        raise leaving.exception() or ClientDisconnect
    finally:
        working.cancel()
        leaving.cancel()


def _refusal(cause: Cause, budget: Budget, over_limit: type[ServiceError], remedy: str) -> ServiceError:
    match cause:
        case "deadline":
            return over_limit(
                "deadline_exceeded", f"The work was stopped at its limit of {budget.seconds:g} s. {remedy}"
            )
        case "memory":
            limit = f"it may have {budget.memory_mb:g} MB, if the machine does"
            return over_limit("out_of_memory", f"The work ran out of memory; {limit}. {remedy}")
        case "unwanted":
            return UnavailableError("shutting_down", "The service is stopping. Nothing was half stored. Try again.")
        case "death":
            cause_and_first_remedy = "The process that did the work died, perhaps for want of memory. Try once more."
            return UnavailableError("process_lost", f"{cause_and_first_remedy} If it dies again: {remedy}")
