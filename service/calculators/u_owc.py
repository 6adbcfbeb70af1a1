"""`u-owc`: what one cell of a U-OWC breakwater takes from a sea state (Laface 2015, chapter 8)."""

from collections.abc import Iterator

import numpy as np

from engine.energy.owc.limits import caveats, refusal
from engine.energy.owc.response import Response, respond
from engine.energy.owc.sea import RandomSea
from engine.errors import Caveat
from service.analyses.declaration import Findings
from service.calculators.declaration import Calculator
from service.calculators.u_owc_request import Dimension, UOwcRequest
from service.fields import Output
from service.pictures.canvas import BLUE, GREEN, GREY, ORANGE, SKY, Axes, Figure, values
from service.tables import Table

_ASSUMED = ("water_loss_coefficient", "air_loss_coefficient", "turbine_damping_m_per_s", "turbine_efficiency")
_EXCERPT_PERIODS = 10
_EXCERPT_POINTS_PER_PERIOD = 25


class SweptPlant(Output):
    """The figures are null where the model does not hold."""

    value_m: float
    resonance_index: float | None = None
    absorption_coefficient: float | None = None
    production_coefficient: float | None = None
    converted_kw: float | None = None
    refusal_code: str | None = None
    """The error that this plant would get if asked for alone."""
    warning_codes: list[str] = []


class PlantSweep(Output):
    dimension: Dimension
    plants: list[SweptPlant]
    """In rising order of the dimension, all under the same waves."""


class PlantExcerpt(Output):
    """Ten peak periods around the highest level."""

    time_s: list[float]
    wave_pressure_kpa: list[float]
    """At the opening, with diffraction."""
    air_pressure_kpa: list[float]
    """Above the atmosphere's."""
    level_m: list[float]


class UOwc(Findings):
    """Powers are means, for one cell. Levels are of the water in the chamber, above the still sea."""

    resonance_index: float
    """Four times the level's lag behind the wave pressure, over Tp: near 1 at resonance, more for a slower plant."""
    absorption_coefficient: float
    """Absorbed over incident power."""
    production_coefficient: float
    """Converted over incident power."""
    diffraction_coefficient: float
    """The pressure at the opening over that of the incident waves: 2 less the absorption coefficient."""
    incident_kw: float
    absorbed_kw: float
    water_loss_kw: float
    air_loss_kw: float
    turbine_kw: float
    """What the air gives up in the turbine."""
    converted_kw: float
    """Electrical."""
    energy_balance_error: float
    """The share of the absorbed power that is in neither the two losses nor the turbine."""
    vented_period_s: float
    """The natural period with the chamber open to the air."""
    sealed_period_s: float
    """The natural period with the air duct shut."""
    highest_level_m: float
    """In the simulated record: not a design value."""
    lowest_level_m: float
    uncovered_share: float
    """Of the time, for which the sea at the wall is below the opening."""
    duration_s: float
    """Of the simulated record."""
    excerpt: PlantExcerpt
    sweep: PlantSweep | None


def u_owc(asked: UOwcRequest) -> UOwc:
    sea = RandomSea.of(asked.hs_m, asked.tp_s, asked.gamma, asked.depth_m, np.random.default_rng(asked.seed))
    found, *others = respond(asked.plants(), sea, asked.steps_per_period)
    if error := refusal(found):
        raise error
    swept = sorted(map(_swept, asked.sweep_values_m, others), key=lambda row: row.value_m)
    return UOwc.from_arrays(
        **_performance(found),
        diffraction_coefficient=found.diffraction_coefficient,
        incident_kw=found.incident_w / 1000,
        absorbed_kw=found.absorbed_w / 1000,
        water_loss_kw=found.water_loss_w / 1000,
        air_loss_kw=found.air_loss_w / 1000,
        turbine_kw=found.turbine_w / 1000,
        energy_balance_error=found.energy_balance_error,
        vented_period_s=found.plant.vented_period_s,
        sealed_period_s=found.plant.sealed_period_s,
        highest_level_m=found.level_m.max(),
        lowest_level_m=found.level_m.min(),
        uncovered_share=found.uncovered_share,
        duration_s=sea.duration_s,
        excerpt=_excerpt(found, asked.steps_per_period),
        sweep=PlantSweep(dimension=asked.sweep, plants=swept) if asked.sweep else None,
        warnings=[*caveats(found), *_caveats(asked, swept)],
    )


def _performance(found: Response) -> dict[str, float]:
    return {
        "resonance_index": found.resonance_index,
        "absorption_coefficient": found.absorption_coefficient,
        "production_coefficient": found.production_coefficient,
        "converted_kw": found.converted_w / 1000,
    }


def _swept(value_m: float, found: Response) -> SweptPlant:
    if error := refusal(found):
        return SweptPlant(value_m=value_m, refusal_code=error.code)
    codes = [caveat.code for caveat in caveats(found)]
    return SweptPlant.from_arrays(value_m=value_m, warning_codes=codes, **_performance(found))


