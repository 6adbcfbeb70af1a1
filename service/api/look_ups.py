"""The short reads that nearly every request makes, of its key and of a station's revision."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

from sqlalchemy import Engine
from sqlalchemy.orm import Session

from service.database.connection import without_transactions

T = TypeVar("T")

# More than there are connections, so that it is the wait for one of those that times out.
_MOST_THREADS = 40


class LookUps:
    """They have threads of their own, and no transaction, which would cost two more round trips."""

    def __init__(self, database: Engine) -> None:
        self._database = without_transactions(database)
        self._threads = ThreadPoolExecutor(_MOST_THREADS, "look-up")

    async def run(self, look_up: Callable[[Session], T]) -> T:
        def in_session() -> T:
            with Session(self._database) as session:
                return look_up(session)

        return await asyncio.get_running_loop().run_in_executor(self._threads, copy_context().run, in_session)
