import numpy as np
import pytest

from engine.simulation.autoregressive import autoregression
from engine.simulation.demo import synthetic_series
from tests.builders import codes, column, hourly


def test_the_independent_lag_is_that_of_a_known_autoregression(station):
    logs = autoregression((np.exp(-1 / 20),), 100_000, np.random.default_rng(0))
    station.holding(hourly(np.exp(0.4 * logs).round(3)))
    result = station.ask("return-values/initial-distribution", independence_correlation=0.2)
    assert result["independent_hours"] == pytest.approx(-20 * np.log(0.2), rel=0.08)


def test_longer_sea_states_are_averaged_by_energy(new_station):
    level = np.repeat(synthetic_series(years=2).hs[::3], 3)
    ragged = new_station().holding(hourly(level * np.tile(np.sqrt([0.5, 1, 1.5]), len(level) // 3)))
    smooth = new_station().holding(hourly(level[::3], hours=np.arange(0, len(level), 3)))
    averaged, plain = (
        ragged.ask("return-values/initial-distribution", sea_state_hours=3),
        smooth.ask("return-values/initial-distribution"),
    )
    assert column(averaged["return_values"], "hs_m") == pytest.approx(column(plain["return_values"], "hs_m"))
    assert {"counts_sea_states", "no_interval"} <= codes(plain["warnings"])
