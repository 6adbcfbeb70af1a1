"""What a region needs of a station: its storm peaks, and when it was watching. The record can then be let go."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from engine.arrays import Bools, Floats, Ints
from engine.constants import SECONDS_PER_YEAR
from engine.errors import Caveat, EngineError
from engine.extremes.fitting import rising_sample
from engine.extremes.peak_sample import FEWEST_PEAKS, PeakSample, threshold_leaving


@dataclass(frozen=True)
class Member:
    """A station's independent peaks above its own threshold, in order of time."""

    name: str
    time: Ints
    hs_m: Floats
    # The peaks that a fit is to take as lower bounds.
    is_cut: Bools
    threshold_m: float
    observed_years: float
    # Months since January 1970, and the time observed in each.
    months: Ints
    observed_s: Floats
    # The codes of the serious warnings about its record.
    faults: Sequence[str] = ()

    @classmethod
    def of(cls, name: str, peaks: PeakSample, caveats: Iterable[Caveat] = ()) -> Self:
        """`caveats` are those about its record."""
        faults = sorted({each.code for each in caveats if each.severity == "serious"})
        sampling = peaks.series.sampling
        is_cut = peaks.hole_hours > 0 if peaks.cut_peaks == "lower_bounds" else np.zeros(len(peaks), bool)
        watched = sampling.observed_years, sampling.months.number, sampling.observed_by_month_s
        return cls(name, peaks.time, peaks.hs_m, is_cut, peaks.threshold_m, *watched, faults)

    def __len__(self) -> int:
        return len(self.hs_m)

    @property
    def excess_m(self) -> Floats:
        return self.hs_m - self.threshold_m

    @property
    def lower_bounds_m(self) -> Floats | None:
        return self.hs_m[self.is_cut] if self.is_cut.any() else None

    def highest(self, per_year: float) -> Self:
        """With the threshold raised to leave so many peaks for each observed year."""
        threshold_m = threshold_leaving(round(per_year * self.observed_years), self.hs_m, self.threshold_m)
        kept = self.hs_m > threshold_m
        if kept.sum() < FEWEST_PEAKS:
            raise EngineError(
                "too_few_peaks",
                f"At {per_year:.3g} a year, its {self.observed_years:.1f} years hold only {kept.sum()} storm peaks; "
                f"the fit needs {FEWEST_PEAKS}.",
            )
        rising_sample(self.hs_m[kept], "peaks")  # refuses a capped record
        if 2 * self.is_cut[kept].sum() > kept.sum():
            raise EngineError("too_few_peaks", "Over half of its peaks lie beside holes.")
        return replace(
            self, time=self.time[kept], hs_m=self.hs_m[kept], is_cut=self.is_cut[kept], threshold_m=threshold_m
        )

    def common_years(self, other: "Member") -> float:
        """The time in which both were watching, taken month by month."""
        _, ours, theirs = np.intersect1d(self.months, other.months, assume_unique=True, return_indices=True)
        return float(np.minimum(self.observed_s[ours], other.observed_s[theirs]).sum() / SECONDS_PER_YEAR)
