import pytest

from tests.builders import ONE_RECORD


def test_an_etag_holds_until_the_record_changes(client, station):
    station.upload(ONE_RECORD)
    held = {"if-none-match": station.get("summary").headers["etag"]}
    assert client.get(f"{station.url}/summary", headers=held).status_code == 304
    assert client.get(f"{station.url}/summary?format=csv", headers=held).status_code == 200
    station.upload([{"time": "2020-01-02T00:00:00Z", "hs": 1}])
    assert client.get(f"{station.url}/summary", headers=held).status_code == 200
    assert client.get(f"{station.url}/summary?revision=1", headers=held).status_code == 304


def test_warnings_reach_those_who_ask_for_csv(synthetic):
    assert "long_extrapolation" in synthetic.get("return-values", format="csv").headers["wavebasis-warnings"]


@pytest.mark.parametrize(
    "start", ["1995", "1995-01", "1995-01-01", "1995-01-01T10:00:00+10:00", "1995-01-01T00:00:00Z"]
)
def test_a_time_may_be_a_year_a_date_or_carry_an_unescaped_offset(client, synthetic, start):
    assert client.get(f"{synthetic.url}/summary?start={start}").json()["start"] == "1995-01-01T00:00:00Z"
