from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import inspect, text

from models.tables import Base
from service.database import liveness
from service.database.connection import connect, migrate, plain_url
from service.vocabulary.errors import ServiceError


def test_the_migrations_build_the_tables_that_the_models_declare(database):
    with database.connect() as connection:
        ours = {"include_name": lambda name, kind, _: not (kind == "table" and name.startswith("procrastinate_"))}
        assert compare_metadata(MigrationContext.configure(connection, opts=ours), Base.metadata) == []


def test_services_that_start_together_migrate_once(new_database):
    database = connect(new_database())
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(migrate, [database] * 4))
    assert "stations" in inspect(database).get_table_names()


def test_a_newer_schema_is_refused(new_migrated_database):
    database = new_migrated_database()
    with database.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(ServiceError, match="newer than this release"):
        migrate(database)


@pytest.mark.parametrize("url", ["sqlite:///waves.db", "not a url"])
def test_only_postgres_is_accepted(url):
    with pytest.raises(ServiceError, match="WAVEBASIS_DATABASE_URL"):
        connect(url)


@pytest.mark.parametrize("trusted_s", [-1, 1e9], ids=["idle", "just used"])
def test_a_connection_that_postgres_has_ended_is_replaced_unnoticed(database, monkeypatch, trusted_s):
    monkeypatch.setattr(liveness, "_TRUSTED_S", trusted_s)
    own = connect(plain_url(database))
    with own.connect() as connection:
        ended = connection.scalar(text("SELECT pg_backend_pid()"))
    with database.connect() as connection:
        assert connection.scalar(text(f"SELECT pg_terminate_backend({ended}, 60000)"))
    with own.connect() as connection:
        assert connection.scalar(text("SELECT pg_backend_pid()")) != ended
    own.dispose()
