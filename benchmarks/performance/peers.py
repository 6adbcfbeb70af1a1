"""Buoy 46035: ours over HTTP from Postgres with no cache, beside the peer in process with its data loaded."""

import itertools
import subprocess
import sys
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyextremes
from sqlalchemy import text

from benchmarks import records
from benchmarks.markdown import table
from benchmarks.performance.harness import COMMAND, HEADINGS, Ratio, Service, medians_ms, read_files, running
from benchmarks.validation.mixed_real import CYCLONE_RECORDS
from engine.series import Series
from engine.simulation.demo import synthetic_series
from service.database.connection import connect
from service.records.export import to_csv

_PERIODS = [1, 10, 50, 100]
_THRESHOLDS = np.linspace(6, 10, 21).round(1).tolist()
# What makes our fit the one that pyextremes makes.
_LIKE_PEER = {"estimator": "mle", "interval": "bootstrap", "exposure": "calendar"}
_AGREEMENT_M = 0.01
_REPEATS = 11
_PEER_ROUNDS = 7


def measure(database_url: str) -> str:
    paths = sorted(records.data_folder().glob(records.RECORDS["46035"].pattern))
    with running(database_url) as service:
        ratios = [_upload(service, paths)]
        service.add("46035", read_files(paths))
        ratios += [*_beside_pyextremes(service), *_beside_default(service), *_storage(service, database_url)]
    commands = [*COMMAND, "--help"], [sys.executable, "-c", ""]
    help_ms, empty_ms = medians_ms(
        *(partial(subprocess.run, each, capture_output=True, check=True) for each in commands), repeats=_REPEATS
    )
    ratios.append(Ratio("`wavebasis --help`, beside an empty Python", help_ms, empty_ms, "ms", 15))
    return table(HEADINGS, [ratio.row() for ratio in ratios])


def _upload(service: Service, paths: list[Path]) -> Ratio:
    files, names = read_files(paths), (f"upload-{number}" for number in itertools.count())

    def read_with_pandas() -> None:
        for path in paths:
            with path.open() as file:
                headings = file.readline().split()
            pd.read_csv(path, sep=r"\s+", names=headings, skiprows=1, comment="#")

    ours, theirs = medians_ms(lambda: service.add(next(names), files), read_with_pandas, repeats=7)
    return Ratio(f"Uploading the {len(files)} files, beside pandas reading them", ours, theirs, "ms", 2)


def _beside_pyextremes(service: Service) -> list[Ratio]:
    series = records.load("46035")
    data = pd.Series(series.hs, pd.to_datetime(series.time, unit="s"), name="hs")

    def peer_fit() -> None:
        model = pyextremes.EVA(data)
        model.get_extremes("POT", threshold=8.0, r="48h")
        model.fit_model("MLE", "genpareto")
        _require_agreement(fitted_m, model.get_summary(_PERIODS, alpha=0.95, n_samples=1000)["return value"])

    def peer_sweep() -> None:
        axes = pyextremes.plot_return_value_stability(
            data, 100, thresholds=_THRESHOLDS, r="48h", distributions=["genpareto"], alpha=0.95, n_samples=100
        )
        _require_agreement(swept_m, axes.lines[0].get_ydata())

    default = partial(service.get, "46035", "return-values")
    fit = partial(default, threshold_m=8, resamples=1000, **_LIKE_PEER)
    usual_sweep = partial(
        service.get,
        "46035",
        "return-values/sensitivity",
        sweeps="threshold",
        thresholds_m=_THRESHOLDS,
        return_periods=100,
    )
    sweep = partial(usual_sweep, resamples=100, **_LIKE_PEER)
    fitted_m = [row["hs_m"] for row in fit().json()["return_values"]]
    swept_m = [point["return_values"][0]["hs_m"] for point in sweep().json()["threshold"]]

    rounds = [
        [
            *medians_ms(fit, default, sweep, usual_sweep, repeats=11),
            *medians_ms(peer_fit, peer_sweep, repeats=1, warm=False),
        ]
        for _ in range(_PEER_ROUNDS)
    ]
    fit_ms, default_ms, sweep_ms, usual_ms, peer_fit_ms, peer_sweep_ms = np.median(rounds, axis=0)
    return [
        Ratio(
            "GPD by maximum likelihood, 1000 resamples, beside pyextremes", fit_ms, peer_fit_ms, "ms", 60, faster=True
        ),
        Ratio("The default `return-values`, beside that same run", default_ms, peer_fit_ms, "ms", 150, faster=True),
        Ratio("21 thresholds, 100 resamples each, beside pyextremes", sweep_ms, peer_sweep_ms, "ms", 100, faster=True),
        Ratio(
            "21 thresholds by the default method, beside that same run", usual_ms, peer_sweep_ms, "ms", 100, faster=True
        ),
    ]


