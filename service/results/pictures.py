"""The figure that everything is drawn on, and its bytes. Drawing code imports no matplotlib, which loads on use."""

import io
import re
import textwrap
import threading
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from engine.arrays import Floats

if TYPE_CHECKING:
    import matplotlib.axes
    import matplotlib.figure

Figure: TypeAlias = "matplotlib.figure.Figure"
Axes: TypeAlias = "matplotlib.axes.Axes"
PictureFormat = Literal["svg", "png"]

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
    "#b8a800",
)
INK, GREY = "#222222", "#777777"
COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW, GREY)

_STYLE: dict[Any, Any] = {
    "font.size": 9.5,
    "font.family": "sans-serif",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "axes.titley": 1.0,  # or every label is measured again to place the title
    "axes.formatter.useoffset": False,
    "grid.color": "#e2e2e2",
    "xtick.bottom": False,  # the grid does their work
    "ytick.left": False,
    "xtick.major.pad": 1,
    "ytick.major.pad": 1,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "text.parse_math": False,  # a dollar sign in a name is a dollar sign
    "svg.fonttype": "none",
    "svg.hashsalt": "wavebasis",  # ids are otherwise random, and the same request must give the same bytes
}
# A figure is laid out at the resolution of its PNG, so that each text is measured once.
_DPI = 130
# With no date or version, so that the bytes repeat. zlib's usual level takes a third longer, to save a tenth.
_SAVING: dict[PictureFormat, dict[str, Any]] = {
    "svg": {"metadata": {"Date": None}},
    "png": {"metadata": {"Software": None}, "pil_kwargs": {"compress_level": 2}},
}
# What XML 1.0 cannot hold, even escaped (its section 2.2). A surrogate is a byte of a file's name that was not UTF-8.
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# matplotlib's style is global.
_DRAWING = threading.Lock()


def picture(draw: Callable[[Figure], None], form: PictureFormat, title: str, warning_codes: Sequence[str]) -> bytes:
    """A picture travels without its result, so it names the result's warnings itself."""
    import matplotlib.figure
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    from service.results.layout import arrange

    with _DRAWING, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # a missing glyph or a crowded layout is no fault of the result
        figure = matplotlib.figure.Figure(figsize=(10, 4.6), dpi=_DPI, layout="constrained")
        FigureCanvasAgg(figure)  # whose one renderer remembers the size of each text
        draw(figure)
        if title:
            figure.suptitle(writable(title), x=0.01, ha="left", fontweight="bold")
        if warning_codes:
            note = textwrap.fill(f"Warnings: {', '.join(dict.fromkeys(warning_codes))}", 150)
            figure.supxlabel(note, x=0.01, ha="left", fontsize=8, color=RED)
        arrange(figure)
        out = io.BytesIO()
        figure.savefig(out, format=form, **_SAVING[form])
    # On the finished SVG, since any label may hold a user's text. A PNG shows such a character as a box.
    return writable(out.getvalue().decode()).encode() if form == "svg" else out.getvalue()


def writable(text: str) -> str:
    """With a mark for each character that XML cannot hold."""
    return _NOT_XML.sub("\N{REPLACEMENT CHARACTER}", text)


def values(rows: Sequence[object], name: str) -> Floats:
    """One field of each row, with NaN for null, which matplotlib leaves out."""
    return np.array([getattr(row, name) for row in rows], float)


def period_axis(axes: Axes, height_label: str = "Hs (m)") -> None:
    axes.set(xscale="log", xlabel="Return period (years)", ylabel=height_label)
    axes.xaxis.set_major_formatter(lambda value, _: f"{value:g}")
    axes.xaxis.set_minor_formatter(lambda *_: "")


def heat_map(axes: Axes, x_edges: Any, y_edges: Any, cells: Any, label: str, **style: Any) -> None:
    mesh = axes.pcolormesh(x_edges, y_edges, np.ma.masked_invalid(np.array(cells, float)), cmap="YlGnBu", **style)
    axes.grid(False)
    axes.figure.colorbar(mesh, ax=axes, label=label, format="%g")


def bars(axes: Axes, centres: Any, heights: Any, width: Any, colour: Any, **style: Any) -> None:
    """Like `axes.bar`, as one object and not one for each bar. A missing height is a bar of none."""
    across = np.linspace(-0.5, 0.5, 16 if axes.name == "polar" else 2)  # a wedge's top is an arc
    x = np.asarray(centres, float)[:, None] + np.multiply.outer(width, np.append(across, np.nan))
    y = np.broadcast_to(np.nan_to_num(np.asarray(heights, float))[:, None], x.shape)
    drawn = axes.fill_between(x.ravel(), y.ravel(), facecolor=colour, **{"linewidth": 0, **style})
    if drawn.sticky_edges.y is not None:
        drawn.sticky_edges.y.append(0)


def compass(figure: Figure, place: int) -> Axes:
    """Polar axes with north up and angles running clockwise."""
    axes = figure.add_subplot(place, projection="polar", theta_offset=np.pi / 2, theta_direction=-1, axisbelow="line")
    axes.set_xticks(np.arange(8) * np.pi / 4, ["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
    axes.tick_params(axis="x", pad=3.5)
    axes.locator_params(axis="y", nbins=4)
    axes.grid(color="#999999", alpha=0.35)
    return axes


def shades(count: int) -> list[Any]:
    """From light to dark."""
    import matplotlib

    return list(matplotlib.colormaps["viridis_r"](np.linspace(0.05, 1, count)))
