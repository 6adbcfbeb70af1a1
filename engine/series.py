"""A station's record: sea states in order of time."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal, TypeVar, cast

import numpy as np

from engine.arrays import Bools, Floats, Ints, percentile
from engine.calendar import Months
from engine.errors import EngineError
from engine.sampling import ExtractSampling, Sampling

T = TypeVar("T")
Component = Literal["total", "sea", "swell", "swell2", "h13"]
Period = Literal["tm", "tm01", "te", "tp", "t13"]

SPECTRAL_PERIODS = ("tm", "tm01", "te", "tp")
PERIODS = (*SPECTRAL_PERIODS, "t13")
PARTITIONS = ("sea", "swell", "swell2")
_PARTITIONED = ("hs", *SPECTRAL_PERIODS, "direction")
VARIABLES = (
    *_PARTITIONED,
    "hmax",
    "h13",
    "t13",
    *(f"{name}_{partition}" for partition in PARTITIONS for name in _PARTITIONED),
)
# What goes with the waves. An analysis gets these only if it names them.
WIND = ("wind_speed", "wind_direction")
GAUGED = (*WIND, "water_level")


@dataclass(frozen=True)
class Series:
    """Sea states at strictly increasing times.

    `time` is in UTC seconds since 1970. `columns` holds `hs`, which is never missing, and any other of
    `VARIABLES`, where NaN is missing. Heights are in metres, periods in seconds, and directions in degrees
    clockwise from true north, coming from. Records with a spectrum also fill the columns of its bands, which
    `engine.spectra.bands` names. Those of `GAUGED` are in m/s, in degrees coming from, and in metres.

    `watched_share` marks an extract of the high seas. It is the share of the span that was watched, in which a time
    with no record had a lower sea than any here.
    """

    time: Ints
    columns: Mapping[str, Floats]
    watched_share: float | None = None

    def __post_init__(self) -> None:
        if "hs" not in self.columns or any(len(values) != len(self) for values in self.columns.values()):
            raise EngineError("invalid_series", "A series needs an hs column, and one value a time in each.")
        if (self.time[1:] <= self.time[:-1]).any():
            raise EngineError("invalid_series", "A series needs rising times. Sort them and drop repeats.")
        if not np.isfinite(self.hs).all():
            raise EngineError("invalid_series", "A series needs hs in every record. Drop those without one.")

    @classmethod
    def empty(cls) -> "Series":
        return cls(np.empty(0, np.int64), {"hs": np.empty(0)})

    @classmethod
    def concatenate(cls, parts: Sequence["Series"]) -> "Series":
        """Join records that follow one another in time."""
        if not parts:
            return cls.empty()
        names = dict.fromkeys(name for part in parts for name in part.columns)
        columns = {name: np.concatenate([part.column(name) for part in parts]) for name in names}
        return cls(np.concatenate([part.time for part in parts]), columns)

    def __len__(self) -> int:
        return len(self.time)

    @property
    def hs(self) -> Floats:
        return self.columns["hs"]

    @cached_property
    def sampling(self) -> Sampling:
        rows = Sampling.of(self.time)
        return rows if self.watched_share is None else ExtractSampling.watched(rows, self.watched_share)

    @cached_property
    def directed_years(self) -> float:
        """The time observed with directions."""
        lacking = np.isnan(self.column("direction"))
        if not lacking.any():
            return self.sampling.observed_years
        time = self.time[~lacking]
        if len(time) > 1 and self.watched_share is not None:  # an extract's gaps say nothing of what was measured
            return self.sampling.observed_years * len(time) / len(self)
        return min(Sampling.of(time).observed_years, self.sampling.observed_years) if len(time) > 1 else 0.0

    def hs_percentile(self, percent: float) -> float:
        """The Hs that this share of the seas lie below, counting those that an extract left out as its lowest."""
        if self.watched_share is not None:
            percent = max(100 - (100 - percent) / self.sampling.held_share, 0)
        return self.remembered(("percentile", percent), lambda: percentile(self.hs, percent))

    @cached_property
    def hs_range(self) -> tuple[float, float]:
        """The lowest Hs and the highest."""
        return float(self.hs.min()), float(self.hs.max())

    def remembered(self, key: Hashable, compute: Callable[[], T]) -> T:
        """What `compute` gives for this record, worked out only the first time that `key` is asked for."""
        if key not in self._memory:
            self._memory[key] = compute()
        return cast(T, self._memory[key])

    @cached_property
    def _memory(self) -> dict[Hashable, object]:
        return {}

    def column(self, name: str) -> Floats:
        """A variable's values, all missing if the series does not hold it."""
        return self.columns[name] if name in self.columns else np.full(len(self), np.nan)

    def has(self, name: str) -> bool:
        """Whether any record holds the variable."""
        return name in self.columns and not np.isnan(self.columns[name]).all()

    def require(self, name: str) -> None:
        """Refuse a record without this period, or without directions, wind or water level."""
        if name in GAUGED and not self.has(name):
            code = "no_wind" if name in WIND else "no_water_level"
            raise EngineError(code, f"These records hold no {name}. Upload a file that has it, with or without waves.")
        if not self.has(name):
            code = "no_direction" if name == "direction" else "no_period"
            raise EngineError(code, f"These records hold no {name}. Upload a file that has it, or ask for another.")

    def holding(self, name: str) -> "Series":
        """The records that hold this variable."""
        self.require(name)
        known = ~np.isnan(self.columns[name])
        return self if known.all() else self.take(known)

    def take(self, rows: slice | Ints | Bools) -> "Series":
        return replace(
            self, time=self.time[rows], columns={name: values[rows] for name, values in self.columns.items()}
        )

    def rows_between(self, start: float | None, end: float | None) -> slice:
        """The rows from `start` up to, but not including, `end`. None leaves that side open."""
        first = 0 if start is None else int(np.searchsorted(self.time, start))
        stop = len(self) if end is None else int(np.searchsorted(self.time, end))
        return slice(first, stop)

    def between(self, start: float | None, end: float | None) -> "Series":
        return self if start is None and end is None else self.take(self.rows_between(start, end))

    def by_year(self) -> dict[int, "Series"]:
        """The records of each calendar year that has any."""
        if len(self) == 0:
            return {}
        months = Months.covering(self.time)
        rows = pairwise(self.time.searchsorted(months.year_edges))
        parts = zip(months.years.tolist(), rows, strict=True)
        return {year: self.take(slice(first, stop)) for year, (first, stop) in parts if stop > first}

    def component(self, component: Component) -> "Series":
        """One part of the sea under the plain names, so that every method works on every part."""
        if component == "total":
            return self
        names = component_variables(component)
        if not self.has(names["hs"]):
            raise EngineError(
                "no_component",
                f"The record holds no {names['hs']}, which component={component} needs. "
                "Upload a file that has it, or leave component out.",
            )
        rows = ~np.isnan(self.columns[names["hs"]])
        held = {plain: stored for plain, stored in names.items() if stored in self.columns}
        return Series(self.time[rows], {plain: self.columns[stored][rows] for plain, stored in held.items()})


def component_variables(component: Component) -> dict[str, str]:
    """The stored variable behind each plain name of a component."""
    gauged = {name: name for name in GAUGED}
    if component == "total":
        return {name: name for name in VARIABLES} | gauged
    if component == "h13":
        return {"hs": "h13", "t13": "t13", "hmax": "hmax", "direction": "direction"} | gauged
    return {name: f"{name}_{component}" for name in _PARTITIONED} | gauged
