"""How time and peak memory grow from 30 synthetic hourly years to 300."""

import itertools
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from sqlalchemy.orm import sessionmaker

from benchmarks.performance.harness import medians_ms, running
from benchmarks.validation.markdown import table
from engine.simulation.demo import synthetic_series
from service.analyses import ANALYSES
from service.database import connect
from service.questions.stored import Question
from service.records.export import to_csv

_YEARS = (30, 300)
_TARGET = 12
# The synthetic record has no spectra.
_LEFT_OUT = ("spectra",)


def measure(database_url: str) -> str:
    files = {years: [("sea.csv", to_csv(synthetic_series(years=years)))] for years in _YEARS}
    names = (f"growth-{number}" for number in itertools.count())
    sessions = sessionmaker(connect(database_url))
    peaks = []
    for years in _YEARS:  # a fresh process each, since a peak never falls
        with running(database_url) as service:
            service.add(next(names), [("warm.csv", to_csv(synthetic_series(years=0.1)))])
            before = _peak_resident_mb(service.pid)
            service.add(f"years-{years}", files[years])
            peaks.append(_peak_resident_mb(service.pid) - before)

    def answer(name: str, years: int) -> None:
        with sessions() as session:
            analysis = ANALYSES[name]
            Question.pin(session, f"years-{years}", analysis, analysis.parameters(**_query(name, years))).answer(
                session
            )

    with running(database_url) as service:
        uploads = (partial(lambda each: service.add(next(names), each), files[years]) for years in _YEARS)
        rows = [_row("upload", medians_ms(*uploads, repeats=3), peaks)]
        for name in (name for name in ANALYSES if name not in _LEFT_OUT):
            times = medians_ms(
                *(partial(service.get, f"years-{years}", name, **_query(name, years)) for years in _YEARS), repeats=5
            )
            rows.append(_row(f"`{name}`", times, [_peak_traced_mb(partial(answer, name, years)) for years in _YEARS]))
    return table(["", "30 years (ms)", "300 years, times that", "30 years (MB)", "300 years, times that"], rows)


def _query(name: str, years: int) -> dict[str, Any]:
    return {"reference": f"years-{years}"} if name == "agreement" else {}


def _row(name: str, times: list[float], peaks: list[float]) -> list[str]:
    cells = [
        (f"{short:.0f}", f"{long / short:.1f}{' **missed**' * (long / short > _TARGET)}")
        for short, long in (times, peaks)
    ]
    return [name, *cells[0], *cells[1]]


def _peak_traced_mb(call: Callable[[], None]) -> float:
    call()
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def _peak_resident_mb(pid: int) -> float:
    """Linux only. The readers' memory is not Python's, so it cannot be traced."""
    return int(Path(f"/proc/{pid}/status").read_text().partition("VmHWM:")[2].split()[0]) / 1e3
