import pytest

from tests.processes import wavebasis


@pytest.fixture
def run(running):
    """Runs a client command against the started service."""
    return lambda *arguments, **settings: wavebasis(*arguments, url=running.url, **settings)
