"""The picture of storm statistics."""

import numpy as np

from engine.storms.shapes import SHAPES
from service.analyses.storm_statistics.counts import StormCounts
from service.analyses.storm_statistics.findings import StormStatistics
from service.analyses.storm_statistics.spells import SpellStatistics
from service.results.pictures import BLUE, GREEN, GREY, ORANGE, RED, Axes, Figure, heat_map, values


def draw(found: StormStatistics, figure: Figure) -> None:
    figure.set_figheight(7.2)
    (counts, durations), (shares, matrix) = figure.subplots(2, 2)
    _draw_counts(found.counts, counts)
    places = np.arange(len(SHAPES))
    for name, spells, colour, side in (("storms", found.storms, RED, -0.2), ("windows", found.windows, BLUE, 0.2)):
        label = f"{spells.count} {name}"
        shares.bar(places + side, 100 * values(spells.classes, "share"), 0.4, color=colour, label=label)
        _draw_durations(spells, durations, colour, name)
    shares.set_xticks(places, SHAPES)
    shares.set(ylabel="Share (%)", ylim=(0, None), title=f"Shapes about {found.threshold_m:.2f} m")
    shares.legend()
    durations.set(xlabel="Duration (h)", ylabel="Share that last longer", xscale="log", ylim=(0, 1))
    durations.set_title("Weibull (solid), exponential (dashed), observed (dots)")
    durations.xaxis.set_major_formatter("{x:g}")
    edges = np.arange(len(SHAPES) + 1) - 0.5
    heat_map(matrix, edges, edges, [row.next_shares for row in found.storms.classes], "Share of the row", vmin=0)
    matrix.set_xticks(places, SHAPES, rotation=30)
    matrix.set_yticks(places, SHAPES)
    matrix.set(xlabel="The next storm", title="Transitions between storms", ylim=(edges[-1], edges[0]))


def _draw_counts(counts: StormCounts | None, axes: Axes) -> None:
    if counts is None:
        axes.set(title="No yearly counts", xticks=[], yticks=[])
        return
    axes.bar(range(len(counts.observed_years_by_count)), counts.observed_years_by_count, color=GREY, label="observed")
    for law, colour in zip(counts.laws, (GREEN, ORANGE), strict=True):
        axes.plot(law.expected_years, "o-", color=colour, markersize=3, label=law.name.title())
    axes.set(xlabel="Storms seen in a year", ylabel="Years", title=f"Storms above {counts.threshold_m:.2f} m")
    axes.locator_params(integer=True)
    axes.legend()


def _draw_durations(spells: SpellStatistics, axes: Axes, colour: str, name: str) -> None:
    if (laws := spells.durations) is None:
        return
    excess = laws.exponential_scale_hours * np.geomspace(0.02, 8, 100)
    hours = laws.location_hours + excess
    axes.plot(hours, np.exp(-excess / laws.exponential_scale_hours), "--", color=colour, linewidth=1)
    if laws.weibull_scale_hours and laws.weibull_shape:
        axes.plot(hours, np.exp(-((excess / laws.weibull_scale_hours) ** laws.weibull_shape)), color=colour)
    axes.plot(np.array([laws.p50_hours, laws.p90_hours], float), [0.5, 0.1], "o", color=colour, label=name)
    axes.legend()
