import httpx2 as httpx

from tests.processes import serving, wavebasis


def test_a_revision_gives_the_same_bytes_after_an_upload_and_a_restart(open_folder):
    folder, station = open_folder(), "/v1/stations/synthetic-demo"
    with serving("--demo", "--data-dir", folder) as service:
        assert service.url.startswith("http://127.0.0.1:")
        assert "curl" in service.output()
        before = httpx.get(f"{service.url}{station}/return-values?revision=1")
        added = httpx.post(f"{service.url}{station}/observations", json=[{"time": "2021-01-01T00:00:00Z", "hs": 15}])
        assert (before.status_code, added.status_code) == (200, 201)
    assert service.returncode == 0
    assert not list(folder.rglob("postmaster.pid"))
    with serving("--demo", "--data-dir", folder) as service:
        assert httpx.get(f"{service.url}{station}/return-values?revision=1").content == before.content
        assert httpx.get(f"{service.url}{station}/return-values").json()["revision"] == 2


def test_a_database_that_cannot_be_reached_is_explained_without_its_password(tmp_path):
    done = wavebasis("migrate", database_url=f"postgresql://user:secret@/waves?host={tmp_path}")
    assert done.returncode == 2
    assert "WAVEBASIS_DATABASE_URL" in done.stderr
    assert "secret" not in done.stderr
