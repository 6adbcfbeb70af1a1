"""The design values of sectors and seasons."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.records import load
from engine.directions import sector_index
from engine.series import Series
from engine.simulation.demo import synthetic_series
from tests.builders import codes, column, hourly, quantiles, with_peaks

DIRECTIONAL, SEASONAL = "return-values/directional", "return-values/seasonal"
LEVELS = ("hs_m", "lower_m", "upper_m", "predictive_m")


def severities(result, code):
    return {each["severity"] for each in result["warnings"] if each["code"] == code}


def turning_storms(years=30):
    """Eight storms a year that peak from north at 4 m plus an exponential, and fade from east at 0.7 of that."""
    peaks = np.random.default_rng(0).permutation(4 + quantiles(stats.expon, 8 * years))
    sea = with_peaks(peaks, years=years)
    hs, direction = sea.hs.copy(), np.zeros(len(sea))
    fading = np.flatnonzero(hs > 1) + 1
    hs[fading], direction[fading] = 0.7 * peaks, 90
    return Series(sea.time, {"hs": hs, "direction": direction})


def test_a_sector_in_which_no_storm_peaks_gets_the_heights_that_pass_through_it(station):
    east = station.holding(turning_storms()).ask(DIRECTIONAL, sectors=4, return_periods="0.45,1,10,100")["sectors"][1]
    assert east["reason"]["code"] == "no_storms"
    truth = 0.7 * (4 + np.log(8 * np.array([0.45, 1, 10, 100])))
    assert column(east["design_values"], "hs_m") == pytest.approx(truth, rel=0.03)
    assert all(row["lower_m"] < each < row["upper_m"] for row, each in zip(east["design_values"], truth, strict=True))


def test_a_height_has_the_return_period_whose_design_value_it_is(synthetic):
    july = synthetic.ask(SEASONAL, return_periods="0.4,1,100")["seasons"][6]
    found = synthetic.ask(SEASONAL, heights_m=column(july["design_values"], "hs_m"))["seasons"][6]
    assert column(found["design_return_periods"], "return_period_years") == pytest.approx([0.4, 1, 100], rel=1e-3)


def test_a_sector_that_the_sea_seldom_visits_has_no_value_for_a_shorter_period_and_says_so(station):
    peaks = 4 + quantiles(stats.expon, 120)
    sea = with_peaks(peaks, years=20, direction=np.where(np.arange(120) % 15 == 0, 180, 0))
    sea = Series(sea.time, {"hs": sea.hs, "direction": np.nan_to_num(sea.columns["direction"])})
    result = station.holding(sea).ask(DIRECTIONAL, sectors=4, return_periods="1,100")
    _, east, south, _ = result["sectors"]
    assert [row["hs_m"] is None for row in south["design_values"]] == [True, False]
    assert east["design_reason"]["code"] == "not_observed"
    assert "no_design_value" in codes(result["warnings"])
    assert station.refusal("design-wave", centre_deg=90)["code"] == "no_storms"


def test_a_part_that_is_the_whole_has_the_wholes_values(synthetic):
    whole = synthetic.ask("return-values")["return_values"]
    [year] = synthetic.ask(SEASONAL, seasons="1-12")["seasons"]
    [circle] = synthetic.ask(DIRECTIONAL, sectors=1)["sectors"]
    for name in LEVELS:
        for part in (year, circle):
            assert column(part["design_values"], name) == pytest.approx(column(whole, name), rel=2e-3)


def test_a_parts_design_values_do_not_depend_on_the_parts_asked_for_with_it(synthetic):
    sectors, months = synthetic.ask(DIRECTIONAL)["sectors"], synthetic.ask(SEASONAL)["seasons"]
    [sector, _] = synthetic.ask(DIRECTIONAL, centres_deg="270,100")["sectors"]
    [month, _] = synthetic.ask(SEASONAL, seasons="8,DJF")["seasons"]
    assert (sector["design_values"], month["design_values"]) == (
        sectors[9]["design_values"],
        months[7]["design_values"],
    )


def test_another_law_is_fitted_to_each_part_too(synthetic):
    [row] = synthetic.ask(SEASONAL, distribution="exponential", return_periods=100)["seasons"][6]["design_values"]
    one, ten = synthetic.ask(SEASONAL, distribution="exponential", return_periods="1,10")["seasons"][6]["design_values"]
    assert row["predictive_m"] is None
    assert row["hs_m"] - ten["hs_m"] == pytest.approx(ten["hs_m"] - one["hs_m"])


def test_equivalent_storms_keep_the_design_values_of_the_peaks(synthetic):
    by_storms, by_peaks = synthetic.ask(DIRECTIONAL, method="ets", resamples=20), synthetic.ask(DIRECTIONAL)
    assert column(by_storms["sectors"], "design_values") == column(by_peaks["sectors"], "design_values")


@pytest.mark.parametrize(("later_factor", "severity"), [(1, "caution"), (0.7, "serious")])
def test_calmer_years_with_directions_are_a_serious_warning(station, later_factor, severity):
    sea = synthetic_series(years=12)
    later = np.arange(len(sea)) > len(sea) // 2
    columns = {"hs": sea.hs * np.where(later, later_factor, 1), "direction": np.where(later, 270, np.nan)}
    station.holding(Series(sea.time, columns))
    for result in (station.ask(DIRECTIONAL), station.ask("design-wave", centre_deg=270)):
        assert [each["severity"] for each in result["warnings"] if "Sectors rest on" in each["message"]] == [severity]


def test_a_few_months_of_directions_are_refused(station):
    hs = np.random.default_rng(0).gamma(4, 0.5, 30_000)
    station.holding(hourly(hs, direction=np.where(np.arange(len(hs)) < 2000, 10, np.nan)))
    assert "cover only 0.23 years" in station.refusal(DIRECTIONAL)["detail"]


def test_a_sea_that_a_sectors_fit_cannot_explain_is_serious(station):
    sea = turning_storms()
    sea.hs[np.flatnonzero(sea.columns["direction"] == 90)] *= 0.3
    sea.hs[np.flatnonzero(sea.columns["direction"] == 90)[7]] = 4
    station.holding(sea)
    for result in (station.ask(DIRECTIONAL), station.ask("design-wave", centre_deg=90)):
        assert "serious" in severities(result, "below_record_maximum")
    assert "serious" not in severities(station.ask("design-wave", centre_deg=0), "below_record_maximum")


@pytest.mark.parametrize("name", ["sydney", "46028", "era5", "46035"])
def test_real_tables_have_no_holes_and_lie_between_their_shares_and_the_whole(real, name):
    sectors, months = real(name).ask(DIRECTIONAL), real(name).ask(SEASONAL)
    counts = np.bincount(sector_index(load(name).columns["direction"], 12), minlength=13)[:12]
    common = [each for each, count in zip(sectors["sectors"], counts, strict=True) if count >= 0.001 * counts.sum()]
    for part in [*common, *months["seasons"]]:
        rows = zip(part["design_values"], part["return_values"], months["annual"]["return_values"], strict=True)
        for design, share, whole in rows:
            assert design["lower_m"] <= design["hs_m"] <= design["upper_m"]
            assert design["predictive_m"] <= design["upper_m"]
            assert all(design[level] <= whole[level] for level in LEVELS)
            assert all(design[level] >= (share[level] or 0) - 1e-9 for level in ("hs_m", "predictive_m"))


def test_sydneys_south_east_is_designed_above_what_it_has_measured(real, client):
    sydney = real("sydney")
    table = sydney.ask(DIRECTIONAL, return_periods=100)["sectors"][4]
    [wave] = sydney.ask("design-wave", centre_deg=120, return_periods=100)["return_values"]
    assert table["observed_max_m"] == pytest.approx(8.21, abs=0.005)
    assert wave["hs_m"] == table["design_values"][0]["hs_m"] > table["observed_max_m"]
    assert not client.post(f"{sydney.url}/checks", json={"checks": [{"design_m": 7, "centre_deg": 120}]}).json()[
        "passed"
    ]
    by_peak = sydney.ask("design-wave", centre_deg=120, return_periods=100, assignment="peak")
    assert by_peak["return_values"][0]["hs_m"] == pytest.approx(6.92, abs=0.005)
    assert severities(by_peak, "below_record_maximum") == {"serious"}


def test_the_gulfs_august_is_the_same_in_the_table_and_the_design_wave(real):
    august = real("C").ask(SEASONAL)["seasons"][7]["design_values"]
    waves = real("C").ask("design-wave", season="aug")["return_values"]
    for name in (*LEVELS, "tm_s"):
        assert column(waves, name) == pytest.approx(column(august, name))


def test_the_predictive_level_of_the_gulfs_share_in_june_is_the_average_of_its_model(real):
    [june] = real("C").ask(SEASONAL, return_periods=100)["seasons"][5]["return_values"]
    assert june["predictive_m"] == pytest.approx(6.1, abs=0.15)


def test_southerly_storms_at_46028_keep_their_own_short_periods(real):
    """Its 67 records over 4.5 m from there have a median Tp of 9.1 s; the whole's storms have about 15 s."""
    south = {"half_width_deg": 30, "return_periods": "2,100"}
    waves = real("46028").ask("design-wave", centre_deg=165, **south)["return_values"]
    [sector] = real("46028").ask(DIRECTIONAL, centres_deg=165, **south)["sectors"]
    assert waves[0]["hs_m"] == pytest.approx(5, abs=0.3)
    assert waves[0]["tp_s"] == pytest.approx(9.1, abs=0.5)
    assert waves[1]["tp_s"] < 11.5
    assert column(sector["design_values"], "tp_s") == pytest.approx(column(waves, "tp_s"))


@pytest.mark.parametrize("analysis", [DIRECTIONAL, "design-wave"])
def test_a_sector_is_doubted_only_beyond_the_years_that_have_directions(station, analysis):
    sea = turning_storms(years=30)
    sea.columns["direction"][: len(sea) // 3] = np.nan
    sector = {} if analysis == DIRECTIONAL else {"centre_deg": 0}
    station.holding(sea)
    within, beyond = (station.ask(analysis, return_periods=f"1,{years}", **sector) for years in (19, 21))
    assert severities(within, "sector_beyond_record") == set()
    assert severities(beyond, "sector_beyond_record") == {"caution"}
