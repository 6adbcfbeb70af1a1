"""Data stored by a release opens, whole, in every later one."""

import gzip
import json
from pathlib import Path

import pytest

from service.database import connect, migrate
from tests.stations import local_client

FORMATS = sorted(Path(__file__).parent.glob("format_*"))
# Members that a later release may word or number anew.
LABELS = {"engine_version", "state_rule"}
# Recorded results that were wrong, with the right values. The stored spectra have one peak, too long for their height.
CORRECTED = {"format_1": {"swell_state_share": 1.0, "mixed_state_share": 0.0}}


def still_holds(now, was):
    """Whether an answer keeps all of an earlier one. It may have gained members."""
    if isinstance(was, dict):
        return all(name in now and still_holds(now[name], value) for name, value in was.items() if name not in LABELS)
    if isinstance(was, list):
        return len(now) == len(was) and all(map(still_holds, now, was))
    return now == (pytest.approx(was, rel=1e-6) if isinstance(was, float) else was)


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_a_released_database_gives_the_answers_it_gave(new_database, folder):
    corrected = CORRECTED.get(folder.name, {})
    released = json.loads(
        gzip.decompress((folder / "answers.json.gz").read_bytes()),
        object_hook=lambda members: {name: corrected.get(name, value) for name, value in members.items()},
    )
    database = connect(new_database())
    migrate(database, released["schema"])
    with database.begin() as connection:
        dump = gzip.decompress((folder / "data.sql.gz").read_bytes()).decode()
        connection.execution_options(no_parameters=True).exec_driver_sql(dump)
    migrate(database)
    client = local_client(database)
    client.headers["authorization"] = f"Bearer {released['key']}"
    for path, text in released["exactly"].items():
        assert client.get(path).text == text, path
    for path, answer in released["still"].items():
        assert still_holds(client.get(path).json(), answer), path
    for path in released["opens"]:
        assert client.get(path).status_code == 200, path
