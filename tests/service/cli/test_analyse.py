import json

import pytest

from tests.processes import wavebasis


@pytest.fixture(scope="module")
def wave_file(synthetic, tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "synthetic waves.csv"
    path.write_bytes(synthetic.get("observations", format="csv").content)
    return path


def test_analyse_gives_what_the_service_gives(synthetic, wave_file):
    offline = json.loads(
        wavebasis("analyse", wave_file, "-p", "return_periods=20,200", "-p", "timezone=UTC", "--json").stdout
    )
    assert offline["return_values"] == synthetic.ask("return-values", return_periods="20,200")["return_values"]


def test_analyse_prints_a_table_and_the_warnings(synthetic, wave_file):
    printed = wavebasis("analyse", wave_file).stdout
    assert f"{synthetic.ask('return-values')['return_values'][3]['hs_m']:.2f}" in printed
    assert "Warning (long_extrapolation)" in printed


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--analysis", "sumary"], "Did you mean summary?"),
        (["-p", "threshold_m=30"], "storm peaks"),
        (["-p", "seed"], "name=value"),
    ],
)
def test_a_mistake_is_one_line_and_exit_code_two(wave_file, arguments, words):
    done = wavebasis("analyse", wave_file, *arguments)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert words in done.stderr
