import httpx2 as httpx

from tests.builders import THREE_RECORDS
from tests.processes import serving, wavebasis
from tests.stations import Station


def test_a_backup_made_while_serving_restores_to_the_same_answers(open_folder, tmp_path):
    old, new, dump = open_folder(), open_folder(), tmp_path / "waves dump"
    with serving("--data-dir", old, "--workers", 0) as service:
        station = Station(httpx.Client(base_url=service.url))
        assert station.holding(THREE_RECORDS).ask("summary")["count"] == 3
        before = [station.get(route).content for route in ("summary", "revisions")]
        assert wavebasis("backup", dump, "--data-dir", old).returncode == 0
        assert "holds tables already" in wavebasis("restore", dump, "--data-dir", old).stderr
    assert wavebasis("restore", dump, "--data-dir", new).returncode == 0
    with serving("--data-dir", new, "--workers", 0) as service:
        assert [
            httpx.get(f"{service.url}{station.url}/{route}").content for route in ("summary", "revisions")
        ] == before
