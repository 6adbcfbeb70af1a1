import os
import signal
import subprocess
import sys

import pytest
import sqlalchemy

from service.embedded import embedded_postgres

STARTED_AT = "SELECT pg_postmaster_start_time()"


def test_data_and_url_outlast_a_restart(data_dir, sql, live_processes):
    with embedded_postgres(data_dir) as first:
        sql(first, "CREATE TABLE storms AS SELECT 14.5::float8 AS hs_m")
        assert live_processes()
    assert not live_processes()
    with embedded_postgres(data_dir) as second:
        assert second == first
        assert sql(second, "SELECT hs_m FROM storms") == 14.5


def test_the_server_is_durable_and_has_no_tcp(data_dir, sql):
    with embedded_postgres(data_dir) as url:
        assert sql(url, "SHOW fsync") == "on"
        assert sql(url, "SHOW synchronous_commit") == "on"
        assert sql(url, "SHOW listen_addresses") == ""


def test_the_role_can_make_more_databases(data_dir, sql):
    with embedded_postgres(data_dir) as url:
        sql(url, "CREATE DATABASE other")
        assert sql(sqlalchemy.make_url(url).set(database="other"), "SELECT current_database()") == "other"


def test_the_machines_locale_umask_and_postgres_variables_do_not_matter(scratch, spawn, sql):
    env = {"LC_ALL": "tr_TR.ISO-8859-9", "TZ": "Asia/Tokyo", "PGPORT": "1", "PGDATA": str(scratch / "other")}
    user = spawn(scratch / "new" / "data", env=env, umask=0o077)
    url = user.stdout.readline().strip()
    assert sql(url, "SHOW server_encoding") == "UTF8"
    assert sql(url, "SELECT upper('iø')") == "IØ"
    assert sql(url, "SELECT 'Z' < 'a'")
    assert sql(url, "SHOW timezone") == "UTC"
    user.communicate()


def test_an_error_in_the_body_passes_unchanged_and_stops_the_server(data_dir, live_processes):
    with pytest.raises(OSError, match="port in use"), embedded_postgres(data_dir):
        raise OSError("port in use")
    assert not live_processes()


def test_users_who_arrive_together_share_one_server_until_the_last_leaves(scratch, spawn, sql, live_processes):
    users = [spawn(scratch / "data") for _ in range(3)]
    (url,) = {user.stdout.readline().strip() for user in users}
    started_at = sql(url, STARTED_AT)
    for user in users:
        assert sql(url, STARTED_AT) == started_at
        user.communicate()
    assert not live_processes()


def test_a_killed_users_server_is_joined_and_then_stopped(data_dir, spawn, sql, live_processes):
    killed = spawn(data_dir)
    started_at = sql(killed.stdout.readline().strip(), STARTED_AT)
    killed.kill()
    killed.wait()
    with embedded_postgres(data_dir) as url:
        assert sql(url, STARTED_AT) == started_at
    assert not live_processes()


def test_ctrl_c_leaves_the_database_up_until_the_service_is_done(data_dir, spawn, live_processes):
    user = spawn(data_dir)
    user.stdout.readline()
    os.killpg(user.pid, signal.SIGINT)
    assert user.stdout.readline() == "finished\n"
    user.wait()
    assert not live_processes()
    assert (data_dir / "embedded-postgres" / "postgres.log").read_text().count("ready to accept") == 2


def test_importing_the_launcher_loads_no_numerics(pytestconfig):
    check = "import sys, service.embedded; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", check], cwd=pytestconfig.rootpath, check=True)
