"""What holds for every calculator."""

import pytest

from service.calculators import CALCULATORS


def example(name):
    fields = CALCULATORS[name].parameters.model_fields
    return {key: field.examples[0] for key, field in fields.items() if field.is_required()} | ALSO.get(name, {})


# What a calculator needs besides its required members.
ALSO = {"highest-wave": {"tm_s": 10}}


@pytest.mark.parametrize("name", CALCULATORS)
def test_the_documented_example_works_in_every_format_and_repeats(client, name):
    url = f"/v1/calculators/{name}"
    first = client.post(url, json=example(name))
    assert first.status_code == 200, first.text
    assert client.post(url, json=first.json()["parameters"]).content == first.content
    assert [client.post(url, params={"format": form}, json=example(name)).status_code for form in ("csv", "svg")] == [
        200,
        200,
    ]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"counts": [[1, 2]]}, "6 rows with 2 numbers"),
        ({"counts": [[0, 0]] * 6}, "Every count is zero"),
        ({"counts": [[0.5, 0.1]] * 6}, "total_count"),
        ({"counts": [[9, 9]] * 2 + [[0, 0]] * 4}, "too few classes"),
        ({"period_edges_s": [9, 6, 3]}, "must rise"),
    ],
)
def test_a_faulty_scatter_diagram_is_explained(client, change, words):
    answer = client.post("/v1/calculators/scatter-extremes", json=example("scatter-extremes") | change)
    assert answer.status_code == 422
    assert words in answer.json()["detail"]
