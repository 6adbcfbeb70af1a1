import subprocess
import sys


def test_help_loads_no_numerics():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "service", "--help"], capture_output=True, text=True
    )
    assert "analyse" in done.stdout
    assert not any(name in done.stderr for name in ("numpy", "polars", "sqlalchemy", "fastapi"))
