"""Sixteen clients on loopback, reading and uploading, beside the same crowd on the last release."""

import itertools
import random
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import httpx
import numpy as np

from benchmarks.markdown import blocks, table
from benchmarks.performance.harness import HEADINGS, Ratio, Service, running
from benchmarks.performance.release import RELEASE, running_release
from engine.simulation.demo import synthetic_series
from service.records.export import to_csv

_CLIENTS = 16
_ROUNDS = 10
_ROUND_S = 5
_WARMING_S = 3
_STATIONS = 4
_MIX = {
    "return-values": 4,
    "summary": 1,
    "return-values/directional": 1,
    "design-wave": 1,
    "wave-power": 1,
    "upload of a day": 2,
}


class _Done(NamedTuple):
    kind: str
    seconds: float
    is_good: bool


class _Crowd:
    """The clients of one service, and what they have been answered."""

    def __init__(self, service: Service) -> None:
        for seed in range(_STATIONS):
            service.add(f"crowd-{seed}", [("sea.csv", to_csv(synthetic_series(seed=seed)))])
        self._clients = [httpx.Client(base_url=service.client.base_url, timeout=120) for _ in range(_CLIENTS)]
        self._rngs = [random.Random(number) for number in range(_CLIENTS)]
        self._days = itertools.count()
        self.done: list[_Done] = []
        self._seconds = 0.0
        self._press(_WARMING_S)

    @property
    def per_second(self) -> float:
        return sum(each.is_good for each in self.done) / self._seconds

    def run_round(self) -> None:
        began = time.perf_counter()
        self.done += self._press(_ROUND_S)
        self._seconds += time.perf_counter() - began

    def _press(self, seconds: float) -> list[_Done]:
        ask = partial(self._ask_until, time.monotonic() + seconds)
        with ThreadPoolExecutor(_CLIENTS) as pool:
            return [each for one in pool.map(list, map(ask, self._clients, self._rngs)) for each in one]

    def _ask_until(self, end: float, client: httpx.Client, rng: random.Random) -> Iterator[_Done]:
        while time.monotonic() < end:
            [kind] = rng.choices(list(_MIX), list(_MIX.values()))
            station, began = f"/stations/crowd-{rng.randrange(_STATIONS)}", time.perf_counter()
            try:
                if kind.startswith("upload"):
                    day = np.datetime64("2020-01-01") + next(self._days)
                    rows = [{"time": f"{day}T{hour:02}:00:00Z", "hs": 1 + hour / 50} for hour in range(24)]
                    is_good = client.post(f"{station}/observations", json=rows).is_success
                else:
                    is_good = client.get(f"{station}/{kind}").is_success
            except httpx.HTTPError:
                is_good = False
            yield _Done(kind, time.perf_counter() - began, is_good)


def measure(database_url: str) -> str:
    with running(database_url) as service, running_release(database_url) as released:
        ours, theirs = _Crowd(service), _Crowd(released)
        for crowd in (ours, theirs) * _ROUNDS:
            crowd.run_round()
    seconds = defaultdict(list)
    for each in ours.done:
        seconds[each.kind].append(each.seconds)
        seconds["all"].append(each.seconds)
    rows = [
        [kind, len(seconds[kind]), *np.percentile(1000 * np.array(seconds[kind]), [50, 99]).round().astype(int)]
        for kind in (*_MIX, "all")
    ]
    name = f"Time a request, beside commit {RELEASE}"
    ratio = Ratio(name, 1000 / ours.per_second, 1000 / theirs.per_second, "ms", 1.6, faster=True)
    errors = [sum(not each.is_good for each in crowd.done) for crowd in (ours, theirs)]
    summary = (
        f"{ours.per_second:.0f} requests a second, with {errors[0]} errors; "
        f"that commit answers {theirs.per_second:.0f}, with {errors[1]}."
    )
    return blocks(table(HEADINGS, [ratio.row()]), summary, table(["Request", "Count", "p50 (ms)", "p99 (ms)"], rows))
