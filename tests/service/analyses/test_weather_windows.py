import numpy as np
import pytest

from engine.simulation.demo import synthetic_series
from tests.builders import hourly


def test_a_repeating_pattern_gives_the_windows_and_waits_counted_from_it(station):
    ten_hours = [1] * 4 + [3] * 2 + [1] * 2 + [3] * 2
    station.holding(hourly(ten_hours * 70 + [1] * 4))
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


def test_gaps_do_not_shorten_the_waits(synthetic, station):
    series = synthetic_series(years=12)
    station.holding(series.take(np.arange(len(series)) % 700 < 650))
    whole, holed = (each.ask("weather-windows", max_hs_m=1.5)["annual"] for each in (synthetic, station))
    assert holed["interrupted_share"] > 0.1
    assert holed["p90_wait_hours"] == pytest.approx(whole["p90_wait_hours"], rel=0.15)
