import numpy as np
import pytest
from scipy import stats

from engine.climate.annual_cycle import MonthlyMeans, YearlyExtremes
from engine.errors import EngineError
from service.analyses.annual_cycle import ANNUAL_CYCLE, AnnualCycleParameters
from tests.builders import codes, hourly

YEARS = 12
MEANS = 2 + np.cos(np.arange(12) * np.pi / 6) + np.random.default_rng(3).normal(0, 0.15, (YEARS, 12))
DAYS = np.arange("2000-01-01", "2012-01-01", dtype="datetime64[D]")
MONTH = (DAYS.astype("datetime64[M]") - np.datetime64("2000-01")).astype(int)


def cycle(kept=slice(None), **asked):
    series = hourly(MEANS.ravel()[MONTH], hours=24 * np.arange(len(DAYS))).take(kept)
    return ANNUAL_CYCLE.answer(series, AnnualCycleParameters(**asked))


def test_the_extremes_and_their_months_are_those_put_in():
    found = cycle(return_periods=[100], return_period_definition="annual_probability")
    for extreme, hs, sign in ((found.highest, MEANS.max(axis=1), 1), (found.lowest, MEANS.min(axis=1), -1)):
        assert [year.mean_hs_m for year in extreme.years] == pytest.approx(hs)
        assert (extreme.skewness, extreme.excess_kurtosis) == pytest.approx((stats.skew(hs), stats.kurtosis(hs)))
        level = extreme.return_values[0]
        there, back = (np.log, np.exp) if sign > 0 else (np.array, float)
        expected = back(there(hs).mean() + sign * 2.326 * there(hs).std(ddof=1))
        assert level.mean_hs_m == pytest.approx(expected, abs=1e-3)
        assert level.lower_m < level.mean_hs_m < level.upper_m
    shares = np.bincount(MEANS.argmax(axis=1), minlength=12) / YEARS
    assert [month.highest_share for month in found.months] == pytest.approx(shares)
    assert "long_extrapolation" in codes(found.warnings)


def test_a_year_from_july_keeps_the_calendars_month_numbers():
    found, winters = cycle(year_start_month=7), MEANS.ravel()[6:-6].reshape(-1, 12)
    assert [year.month for year in found.highest.years] == list((winters.argmax(axis=1) + 6) % 12 + 1)
    assert found.highest.years_left_out == [1999, 2011]
    assert [month.mean_hs_m for month in found.months] == pytest.approx(MEANS.mean(axis=0))


def test_a_missing_winter_month_costs_the_highest_and_a_thin_summer_month_the_lowest():
    thin_july = (np.datetime64("2005-07-10") < DAYS) & (np.datetime64("2005-08-01") > DAYS)
    found = cycle((MONTH != 36) & ~thin_july)
    assert (found.highest.years_left_out, found.lowest.years_left_out) == ([2003], [2005])
    assert (found.months[6].years, "years_left_out" in codes(found.warnings)) == (YEARS - 1, True)
    assert cycle((MONTH != 36) & ~thin_july, max_missed_chance=0).highest.years_left_out == [2003, 2005]


def test_a_month_that_is_never_observed_is_refused():
    with pytest.raises(EngineError, match="Month 2 "):
        cycle(MONTH % 12 != 1)


def test_each_months_chance_is_that_of_a_simulation():
    means = MonthlyMeans(np.arange(YEARS), MEANS)
    drawn = np.random.default_rng(0).normal(MEANS.mean(axis=0), MEANS.std(axis=0, ddof=1), (50_000, 12))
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
