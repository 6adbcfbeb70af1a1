"""Where the U-OWC model stops holding, and where it is strained."""

from collections.abc import Iterator

import numpy as np

from engine.energy.owc.plant import LEAST_SHARE, Plant
from engine.energy.owc.response import Response
from engine.errors import Caveat, EngineError
from engine.waves.dispersion import wavelength_m
from engine.waves.limits import STEEPEST_PEAK, depth_caveats

_FEWEST_STEPS_PER_SEALED_PERIOD = 12
_MOST_UNCOVERED_SHARE = 0.1
_MOST_BALANCE_ERROR = 0.02
# The record is shorter than a storm, and another seed brings other extremes.
_NEAR_LIMIT = 0.8
# About Mach 0.3.
_FAST_AIR_M_PER_S = 100
# The water moves as a flat piston only while it is this narrow against the peak wavelength.
_WIDEST_PISTON = 1 / 4
_MOST_PASSAGE_SHARE = 0.25  # of all the water's losses


def refusal(found: Response) -> EngineError | None:
    """Why the response must not be shown, if there is a reason."""
    if found.plant.sealed_period_s < _FEWEST_STEPS_PER_SEALED_PERIOD * found.step_s:
        return EngineError(
            "step_too_long",
            f"The plant can oscillate in {found.plant.sealed_period_s:.2g} s, too fast for a step of "
            f"{found.step_s:.2g} s. Raise steps_per_period, or roof_height_m or duct_length_m.",
        )
    return _out_of_bounds(found) or _unsound(found)


def _travel(found: Response) -> tuple[float, float]:
    """How far the water goes towards the roof and towards the top of the passage, as shares of the way."""
    plant, level = found.plant, found.level_m[np.isfinite(found.level_m)]
    return (
        float(level.max(initial=0) / plant.roof_height_m),
        float(-level.min(initial=0) / (plant.floor_depth_m - plant.passage_height_m)),
    )


def _out_of_bounds(found: Response) -> EngineError | None:
    rise, fall = _travel(found)
    if rise > 1 - LEAST_SHARE:
        return EngineError(
            "water_reaches_roof",
            "The water reaches the chamber's roof. Raise roof_height_m, or lower turbine_diameter_m.",
        )
    if fall > 1 - LEAST_SHARE:
        return EngineError(
            "passage_uncovered",
            "The water in the chamber falls to the passage, so air would escape. Raise duct_length_m, or lower "
            "passage_height_m.",
        )
    if found.converged and found.uncovered_share > _MOST_UNCOVERED_SHARE:
        return EngineError(
            "opening_uncovered",
            f"Troughs leave the duct's opening dry {found.uncovered_share:.0%} of the time; the limit is "
            f"{_MOST_UNCOVERED_SHARE:.0%}. Raise opening_depth_m.",
        )
    return None


def _unsound(found: Response) -> EngineError | None:
    if not found.converged:
        return EngineError(
            "no_convergence",
            "The motion and the diffraction coefficient did not settle, as happens when the plant is barely damped "
            "or very slow for these waves. Check turbine_diameter_m, turbine_damping_m_per_s and duct_length_m.",
        )
    if found.absorbed_w <= 0 or abs(found.energy_balance_error) > _MOST_BALANCE_ERROR:
        return EngineError(
            "step_too_long",
            f"The energy balance does not close within {_MOST_BALANCE_ERROR:.0%}. Raise steps_per_period, or check "
            "turbine_diameter_m and turbine_damping_m_per_s: a barely damped plant needs a fine step.",
        )
    if found.absorption_coefficient > 1:
        return EngineError(
            "absorption_above_one",
            "The plant would absorb more than arrives, so the diffraction rule Cd = 2 - A fails for it. Lower "
            "chamber_width_m or duct_width_m, or check water_loss_coefficient.",
        )
    return None


def caveats(found: Response) -> Iterator[Caveat]:
    """For a response that was not refused."""
    sea, (rise, fall) = found.sea, _travel(found)
    length = float(wavelength_m(sea.tp_s, sea.depth_m))
    if found.uncovered_share > 0:
        yield Caveat(
            "opening_uncovered",
            f"Troughs leave the duct's opening dry {100 * found.uncovered_share:.2g} % of the time, and the model "
            "takes it as always under water. Raise opening_depth_m to avoid it.",
        )
    if rise > _NEAR_LIMIT:
        yield Caveat("water_near_roof", f"The water rises {rise:.0%} of the way to the roof. It may reach it at sea.")
    if fall > _NEAR_LIMIT:
        yield Caveat(
            "water_near_passage", f"The water falls {fall:.0%} of the way to the passage. It may reach it at sea."
        )
    if found.highest_air_speed_m_per_s > _FAST_AIR_M_PER_S:
        yield Caveat(
            "fast_air",
            f"The air reaches {found.highest_air_speed_m_per_s:.0f} m/s in its duct, where a turbine is not linear.",
        )
    yield from _shape_caveats(found.plant, length)
    yield from depth_caveats(sea.hs_m, sea.depth_m)
    if sea.hs_m > STEEPEST_PEAK * length:
        yield Caveat("steep_sea", "Hs is above 1/15 of the peak wavelength, too steep for linear waves.")


def _shape_caveats(plant: Plant, wavelength: float) -> Iterator[Caveat]:
    if plant.chamber_width_m > _WIDEST_PISTON * wavelength:
        yield Caveat("wide_chamber", "The chamber is wider than a quarter of the peak wavelength, so it would slosh.")
    if plant.duct_width_m > _WIDEST_PISTON * wavelength:
        yield Caveat(
            "wide_duct", "The duct is wider than a quarter of the peak wavelength, so no one pressure drives it."
        )
    if plant.passage_loss_coefficient > _MOST_PASSAGE_SHARE * plant.water_loss_coefficient:
        yield Caveat(
            "narrow_passage",
            f"The passage is narrower than the duct, and alone would lose about {plant.passage_loss_coefficient:.2g} "
            "velocity heads. The model does not add that: see that water_loss_coefficient holds it.",
        )
    if plant.turbine_diameter_m > min(plant.cell_width_m, plant.chamber_width_m):
        yield Caveat("oversized_turbine", "The turbine is wider than the chamber. Check turbine_diameter_m.")
