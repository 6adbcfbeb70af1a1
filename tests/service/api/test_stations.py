import uuid

import pytest

from tests.builders import ONE_RECORD, column

VALID = {"id": "valid", "name": "A", "latitude": 1, "longitude": 2}


def test_a_station_is_created_edited_and_deleted(client, new_station):
    station = new_station(name="None", depth_m=30, tags=["a"])
    station.upload(ONE_RECORD)
    edited = client.patch(station.url, json={"depth_m": None, "latitude": 10}).json()
    assert edited == client.get(station.url).json()
    assert [edited[name] for name in ("name", "latitude", "depth_m", "revision", "count")] == [
        "None",
        10,
        None,
        1,
        1,
    ]
    assert client.delete(station.url).status_code == 204
    assert client.get(station.url).json()["code"] == "unknown_station"
    assert new_station(id=station.id).refusal("summary")["code"] == "no_data"


def test_an_id_is_given_out_once(client, station):
    again = client.post("/v1/stations", json=VALID | {"id": station.id})
    assert (again.status_code, again.json()["code"]) == (409, "station_exists")


@pytest.mark.parametrize(
    "bad",
    [
        {"id": ".."},
        {"id": "a/b"},
        {"id": "a\n"},
        {"name": "a\0"},
        {"name": ""},
        {"latitude": 91},
        {"latitude": True},
        {"depth_m": 0},
        {"depth": 5},
    ],
)
def test_a_bad_member_is_named(client, bad):
    answer = client.post("/v1/stations", json=VALID | bad)
    assert answer.status_code == 422
    assert next(iter(bad)) in answer.json()["detail"]


@pytest.mark.parametrize(
    "body",
    [
        b'{"id": "a", "name": "b", "latitude": NaN, "longitude": 0}',
        b'{"id": "a", "name": "\\ud800", "latitude": 0, "longitude": 0}',
        b'{"\\ud800": 1}',
        b"{",
        b"[]",
    ],
)
def test_broken_json_is_a_problem_and_not_a_crash(client, body):
    answer = client.post("/v1/stations", content=body, headers={"content-type": "application/json"})
    assert (answer.status_code, answer.headers["content-type"]) == (422, "application/problem+json")


def test_a_name_cannot_be_removed(client, station):
    assert "name cannot be null" in client.patch(station.url, json={"name": None}).json()["detail"]


@pytest.fixture(scope="module")
def listing(client, new_station):
    tag = uuid.uuid4().hex
    for name, longitude in {"a": 170, "b": -179, "c": 179, "d": 0}.items():
        new_station(id=f"{tag}-{name}", name=name, latitude=0, longitude=longitude, tags=[tag])
    return lambda **query: client.get("/v1/stations", params={"tag": tag, **query}).json()


@pytest.mark.parametrize(("query", "expected"), [({}, "abcd"), ({"near": "0,-178"}, "bcad")])
def test_pages_cover_every_station_once(listing, query, expected):
    first = listing(limit=3, **query)
    second = listing(limit=3, cursor=first["next_cursor"], **query)
    assert "".join(column(first["items"] + second["items"], "name")) == expected
    assert second["next_cursor"] is None


def test_a_box_and_a_radius_cross_the_date_line(listing):
    assert column(listing(bbox="175,-1,-175,1")["items"], "name") == ["b", "c"]
    assert column(listing(near="1e-300,180", radius_km=200)["items"], "distance_km") == pytest.approx(
        [111.19] * 2, abs=0.01
    )


def test_geojson_puts_longitude_first(listing):
    assert listing(format="geojson")["features"][0]["geometry"] == {"type": "Point", "coordinates": [170, 0]}
