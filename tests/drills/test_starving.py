"""Requests and jobs that would take the service from everyone else. `make bench` times what is only awaited here."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection
from json import load

import httpx2 as httpx
import pytest
from sqlalchemy import text

from benchmarks.large_file import write_synthetic_csv
from benchmarks.processes import BusyChildren, endless_job, endless_path, family, has_ended, memory_mb
from engine.simulation.demo import synthetic_series
from service.database.connection import plain_url
from tests.processes import serving, started, wait_for
from tests.stations import Station, local_client

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the children are found and capped in Linux's ways")

UPLOAD_MB = int(os.environ.get("WAVEBASIS_TEST_UPLOAD_MB", 24))
CAP_BYTES = 4 * 10**9
# With a budget so large, the endless request is not refused, and nothing but the drill ends it.
PATIENT = {"max_compute_seconds": 3600, "max_analyses": 2}


@pytest.fixture(scope="module")
def database(new_migrated_database):
    """One of its own, on which no other test's worker runs."""
    database = new_migrated_database()
    with local_client(database) as client:
        Station(client, id="drill").holding(synthetic_series(years=12))
    return database


@contextmanager
def service_on(database, **settings):
    with (
        serving(database_url=plain_url(database), **PATIENT | settings) as service,
        httpx.Client(base_url=service.url, timeout=600) as service.client,
    ):
        yield service


@pytest.fixture(scope="module")
def service(database):
    with service_on(database, workers=0, max_upload_mb=UPLOAD_MB) as service:
        yield service


@contextmanager
def endless_request(service):
    """A connection that has sent it. The client leaves when the block ends."""
    with closing(HTTPConnection(service.url.removeprefix("http://"), timeout=120)) as connection:
        connection.request("GET", endless_path("drill"))
        yield connection


def problem(connection):
    answer = connection.getresponse()
    return answer.status, load(answer)["code"]


def ordinary_request(service, seed):
    """A new seed makes it one that no cache can answer."""
    return service.client.get("/v1/stations/drill/return-values", params={"seed": seed}).status_code


def attempts(database, job):
    with database.connect() as connection:
        return connection.scalar(text("SELECT attempts FROM tasks WHERE job_id = :id"), {"id": job.rpartition("/")[2]})


def test_four_endless_requests_starve_nobody_and_end_when_their_clients_leave(service):
    busy = BusyChildren(service.pid)
    with ExitStack() as clients:
        for _ in range(4):
            clients.enter_context(endless_request(service))
        children = wait_for(lambda: busy(4), 120)
        assert service.client.get("/health").status_code == 200
        assert ordinary_request(service, seed=1) == 200
    wait_for(lambda: all(map(has_ended, children)), 30)
    assert ordinary_request(service, seed=2) == 200


def test_a_killed_child_costs_one_request(service):
    busy = BusyChildren(service.pid)
    with endless_request(service) as doomed:
        [killed] = wait_for(busy)
        with endless_request(service):
            [spared] = set(wait_for(lambda: busy(2))) - {killed}
            killed.kill()
            assert problem(doomed) == (503, "process_lost")
            assert ordinary_request(service, seed=3) == 200
            assert not has_ended(spared)
    wait_for(lambda: has_ended(spared))


def test_a_request_past_its_deadline_gets_a_clear_error(database):
    # A bootstrap of least squares costs ten times what the budget's low estimate allows for it.
    asked = {"distribution": "weibull", "resamples": 20_000, "sweeps": "separation", "separations_hours": [24] * 40}
    with local_client(database, max_compute_seconds=1) as client:
        answer = client.get("/v1/stations/drill/return-values/sensitivity", params=asked)
    assert (answer.status_code, answer.json()["code"]) == (422, "deadline_exceeded")
    assert "limit of 1 s" in answer.json()["detail"]
    assert "POST /v1/jobs" in answer.json()["detail"]


def test_the_largest_upload_under_a_cap_is_stored_or_refused_while_others_are_answered(service, tmp_path):
    import resource

    path = tmp_path / "large.csv"
    rows = write_synthetic_csv(path, UPLOAD_MB * 2**20)
    for process in family(service.pid):  # children that are made later inherit it
        process.rlimit(resource.RLIMIT_DATA, (CAP_BYTES, CAP_BYTES))
    station, peak_mb, statuses = Station(service.client), 0, []
    with ThreadPoolExecutor(1) as sender, path.open("rb") as file:
        sending = sender.submit(httpx.post, f"{service.url}{station.url}/observations", content=file, timeout=900)
        while not statuses or not sending.done():
            statuses.append(ordinary_request(service, seed=100 + len(statuses)))
            peak_mb = max(peak_mb, memory_mb(family(service.pid)))
    answer, stored = sending.result(), service.client.get(station.url).json()["count"]
    print(f"{UPLOAD_MB} MB: {answer.status_code}, a peak of {peak_mb:.0f} MB, and {len(statuses)} other requests")
    assert (answer.status_code, stored) in ((201, rows), (413, 0)), answer.text
    assert set(statuses) == {200}
    assert peak_mb * 1e6 < CAP_BYTES


def test_sigterm_cuts_off_what_does_not_finish_and_its_task_goes_to_the_next_worker(database):
    with service_on(database, grace_seconds=6) as service:
        busy = BusyChildren(service.pid)
        job = service.client.post("/v1/jobs", json=endless_job("drill")).headers["location"]
        with endless_request(service) as waiting:
            wait_for(lambda: busy(2))
            processes = family(service.pid)
            service.terminate()
            assert problem(waiting) == (503, "shutting_down")
        assert service.wait(60) == 0
    wait_for(lambda: all(map(has_ended, processes)))
    with local_client(database) as client:
        assert (client.get(job).json()["status"], attempts(database, job)) == ("queued", 0)
        with started("worker", database_url=plain_url(database), max_task_seconds=0.5):
            wait_for(lambda: client.get(job).json()["status"] == "failed")
        assert client.get(f"{job}/results").json()["items"][0]["reason"]["code"] == "deadline_exceeded"


def test_sigterm_ends_a_service_whose_query_is_never_answered(database):
    with service_on(database, grace_seconds=1, workers=0) as service, database.connect() as in_the_way:
        in_the_way.execute(text("LOCK TABLE keys"))
        with endless_request(service):
            waiting = text("SELECT count(*) FROM pg_locks WHERE relation = 'keys'::regclass AND NOT granted")
            wait_for(lambda: in_the_way.scalar(waiting))
            service.terminate()
            assert service.wait(60) == 0


def test_a_task_outlives_its_child_but_not_its_cancellation_and_no_child_outlives_the_service(database):
    with service_on(database) as service:
        busy = BusyChildren(service.pid)
        job = service.client.post("/v1/jobs", json=endless_job("drill")).headers["location"]
        [first] = wait_for(busy)
        first.parent().kill()  # the fork server too, which must be started anew
        first.kill()
        wait_for(lambda: has_ended(first))
        [second] = wait_for(busy)
        assert attempts(database, job) == 2, service.output()
        service.client.delete(job)
        wait_for(lambda: has_ended(second), 30)
        assert service.client.get(job).json()["status"] == "cancelled"

        with endless_request(service):
            wait_for(busy)
            processes = family(service.pid)
            service.kill()
            wait_for(lambda: all(map(has_ended, processes)), 30)
