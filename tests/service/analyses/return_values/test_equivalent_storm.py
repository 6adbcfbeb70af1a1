import numpy as np

from tests.builders import codes, column, hourly


def test_bases_that_shrink_as_peaks_grow_end_the_curve_with_a_warning(station):
    peaks = 2 + np.random.default_rng(0).weibull(1.5, 400) * 1.5
    hours = np.abs(np.arange(-100, 100))
    storms = [np.maximum(peak * (1 - hours / max(110 - 15 * peak, 4)), 0.2) for peak in peaks]
    station.holding(hourly(np.concatenate(storms).round(2)))
    result = station.ask("return-values/equivalent-storm", return_periods="0.2,10000", heights_m=15)
    assert column(result["return_values"], "hs_m")[1] is result["return_periods"][0]["return_period_years"] is None
    assert {"base_near_zero", "beyond_method_range"} <= codes(result["warnings"])
