"""Sixteen clients for a minute on loopback, reading and uploading."""

import random
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

import httpx
import numpy as np

from benchmarks.markdown import blocks, table
from benchmarks.performance.harness import Service, running
from engine.simulation.demo import synthetic_series
from service.records.export import to_csv

_CLIENTS = 16
_SECONDS = 60
_STATIONS = 4
_MIX = {
    "return-values": 4,
    "summary": 1,
    "return-values/directional": 1,
    "design-wave": 1,
    "wave-power": 1,
    "upload of a day": 2,
}


def measure(database_url: str) -> str:
    with running(database_url) as service:
        for seed in range(_STATIONS):
            service.add(f"crowd-{seed}", [("sea.csv", to_csv(synthetic_series(seed=seed)))])
        with ThreadPoolExecutor(_CLIENTS) as pool:
            done = [each for one in pool.map(lambda number: _client(service, number), range(_CLIENTS)) for each in one]
    seconds = defaultdict(list)
    for kind, taken, _ in done:
        seconds[kind].append(taken)
        seconds["all"].append(taken)
    rows = [
        [kind, len(seconds[kind]), *np.percentile(1000 * np.array(seconds[kind]), [50, 99]).round().astype(int)]
        for kind in (*_MIX, "all")
    ]
    summary = f"{len(done) / _SECONDS:.0f} requests a second, with {sum(not good for *_, good in done)} errors."
    return blocks(summary, table(["Request", "Count", "p50 (ms)", "p99 (ms)"], rows))


def _client(service: Service, number: int) -> list[tuple[str, float, bool]]:
    rng, done, end = random.Random(number), [], time.monotonic() + _SECONDS
    with httpx.Client(base_url=service.client.base_url, timeout=120) as client:
        while time.monotonic() < end:
            [kind], station = (
                rng.choices(list(_MIX), list(_MIX.values())),
                f"/stations/crowd-{rng.randrange(_STATIONS)}",
            )
            day = np.datetime64("2020-01-01") + len(done) * _CLIENTS + number
            began = time.perf_counter()
            try:
                if kind.startswith("upload"):
                    rows = [{"time": f"{day}T{hour:02}:00:00Z", "hs": 1 + hour / 50} for hour in range(24)]
                    good = client.post(f"{station}/observations", json=rows).is_success
                else:
                    good = client.get(f"{station}/{kind}").is_success
            except httpx.HTTPError:
                good = False
            done.append((kind, time.perf_counter() - began, good))
    return done
