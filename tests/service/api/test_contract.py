"""What holds for every route, and for every analysis."""

import csv
import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest

from engine.series import Series
from engine.simulation.demo import synthetic_series
from engine.version import VERSION
from service.analyses import ANALYSES
from service.database import connect
from service.results.formats import render
from tests.builders import ONE_RECORD, hourly, required_examples
from tests.stations import local_client

# What an analysis needs in order to find anything in the synthetic record.
NEEDS = {"quality": {"max_steepness": 0.05}, "u-owc": required_examples(ANALYSES["u-owc"]) | {"depth_m": 20}}
TOTAL_ONLY = {"spectra"}


@pytest.fixture
def synthetic(synthetic, request):
    """The synthetic record has no spectra."""
    return request.getfixturevalue("spectral") if request.node.name.endswith("[spectra]") else synthetic


def needs(name, station):
    return {"reference": station.id} if name == "agreement" else NEEDS.get(name, {})


@pytest.mark.parametrize("name", ANALYSES)
def test_a_results_parameters_give_the_same_bytes_again(synthetic, name):
    first = synthetic.get(name, **needs(name, synthetic))
    result = first.json()
    assert [result[key] for key in ("station", "revision", "analysis", "engine_version")] == [
        synthetic.id,
        1,
        name,
        VERSION,
    ]
    assert set(result["parameters"]) == set(ANALYSES[name].parameters.model_fields)
    assert synthetic.get(name, **result["parameters"]).content == first.content


@pytest.mark.parametrize("name", ANALYSES)
def test_every_analysis_has_a_table(synthetic, name):
    answer = synthetic.get(name, format="csv", **needs(name, synthetic))
    assert answer.headers["content-type"].startswith("text/csv")
    header, *rows = csv.reader(io.StringIO(answer.text))
    assert {len(row) for row in rows} == {len(header)}


@pytest.mark.parametrize("name", ANALYSES)
def test_every_analysis_has_a_picture_that_names_its_station(synthetic, name):
    drawn = ElementTree.fromstring(synthetic.get(name, format="svg", **needs(name, synthetic)).content)
    assert f"{synthetic.id}, revision 1: {name}" in "".join(drawn.itertext())


