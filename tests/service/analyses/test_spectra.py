import gzip

import numpy as np
import pytest

from engine.spectra.shapes import jonswap
from service.ingest import Source
from service.questions.files import analyse_files
from tests.builders import codes, column
from tests.spectra import (
    BANDS,
    BUOY_BANDS,
    MIXED,
    SEA,
    SWELL,
    WIDE_BANDS,
    pierson_moskowitz,
    swden,
    varied_spectra,
)


def test_each_class_has_the_mean_and_quantiles_of_its_own_spectra(station):
    rows = [[1.25, 0, 0, 0], [0, 2.5, 0, 0], [0.5, 0.5, 2.75, 0], MIXED]
    found = station.holding(swden(BANDS, rows)).ask("spectra", probabilities="0.5,1")
    low, high = found["classes"]
    assert [(each["from_hs_m"], each["count"], each["share"]) for each in (low, high)] == [(1, 3, 0.75), (5, 1, 0.25)]
    assert low["mean_m2_per_hz"] == pytest.approx([1.75 / 3, 1, 2.75 / 3, 0])
    assert column(low["quantiles"], "density_m2_per_hz") == [[0.5, 0.5, 0, 0], [1.25, 2.5, 2.75, 0]]
    assert (low["hs_m"], low["recorded_rms_hs_m"], low["tp_s"]) == pytest.approx((2**0.5, 2**0.5, 10), abs=1e-4)
    assert (high["hs_m"], high["eigenfunctions"]) == (pytest.approx(5), [])
    assert "few_spectra" in codes(found["warnings"])


def test_eigenfunctions_recover_the_shapes_that_were_mixed_on_uneven_bands(station):
    widths = np.array([0.01, 0.02, 0.04, 0.05])
    first, second = np.array([2, 1, 0, 0]) / 0.06**0.5, np.array([-1, 1, 2, 0]) / 0.19**0.5
    assert (first**2 @ widths, second**2 @ widths, first * second @ widths) == pytest.approx((1, 1, 0))
    rows = [[10, 10, 10, 0] + a * first + b * second for a in (-0.4, 0.4) for b in (-0.2, 0.2)]
    for repeats in (1, 3):  # fewer spectra than bands, then more
        station.upload(swden([0.05, 0.06, 0.09, 0.14], rows * repeats))
        found, count = station.ask("spectra")["overall"]["eigenfunctions"], 4 * repeats
        assert column(found, "variance_share") == pytest.approx([0.8, 0.2], abs=1e-5)
        assert found[0]["variance_m4_per_hz"] == pytest.approx(0.16 * count / (count - 1), abs=1e-5)
        np.testing.assert_allclose(column(found, "values_per_sqrt_hz"), [first, second], atol=1e-4)


def states(found):
    return [[each[f"{name}_state_share"] for name in ("sea", "swell", "mixed")] for each in found["classes"]]


def test_a_state_is_named_for_the_part_that_dominates_it(station):
    station.holding(swden(BANDS, [SWELL, SEA, MIXED]))
    assert states(station.ask("spectra", separation_hz=0.1)) == [[0, 1, 0], [1, 0, 0], [0, 0, 1]]
    assert states(station.ask("spectra", separation_hz=0.1, dominant_share=0.6))[2] == [0, 1, 0]


def test_a_severe_wind_sea_is_no_swell_unless_the_separation_is_fixed(station):
    station.holding(swden(BUOY_BANDS, [pierson_moskowitz(BUOY_BANDS, hs, 16) for hs in (1.5, 10.5)]))
    assert states(station.ask("spectra")) == [[0, 1, 0], [1, 0, 0]]
    assert states(station.ask("spectra", separation_hz=0.1)) == [[0, 1, 0], [0, 1, 0]]


def test_spectra_on_other_bands_keep_their_energy(station):
    station.holding(swden(BANDS, [SWELL] * 2), swden(WIDE_BANDS, [[4.5, 1, 0.125]], first_hour=2))
    found = station.ask("spectra")
    assert found["width_hz"] == pytest.approx([0.05, 0.05, 0.05, 0.05, 0.075, 0.1])
    assert found["classes"][1]["mean_m2_per_hz"] == pytest.approx([0, 2.25, 4.5, 2.75, 1, 0.125])
    assert column(found["classes"], "hs_m") == pytest.approx([1, 3])
    assert "bands_differ" in codes(found["warnings"])
    assert station.ask("spectra", start="2001-01-01T02:00")["frequency_hz"] == WIDE_BANDS


