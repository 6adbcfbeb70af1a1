"""A program written against a release keeps working."""

import copy
import json
import re

import pytest

from tests.promises.openapi import SNAPSHOT, breaks, current

RELEASED = json.loads(SNAPSHOT.read_text())
VALUES = "/v1/stations/{id}/return-values"


def test_nothing_released_is_broken_and_everything_offered_is_recorded():
    today = current()
    assert list(breaks(RELEASED, today)) == []
    assert list(breaks(today, RELEASED)) == [], "run `make snapshot` to record these additions"


def parameter(document, name):
    return next(each for each in document["paths"][VALUES]["get"]["parameters"] if each["name"] == name)


def schema(document, name):
    return document["components"]["schemas"][name]


@pytest.mark.parametrize(
    "change",
    [
        lambda api: api["paths"].pop(VALUES),
        lambda api: api["paths"][VALUES]["get"].update(operationId="renamed"),
        lambda api: api["paths"][VALUES]["get"]["responses"]["200"]["content"].pop("text/csv"),
        lambda api: parameter(api, "seed").update(name="renamed"),
        lambda api: parameter(api, "seed").update(required=True),
        lambda api: parameter(api, "seed")["schema"].update(default=1),
        lambda api: parameter(api, "resamples")["schema"].update(maximum=100),
        lambda api: parameter(api, "distribution")["schema"]["enum"].pop(),
        lambda api: parameter(api, "threshold_m")["schema"]["anyOf"][0].update(type="integer"),
        lambda api: schema(api, "ReturnValue")["properties"].pop("hs_m"),
        lambda api: schema(api, "Sample")["properties"].update(
            count={"anyOf": [{"type": "integer"}, {"type": "null"}]}
        ),
        lambda api: api.update(json.loads(re.sub(r'(["/])Sample"', r'\1Renamed"', json.dumps(api)))),
        lambda api: schema(api, "NewStation")["required"].append("depth_m"),
    ],
)
def test_each_kind_of_break_is_noticed(change):
    change(changed := copy.deepcopy(RELEASED))
    assert list(breaks(RELEASED, changed))


def test_additions_are_no_break():
    changed = copy.deepcopy(RELEASED)
    parameter(changed, "distribution")["schema"]["enum"].append("new")
    schema(changed, "ReturnValue")["properties"]["new_m"] = {"type": "number"}
    changed["paths"][VALUES]["get"]["parameters"].append({"name": "new", "schema": {"type": "string"}})
    assert list(breaks(RELEASED, changed)) == []
