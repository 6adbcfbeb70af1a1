import numpy as np
import pytest
from scipy import stats

from engine.climate.annual_cycle import MonthlyMeans, YearlyExtremes


def test_each_months_chance_is_that_of_a_simulation():
    hs = np.random.default_rng(3).normal(2 + np.cos(np.arange(12) * np.pi / 6), 0.15, (12, 12))
    means = MonthlyMeans(np.arange(12), hs)
    drawn = np.random.default_rng(0).normal(hs.mean(axis=0), hs.std(axis=0, ddof=1), (50_000, 12))
    assert means.chances("highest") == pytest.approx(np.bincount(drawn.argmax(axis=1), minlength=12) / 5e4, abs=0.01)


@pytest.mark.parametrize(("extreme", "sign"), [("highest", 1), ("lowest", -1)])
def test_the_limits_hold_the_true_level_as_often_as_they_claim(extreme, sign):
    truth, years = 5 + sign * 0.3 * stats.norm.ppf(np.exp(-0.01)), np.arange(10)
    samples = np.random.default_rng(0).normal(5, 0.3, (1000, 10))
    if extreme == "highest":
        truth, samples = np.exp(truth - 4), np.exp(samples - 4)
    _, lower, upper = np.hstack(
        [YearlyExtremes(extreme, years, years, hs).levels_m(np.array([0.01]), 0.9) for hs in samples]
    )
    assert (np.mean(truth < lower), np.mean(truth > upper)) == pytest.approx((0.05, 0.05), abs=0.02)


@pytest.mark.parametrize(("extreme", "pick", "share"), [("highest", np.max, 0.99), ("lowest", np.min, 0.01)])
@pytest.mark.parametrize("deviation", [0.12, 0.2])
def test_the_limits_nearly_hold_for_the_extremes_of_lognormal_months(extreme, pick, share, deviation):
    logs = 0.35 * np.cos(np.arange(12) * np.pi / 6) + np.random.default_rng(0).normal(0, deviation, (2000, 30, 12))
    samples, years = pick(np.exp(logs), axis=2), np.arange(30)
    _, lower, upper = np.hstack(
        [YearlyExtremes(extreme, years, years, hs).levels_m(np.array([0.01]), 0.95) for hs in samples[:500]]
    )
    truth = np.quantile(samples, share)
    assert np.mean((lower < truth) & (truth < upper)) > 0.83
