import subprocess
import sys

from tests.processes import ROOT


def test_help_loads_no_numerics():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "service", "--help"], cwd=ROOT, capture_output=True, text=True
    )
    assert "analyse" in done.stdout
    assert not any(name in done.stderr for name in ("numpy", "polars", "sqlalchemy", "fastapi"))