@pytest.mark.parametrize("rows", [[SEA], [SEA] * 40])
def test_spectra_that_do_not_vary_are_still_answered_and_drawn(station, rows):
    assert station.holding(swden(BANDS, rows)).ask("spectra")["overall"]["eigenfunctions"] == []
    assert station.get("spectra", format="svg", eigenfunction_count=0).status_code == 200


def test_a_component_has_no_spectrum(spectral):
    assert "total" in spectral.refusal("spectra", component="swell")["detail"]


def test_files_give_the_answer_of_a_station(spectral):
    offline = analyse_files([Source("a.txt", swden(*varied_spectra()).encode())], "spectra", []).result
    assert offline.model_dump(mode="json")["classes"] == spectral.ask("spectra")["classes"]


def test_the_climatic_spectra_of_46022_have_the_areas_of_their_classes(station, real_data):
    paths, heights = sorted(real_data.glob("ndbc_46022_spectra/*.gz")), []
    assert station.upload_files(paths).status_code == 201
    found = station.ask("spectra")
    for path in paths:
        header, *lines = gzip.decompress(path.read_bytes()).decode().splitlines()
        frequency = np.array([word for word in header.split() if "." in word], float)
        density = np.loadtxt(lines)[:, -len(frequency) :]
        heights += list(4 * np.sqrt(density[(density < 999).all(axis=1)] @ np.gradient(frequency)))
    heights = np.array(heights) + 1e-9
    assert sum(column(found["classes"], "count")) == np.count_nonzero(heights > 1e-6)
    for each in found["classes"]:
        own = heights[(heights > each["from_hs_m"] + 1e-6 * (not each["from_hs_m"])) & (heights < each["to_hs_m"])]
        area = np.dot(each["mean_m2_per_hz"], found["width_hz"])
        assert 4 * area**0.5 == pytest.approx(np.sqrt(np.mean(own**2)), rel=1e-3)
        assert 4 * area**0.5 == pytest.approx(each["recorded_rms_hs_m"], abs=1e-4)


@pytest.mark.parametrize(
    ("systems", "state"),
    [
        ([(2, 10)], "swell"),
        ([(2, 5.5)], "sea"),
        ([(0.25, 3.4)], "sea"),
        ([(2, 10), (2, 5.5)], "mixed"),
        ([(3, 12), (3, 7)], "mixed"),
        ([(1.5, 17), (1.5, 10)], "swell"),
        ([(0.7, 15), (3, 7)], "sea"),
    ],
)
def test_measured_spectra_are_named_for_the_systems_that_made_them(systems, state):
    true = sum(jonswap(BUOY_BANDS, hs, tp) for hs, tp in systems)
    measured = true * np.random.default_rng(0).chisquare(24, (200, len(BUOY_BANDS))) / 24  # a buoy's twenty minutes
    found = analyse_files([Source("a.txt", swden(BUOY_BANDS, measured).encode())], "spectra", [])
    assert getattr(found.result.overall, f"{state}_state_share") > 0.85


def test_the_extreme_spectrum_is_the_one_with_the_highest_sea_and_no_envelope(station):
    found = station.holding(swden(BANDS, [[0, 9, 0, 0], MIXED, SEA])).ask("spectra")
    assert (found["extreme"]["time"], found["extreme"]["density_m2_per_hz"]) == ("2001-01-01T01:00:00Z", MIXED)
    assert found["overall"]["standard_deviation_m2_per_hz"][1] == pytest.approx(np.std([9, 0, 0]))


def test_months_that_are_left_out_are_no_gaps(station):
    year = swden(BANDS, [SEA] * 8760).splitlines()
    found = station.holding("\n".join([year[0], *year[1::3], ""])).ask("spectra", months="12,1,2")
    assert codes(found["warnings"]) == set()
