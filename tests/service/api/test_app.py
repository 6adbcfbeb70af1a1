import re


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