@pytest.mark.parametrize(("form", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG")])
def test_a_picture_is_the_same_bytes_each_time(synthetic, form, start):
    analysis = ANALYSES["return-values"]
    result = analysis.result.model_validate(synthetic.ask("return-values"))
    assert render(analysis, result, form) == synthetic.get("return-values", format=form).content
    assert render(analysis, result, form).startswith(start)


@pytest.fixture(scope="module")
def twins(new_station):
    """One sea as a station's whole record, and as the second swell of another's."""
    sea = synthetic_series(years=7)
    parts = {f"{name}_swell2": values for name, values in sea.columns.items()}
    return new_station().holding(sea), new_station().holding(Series(sea.time, {"hs": sea.hs[::-1] + 9, **parts}))


@pytest.mark.parametrize("name", [name for name in ANALYSES if name not in TOTAL_ONLY])
def test_a_component_is_analysed_as_a_record_of_its_own(twins, name):
    whole, part = (
        twins[0].ask(name, **needs(name, twins[0])),
        twins[1].ask(name, component="swell2", **needs(name, twins[1])),
    )
    findings = ANALYSES[name].findings.model_fields
    assert {key: part[key] for key in findings} == {key: whole[key] for key in findings}


HOURS = np.arange(30_000)
AWKWARD = {
    "one record": hourly([2]),
    "two records": hourly([2, 3], tm=[5, 6], direction=[0, 10]),
    "calm": hourly(0 * HOURS, tm=5 + 0 * HOURS, direction=0 * HOURS),
    "constant": hourly(2 + 0 * HOURS, tm=5 + 0 * HOURS, direction=0 * HOURS),
    "two values": hourly(1 + (HOURS % 300 == 0), tp=9 + 0 * HOURS),
    "mostly zero": hourly(np.maximum(synthetic_series(years=6).hs - 4, 0)),
    "a ramp": hourly(HOURS / 3000, tm=3 + HOURS / 3000, direction=HOURS % 360),
    "monthly": synthetic_series(years=8).take(slice(None, None, 730)),
    "one winter": synthetic_series(years=0.6),
}


PARAMETERS = {name for analysis in ANALYSES.values() for name in analysis.parameters.model_fields if "_" in name}


def foreign_parameters(name, answer):
    """Those that its messages tell the user to change, but that only other analyses take."""
    messages = [each["message"] for each in answer.get("warnings", [])] + [answer.get("detail", "")]
    own = {*ANALYSES[name].parameters.model_fields, *ANALYSES[name].findings.model_fields}
    return {*re.findall(r"\w+", " ".join(messages))} & PARAMETERS - own


@pytest.mark.parametrize("kind", AWKWARD)
def test_an_awkward_record_gets_an_answer_or_a_reason(station, kind):
    station.holding(AWKWARD[kind])
    for name in ANALYSES:
        answer = station.get(name, **needs(name, station))
        assert answer.status_code in (200, 422), (name, answer.text)
        assert not foreign_parameters(name, answer.json()), answer.json().get("detail")
        if answer.status_code == 200 and kind in ("one record", "calm", "monthly"):
            assert station.get(name, format="svg", **needs(name, station)).status_code == 200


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
    ("query", "status", "words"),
    [
        ("return-values?treshold_m=5", 422, "Did you mean threshold_m?"),
        ("revisions?limt=5", 422, "Did you mean limit?"),
        ("return-values?threshold_m=5&threshold_m=6", 422, "given twice"),
        ("return-values?threshold_m=nan", 422, "threshold_m"),
        ("return-values?return_periods=10,x", 422, "return_periods"),
        ("return-values?return_periods=-1", 422, "return_periods"),
        ("summary?start=2001&end=2000", 422, "earlier than end"),
        ("summary?start=yesterday", 422, "ISO 8601"),
        ("summary?start=2100", 422, "Widen start and end"),
        ("summary?component=swell", 422, "hs_swell"),
        ("summary?revision=7", 404, "newest is 1"),
        ("nothing", 404, "/docs"),
    ],
)
def test_a_bad_request_is_a_problem_that_says_what_to_change(client, synthetic, query, status, words):
    answer = client.get(f"{synthetic.url}/{query}")
    assert (answer.status_code, answer.json()["status"]) == (status, status)
    assert answer.headers["content-type"] == "application/problem+json"
    assert words in answer.json()["detail"]


@pytest.mark.parametrize(
    "start", ["1995", "1995-01", "1995-01-01", "1995-01-01T10:00:00+10:00", "1995-01-01T00:00:00Z"]
)
def test_a_time_may_be_a_year_a_date_or_carry_an_unescaped_offset(client, synthetic, start):
    assert client.get(f"{synthetic.url}/summary?start={start}").json()["start"] == "1995-01-01T00:00:00Z"


def test_every_parameter_is_described_with_an_example_and_numbers_with_a_unit(client):
    paths = client.get("/openapi.json").json()["paths"]
    for parameter in (
        each for path in paths.values() for operation in path.values() for each in operation.get("parameters", [])
    ):
        schema = parameter["schema"]
        assert parameter["description"], parameter
        assert schema["examples"], parameter
        if re.search("'(number|integer)'", str(schema)):
            assert "Unit:" in parameter["description"], parameter


def test_the_api_page_loads_nothing_from_outside(client):
    links = re.findall(r'(?:src|href)="([^"]+)"', client.get("/docs").text)
    assert len(links) >= 2
    assert all(link.startswith("/") and client.get(link).status_code == 200 for link in links)


def test_without_its_database_the_service_is_alive_but_not_ready(tmp_path):
    client = local_client(connect(f"postgresql:///none?host={tmp_path}"))
    assert client.get("/health").status_code == 200
    ready = client.get("/ready")
    assert (ready.status_code, ready.json()["code"], ready.headers["retry-after"]) == (
        503,
        "database_unavailable",
        "2",
    )
