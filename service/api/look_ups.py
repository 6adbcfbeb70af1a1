"""The short reads that nearly every request makes, of its key and of a station's revision."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

from sqlalchemy import Engine, event
from sqlalchemy.orm import Session

from service.database.connection import connect, plain_url

T = TypeVar("T")

# More than there are connections, so that it is the wait for one of those that times out.
_MOST_THREADS = 40


class LookUps:
    """They have threads and connections of their own, and so never wait behind other work."""

    def __init__(self, database: Engine) -> None:
        self._database = connect(plain_url(database), only_reads=True)
        event.listen(database, "engine_disposed", lambda _: self.disconnect())
        self._threads = ThreadPoolExecutor(_MOST_THREADS, "look-up")

    async def run(self, look_up: Callable[[Session], T]) -> T:
        def in_session() -> T:
            with Session(self._database) as session:
                return look_up(session)

        return await asyncio.get_running_loop().run_in_executor(self._threads, copy_context().run, in_session)

    def disconnect(self) -> None:
        self._database.dispose()
