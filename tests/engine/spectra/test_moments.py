import math

import numpy as np
import pytest

from engine.spectra.moments import Spectra, band_widths_hz
from tests.spectra import pierson_moskowitz


def spectra(frequency_hz, *densities):
    frequency_hz = np.array(frequency_hz)
    return Spectra(frequency_hz, band_widths_hz(frequency_hz), np.array(densities, float))


def developed_sea(hs_m, tp_s):
    f = np.arange(0.02, 10, 0.0005)
    return spectra(f, pierson_moskowitz(f, hs_m, tp_s))


def test_a_pierson_moskowitz_spectrum_gives_its_closed_forms():
    sea = developed_sea(hs_m=3, tp_s=10)
    assert sea.hs_m() == pytest.approx([3], rel=1e-6)
    assert sea.tp_s() == pytest.approx([10])
    assert sea.te_s() == pytest.approx([10 * math.gamma(1.25) / 1.25**0.25], rel=1e-5)
    assert sea.tm01_s() == pytest.approx([10 / math.gamma(0.75) / 1.25**0.25], rel=1e-5)
    assert sea.tm02_s() == pytest.approx([10 / (1.25 * math.pi) ** 0.25], rel=1e-4)


def test_the_energy_below_the_peak_is_that_of_the_closed_form():
    swell, sea = developed_sea(hs_m=3, tp_s=10).split(0.1)
    assert swell.hs_m() ** 2 == pytest.approx([9 * math.exp(-1.25)], rel=1e-4)
    assert swell.hs_m() ** 2 + sea.hs_m() ** 2 == pytest.approx([9], rel=1e-6)


def test_each_side_of_a_split_has_its_own_peak_and_each_row_its_own_separation():
    swell, sea = spectra([0.05, 0.1, 0.15, 0.2], [5, 20, 0, 1.25], [5, 20, 0, 1.25]).split(np.array([0.125, 0.075]))
    assert swell.tp_s() == pytest.approx([10, 20])
    assert sea.tp_s() == pytest.approx([5, 10])
    assert sea.hs_m()[0] == pytest.approx(1)


def test_no_energy_has_no_period_and_a_missing_band_leaves_nothing():
    odd = spectra([0.1, 0.2], [0, 0], [1, np.nan])
    np.testing.assert_array_equal(odd.hs_m(), [0, np.nan])
    assert np.isnan([odd.tp_s(), odd.tm02_s(), odd.tm01_s(), odd.te_s()]).all()


def test_uneven_bands_reach_halfway_to_their_neighbours():
    assert band_widths_hz(np.array([0.1, 0.2, 0.4, 0.8])) == pytest.approx([0.1, 0.15, 0.3, 0.4])
