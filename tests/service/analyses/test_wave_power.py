import numpy as np
import pytest
from scipy import special, stats

from tests.builders import codes, column, hourly, quantiles

DEEP = 1025 * 9.81**2 / (64 * np.pi) / 1000


@pytest.mark.parametrize(("name", "mean"), [("46035", 37.90), ("sydney", 11.87)])
def test_real_records_have_the_reference_mean_power(real, name, mean):
    result = real(name).ask("wave-power")
    assert (result["mean_kw_per_m"], result["period"]) == (pytest.approx(mean, abs=0.006), "tm")
    assert sum(column(result["by_sector"], "mean_kw_per_m")) + result["no_direction_kw_per_m"] == pytest.approx(
        mean, abs=0.006
    )


@pytest.mark.parametrize(("depth", "expected"), [(10, 41.96), (20, 46.46), (50, 43.25), (1000, 39.94)])
def test_power_at_a_depth_matches_mhkit(station, depth, expected):
    station.holding(hourly([3, 3], te=[9.033, 9.033]))  # the Te of a JONSWAP sea with Tp = 10 s
    assert station.ask("wave-power", depth_m=depth)["mean_kw_per_m"] == pytest.approx(expected, rel=0.005)


def test_months_count_by_their_length_and_not_by_their_records(station):
    hours = np.r_[:744, 744:754]
    station.holding(
        hourly(np.where(hours < 744, 1, 2), hours=hours, tp=10 + 0 * hours, direction=np.where(hours < 744, 0, 90))
    )
    result = station.ask("wave-power", sectors=4)
    parts = DEEP * 9 * np.array([31, 4 * 28.25, 0, 0]) / 59.25
    assert column(result["by_sector"], "mean_kw_per_m") == pytest.approx(parts)
    assert np.sum(result["energy_matrix"]["energy_mwh_per_m"]) == pytest.approx(parts.sum() * 8.766)
    assert (result["most_energetic"]["hs_m"], result["most_energetic"]["tp_s"]) == (2.25, pytest.approx(10))
    assert {"missing_months", "energy_period_assumed"} <= codes(result["warnings"])


def test_power_from_a_weibull_climate_follows_its_closed_form(station):
    hs = np.random.default_rng(0).permutation(quantiles(stats.weibull_min(1.5, scale=2), 30_000))
    station.holding(hourly(hs, te=6 * hs**0.3))
    result = station.ask("wave-power", method="weibull")
    assert result["mean_kw_per_m"] == pytest.approx(DEEP * 6 * 2**2.3 * special.gamma(1 + 2.3 / 1.5), rel=0.03)
