import numpy as np
import pytest

from engine.simulation.pulses import fit_pulses
from tests.builders import hourly


def test_pulse_peaks_follow_their_durations():
    rng = np.random.default_rng(0)
    durations = rng.choice([9, 33], 1500)
    # Each storm is followed by its mirror image, so the mean is 2 m.
    storms = [np.bartlett(hours + 2)[1:-1] * rng.gumbel(hours / 60, 0.02) for hours in durations]
    model = fit_pulses(hourly(2 + 2 * np.concatenate([sign * storm for storm in storms for sign in (1, -1)])), 0)
    assert model.storms.class_durations.tolist() == [9, 33]
    assert model.storms.location == pytest.approx([0.15, 0.55], abs=0.005)
    assert model.storms.scale == pytest.approx([0.02, 0.02], abs=0.003)
    assert model.storms.exponent == pytest.approx(1, abs=0.01)