def _excerpt(found: Response, steps_per_period: int) -> PlantExcerpt:
    stride = steps_per_period // _EXCERPT_POINTS_PER_PERIOD
    reach = _EXCERPT_PERIODS * steps_per_period // (2 * stride)
    offsets = stride * np.arange(-reach, reach + 1)
    rows = (found.level_m.argmax() + offsets) % len(found.level_m)
    return PlantExcerpt.from_arrays(
        time_s=offsets * found.step_s,
        wave_pressure_kpa=found.wave_pa[rows] / 1000,
        air_pressure_kpa=found.air_pa[rows] / 1000,
        level_m=found.level_m[rows],
    )


def _caveats(asked: UOwcRequest, swept: list[SweptPlant]) -> Iterator[Caveat]:
    if assumed := [name for name in _ASSUMED if getattr(asked, name) == UOwcRequest.model_fields[name].default]:
        yield Caveat(
            "plant_coefficients_assumed",
            f"Left at round defaults that were measured on no plant: {', '.join(assumed)}. The powers and the "
            "resonance index depend on them strongly.",
        )
    if refused := [f"{row.value_m:g} m ({row.refusal_code})" for row in swept if row.refusal_code]:
        yield Caveat("sweep_incomplete", f"The model does not hold, and the figures are null, at {', '.join(refused)}.")
    if codes := sorted({code for row in swept for code in row.warning_codes}):
        yield Caveat("sweep_has_warnings", f"Plants of the sweep have these warning_codes: {', '.join(codes)}.")


def _table(found: UOwc) -> Table:
    if found.sweep is None:
        figures = [name for name, field in UOwc.model_fields.items() if field.annotation is float]
        return Table.from_records([dict(found)], figures)
    rows = [dict(row, warning_codes=" ".join(row.warning_codes)).values() for row in found.sweep.plants]
    return Table([found.sweep.dimension, *list(SweptPlant.model_fields)[1:]], [list(row) for row in rows])


def _draw(found: UOwc, figure: Figure) -> None:
    figure.set_figheight(5.6)
    axes, excerpt = figure.subplot_mosaic("pa;lb" if found.sweep else "pa;la", width_ratios=[3, 2]), found.excerpt
    axes["p"].plot(excerpt.time_s, excerpt.wave_pressure_kpa, color=BLUE, label="Waves, at the opening")
    axes["p"].plot(excerpt.time_s, excerpt.air_pressure_kpa, color=ORANGE, label="Air, in the chamber")
    axes["p"].set(ylabel="Pressure (kPa)")
    axes["p"].legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    axes["l"].plot(excerpt.time_s, excerpt.level_m, color=GREEN)
    axes["l"].set(
        xlabel="Time from the highest level (s)",
        ylabel="Level in the chamber (m)",
        title=f"Resonance index {found.resonance_index:.2f}, absorption {found.absorption_coefficient:.2f}, "
        f"production {found.production_coefficient:.2f}",
    )
    if found.sweep:
        _draw_sweep(found.sweep, axes["a"], axes["b"])
    else:
        _draw_powers(found, axes["a"])


def _draw_powers(found: UOwc, axes: Axes) -> None:
    bars = axes.barh(
        ["Incident", "Absorbed", "Lost in water", "Lost in air duct", "To the turbine", "Converted"],
        [getattr(found, f"{n}_kw") for n in ("incident", "absorbed", "water_loss", "air_loss", "turbine", "converted")],
        color=[SKY, BLUE, GREY, GREY, ORANGE, GREEN],
    )
    axes.bar_label(bars, fmt="%.4g", padding=3)
    axes.margins(x=0.18)
    axes.invert_yaxis()
    axes.set(xlabel="Mean power of one cell (kW)")


def _draw_sweep(sweep: PlantSweep, upper: Axes, lower: Axes) -> None:
    sizes = values(sweep.plants, "value_m")
    for name, colour in (("absorption", BLUE), ("production", GREEN)):
        upper.plot(sizes, values(sweep.plants, f"{name}_coefficient"), "o-", color=colour, label=name.title())
    if refused := [row.value_m for row in sweep.plants if row.refusal_code]:
        upper.plot(refused, np.zeros(len(refused)), "x", color=GREY, clip_on=False, label="Refused")
    upper.set(ylabel="Share of incident power", ylim=(0, None))
    upper.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
    lower.sharex(upper)
    lower.plot(sizes, values(sweep.plants, "resonance_index"), "o-", color=ORANGE)
    lower.axhline(1, color=GREY, linestyle="--", linewidth=1)
    lower.set(xlabel=f"{sweep.dimension.removesuffix('_m').replace('_', ' ').capitalize()} (m)")
    lower.set(ylabel="Resonance index")


U_OWC = Calculator(
    name="u-owc",
    summary="The resonance, absorption and production of a U-OWC plant in one sea state.",
    parameters=UOwcRequest,
    findings=UOwc,
    run=u_owc,
    table=_table,
    draw=_draw,
)
