import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from engine.simulation.autoregressive import autoregression, fit_autoregression
from tests.builders import hourly


def test_an_autoregression_has_unit_variance_and_the_yule_walker_correlation():
    values = autoregression((0.6, 0.2), 200_000, np.random.default_rng(0))
    assert values.var() == pytest.approx(1, abs=0.03)
    assert np.corrcoef(values[1:], values[:-1])[0, 1] == pytest.approx(0.6 / (1 - 0.2), abs=0.01)


def test_a_smooth_record_keeps_its_memory_when_records_are_missing():
    rng = np.random.default_rng(0)
    smooth = gaussian_filter1d(rng.standard_normal(50_000), 12)  # its correlation is exp(-(lag / 24 h)^2)
    series = hourly(np.exp(0.4 * smooth / smooth.std()).round(2))
    for _ in range(5):
        model = fit_autoregression(series.take(rng.random(len(series)) > 0.02), 0, 48)
        made = autoregression(model.coefficients, 200_000, rng)
        assert np.mean(made[24:] * made[:-24]) == pytest.approx(np.exp(-1), abs=0.08)
