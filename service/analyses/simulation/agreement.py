"""How like the record a synthetic series is: the figures, the warnings and the picture."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.calendar import MONTH_NAMES
from engine.errors import Caveat
from engine.simulation.likeness import SHARES, WINDOW_HOURS, Likeness, Statistic
from service.analyses.simulation.findings import Match, Simulation
from service.results.pictures import BLUE, INK, Figure, values

_CHANCE_ERRORS = 3


class _Compared(NamedTuple):
    at: Sequence[float | None]
    tolerance: float  # how far the series may be from the record, as a share of that, without a warning
    labels: tuple[str, str] | None = None


_COMPARED: dict[Statistic, _Compared] = {
    "storms_per_year": _Compared([None], 0.1),
    "monthly_mean_m": _Compared(range(1, 13), 0.05, ("", "Mean Hs (m)")),
    "storm_hours": _Compared(SHARES.tolist(), 0.25, ("Quantile", "Storm duration (hours)")),
    "annual_maximum_m": _Compared(SHARES.tolist(), 0.1, ("Quantile", "Annual maximum of Hs (m)")),
    "window_share": _Compared(WINDOW_HOURS.tolist(), 0.15, ("Least duration (hours)", "Share of the time in calms")),
}


def matches(record: Likeness, made: Likeness) -> list[Match]:
    return [
        row
        for name, compared in _COMPARED.items()
        for row in Match.from_columns(
            statistic=[name] * len(compared.at),
            at=compared.at,
            record=record.figures[name],
            simulated=made.figures[name],
            standard_error=record.difference_error(made, name),
        )
    ]


def agreement_caveats(agreement: list[Match], step_hours: float) -> Iterator[Caveat]:
    """A difference must be both large enough to matter and more than chance."""
    for name, compared in _COMPARED.items():
        rows = [row for row in agreement if row.statistic == name]
        record, made, error = (values(rows, field) for field in ("record", "simulated", "standard_error"))
        rounding = step_hours if name == "storm_hours" else 0
        beyond = np.abs(made - record) - rounding - np.fmax(compared.tolerance * record, _CHANCE_ERRORS * error)
        if (beyond > 0).any():
            worst = int(np.nanargmax(beyond))
            place = "" if rows[worst].at is None else f" at {rows[worst].at:g}"
            message = f"The series has {made[worst]:.3g} for {name}{place}, and the record {record[worst]:.3g}."
            yield Caveat("poor_fit", f"{message} See agreement.")


def draw(found: Simulation, figure: Figure) -> None:
    figure.set_figheight(6.4)
    panels = figure.subplots(2, 2).ravel()
    drawn = {name: compared.labels for name, compared in _COMPARED.items() if compared.labels}
    for axes, (name, (across, up)) in zip(panels, drawn.items(), strict=True):
        rows = [row for row in found.agreement if row.statistic == name]
        at, error = values(rows, "at"), 2 * values(rows, "standard_error")
        axes.plot(at, values(rows, "simulated"), color=BLUE, label="Synthetic")
        label = "Record, with two standard errors"
        axes.errorbar(at, values(rows, "record"), error, fmt="o", color=INK, markersize=4, linewidth=1, label=label)
        axes.set(xlabel=across, ylabel=up, ylim=(0, 1.1 * axes.get_ylim()[1]))
    panels[0].set(xticks=range(1, 13), xticklabels=MONTH_NAMES)
    panels[0].legend(loc="lower left")
