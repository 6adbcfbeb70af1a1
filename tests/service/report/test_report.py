import base64
import io
import re
import zipfile
from xml.etree import ElementTree

import fastexcel
import pytest

from engine.series import Series
from engine.simulation.demo import synthetic_series

HOSTILE = '=HYPERLINK("x")<script>alert(1)</script> $x$ \'&\n"'


@pytest.fixture(scope="module")
def basis(client, new_station):
    """The usual set, for a station with a hostile name and no directions."""
    sea = synthetic_series(years=8)
    station = new_station(name=HOSTILE).holding(Series(sea.time, {"hs": sea.hs, "tm": sea.columns["tm"]}))
    made = client.post(f"{station.url}/design-bases", json={"name": HOSTILE})
    assert made.status_code == 201, made.text
    return made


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


def test_a_section_says_which_part_of_the_sea_it_is_of_and_shows_its_main_figures(client, synthetic):
    winter = {"analysis": "design-wave", "parameters": {"season": "DJF"}}
    analyses = [winter, "return-values/ranked-maxima", "annual-cycle"]
    made = client.post(f"{synthetic.url}/design-bases", json={"analyses": analyses, "return_periods": [100]})
    page = client.get(f"{made.headers['location']}/report").text
    assert page.index("Asked for with season=DJF.") < page.index("<h2>Warnings")
    _, ranked, cycle = (each["result"] for each in made.json()["results"])
    assert f"<td>{ranked['ranks'][1]['return_values'][0]['companion_upper_m']:.2f}</td>" in page
    assert f"<td>{cycle['highest']['return_values'][0]['upper_m']:.2f}</td>" in page
