from tests.builders import codes, column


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
