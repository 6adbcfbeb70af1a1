import numpy as np
import pytest

from tests.builders import column, with_peaks

ROUTE = "return-values/seasonal"


def test_a_season_that_was_observed_less_keeps_its_true_share(station):
    series = with_peaks(4 + np.random.default_rng(0).permutation(-np.log((np.arange(480) + 0.5) / 480)), years=20)
    time = series.time.astype("datetime64[s]")
    lost = (time.astype("datetime64[M]").astype(int) % 12 < 6) & (time < np.datetime64("2010"))
    result = station.holding(series.take(~lost)).ask(ROUTE, seasons="first:1-6,second:jul-dec", threshold_m=4)
    assert column(result["seasons"], "count") == [120, 240]
    assert column(result["seasons"], "rate_per_year") == pytest.approx([12, 12], rel=0.02)
    assert sum(column(result["seasons"], "annual_maximum_probability")) == pytest.approx(1)


def test_seasons_cross_the_new_year_in_any_spelling(synthetic):
    found = synthetic.ask(ROUTE, seasons="DJF,spring:mar-05,11")["seasons"]
    assert [(each["name"], each["months"]) for each in found] == [
        ("DJF", [12, 1, 2]),
        ("spring", [3, 4, 5]),
        ("11", [11]),
    ]


@pytest.mark.parametrize(
    ("seasons", "words"), [("11-2,2-5", "overlap in month 2"), ("monsoon", "not a season"), ("1-13", "not a season")]
)
def test_bad_seasons_are_explained(synthetic, seasons, words):
    assert words in synthetic.refusal(ROUTE, seasons=seasons)["detail"]
