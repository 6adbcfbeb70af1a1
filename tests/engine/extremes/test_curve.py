import numpy as np
import pytest

from engine.extremes.curve import encounter_probability, rate_of, return_period_of


def test_an_annual_probability_of_one_in_two_is_a_rate_of_ln_two():
    rates = rate_of(np.array([2.0, 1.0]), "annual_probability")
    assert rates == pytest.approx([np.log(2), np.nan], nan_ok=True)
    assert return_period_of(rates[:1], "annual_probability") == pytest.approx([2])


def test_the_hundred_year_wave_is_met_in_two_of_five_fifty_year_lives():
    assert encounter_probability(np.array([0.01]), 50) == pytest.approx([0.3935], abs=1e-4)
