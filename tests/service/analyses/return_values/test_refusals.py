"""The long-term methods, each asked for what it cannot fit."""

import pytest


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
