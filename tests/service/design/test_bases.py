import pytest

from tests.builders import column


def test_a_basis_reads_back_unchanged_and_shows_what_moved(client, station, frozen, late_storm):
    url = frozen.headers["location"]
    assert frozen.json()["results"][0]["result"] == station.ask("return-values", return_periods=100)
    assert client.get(f"{url}/comparison").json()["analyses"][0]["moved"] == []
    before = frozen.json()["results"][0]["result"]["return_values"][0]["hs_m"]
    station.upload(late_storm)
    assert client.get(url).content == frozen.content
    drift = client.get(f"{url}/comparison").json()
    moved = {each["figure"]: each for each in drift["analyses"][0]["moved"]}["return_values[100].hs_m"]
    assert (moved["before"], moved["after"]) == (before, station.ask("return-values")["return_values"][3]["hs_m"])
    assert drift["data_changed"]
    assert "low_coverage" in drift["analyses"][0]["new_warnings"]


def test_a_station_with_a_basis_is_deleted_only_by_force(client, station, frozen):
    assert column(station.ask("design-bases")["items"], "id") == [frozen.json()["id"]]
    assert client.delete(station.url).json()["code"] == "station_has_design_bases"
    assert client.delete(station.url, params={"force": True}).status_code == 204
    assert client.get(frozen.headers["location"]).status_code == 404


@pytest.mark.parametrize(
    ("analyses", "words"),
    [
        (["sumary"], "Did you mean summary?"),
        ([{"analysis": "storms", "parameters": {"treshold_m": 1}}], "threshold_m"),
        ([{"analysis": "summary", "parameters": {"revision": 1}}], "pinned"),
        ([{"analysis": "return-values", "parameters": {"threshold_m": 30}}], "nothing was stored"),
    ],
)
def test_a_basis_that_is_asked_for_wrongly_is_not_stored(client, synthetic, analyses, words):
    before = synthetic.ask("design-bases")
    answer = client.post(f"{synthetic.url}/design-bases", json={"analyses": analyses})
    assert (answer.status_code, words in answer.json()["detail"]) == (422, True)
    assert synthetic.ask("design-bases") == before
