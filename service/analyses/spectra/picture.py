"""The picture of climatic spectra."""

import math

from service.analyses.spectra.findings import ClimaticSpectra, ClimaticSpectrum
from service.results.pictures import BLUE, COLOURS, GREEN, INK, ORANGE, RED, Axes, Figure, shades, values

_MOST_CURVES = 12
_DECADES = 4
_FREQUENCY, _DENSITY = "Frequency (Hz)", "Density (m²/Hz)"


def draw_climatic_spectra(found: ClimaticSpectra, figure: Figure) -> None:
    figure.set_figheight(7.4)
    for draw, place in ((_means, 221), (_quantiles, 222), (_eigenfunctions, 223), (_states, 224)):
        draw(found, figure.add_subplot(place))


def _span(each: ClimaticSpectrum) -> str:
    return f"{each.from_hs_m:g} to {each.to_hs_m:g} m"


def _means(found: ClimaticSpectra, axes: Axes) -> None:
    shown = found.classes[:: -math.ceil(len(found.classes) / _MOST_CURVES)][::-1]
    for each, colour in zip(shown, shades(len(shown)), strict=True):
        axes.plot(found.frequency_hz, each.mean_m2_per_hz, color=colour, label=_span(each))
    top = 2 * max(max(each.mean_m2_per_hz) for each in shown)
    if extreme := found.extreme:
        axes.plot(found.frequency_hz, extreme.density_m2_per_hz, ":", color=RED, label=f"Highest, {extreme.hs_m:.1f} m")
        top = max(top, 2 * max(extreme.density_m2_per_hz))
    axes.set(title="Mean spectrum by class of Hs", xlabel=_FREQUENCY, ylabel=_DENSITY)
    axes.set(ylim=(top / 10**_DECADES, top), yscale="log")
    axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}")
    axes.legend(loc="upper right", ncols=2, fontsize=7, columnspacing=0.8, handlelength=1)


def _quantiles(found: ClimaticSpectra, axes: Axes) -> None:
    commonest = max(found.classes, key=lambda each: each.count)
    for each, colour in zip(commonest.quantiles, shades(len(commonest.quantiles)), strict=True):
        axes.plot(found.frequency_hz, each.density_m2_per_hz, color=colour, label=f"Quantile {each.probability:g}")
    axes.plot(found.frequency_hz, commonest.mean_m2_per_hz, "--", color=INK, label="Mean")
    axes.set(title=f"The commonest class, {_span(commonest)}", xlabel=_FREQUENCY, ylabel=_DENSITY)
    axes.legend(loc="upper right", ncols=1 + len(commonest.quantiles) // 10)


def _eigenfunctions(found: ClimaticSpectra, axes: Axes) -> None:
    for number, (each, colour) in enumerate(zip(found.overall.eigenfunctions, COLOURS, strict=False), 1):
        label = f"{number}: {100 * each.variance_share:.0f} % of the variance"
        axes.plot(found.frequency_hz, each.values_per_sqrt_hz, color=colour, label=label)
    axes.set(title="Eigenfunctions of all the spectra", xlabel=_FREQUENCY, ylabel="Value (1/√Hz)")
    if found.overall.eigenfunctions:
        axes.legend(loc="upper right")


def _states(found: ClimaticSpectra, axes: Axes) -> None:
    low, high = values(found.classes, "from_hs_m"), values(found.classes, "to_hs_m")
    bottom = 0 * low
    for name, colour in (("sea", BLUE), ("mixed", GREEN), ("swell", ORANGE)):
        field = f"{name}_state_share"
        share, label = 100 * values(found.classes, field), f"{name}: {100 * getattr(found.overall, field):.0f} % of all"
        axes.bar((low + high) / 2, share, 0.9 * (high - low), bottom=bottom, color=colour, label=label)
        bottom = bottom + share
    axes.set(xlabel="Hs (m)", ylabel="Share of the class (%)", ylim=(0, 100))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=0.8, handlelength=1)
