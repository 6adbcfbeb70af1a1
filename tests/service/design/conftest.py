import pytest

from engine.simulation.demo import synthetic_series


@pytest.fixture
def frozen(client, station):
    """The answer that made a design basis of `station`."""
    station.holding(synthetic_series(years=5))
    return client.post(f"{station.url}/design-bases", json={"analyses": ["return-values"], "return_periods": [100]})


@pytest.fixture
def late_storm():
    """Records, years after the frozen ones, that move the return values."""
    return [{"time": "2010-01-01T00:00:00Z", "hs": 16}, {"time": "2010-01-01T01:00:00Z", "hs": 15}]
