import re

import numpy as np
import pytest
from scipy import stats

from engine.errors import EngineError
from engine.extremes.fitting import IntervalOptions
from engine.extremes.peak_sample import select_peaks
from engine.extremes.peaks import fit_peaks
from tests.builders import codes, hourly, quantiles, with_peaks


def test_the_default_threshold_leaves_six_peaks_a_year():
    peaks = select_peaks(with_peaks(2 + np.arange(100) / 10, years=10))
    assert (len(peaks), peaks.threshold_m, peaks.rate_per_year) == (60, pytest.approx(5.9), pytest.approx(6))


def test_rates_divide_by_observed_time_unless_told_otherwise():
    whole = with_peaks(2 + np.arange(100) / 10, years=10)
    holed = whole.take(np.r_[: 2 * 2922, 7 * 2922 : 10 * 2922])
    assert select_peaks(holed, threshold_m=1.5).rate_per_year == pytest.approx(10)
    assert select_peaks(holed, threshold_m=1.5, exposure="calendar").rate_per_year == pytest.approx(5)


def test_the_exponential_follows_its_closed_form():
    heights = 4 + quantiles(stats.expon(), 50)
    estimate = fit_peaks(select_peaks(with_peaks(heights, years=10), threshold_m=4), distribution="exponential")
    assert estimate.curve.height_m(np.array([0.01])) == pytest.approx(4 + (heights.mean() - 4) * np.log(500))


def test_the_threshold_that_a_refusal_suggests_works():
    series = with_peaks(2 + np.arange(40) / 10, years=5)
    with pytest.raises(EngineError, match=r"Only 3 storm peaks lie above 5\.65 m") as refusal:
        select_peaks(series, threshold_m=5.65)
    suggested = float(re.search(r"threshold_m=([\d.]+)", str(refusal.value))[1])
    assert len(select_peaks(series, threshold_m=suggested)) == 10


@pytest.mark.parametrize(
    ("series", "code"),
    [
        (hourly(np.full(20_000, 2.0)), "constant_series"),
        (hourly(1 + np.sin(np.arange(720)) ** 2), "record_too_short"),
        (with_peaks(np.full(40, 5.0), years=10), "degenerate_sample"),
    ],
)
def test_records_that_say_nothing_of_extremes_are_refused(series, code):
    with pytest.raises(EngineError) as refusal:
        fit_peaks(select_peaks(series))
    assert refusal.value.code == code


@pytest.mark.parametrize(
    ("excesses", "distribution", "expected"),
    [
        (quantiles(stats.expon(), 60), "gpd", set()),
        (quantiles(stats.expon(), 15), "exponential", {"few_peaks"}),
        (quantiles(stats.genpareto(-0.6), 100), "gpd", {"upper_end_near_maximum"}),
        (quantiles(stats.uniform(), 100), "exponential", {"poor_fit"}),
        (np.append(quantiles(stats.expon(), 100), 14), "exponential", {"poor_fit"}),
        (quantiles(stats.genpareto(0.8, scale=0.1), 60), "gpd", {"heavy_tail"}),
    ],
)
def test_doubtful_fits_say_why(excesses, distribution, expected):
    peaks = select_peaks(with_peaks(4 + excesses, years=10), threshold_m=4)
    estimate = fit_peaks(peaks, distribution=distribution, estimator="mle", interval=IntervalOptions(kind="none"))
    assert codes(estimate.caveats) == expected
