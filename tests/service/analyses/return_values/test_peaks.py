import pytest

from engine.simulation.demo import synthetic_series
from tests.builders import codes, column


@pytest.mark.parametrize(
    ("name", "sample", "period", "expected"),
    [
        ("46035", (26.594, 8.0, 160), 10, (13.88, 13.02, 13.98, 15.42)),
        ("46035", (26.594, 8.0, 160), 100, (16.49, 14.81, 17.08, 20.48)),
        ("sydney", (21.669, 4.35, 130), 100, (9.24, 8.11, 9.70, 12.16)),
    ],
)
def test_the_default_gives_the_reference_values(real, name, sample, period, expected):
    result = real(name).ask("return-values", return_periods=period)
    assert [result["sample"][key] for key in ("observed_years", "threshold_m", "count")] == pytest.approx(
        sample, abs=1e-3
    )
    [value] = result["return_values"]
    assert [value["hs_m"], value["lower_m"], value["predictive_m"]] == pytest.approx(expected[:3], abs=0.03)
    assert value["upper_m"] == pytest.approx(expected[3], abs=0.1)


@pytest.mark.parametrize(
    ("name", "query", "count", "parameters", "heights"),
    [
        ("46035", {"threshold_m": 8}, 176, (-0.1004, 1.6497), [10.840, 13.645, 15.255, 15.872]),
        ("sydney", {"threshold_m": 4.5}, 111, (-0.1112, 0.9475), [5.915, 7.521, 8.422, 8.763]),
        ("A", {"threshold_m": 3, "exposure": "calendar"}, 115, (-0.3108, 1.6153), [5.764, 7.008, 7.476, 7.615]),
    ],
)
def test_maximum_likelihood_gives_the_reference_values(real, name, query, count, parameters, heights):
    result = real(name).ask("return-values", estimator="mle", **query)
    fitted = result["fit"]["parameters"]
    assert (result["sample"]["count"], result["fit"]["interval"]) == (count, "profile")
    assert (fitted["shape"], fitted["scale"]) == pytest.approx(parameters, abs=2e-4)
    assert column(result["return_values"], "hs_m") == pytest.approx(heights, abs=0.005)


@pytest.mark.parametrize("definition", ["recurrence_interval", "annual_probability"])
def test_the_inverse_question_returns_the_period_and_its_encounter_probability(synthetic, definition):
    asked = {"return_period_definition": definition, "design_life_years": 25}
    [value] = synthetic.ask("return-values", return_periods=10, **asked)["return_values"]
    [period] = synthetic.ask("return-values", heights_m=value["hs_m"], **asked)["return_periods"]
    expected = {"recurrence_interval": 0.917915, "annual_probability": 1 - 0.9**25}[definition]
    assert period["return_period_years"] == pytest.approx(10)
    assert (value["encounter_probability"], period["encounter_probability"]) == pytest.approx([expected] * 2)


def test_what_cannot_be_had_is_null_with_the_reason(synthetic):
    result = synthetic.ask(
        "return-values", return_periods=0.05, heights_m="1,99", shape_prior_mean=-0.3, shape_prior_sd=0.01
    )
    assert set(result["return_values"][0].values()) == {0.05, None}
    assert column(result["return_periods"], "return_period_years") == [None, None]
    assert {"return_period_too_short", "height_below_threshold", "height_beyond_upper_end"} <= codes(result["warnings"])


def test_the_bootstrap_is_repeatable_and_follows_its_seed(synthetic, recompute):
    def upper(seed):
        answer = recompute(synthetic, "return-values", estimator="mle", interval="bootstrap", seed=seed)
        return answer.json()["return_values"][3]["upper_m"]

    assert upper(1) == upper(1) != upper(2)


def test_the_stations_depth_is_the_default_and_is_pinned_in_the_parameters(client, new_station, recompute):
    station = new_station().holding(synthetic_series(years=5))
    deep = station.get("return-values")
    client.patch(station.url, json={"depth_m": 10})
    assert "depth_limited" in codes(station.ask("return-values")["warnings"]) - codes(deep.json()["warnings"])
    assert recompute(station, "return-values", **deep.json()["parameters"]).content == deep.content


def test_an_interval_that_rests_on_a_tight_prior_or_says_nothing_is_warned_of(synthetic):
    plain, tight = (
        codes(synthetic.ask("return-values", **query)["warnings"]) for query in ({}, {"shape_prior_sd": 0.01})
    )
    assert tight - plain == {"interval_too_narrow"}
    assert "wide_interval" in codes(synthetic.ask("return-values", end="1993", shape_prior_sd=1)["warnings"])


def test_a_false_peak_is_pointed_at(station):
    series = synthetic_series(years=12)
    series.hs[5000] = 19
    warnings = station.holding(series).ask("return-values")["warnings"]
    assert {"suspect_maximum", "below_record_maximum"} <= codes(warnings)


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ({"threshold_m": 30}, "too_few_peaks"),
        ({"end": "1990-02-01"}, "record_too_short"),
        ({"threshold_m": 5, "events_per_year": 3}, "invalid_parameter"),
        ({"threshold_m": 5, "storm_threshold_m": 6}, "invalid_threshold"),
        ({"distribution": "exponential", "estimator": "bayes"}, "invalid_method"),
        ({"interval": "profile"}, "invalid_method"),
    ],
)
def test_requests_that_make_no_sense_are_refused(synthetic, query, code):
    assert synthetic.refusal("return-values", **query)["code"] == code
