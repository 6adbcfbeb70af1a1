import json
from xml.etree import ElementTree

import pytest


@pytest.mark.parametrize(
    ("lines", "status", "fault"),
    [
        ("design_m = 30", 0, None),
        ("design_m = 5", 1, "failure"),
        ("design_m = nan", 2, "error"),
        ("design_m =", 2, "error"),
    ],
)
def test_check_exits_with_0_1_or_2_and_writes_junit(run, synthetic, tmp_path, lines, status, fault):
    design, junit, output = tmp_path / "design.toml", tmp_path / "junit.xml", tmp_path / "out.json"
    design.write_text(f'station = "{synthetic.id}"\n[[checks]]\nname = "<Quay> \\"A\\"\\u0001"\n{lines}\n')
    output.write_text('{"passed": true}')
    done = run("check", design, "--junit", junit, "--output", output)
    assert done.returncode == status, done.stderr
    [case] = ElementTree.parse(junit).iter("testcase")
    assert [child.tag for child in case if child.tag != "system-out"] == [fault] * bool(fault)
    if status == 2:
        assert (done.stderr.count("\n"), output.exists()) == (1, False)
    else:
        assert (case.get("name"), json.loads(output.read_text())["passed"]) == ('<Quay> "A"\\x01', status == 0)
