import numpy as np
import pytest

from engine.simulation.autoregressive import autoregression
from engine.simulation.demo import synthetic_series
from tests.builders import codes, column, hourly


def test_a_year_that_missed_its_storm_season_is_left_out_but_one_that_missed_summer_is_not(station):
    series = synthetic_series(years=12)
    month = series.time.astype("datetime64[s]").astype("datetime64[M]").astype(str)
    missing = ["1992-01", "1992-02", "1992-12", "1995-06", "1995-07", "1995-08", "1995-09"]
    result = station.holding(series.take(~np.isin(month, missing))).ask("return-values/annual-maxima")
    assert (result["years_left_out"], result["sample"]["count"]) == ([1992], 11)
    assert "years_left_out" in codes(result["warnings"])


def test_a_kept_stub_of_a_year_is_warned_of(synthetic):
    result = synthetic.ask("return-values/annual-maxima", end="2000-01-02", min_coverage=0)
    assert "incomplete_years" in codes(result["warnings"])


def test_years_can_begin_in_july(synthetic):
    maxima = synthetic.ask("return-values/annual-maxima", year_start_month=7)["maxima"]
    assert [(row["year"], row["used"]) for row in (maxima[0], maxima[1], maxima[-1])] == [
        (1989, False),
        (1990, True),
        (2001, False),
    ]
    assert maxima[1]["hs_m"] == synthetic.ask("summary", start="1990-07", end="1991-07")["max_hs_m"]


@pytest.mark.parametrize(
    ("route", "query", "code"),
    [
        ("/annual-maxima", {"end": "1993"}, "too_few_maxima"),
        ("/annual-maxima", {"estimator": "bayes"}, "invalid_method"),
        ("/initial-distribution", {"distribution": "hybrid", "estimator": "moments"}, "invalid_method"),
        ("/initial-distribution", {"interval": "profile"}, "invalid_method"),
        ("/equivalent-storm", {"threshold_m": 12}, "too_few_storms"),
        ("", {"distribution": "weibull", "shape_min": 3}, "invalid_shape_range"),
        ("/sensitivity", {"sweeps": "threshold", "thresholds_m": "20,30"}, "too_few_peaks"),
        ("/comparison", {"end": "1990-02"}, "record_too_short"),
    ],
)
def test_what_cannot_be_fitted_is_refused(synthetic, route, query, code):
    assert synthetic.refusal(f"return-values{route}", **query)["code"] == code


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


def test_each_compared_method_is_what_its_own_analysis_gives(synthetic):
    result = synthetic.ask("return-values/comparison", events_per_year=4, resamples=50)
    for method in result["methods"]:
        shared = {"events_per_year": 4} if method["analysis"] == "return-values" else {}
        alone = synthetic.ask(method["analysis"], resamples=50, **shared, **method["parameters"])["return_values"]
        for name in ("hs_m", "upper_m"):
            assert column(method["return_values"], name) == column(alone, name), method["method"]
    hundred = [method["return_values"][3]["hs_m"] for method in result["methods"]]
    assert (result["spread"][3]["min_m"], result["spread"][3]["max_m"]) == (min(hundred), max(hundred))


def test_a_method_that_cannot_be_fitted_gives_its_reason(synthetic):
    result = synthetic.ask("return-values/comparison", end="1994", interval="none")
    reasons = {method["method"]: method["reason"]["code"] for method in result["methods"] if method["reason"]}
    assert reasons["annual-maxima/gumbel/mle"] == "too_few_maxima"
    assert "methods_not_fitted" in codes(result["warnings"])


@pytest.mark.parametrize(("method", "route", "own"), [("pot", "", {}), ("ees", "/equivalent-storm", {"model": "ees"})])
def test_each_point_of_a_sweep_is_what_the_method_gives_there(synthetic, new_station, method, route, own):
    swept = synthetic.ask(
        "return-values/sensitivity", method=method, thresholds_m="5,30", separations_hours=72, steps_hours=6
    )
    thinned = new_station().holding(synthetic_series(years=12).take(slice(None, None, 6)))
    for point, alone in [
        (swept["threshold"][0], synthetic.ask(f"return-values{route}", threshold_m=5, **own)),
        (swept["separation"][0], synthetic.ask(f"return-values{route}", separation_hours=72, **own)),
        (swept["step"][0], thinned.ask(f"return-values{route}", **own)),
    ]:
        assert column(point["return_values"], "upper_m") == pytest.approx(column(alone["return_values"], "upper_m"))
    assert swept["threshold"][1]["reason"]["code"].startswith("too_few")


def test_the_mean_excess_is_that_of_the_catalogued_peaks(synthetic):
    [point] = synthetic.ask("return-values/sensitivity", sweeps="threshold", thresholds_m=5)["threshold"]
    peaks = column(synthetic.ask("storms", threshold_m=5, separation_hours=48)["storms"], "peak_hs_m")
    assert point["mean_excess_m"] == pytest.approx(np.mean(peaks) - 5)


def test_bases_that_shrink_as_peaks_grow_end_the_curve_with_a_warning(station):
    peaks = 2 + np.random.default_rng(0).weibull(1.5, 400) * 1.5
    hours = np.abs(np.arange(-100, 100))
    storms = [np.maximum(peak * (1 - hours / max(110 - 15 * peak, 4)), 0.2) for peak in peaks]
    station.holding(hourly(np.concatenate(storms).round(2)))
    result = station.ask("return-values/equivalent-storm", return_periods="0.2,10000", heights_m=15)
    assert column(result["return_values"], "hs_m")[1] is result["return_periods"][0]["return_period_years"] is None
    assert {"base_near_zero", "beyond_method_range"} <= codes(result["warnings"])
