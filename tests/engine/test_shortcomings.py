import numpy as np
import pytest

from engine.directions import Sectors
from engine.shortcomings import logging_step_deg, missing_caveats, sector_caveats
from tests.builders import codes, hourly

EVEN_DEG = np.random.default_rng(0).uniform(0, 360, 100_000)


def logged(step):
    return np.round(EVEN_DEG / step) * step % 360


@pytest.mark.parametrize("step", [45, 22.5, 10, 5])
def test_the_logging_step_is_found_even_when_rounded_to_whole_degrees(step):
    assert logging_step_deg(logged(step).round()) == step


@pytest.mark.parametrize("direction", [logged(1), np.full(1000, 90.0), logged(45)[:10]])
def test_fine_constant_or_few_directions_show_no_step(direction):
    assert logging_step_deg(direction) is None


@pytest.mark.parametrize("step", [45, 22.5, 10, 1])
@pytest.mark.parametrize("count", [1, 8, 12, 16, 36])
def test_sectors_warn_just_when_logging_moves_their_records(step, count):
    sectors = Sectors.equal(count)
    true, seen = sectors.contain(EVEN_DEG), sectors.contain(logged(step))
    misplaced = ((true != seen).sum(axis=1) / true.sum(axis=1)).max()
    warned = codes(sector_caveats(hourly(np.ones(len(EVEN_DEG)), direction=logged(step)), sectors))
    assert misplaced > 0.08 if warned else misplaced < 0.12


def test_values_lost_in_storms_warn_though_nearly_all_records_have_them():
    hs = np.linspace(0.1, 10, 1000)
    [caveat] = missing_caveats(hourly(hs, tp=np.where(hs > 9.8, np.nan, 9)), "tp", "missing_periods")
    assert "highest Hs without it is 10 m" in caveat.message
    assert not list(missing_caveats(hourly(hs, tp=np.where(hs < 0.3, np.nan, 9)), "tp", "missing_periods"))
