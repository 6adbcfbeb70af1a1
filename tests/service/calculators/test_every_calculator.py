"""What holds for every calculator."""

import pytest

from service.calculators import CALCULATORS
from tests.builders import required_examples
from tests.calculators import Calculator

# What a calculator needs besides its required members.
ALSO = {"highest-wave": {"tm_s": 10}}


@pytest.mark.parametrize("name", CALCULATORS)
def test_the_documented_example_works_in_every_format_and_repeats(client, name):
    url, example = f"/v1/calculators/{name}", required_examples(CALCULATORS[name]) | ALSO.get(name, {})
    first = client.post(url, json=example)
    assert first.status_code == 200, first.text
    assert client.post(url, json=first.json()["parameters"]).content == first.content
    assert [client.post(url, params={"format": form}, json=example).status_code for form in ("csv", "svg")] == [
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
    example = required_examples(CALCULATORS["scatter-extremes"])
    assert words in Calculator(client, "scatter-extremes").refusal(**example | change)["detail"]
