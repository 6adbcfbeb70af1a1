"""Design bases, their reports, and checks."""

import base64
import io
import re
import zipfile
from xml.etree import ElementTree

import fastexcel
import pytest

from engine.series import Series
from engine.simulation.demo import synthetic_series
from tests.builders import column
from tests.stations import local_client

HOSTILE = '=HYPERLINK("x")<script>alert(1)</script> $x$ \'&\n"'
STORM = [{"time": "2010-01-01T00:00:00Z", "hs": 16}, {"time": "2010-01-01T01:00:00Z", "hs": 15}]


@pytest.fixture(scope="module")
def basis(client, new_station):
    """The usual set, for a station with a hostile name and no directions."""
    sea = synthetic_series(years=8)
    station = new_station(name=HOSTILE).holding(Series(sea.time, {"hs": sea.hs, "tm": sea.columns["tm"]}))
    made = client.post(f"{station.url}/design-bases", json={"name": HOSTILE})
    assert made.status_code == 201, made.text
    return made


@pytest.fixture
def frozen(client, station):
    station.holding(synthetic_series(years=5))
    return client.post(f"{station.url}/design-bases", json={"analyses": ["return-values"], "return_periods": [100]})


def test_a_basis_reads_back_unchanged_and_shows_what_moved(client, station, frozen):
    url = frozen.headers["location"]
    assert frozen.json()["results"][0]["result"] == station.ask("return-values", return_periods=100)
    assert client.get(f"{url}/comparison").json()["analyses"][0]["moved"] == []
    before = frozen.json()["results"][0]["result"]["return_values"][0]["hs_m"]
    station.upload(STORM)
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
    answer = client.post(f"{synthetic.url}/design-bases", json={"analyses": analyses})
    assert (answer.status_code, words in answer.json()["detail"]) == (422, True)


def test_the_report_is_self_contained_says_what_is_missing_and_keeps_text_as_text(client, basis):
    page = client.get(f"{basis.headers['location']}/report").text
    hundred = basis.json()["results"][0]["result"]["return_values"][3]["hs_m"]
    assert page.index(f"{hundred:.2f}") < page.index("<h2>Warnings") < page.index("Data coverage</h2>")
    assert "cannot support this section. These records hold no direction" in page
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    links = re.findall(r'(?:src|href)="([^"]*)"', page)
    assert all(link.startswith("data:") for link in links)
    assert len([ElementTree.fromstring(base64.b64decode(link.partition(",")[2])) for link in links[1:]]) == 7


def test_the_reports_requests_give_its_results_again(client, basis):
    requests = re.findall(r"GET (\S+)</code>", client.get(f"{basis.headers['location']}/report").text)
    stored = [each["result"] for each in basis.json()["results"] if each["result"]]
    assert [client.get(request.replace("&amp;", "&")).json() for request in requests] == stored


def test_the_workbook_holds_numbers_as_numbers_and_no_formula(client, basis):
    content = client.get(f"{basis.headers['location']}/report?format=xlsx").content
    cells = fastexcel.read_excel(content).load_sheet("Headline", header_row=None, dtypes="string").to_polars()
    assert cells[0, 0] == HOSTILE
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        sheets = [book.read(name).decode() for name in book.namelist() if name.startswith("xl/worksheets/sheet")]
    assert not any("<f>" in sheet for sheet in sheets)
    assert f"<v>{basis.json()['results'][0]['result']['return_values'][3]['hs_m']:.16G}</v>" in sheets[0]


def test_a_seasons_name_stays_text_in_csv_and_svg(synthetic):
    season = "=<b>$x$:1-3"
    assert (
        synthetic.get("return-values/seasonal", seasons=season, format="csv")
        .text.splitlines()[1]
        .startswith("'=<b>$x$,")
    )
    assert (
        "=<b>$x$"
        in ElementTree.fromstring(
            synthetic.get("return-values/seasonal", seasons=season, format="svg").content
        ).itertext()
    )


@pytest.fixture(scope="module")
def check(client):
    return lambda station, **body: client.post(f"{station.url}/checks", json=body).json()


def test_each_check_has_the_margin_over_its_own_figure(synthetic, check):
    level = synthetic.ask("return-values")["return_values"][3]
    sector = synthetic.ask("return-values/directional")["sectors"][8]["return_values"][2]
    wave = synthetic.ask("design-wave", return_periods=100)["return_values"][0]
    design = level["predictive_m"]
    checks = [{"against": each} for each in ("estimate", "predictive", "upper")]
    checks += [{"centre_deg": 240, "return_period_years": 50}, {"quantity": "individual_height"}]
    found = check(synthetic, checks=[each | {"design_m": design} for each in checks])
    needed = [level["hs_m"], design, level["upper_m"], sector["hs_m"], wave["individual_height_m"]]
    assert column(found["checks"], "margin_m") == pytest.approx([design - each for each in needed], abs=1e-6)
    assert [found["checks"][index]["passed"] for index in (0, 2, 3, 4)] == [True, False, True, False]
    assert not found["passed"]


def test_only_the_chosen_warnings_fail_a_check(synthetic, check):
    safe = [{"design_m": 50}]
    assert check(synthetic, checks=safe, fail_on_warnings=["poor_fit", "deep_water_assumed"])["passed"]
    assert not check(synthetic, checks=safe, fail_on_warnings=["long_extrapolation"])["passed"]
    assert not check(synthetic, checks=safe, fail_on_warnings=["any"])["passed"]


def test_drift_beyond_the_tolerance_fails(station, synthetic, frozen, check):
    drift = {"design_basis": frozen.json()["id"], "tolerance": 0.02}
    assert check(station, drift=drift)["passed"]
    station.upload(STORM)
    assert not check(station, drift=drift)["passed"]
    assert check(station, drift=drift | {"tolerance": 2})["passed"]
    assert check(synthetic, drift=drift)["code"] == "not_checkable"


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ({}, "invalid_parameter"),
        ({"checks": [{"design_m": 50}], "fail_on_warnings": ["poor_fitt"]}, "invalid_parameter"),
        ({"checks": [{"design_m": 50, "centre_deg": 90}]}, "no_storms"),
        ({"checks": [{"design_m": 50, "return_period_years": 0.05}]}, "not_checkable"),
        ({"checks": [{"design_m": 50, "against": "predictive"}], "parameters": {"estimator": "mle"}}, "not_checkable"),
    ],
)
def test_a_check_that_could_not_fail_is_refused(synthetic, check, body, code):
    assert check(synthetic, **body)["code"] == code


def test_only_listed_origins_may_read_from_a_browser(database):
    client = local_client(database, cors_origins="https://office.example, https://other.example/")
    allowed = [
        client.get("/v1/stations", headers={"origin": origin}).headers.get("access-control-allow-origin")
        for origin in ("https://other.example", "https://elsewhere.example")
    ]
    assert allowed == ["https://other.example", None]
