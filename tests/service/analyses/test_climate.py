import numpy as np
import pytest
from scipy import special, stats

from engine.series import Series
from engine.simulation.demo import synthetic_series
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


@pytest.mark.parametrize(
    ("route", "code"),
    [
        ("wave-power", "no_period"),
        ("scatter", "no_period"),
        ("rose", "no_direction"),
        ("return-values/directional", "no_direction"),
    ],
)
def test_a_record_of_heights_alone_is_told_what_it_lacks(station, route, code):
    assert station.holding(hourly([1, 2])).refusal(route)["code"] == code


def test_a_scatter_table_counts_each_record_in_the_class_that_its_lower_edge_opens(station):
    station.holding(hourly([0.1, 0.3, 0.3, 0.35, 0.3], tp=[1, 1, 2, 2.5, np.nan], direction=[0, 345, 15, 14.9, 0]))
    table = station.ask("scatter", hs_class_m=0.1)
    assert table["counts"] == [[0, 0, 0], [0, 1, 0], [0, 0, 0], [0, 1, 2]]
    assert (table["joint_share"][3][2], table["share_given_hs"][3][2]) == pytest.approx((1 / 2, 2 / 3))
    assert table["classes"][3]["mean_period_s"] == pytest.approx(5.5 / 3)
    assert station.ask("scatter", centre_deg=0)["count"] == 3
    assert column(station.ask("rose")["sectors"], "count")[:2] == [4, 1]
    assert station.refusal("rose", months=6)["code"] == "no_data"


def test_percentiles_are_given_by_month(station):
    station.holding(hourly([*np.linspace(0, 10, 101), 3], hours=[*range(101), 800]))
    january, february = station.ask("summary")["percentiles_by_month"]
    assert (january["p90_m"], february["month"], february["p10_m"]) == (9, 2, 3)


def test_windows_and_waits_of_a_repeating_week(station):
    week = [1] * 4 + [3] * 2 + [1] * 2 + [3] * 2
    station.holding(hourly(week * 70 + [1] * 4))
    january = station.ask("weather-windows", max_hs_m=1, duration_hours=3)["by_month"][0]
    waits = [0, 0, 8, 7, 6, 5, 4, 3, 2, 1]
    assert [
        january[name] for name in ("workable_share", "window_share", "mean_window_hours", "mean_wait_hours")
    ] == pytest.approx([0.6, 0.4, 4, np.mean(waits)], rel=0.01)
    assert (january["p50_wait_hours"], january["p90_wait_hours"]) == (3, 7)
    assert january["windows_per_year"] == pytest.approx(71 * 744 / 704)


def test_a_window_never_runs_across_a_gap_or_a_long_period(station):
    station.holding(hourly([1] * 20, hours=[*range(10), *range(30, 40)], tp=[8] * 5 + [15] + [8] * 14))
    assert station.ask("weather-windows", duration_hours=11)["annual"]["windows_per_year"] == 0
    limited = station.ask("weather-windows", duration_hours=5, max_period_s=10)["annual"]
    assert (limited["mean_window_hours"], limited["max_window_hours"]) == (7.5, 10)


def test_gaps_do_not_shorten_the_waits(new_station):
    series = synthetic_series(years=12)
    whole, holed = (
        new_station().holding(each).ask("weather-windows", max_hs_m=1.5)["annual"]
        for each in (series, series.take(np.arange(len(series)) % 700 < 650))
    )
    assert holed["interrupted_share"] > 0.1
    assert holed["p90_wait_hours"] == pytest.approx(whole["p90_wait_hours"], rel=0.15)


YEAR = synthetic_series(years=1).hs[:8760:3]
TIME = np.concatenate(
    [np.datetime64(f"{year}", "s").astype(int) + 10_800 * np.arange(2920) for year in range(1990, 2005)]
)


def test_a_planted_trend_is_found(station):
    hs = np.concatenate([YEAR + 0.02 * year for year in range(15)])
    result = station.holding(Series(TIME, {"hs": hs})).ask("trend")
    assert column(result["trends"], "slope_m_per_year") == pytest.approx([0.02] * 4, rel=0.02)
    assert all(column(result["trends"], "significant"))
    assert (
        result["slices"][0]["return_values"][0]["hs_m"]
        == station.ask("return-values", end="2000")["return_values"][3]["hs_m"]
    )


def test_missing_months_make_no_trend(station):
    day, year = np.tile(np.arange(2920) / 8, 15), np.repeat(np.arange(15), 2920)
    lost = ((year < 7) & (day > 181) & (day < 243)) | ((year == 14) & (day < 150))
    result = station.holding(Series(TIME, {"hs": np.tile(YEAR, 15)}).take(~lost)).ask("trend")
    assert column(result["years"], "used") == [True] * 14 + [False]
    assert column(result["trends"], "slope_m_per_year") == pytest.approx([0] * 4, abs=1e-3)


def test_a_hindcast_that_reads_low_and_turned_is_measured_against_the_buoy(new_station):
    sea = synthetic_series(years=1)
    buoy = new_station().holding(Series(sea.time - 600, sea.columns))
    model = Series(
        sea.time, {"hs": 0.9 * sea.hs, "te": sea.columns["tm"], "direction": (sea.columns["direction"] + 40) % 360}
    )
    hindcast = new_station().holding(model.take(slice(None, None, 3)))
    result, seen = hindcast.ask("agreement", reference=buoy.id), sea.hs[::3]
    assert (result["count"], result["periods"], result["parameters"]["reference_revision"]) == (len(seen), {}, 1)
    scores = [result["hs"][name] for name in ("bias_m", "rmse_m", "slope")]
    assert scores == pytest.approx([-0.1 * seen.mean(), 0.1 * np.sqrt(np.mean(seen**2)), 0.9])
    assert result["direction"]["bias_deg"] == pytest.approx(40)
    assert "peaks_underestimated" in codes(result["warnings"])
    assert hindcast.refusal("agreement", reference=buoy.id, tolerance_minutes=5)["code"] == "no_common_times"
    assert hindcast.get("agreement", reference="nowhere").status_code == 404


@pytest.fixture(scope="module")
def by_compass(new_station):
    sea = synthetic_series(years=6)
    return new_station().holding(Series(sea.time, {**sea.columns, "direction": sea.column("direction") // 22.5 * 22.5}))


@pytest.mark.parametrize(
    ("route", "query", "fitting"),
    [
        *((route, {}, {"sectors": 16}) for route in ("rose", "wave-power", "return-values/directional")),
        ("scatter", {"against": "direction"}, {"sectors": 16}),
        *((route, {"centre_deg": 225}, {"half_width_deg": 11.25}) for route in ("scatter", "storms", "design-wave")),
    ],
)
def test_every_division_by_direction_warns_of_sectors_that_split_compass_points(by_compass, route, query, fitting):
    assert "coarse_directions" in codes(by_compass.ask(route, **query)["warnings"])
    assert "coarse_directions" not in codes(by_compass.ask(route, **query | fitting)["warnings"])
