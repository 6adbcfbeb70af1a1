import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest
import sqlalchemy

from service.embedded import embedded_postgres
from tests.processes import wait_for

collect_ignore_glob = ["*"] if sys.platform == "win32" else []


def processes_working_in(folder):
    """Live processes only: a zombie has no working directory."""
    everyone = psutil.process_iter(["cwd"])
    return [process for process in everyone if Path(process.info["cwd"] or "/").is_relative_to(folder)]


def quickest_disk():
    """Each test writes a thousand files, and no test cuts the power, so memory will do where it can."""
    memory = Path("/dev/shm")
    usable = memory.is_dir() and not os.statvfs(memory).f_flag & os.ST_NOEXEC
    return memory if usable and shutil.disk_usage(memory).free > 1e9 else Path("/tmp")


@contextmanager
def scratch_folder():
    """Unlike pytest's tmp_path, one that the user who runs Postgres for root can enter."""
    folder = Path(tempfile.mkdtemp(prefix="embedded-", dir=quickest_disk())).resolve()
    folder.chmod(0o755)
    try:
        yield folder
    finally:
        for process in processes_working_in(folder):
            with suppress(psutil.Error):
                process.send_signal(signal.SIGQUIT)
        shutil.rmtree(folder, ignore_errors=True)


@pytest.fixture
def scratch():
    with scratch_folder() as folder:
        yield folder


@pytest.fixture(scope="session")
def used_data_dir():
    with scratch_folder() as folder:
        with embedded_postgres(folder):
            pass
        yield folder


@pytest.fixture
def data_dir(scratch, used_data_dir):
    """A data folder that has its cluster already, which spares the test an initdb."""
    return shutil.copytree(used_data_dir, scratch / "data")


@pytest.fixture
def cluster(data_dir):
    return data_dir / "embedded-postgres" / "cluster"


@pytest.fixture
def live_processes(scratch):
    """Lists the live processes on any cluster of this test."""
    return lambda: processes_working_in(scratch)


@pytest.fixture
def sql():
    """Runs one statement on a connection of its own, and gives the first value."""

    def run(url, statement):
        engine = sqlalchemy.create_engine(url, poolclass=sqlalchemy.NullPool, isolation_level="AUTOCOMMIT")
        with engine.connect() as connection:
            result = connection.exec_driver_sql(statement)
            return result.scalar() if result.returns_rows else None

    return run


@pytest.fixture
def eventually():
    """Waits for a true answer, through any spell without a database."""

    def answer(question):
        with suppress(sqlalchemy.exc.OperationalError):
            return question()

    return lambda question: wait_for(lambda: answer(question), seconds=15, pause=0.02)


@pytest.fixture
def spawn(scratch, pytestconfig):
    """Starts user_process.py in a process group of its own, as a shell would."""
    users = []

    def start(*arguments, import_from=(), env=None, **options):
        python_path = os.pathsep.join(map(str, [*import_from, pytestconfig.rootpath]))
        user = subprocess.Popen(
            [sys.executable, Path(__file__).with_name("user_process.py"), *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONPATH": python_path} | (env or {}),
            process_group=0,
            **options,
        )
        users.append(user)
        return user

    yield start
    for user in users:
        with user:
            user.kill()
