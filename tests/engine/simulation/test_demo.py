import numpy as np

from engine.calendar import month_of_year
from engine.simulation.demo import synthetic_series


def test_the_demo_is_seeded_seasonal_and_has_two_storm_directions():
    series = synthetic_series(years=10)
    assert np.array_equal(series.hs, synthetic_series(years=10).hs)
    assert not np.array_equal(series.hs, synthetic_series(years=10, seed=1).hs)
    month = month_of_year(series.time)
    assert series.hs[month == 0].mean() > 1.5 * series.hs[month == 6].mean()
    west, between, north = np.histogram(series.columns["direction"][series.hs > 4], [225, 270, 310, 355])[0]
    assert between < min(west, north) / 2
