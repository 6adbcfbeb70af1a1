import numpy as np
import pytest

from engine.simulation.demo import synthetic_series
from tests.builders import codes, column, hourly


def test_the_contour_of_record_a_is_virocons(real):
    [contour] = real("A").ask("contours", return_periods=50)["contours"]
    assert (contour["max_hs_m"], contour["period_at_max_s"]) == pytest.approx((10.28, 12.10), abs=0.011)


def test_records_of_the_model_fall_outside_as_often_as_expected(station):
    rng = np.random.default_rng(0)
    hs = 2 * rng.weibull(1.5, 60_000)
    tm = np.exp(rng.normal(1.8 + 0.2 * hs**0.7, 0.05 + 0.1 * np.exp(-0.3 * hs)))
    hs[:5] = 0
    station.holding(hourly(hs, tm=tm))
    [iform], [isorm] = (
        station.ask("contours", return_periods=0.05, method=each)["contours"] for each in ("iform", "isorm")
    )
    assert iform["high_outside_count"] == pytest.approx(iform["expected_outside_count"] / 2, rel=0.15)
    assert isorm["expected_outside_count"] == pytest.approx(60_000 / (0.05 * 8766), rel=1e-3)
    assert iform["max_hs_m"] == pytest.approx(2 * np.log(0.05 * 8766) ** (1 / 1.5), rel=0.01)


def test_a_contour_can_top_out_at_the_return_value_and_keeps_to_the_steepness(synthetic):
    found = synthetic.ask("contours", margin="peaks", max_steepness=0.06)["contours"]
    assert column(found, "max_hs_m") == pytest.approx(
        column(synthetic.ask("return-values")["return_values"], "hs_m"), abs=0.005
    )
    assert max(2 * np.pi * np.array(found[3]["hs_m"]) / (9.81 * np.array(found[3]["period_s"]) ** 2)) == pytest.approx(
        0.06
    )


def test_too_few_classes_and_thirty_second_periods_are_named(synthetic, station):
    assert synthetic.refusal("contours", hs_class_m=4)["code"] == "too_few_classes"
    sea = synthetic_series(years=3)
    station.holding(hourly(sea.hs, tp=np.exp(np.random.default_rng(0).normal(2.4, 0.3, len(sea)))))
    assert "long_period" in codes(station.ask("contours")["warnings"])