def _require_agreement(ours: list[float], theirs: Any) -> None:
    if not np.allclose(ours, theirs, rtol=0, atol=_AGREEMENT_M):
        raise SystemExit(f"The answers differ, so their times cannot be compared: {ours} and {list(theirs)}.")


def _beside_default(service: Service) -> list[Ratio]:
    # 46035 has directions only in its last years, so it is given the synthetic record's throughout. And no cyclone
    # comes near it, so the tracks are timed on the Gulf of Mexico's record, which is four fifths as long.
    sea = records.load("46035")
    directed = Series(sea.time, {**sea.columns, "direction": synthetic_series().columns["direction"][: len(sea)]})
    service.add("directed", [("directed.csv", to_csv(directed))])
    service.register("gulf", position=CYCLONE_RECORDS["C"])
    service.upload("gulf", [("gulf.csv", to_csv(records.load("C")))])
    service.client.put("/tracks/ibtracs", content=records.tracks_file().read_bytes()).raise_for_status()
    asked = {
        **{
            f"`equivalent-storm`, {model}": ("46035", "return-values/equivalent-storm", {"model": model}, 5)
            for model in ("ets", "eps", "ees")
        },
        "`directional`, with synthetic directions": ("directed", "return-values/directional", {}, 5),
        "`mixed`, by months": ("46035", "return-values/mixed", {"population_months": [9, 10, 11]}, 5),
        "`mixed`, by IBTrACS": ("gulf", "return-values/mixed", {"tracks": "ibtracs"}, 5),
        "`regional`, with one neighbour": ("46035", "return-values/regional", {"neighbours": "directed"}, 5),
        "`non-stationary`": ("46035", "return-values/non-stationary", {}, 5),
        "`distribution=generalised_weibull`": ("46035", "return-values", {"distribution": "generalised_weibull"}, 5),
        "`comparison`": ("46035", "return-values/comparison", {}, 25),
    }
    calls = [partial(service.get, station, route, **query) for station, route, query, _ in asked.values()]
    default_ms, *others = medians_ms(partial(service.get, "46035", "return-values"), *calls, repeats=_REPEATS)
    return [
        Ratio(f"{name}, beside the default", ms, default_ms, "ms", row[-1])
        for (name, row), ms in zip(asked.items(), others, strict=True)
    ]


def _storage(service: Service, database_url: str) -> list[Ratio]:
    def scalar(query: str) -> int:
        with connect(database_url).connect() as connection:
            return int(connection.scalar(text(query)))

    # Every station so far holds this record once, but for the directions of one.
    on_disk = scalar("SELECT pg_total_relation_size('chunks') + pg_total_relation_size('revisions')")
    stored, before = scalar("SELECT sum(count) FROM revisions"), scalar("SELECT count(*) FROM chunks")
    day = "time,hs\n" + "".join(f"2018-01-01T{hour:02}:00:00Z,2\n" for hour in range(24))
    service.upload("46035", [("day.csv", day.encode())])
    return [
        Ratio("Bytes on disk with indexes, beside records", on_disk / 1e6, stored / 1e6, "million", 14),
        Ratio("Chunks written, beside days appended", scalar("SELECT count(*) FROM chunks") - before, 1, "", 1),
    ]
