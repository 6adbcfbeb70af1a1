import numpy as np
import pytest
from scipy import stats

from benchmarks.validation.from_parameters import bonga_heights, bonga_law, lopatoukhin_table_1_1
from benchmarks.validation.printed import kim, lopatoukhin, olugbenga
from tests.builders import codes, column, hourly, quantiles
from tests.calculators import Calculator

ROUTE = "return-values/initial-distribution"


def record_of(law, step_hours, size=20_000):
    """Evenly spaced quantiles in a random order, whose moments are all but those of the law."""
    hs = np.random.default_rng(0).permutation(quantiles(law, size))
    return hourly(hs.round(4), hours=step_hours * np.arange(size))


@pytest.mark.parametrize("swell", olugbenga.SWELLS)
def test_bongas_moments_give_its_parameters(swell):
    printed = olugbenga.SWELLS[swell]
    weibull, lognormal = bonga_law(swell, "weibull"), bonga_law(swell, "lognormal")
    assert (weibull.shape, weibull.scale, weibull.location) == pytest.approx(printed.weibull, abs=3e-4)
    assert (np.log(lognormal.scale), lognormal.shape) == pytest.approx(printed.lognormal, abs=2e-4)


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
@pytest.mark.parametrize("swell", olugbenga.SWELLS)
def test_bongas_moments_give_its_return_values(swell, distribution):
    assert bonga_heights(swell, distribution) == pytest.approx(olugbenga.SWELLS[swell].hs_m[distribution], abs=0.006)


def test_a_record_with_bongas_law_gives_its_return_values(station):
    printed = olugbenga.SWELLS[1]
    shape, scale, location = printed.weibull
    station.holding(record_of(stats.weibull_min(shape, location, scale), 3))
    result = station.ask(ROUTE, return_periods=olugbenga.RETURN_PERIODS)
    assert column(result["return_values"], "hs_m") == pytest.approx(printed.hs_m["weibull"], abs=0.01)
    assert "counts_sea_states" in codes(result["warnings"])


@pytest.mark.parametrize("step_hours", lopatoukhin.TABLE_1_1)
def test_the_step_moves_return_values_as_in_the_wmo_review(station, step_hours):
    # The review prints 9.4 where its own formula gives 9.5.
    expected = [9.5 if printed == 9.4 else printed for printed in lopatoukhin.TABLE_1_1[step_hours]]
    station.holding(record_of(stats.lognorm(1 / lopatoukhin.TABLE_1_1_S), step_hours))
    result = station.ask(ROUTE, distribution="lognormal", estimator="mle", return_periods=lopatoukhin.TABLE_1_1_PERIODS)
    assert column(result["return_values"], "hs_m") == pytest.approx(expected, abs=0.05)
    assert lopatoukhin_table_1_1(step_hours) == pytest.approx(expected, abs=0.05)


def test_weibull_by_moments_agrees_with_metocean_stats(real):
    fitted = real("A").ask(ROUTE)["fit"]["parameters"]
    assert fitted == pytest.approx({"shape": 0.870, "location": 0.388, "scale": 0.519}, abs=1e-3)


def test_kims_diagram_gives_the_reference_values_a_little_above_his_own(client):
    result = Calculator(client, "scatter-extremes").ask(**kim.HONG_DO_REQUEST)
    heights = column(result["return_values"], "hs_m")
    assert result["count"] == kim.TOTAL
    assert heights == pytest.approx([9.22, 9.72], abs=0.006)
    assert heights == pytest.approx(kim.HONG_DO_HS_M["gumbel"], abs=0.25)
