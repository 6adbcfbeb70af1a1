"""Reaching Postgres, and bringing its schema up to date."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, cast
from urllib.parse import quote, urlencode

import psycopg
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, Engine, create_engine, event, func, make_url, select
from sqlalchemy.exc import ArgumentError, DBAPIError, InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from sqlalchemy.util import EMPTY_DICT

import migrations
from service.configuration.settings import Settings
from service.database.liveness import check_connections
from service.embedded import default_data_dir, embedded_postgres
from service.vocabulary.errors import InvalidError, UnavailableError

# The database is down or busy, as opposed to a query being wrong.
DATABASE_FAULTS = (OperationalError, InterfaceError, PoolTimeoutError, psycopg.OperationalError)
_OLDEST_POSTGRES = 15
_MIGRATION_LOCK = int.from_bytes(b"wavebase")
_SHARING_TRIALS = 10


@contextmanager
def open_database(settings: Settings, *, migrated: bool = True) -> Iterator[Engine]:
    """The configured database, or else the embedded one, migrated and ready."""
    with ExitStack() as stack:
        if settings.database_url is None:
            url = stack.enter_context(embedded_postgres(settings.data_dir or default_data_dir()))
        else:
            url = settings.database_url.get_secret_value()
        database = connect(url)
        stack.callback(database.dispose)
        if migrated:
            migrate(database)
        yield database


def connect(url: str, *, only_reads: bool = False) -> Engine:
    """What `only_reads` gets no transactions, which cost two round trips, and in which each statement reads anew."""
    try:
        parsed = make_url(url)
    except (ArgumentError, ValueError):
        parsed = None
    if parsed is None or parsed.get_backend_name() not in ("postgres", "postgresql"):
        raise InvalidError(
            "invalid_setting",
            "WAVEBASIS_DATABASE_URL must look like postgresql://user:password@host/database. "
            "Unset it to use the embedded Postgres.",
        )
    database = create_engine(
        parsed.set(drivername="postgresql+psycopg"),
        pool_use_lifo=True,
        pool_size=10,
        max_overflow=0 if only_reads else 20,
        hide_parameters=True,
        connect_args={"connect_timeout": 5},
        **({"isolation_level": "AUTOCOMMIT", "skip_autocommit_rollback": True} if only_reads else {}),
    )
    event.listen(database, "connect", _prepare_only_if_direct, insert=True)
    check_connections(database)
    return database


def is_pooled(database: Engine) -> bool:
    """Whether a pooler such as PgBouncer stands before Postgres, so that nothing may outlast a transaction."""
    with database.connect() as connection:
        return cast(psycopg.Connection[Any], connection.connection.driver_connection).prepare_threshold is None


def shares_sessions(database: Engine) -> bool:
    """Whether a pooler lends one of Postgres's sessions to several clients in turn, as in transaction mode."""
    if not is_pooled(database):
        return False
    autocommitting = database.execution_options(isolation_level="AUTOCOMMIT")
    with autocommitting.connect() as one, autocommitting.connect() as other:
        ones, others = (
            {client.scalar(select(func.pg_backend_pid())) for _ in range(_SHARING_TRIALS)} for client in (one, other)
        )
    has_own_session = len(ones) == len(others) == 1 and ones != others
    return not has_own_session


def _prepare_only_if_direct(connection: psycopg.Connection[Any], _: object) -> None:
    """Turn off prepared statements behind a pooler, where the next transaction may get another session."""
    # A pooler greets its client with a process id of its own making, since it has no one server process to name.
    server_process = connection.execute("SELECT pg_backend_pid()").fetchone()
    connection.rollback()
    if server_process != (connection.info.backend_pid,):
        connection.prepare_threshold = None


@contextmanager
def explained_faults() -> Iterator[None]:
    """Turns what Postgres refuses into an error for the operator's terminal."""
    try:
        yield
    except DBAPIError as error:
        raise UnavailableError(
            "database_unavailable",
            f"Postgres cannot be used: {str(error.orig).strip().splitlines()[0]}. Check that it is running, "
            "that WAVEBASIS_DATABASE_URL is right, that its user may create tables, and that its disk has room.",
        ) from error


def plain_url(database: Engine, *, password: bool = True) -> str:
    """As libpq reads it, which takes no driver name, and no plus for a space."""
    url = database.url._replace(
        drivername="postgresql", query=EMPTY_DICT, password=database.url.password if password else None
    )
    query = urlencode(database.url.query, doseq=True, quote_via=quote)
    return url.render_as_string(hide_password=False) + (f"?{query}" if query else "")


def migrate(database: Engine, revision: str = "head") -> None:
    """Apply the missing migrations in one transaction. Processes that start together take turns."""
    config = Config()
    config.set_main_option("script_location", str(Path(migrations.__file__).parent).replace("%", "%%"))
    with explained_faults(), database.begin() as connection:
        connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
        _refuse_unsupported(connection, ScriptDirectory.from_config(config))
        config.attributes["connection"] = connection
        command.upgrade(config, revision)


def _refuse_unsupported(connection: Connection, scripts: ScriptDirectory) -> None:
    major = (connection.dialect.server_version_info or (0,))[0]
    if int(major) < _OLDEST_POSTGRES:
        raise UnavailableError(
            "database_too_old", f"The server is Postgres {major}. Use Postgres {_OLDEST_POSTGRES} or later."
        )
    current = MigrationContext.configure(connection).get_current_revision()
    if current is not None and current not in {script.revision for script in scripts.walk_revisions()}:
        raise UnavailableError(
            "schema_too_new",
            f"The database has schema {current}, which is newer than this release of wavebasis. "
            "Upgrade wavebasis, or restore a backup made before the newer release first ran.",
        )
