"""Running the service, from opening its port to stopping its database."""

import signal
import socket
import sys

import uvicorn
from sqlalchemy import Engine
from sqlalchemy.orm import Session

from models import keys
from service.allocator import keep_freed_memory
from service.analyses.return_values.peaks import RETURN_VALUES
from service.api.access import is_loopback
from service.api.app import create_app
from service.cli.display import show_table
from service.database import open_database
from service.demo import DEMO, load_demo
from service.errors import ForbiddenError, UnavailableError
from service.jobs.children import child_workers
from service.logs import configure_logs
from service.questions.stored import Question
from service.settings import Settings


def run_server(settings: Settings, *, demo: bool) -> None:
    configure_logs(settings.log_level)
    keep_freed_memory()
    # uvicorn finishes its requests and then raises the signal again; leaving by an exception stops Postgres.
    for stop in (signal.SIGTERM, signal.SIGINT):
        signal.signal(stop, lambda *_: sys.exit(0))
    with _bind(settings.host, settings.port) as listener, open_database(settings) as database:
        host, port = listener.getsockname()[:2]
        address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
        _refuse_open_door(database, host)
        app = create_app(database, settings)
        if demo:
            _show_demo(database, address)
        listener.listen()
        config = uvicorn.Config(
            app, log_config=None, access_log=False, server_header=False, timeout_graceful_shutdown=30
        )
        with child_workers(database, settings.workers):
            print(f"wavebasis is at {address}; its API is described at {address}/docs", flush=True)
            uvicorn.Server(config).run([listener])


def _refuse_open_door(database: Engine, host: str) -> None:
    with Session(database) as session:
        if not is_loopback(host) and not keys.any_made(session):
            raise ForbiddenError(
                "loopback_only",
                f"With no API key, anyone who reaches {host} could read and delete everything. "
                "Run `wavebasis keys create NAME` first, or leave --host out.",
            )


def _bind(host: str, port: int) -> socket.socket:
    """Bound first, so that a busy port is reported before anything slow is started."""
    try:
        family, kind, protocol, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.socket(family, kind, protocol)
        if sys.platform != "win32":  # where this option would let two services share the port
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
    except OSError as error:
        raise UnavailableError(
            "cannot_listen",
            f"Cannot listen on {host}:{port}: {error.strerror}. Choose another --host or --port.",
        ) from None
    return listener


def _show_demo(database: Engine, address: str) -> None:
    with Session(database) as session, session.begin():
        load_demo(session)
        result = Question.pin(session, DEMO.id, RETURN_VALUES, RETURN_VALUES.parameters()).answer(session)
    show_table(DEMO.name, [row.model_dump() for row in result.return_values])
    print(f"Try: curl '{address}/v1/stations/{DEMO.id}/return-values?return_periods=100'")
