"""pyextremes' percentile bootstrap beside our intervals, on the same synthetic peaks."""

from functools import partial

import numpy as np
import pandas as pd
import pyextremes
from pyextremes.models import MLE

from benchmarks.markdown import blocks, table
from benchmarks.validation.coverage import STORM_SEAS, YEARS
from benchmarks.validation.intervals import DEFAULT, Offered
from benchmarks.validation.seas import GPD_SEAS, RETURN_PERIOD_YEARS
from benchmarks.validation.study import Section, Settings
from benchmarks.validation.trials import Cell, Tally, run_cell
from engine.arrays import Floats

OURS = (Offered("peaks", "gpd", "mle", "bootstrap"), Offered("peaks", "gpd", "mle", "profile"), DEFAULT)

_FEWER = 40
# Its default number, asked for in two steps, because more than 50 at once start a pool of processes.
_RESAMPLES = (50, 100)


def study(settings: Settings) -> Section:
    samples = max(settings.samples // _FEWER, 1)
    seas = [sea for sea in STORM_SEAS if sea in GPD_SEAS.values()]
    theirs = f"pyextremes {pyextremes.__version__}, {_RESAMPLES[-1]} resamples"
    rows: dict[str, list[str]] = {theirs: [], **{f"`{offered.name}`": [] for offered in OURS}}
    for years in YEARS:
        cells = [Cell(sea, years) for sea in seas]
        peer = [
            Tally(settings.remembered(f"peer/{cell.name}/{samples}", partial(_peer, cell, samples))) for cell in cells
        ]
        rows[theirs].append(_entry(peer))
        ours = [run_cell(cell, dict.fromkeys(OURS, samples), settings) for cell in cells]
        for offered in OURS:
            rows[f"`{offered.name}`"].append(_entry([Tally(each[offered].rows[:samples]) for each in ours]))
    return Section(
        blocks(
            f"The same {samples * len(seas)} records for each length, in equal parts from "
            f"{', '.join(sea.name for sea in seas)}. Coverage is in %, with one standard error; in brackets is how "
            "often the whole interval lay below the truth.",
            table(["Interval", *(f"{years} years" for years in YEARS)], [[name, *row] for name, row in rows.items()]),
        )
    )


def _entry(tallies: list[Tally]) -> str:
    pooled = Tally.pooled(tallies)
    return f"{100 * pooled.coverage:.0f} ± {100 * pooled.error:.0f} ({100 * pooled.too_low:.0f})"


def _peer(cell: Cell, samples: int) -> Floats:
    rows = []
    for index in range(samples):
        peaks = cell.draw(index).peaks
        model = MLE(pd.Series(peaks.hs_m), "genpareto", {"floc": peaks.threshold_m})
        np.random.seed(index)  # noqa: NPY002 (it draws its seeds from the global generator)
        probability = 1 / (RETURN_PERIOD_YEARS * peaks.rate_per_year)
        answers = [model.get_return_value(probability, alpha=0.95, n_samples=count) for count in _RESAMPLES]
        rows.append(answers[-1])
    return np.array(rows) / cell.sea.truth_m("peaks")
