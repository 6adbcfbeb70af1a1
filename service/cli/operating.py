"""Commands that run and maintain the service."""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from service.cli.options import DataDir

_LEAVING_S = 0.5


def serve(
    host: Annotated[str | None, typer.Option(help="The address to listen on. [default: 127.0.0.1]")] = None,
    port: Annotated[int | None, typer.Option(help="The port; 0 picks a free one. [default: 8000]")] = None,
    data_dir: DataDir = None,
    workers: Annotated[int | None, typer.Option(help="Processes that run jobs; 0 for none. [default: 1]")] = None,
    demo: Annotated[bool, typer.Option("--demo", help="Load a synthetic 30-year station to try.")] = False,
) -> None:
    """Migrate the database, then serve the API."""
    from service.children.starting import lasting_objects
    from service.configuration.settings import Settings

    settings = Settings.load(host=host, port=port, data_dir=data_dir, workers=workers)
    _prepare_to_run()
    with lasting_objects():
        from service.cli.demo import show_demo
        from service.server.running import run_server

    with _leaving_promptly():
        run_server(settings, show_demo if demo else None)


def worker(data_dir: DataDir = None) -> None:
    """Run jobs, on any machine that reaches the database."""
    from service.children.starting import lasting_objects
    from service.configuration.settings import Settings

    settings = Settings.load(data_dir=data_dir)
    _prepare_to_run()
    with lasting_objects():
        from service.configuration.logs import configure_logs
        from service.database.connection import open_database
        from service.jobs.worker import Worker

    configure_logs(settings.log_level)
    with _leaving_promptly(), open_database(settings) as database, Worker(database, settings, at_once=1):
        while True:
            time.sleep(3600)


def _prepare_to_run() -> None:
    """Before the slow imports, which the fork server then makes at the same time."""
    from service.children.starting import start_fork_server

    # Leaving by an exception stops the children and Postgres. uvicorn passes the signal on once it has finished.
    for stop in (signal.SIGTERM, signal.SIGINT):
        signal.signal(stop, lambda *_: sys.exit(0))
    start_fork_server()


@contextmanager
def _leaving_promptly() -> Iterator[None]:
    """Once all has been stopped, Python still waits for its threads. One may wait on a database that never answers."""
    try:
        yield
    except SystemExit as stop:
        leave = threading.Timer(_LEAVING_S, os._exit, [2 if stop.code else 0])
        leave.daemon = True
        leave.start()
        raise


def backup(
    file: Annotated[Path, typer.Argument(help="The file to write.", dir_okay=False)], data_dir: DataDir = None
) -> None:
    """Copy the whole database to a file, also while the service runs."""
    from service.configuration.settings import Settings
    from service.database.backup import back_up
    from service.database.connection import open_database

    with open_database(Settings.load(data_dir=data_dir), migrated=False) as database:
        back_up(database, file)
    typer.echo(f"Wrote {file}.")


def restore(
    file: Annotated[Path, typer.Argument(help="A backup.", exists=True, dir_okay=False)], data_dir: DataDir = None
) -> None:
    """Fill a new, empty database from a backup."""
    from service.configuration.settings import Settings
    from service.database import backup
    from service.database.connection import open_database

    with open_database(Settings.load(data_dir=data_dir), migrated=False) as database:
        backup.restore(database, file)
    typer.echo(f"Restored {file}.")


def migrate(data_dir: DataDir = None) -> None:
    """Bring the database's schema up to date. `serve` does this too."""
    from service.configuration.settings import Settings
    from service.database.connection import open_database

    with open_database(Settings.load(data_dir=data_dir)):
        typer.echo("The schema is up to date.")
