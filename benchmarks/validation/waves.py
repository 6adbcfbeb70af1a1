"""Each Sydney storm's predicted highest wave against the one that the buoy measured."""

import numpy as np

from benchmarks import records
from benchmarks.markdown import blocks, table
from benchmarks.validation.study import Section, Settings
from engine.arrays import Floats
from engine.storms.catalogue import Storms, find_storms
from engine.waves.short_term import Heights, SeaState

# The files do not say how long the buoy records each hour.
_RECORD_MINUTES = 34
_OTHER_MINUTES = (20, 60)
_HIGH_M = 5.0
_LAWS = {
    "`modified_rayleigh`, K = 0.9 (default)": Heights("modified_rayleigh"),
    "`forristall`": Heights("forristall"),
    "`boccotti`": Heights("boccotti"),
    "`rayleigh` (K = 1)": Heights("rayleigh"),
}


def study(_: Settings) -> Section:
    storms = find_storms(records.load("sydney").holding("hmax").holding("tm"))
    rows, storm = storms.members
    measured = np.maximum.reduceat(storms.series.columns["hmax"][rows], storm.searchsorted(np.arange(len(storms))))
    high, lines = storms.peak_hs_m > _HIGH_M, []
    for name, law in _LAWS.items():
        error, *others = (_expected(storms, law, each) / measured - 1 for each in (_RECORD_MINUTES, *_OTHER_MINUTES))
        shares = [error.mean(), error[high].mean(), *(each.mean() for each in others)]
        lines.append([name, *(f"{100 * share:+.1f}" for share in shares), f"{100 * error.std():.1f}"])
    headings = [
        "Law",
        "Bias",
        f"Peaks over {_HIGH_M:g} m",
        *(f"If {each} minutes" for each in _OTHER_MINUTES),
        "Scatter",
    ]
    summary = (
        f"The expected highest wave of each of Sydney's {len(storms)} sea storms ({high.sum()} of them peak "
        f"over {_HIGH_M:g} m) against the measured Hmax, in per cent of it. Each record counts for "
        f"{_RECORD_MINUTES} minutes of waves at its own Hs and Tz. The files do not state that length, "
        "so the bias is also given for two others."
    )
    return Section(blocks(summary, table(headings, lines)))


def _expected(storms: Storms, law: Heights, minutes: float) -> Floats:
    rows, storm = storms.members
    sea, step = SeaState(storms.series.hs[rows], storms.series.columns["tm"][rows], None), 0.02
    total = np.zeros(len(storms))
    for size in np.arange(step / 2, 3.5, step):
        log_none = sea.waves_in(minutes / 60) * np.log1p(-np.exp(-law.rarity(size * storms.peak_hs_m[storm], sea)))
        total -= np.expm1(np.bincount(storm, log_none))
    return total * step * storms.peak_hs_m
