"""What holds for every calculator."""

import pytest

from service.calculators import CALCULATORS
from tests.builders import required_examples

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
