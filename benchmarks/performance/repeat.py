"""The default request on buoy 46035, when its answer is in the cache and when it is not."""

import itertools
from functools import partial

from benchmarks import records
from benchmarks.markdown import table
from benchmarks.performance.harness import HEADINGS, Ratio, medians_ms, read_files, running

_REPEATS = 505


def measure(database_url: str) -> str:
    paths = sorted(records.data_folder().glob(records.RECORDS["46035"].pattern))
    with running(database_url, cache_mb=64) as service:
        service.add("46035", read_files(paths))
        ask, seeds = partial(service.get, "46035", "return-values"), itertools.count(1)
        # A new seed makes a new request.
        again, first = medians_ms(ask, lambda: ask(seed=next(seeds)), repeats=_REPEATS)
    return table(HEADINGS, [Ratio("A repeated request, beside a first", again, first, "ms", 0.2).row()])
