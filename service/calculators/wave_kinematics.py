"""`wave-kinematics`: the length, crest and particle velocity of one regular wave."""

from engine.errors import Caveat
from engine.waves.dispersion import group_velocity_m_per_s
from engine.waves.kinematics import RegularWave, linear_wave, require_unbroken, stream_function_wave
from service.calculators.declaration import DEPTH, Calculator
from service.fields import Output
from service.parameters.base import Parameters, parameter
from service.results.declaration import Findings
from service.results.pictures import BLUE, GREY, Figure
from service.results.tables import Table

_NEAR_BREAKING = 0.9


class KinematicsRequest(Parameters):
    height_m: float = parameter(..., "From trough to crest.", unit="m", example=10.7, ge=0.001, le=60)
    period_s: float = parameter(..., "The wave's period.", unit="s", example=12.5, ge=0.5, le=60)
    depth_m: float | None = DEPTH


class Theory(Output):
    """Elevations are above the still water. Velocities are horizontal, under the crest, with no current."""

    length_m: float
    celerity_m_per_s: float
    crest_m: float
    trough_m: float
    max_velocity_m_per_s: float
    """At the crest; in linear theory, at the still water."""
    x_m: list[float]
    surface_m: list[float]
    elevation_m: list[float]
    """Down to the bed, or to 0.8 wavelengths."""
    velocity_m_per_s: list[float]

    @classmethod
    def of(cls, wave: RegularWave, period_s: float) -> "Theory":
        return cls.from_arrays(
            **vars(wave),
            celerity_m_per_s=wave.length_m / period_s,
            crest_m=wave.surface_m.max(),
            trough_m=wave.surface_m.min(),
            max_velocity_m_per_s=wave.velocity_m_per_s[0],
        )


class Kinematics(Findings):
    breaking_height_m: float
    breaking_ratio: float
    group_velocity_m_per_s: float
    """By linear theory."""
    linear: Theory
    stream_function: Theory | None


def kinematics(asked: KinematicsRequest) -> Kinematics:
    wave = asked.height_m, asked.period_s, asked.depth_m
    limit, nonlinear, warnings = require_unbroken(*wave), stream_function_wave(*wave), []
    if asked.depth_m is None:
        warnings.append(Caveat("deep_water_assumed", "No depth was given, so deep water was assumed."))
    if nonlinear is None:
        message = "The stream function fails for so steep or long a wave. Linear theory understates its crest."
        warnings.append(Caveat("no_convergence", message))
    elif asked.height_m > _NEAR_BREAKING * limit:
        warnings.append(
            Caveat("near_breaking", "The wave is within 10 % of breaking, where any theory understates crest velocity.")
        )
    return Kinematics.from_arrays(
        breaking_height_m=limit,
        breaking_ratio=asked.height_m / limit,
        group_velocity_m_per_s=group_velocity_m_per_s(asked.period_s, asked.depth_m),
        linear=Theory.of(linear_wave(*wave), asked.period_s),
        stream_function=nonlinear and Theory.of(nonlinear, asked.period_s),
        warnings=warnings,
    )


def _theories(found: Kinematics) -> dict[str, Theory]:
    return {"linear": found.linear} | ({"stream_function": found.stream_function} if found.stream_function else {})


def _draw(found: Kinematics, figure: Figure) -> None:
    left, right = figure.subplots(1, 2, width_ratios=[5, 3])
    for (name, theory), colour in zip(_theories(found).items(), (GREY, BLUE), strict=False):
        left.plot(
            theory.x_m, theory.surface_m, color=colour, label=f"{name.replace('_', ' ')}: crest {theory.crest_m:.2f} m"
        )
        right.plot(theory.velocity_m_per_s, theory.elevation_m, color=colour)
    left.set(xlabel="Distance from the crest (m)", ylabel="Elevation (m)")
    left.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    right.set(xlabel="Velocity under the crest (m/s)", xlim=(0, None))


WAVE_KINEMATICS = Calculator(
    name="wave-kinematics",
    summary="Dispersion, the breaking limit, and the nonlinear crest and particle velocity of one wave.",
    parameters=KinematicsRequest,
    findings=Kinematics,
    run=kinematics,
    table=lambda found: Table.from_records(
        {"theory": name, **each.model_dump()} for name, each in _theories(found).items()
    ),
    draw=_draw,
)
