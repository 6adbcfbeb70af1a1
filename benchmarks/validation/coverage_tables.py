"""The coverage study's figures as markdown."""

from collections.abc import Collection

import numpy as np

from benchmarks.markdown import blocks, table
from benchmarks.validation.intervals import DEFAULT, RESAMPLES, Offered
from benchmarks.validation.seas import GPD_SEAS, OWN_LAWS
from benchmarks.validation.trials import FEWEST_ANSWERS, Cell, Tally, worst_cell
from engine.extremes.proven_intervals import LEAST_COVERAGE

Found = dict[Offered, dict[Cell, Tally]]

_OFTEN_REFUSED = 0.005


def coverage_markdown(found: Found, proven: Collection[Offered], samples: int) -> str:
    error = np.sqrt(LEAST_COVERAGE * (1 - LEAST_COVERAGE) / samples)
    return blocks(
        "### The default",
        *_default(found[DEFAULT]),
        "### Every interval",
        f"Each entry is the coverage in % under the interval's own law, then in its worst cell. **Bold** ones reach "
        f"{LEAST_COVERAGE * 100:.0f} % in every cell; the rest warn. A cell has {samples} records and a bootstrap "
        f"{RESAMPLES} resamples, so the Monte Carlo error near that line is {100 * error:.1f} points. Refusals are "
        f"not counted as misses: their share of all records is in brackets, and a cell with under {FEWEST_ANSWERS} "
        "answers is not judged.",
        _matrix(found, proven, samples),
        *_screening_note(found, samples),
        "### The intervals that do not warn",
        "Over the cells other than the own law's. The width is the median, as a share of the true value.",
        _details(found, proven),
    )


def _default(tallies: dict[Cell, Tally]) -> list[str]:
    by_sea: dict[str, list[Tally]] = {}
    for cell, tally in tallies.items():
        if cell.sea != OWN_LAWS["peaks"]["gpd"]:
            by_sea.setdefault(cell.sea.name, []).append(tally)
    years = sorted({cell.years for cell in tallies})
    gpd = [tally for cell, tally in tallies.items() if cell.sea in GPD_SEAS.values()]
    pooled, worst = Tally.pooled(gpd), min(gpd, key=lambda tally: tally.coverage)
    rows = [
        [
            sea,
            *(f"{100 * tally.coverage:.1f} ({100 * tally.too_low:.1f})" for tally in cells),
            ", ".join(f"{np.median(tally.answers[:, 0]):.2f}" for tally in cells),
        ]
        for sea, cells in by_sea.items()
    ]
    return [
        f"Over the GPD cells it covers **{100 * pooled.coverage:.1f} ± {100 * pooled.error:.1f} %** on average and "
        f"**{100 * worst.coverage:.1f} ± {100 * worst.error:.1f} %** at worst, with {len(worst.rows)} records a cell "
        "(± is one standard error). In brackets is how often the whole interval lay below the truth.",
        table(["Sea", *(f"{each} years, %" for each in years), "Median `hs_m` / truth"], rows),
    ]


def _matrix(found: Found, proven: Collection[Offered], samples: int) -> str:
    columns = list(dict.fromkeys((each.estimator, each.interval) for each in found if each != DEFAULT))
    entries: dict[str, dict[tuple[str, str], str]] = {}
    for offered, tallies in found.items():
        if offered == DEFAULT:
            continue
        worst = tallies[worst_cell(tallies)]
        entry = f"{100 * _own(offered, tallies).coverage:.0f} / {_judged(worst.coverage)}"
        entry = f"**{entry}**" if offered in proven else entry
        if (refused := Tally.pooled(list(tallies.values())).refused) >= _OFTEN_REFUSED:
            entry += f" ({100 * refused:.0f})"
        row = entries.setdefault(f"{offered.method}, {offered.distribution}", {})
        row[offered.estimator, offered.interval] = entry + (" †" if len(worst.rows) < samples else "")
    headings = [f"`{estimator}`" + (f", {kind}" if estimator == "mle" else "") for estimator, kind in columns]
    return table(["", *headings], [[name, *(row.get(each, "") for each in columns)] for name, row in entries.items()])


def _screening_note(found: Found, samples: int) -> list[str]:
    fewest = min(len(tally.rows) for tallies in found.values() for tally in tallies.values())
    note = f"† Slow to fit, and stopped at {fewest} records a cell, its worst being two standard errors under the line."
    return [note] if fewest < samples else []


def _details(found: Found, proven: Collection[Offered]) -> str:
    rows = []
    for offered in (each for each in found if each in proven and each != DEFAULT):
        tallies = found[offered]
        pooled = Tally.pooled([tally for tally in tallies.values() if tally is not _own(offered, tallies)])
        shares = (f"{100 * share:.1f}" for share in (pooled.coverage, pooled.too_low))
        rows.append([f"`{offered.name}`", *shares, f"{pooled.width:.2f}", worst_cell(tallies).name])
    return table(["Interval", "Covers, %", "Below the truth, %", "Width", "Worst cell"], rows)


def _own(offered: Offered, tallies: dict[Cell, Tally]) -> Tally:
    return next(tally for cell, tally in tallies.items() if cell.sea == OWN_LAWS[offered.method][offered.distribution])


def _judged(coverage: float) -> str:
    """With a decimal where rounding would put it on the line."""
    return f"{100 * coverage:.{int(abs(coverage - LEAST_COVERAGE) <= 0.005)}f}"
