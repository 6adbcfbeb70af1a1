"""What `design-wave` and the `highest-wave` calculator share."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Floats
from engine.climate.periods import steepness
from engine.errors import Caveat
from engine.waves.design_sea import WAVE_PERIOD_RATIOS
from engine.waves.dispersion import wavelength_m
from engine.waves.limits import LONGEST_PERIOD_S, STEEPEST_SEA
from engine.waves.short_term import (
    MOST_URSELL,
    NARROW_BANDEDNESS,
    CrestLaw,
    Crests,
    HeightLaw,
    Heights,
    SeaState,
    breaking_height_m,
)
from service.fields import Maybe, Output
from service.parameters.base import Parameters, parameter


class ShortTermParameters(Parameters):
    height_law: HeightLaw = parameter(
        "modified_rayleigh", "The law of wave heights in a sea state.", example="forristall"
    )
    crest_law: CrestLaw = parameter("forristall", "The law of crests.", example="forristall")
    k: float | None = parameter(
        None,
        "H1/3 over Hs, for `modified_rayleigh`: the record's own if it holds h13, and otherwise 0.9.",
        unit="none",
        example=0.9,
        ge=0.5,
        le=1.2,
    )
    psi: float = parameter(
        NARROW_BANDEDNESS, "Narrow-bandedness, for `boccotti`.", unit="none", example=0.73, ge=0, le=1
    )
    sea_state_hours: float = parameter(
        3.0, "The duration of the design sea state.", unit="hours", example=3, ge=0.1, le=240
    )
    steepness: float | None = parameter(
        None, "Take the mean period from this 2 pi Hs / (g Tm^2).", unit="none", example=0.055, ge=0.002, le=0.15
    )

    @property
    def laws(self) -> tuple[Heights, Crests]:
        return Heights(self.height_law, self.k or 1, self.psi), Crests(self.crest_law)


class WaveShape(Output):
    period_s: Maybe
    """Of the highest wave: 1.28 times the mean zero-crossing period."""
    period_lower_s: Maybe
    period_upper_s: Maybe
    length_m: Maybe
    """By linear theory at `period_s`."""
    breaking_height_m: Maybe
    """At `period_s`. No height or crest given is above it. Null in deep water."""


def wave_shape(sea: SeaState) -> dict[str, Floats]:
    lower, period, upper = (ratio * sea.tm_s for ratio in WAVE_PERIOD_RATIOS)
    return {
        "period_s": period,
        "period_lower_s": lower,
        "period_upper_s": upper,
        "length_m": wavelength_m(period, sea.depth_m),
        "breaking_height_m": breaking_height_m(period, sea.depth_m) if sea.depth_m else period * np.nan,
    }


def unbroken(size_m: Floats, sea: SeaState) -> Floats:
    return np.minimum(size_m, wave_shape(sea)["breaking_height_m"]) if sea.depth_m else size_m


def wave_caveats(sea: SeaState, heights_m: Floats, crest_law: CrestLaw) -> Iterator[Caveat]:
    """`heights_m` are those before the breaking limit is applied."""
    period = wave_shape(sea)["period_s"]
    if sea.depth_m is None:
        yield Caveat(
            "deep_water_assumed", "No depth is known, so deep water was assumed and no breaking limit applied."
        )
    if (heights_m > breaking_height_m(period, sea.depth_m)).any():
        cause = "Heights are cut to it" if sea.depth_m else "The period is too short for this height"
        yield Caveat(
            "breaking_limit", f"The statistics give waves above the breaking limit. {cause}; design for breaking waves."
        )
    if crest_law == "forristall" and (sea.ursell > MOST_URSELL).any():
        yield Caveat(
            "crest_law_out_of_range",
            "The water is too shallow for Forristall's crests, which come out low. Take the crest from "
            "calculators/wave-kinematics.",
        )
    if (steepness(sea.hs_m, sea.tm_s) > STEEPEST_SEA).any():
        yield Caveat("steep_sea", "The sea state is steeper than 1/10, which does not occur. Its period is too short.")
    if (period > LONGEST_PERIOD_S).any():
        yield Caveat(
            "long_period",
            f"A period of {np.nanmax(period):.0f} s is beyond wind waves. Check the mean period, or give a steepness.",
        )
