"""The time of an upload, beside the same upload to the last release."""

import itertools
from collections.abc import Sequence
from functools import partial

from benchmarks import records
from benchmarks.markdown import table
from benchmarks.performance.harness import HEADINGS, Ratio, Service, medians_ms, read_files, running
from benchmarks.performance.release import RELEASE, running_release
from engine.simulation.demo import synthetic_series
from service.records.export import to_csv

_REPEATS = 21
_MOST_SLOWING = 1.1


def measure(database_url: str) -> str:
    uploads = {
        "The 32 files of 46035": read_files(sorted(records.data_folder().glob(records.RECORDS["46035"].pattern))),
        "One CSV of 30 synthetic years": [("sea.csv", to_csv(synthetic_series()))],
    }
    stations, ratios = (f"upload-{number}" for number in itertools.count()), []

    def upload(service: Service, files: Sequence[tuple[str, bytes]]) -> None:
        service.add(next(stations), files)

    with running(database_url) as service, running_release(database_url) as released:
        for name, files in uploads.items():
            ours, theirs = medians_ms(*(partial(upload, each, files) for each in (service, released)), repeats=_REPEATS)
            ratios.append(Ratio(f"{name}, beside commit {RELEASE}", ours, theirs, "ms", _MOST_SLOWING))
    return table(HEADINGS, [ratio.row() for ratio in ratios])
