"""Wave power per metre of crest (Laface 2015, chapter 7)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

import numpy as np

from engine.arrays import Floats, Ints, ratio
from engine.calendar import DAYS_IN_MONTH, month_of_year, split_by_month
from engine.climate.classes import Classes
from engine.climate.periods import period_laws
from engine.constants import GRAVITY_M_PER_S2, SEA_WATER_KG_PER_M3
from engine.errors import Caveat
from engine.series import Series
from engine.shortcomings import missing_caveats
from engine.spectra.shapes import RELATIVE_FREQUENCY, jonswap
from engine.waves.dispersion import group_velocity_m_per_s

# Te over each kind of period for a mean JONSWAP sea, in order of preference. Tp is about 1.05 T1/3 (Goda 2000).
ENERGY_PERIOD_FACTORS = {"te": 1.0, "tm": 1.12, "tm01": 1.08, "tp": 0.90, "t13": 0.945}
_DEEP_KW = SEA_WATER_KG_PER_M3 * GRAVITY_M_PER_S2**2 / (64 * np.pi) / 1000


def power_kw_per_m(hs_m: Floats, te_s: Floats, depth_m: float | None) -> Floats:
    """Eq. 7.14 in deep water; with a depth, eq. 7.1 over the JONSWAP spectrum that has this Te."""
    deep = _DEEP_KW * hs_m**2 * te_s
    return deep if depth_m is None else deep * np.interp(np.log(depth_m / te_s**2), *_depth_table())


@cache
def _depth_table() -> tuple[Floats, Floats]:
    """Power over its deep-water value depends only on depth / Te^2."""
    frequency = RELATIVE_FREQUENCY[::5]
    energy = jonswap(frequency, 1, 1) * np.gradient(frequency)
    te = (energy / frequency).sum() / energy.sum()
    depths = np.geomspace(1e-5, 20, 400)
    flux = group_velocity_m_per_s(1 / frequency, depths[:, None]) @ energy
    return np.log(depths / te**2), flux / (group_velocity_m_per_s(1 / frequency, None) @ energy)


@dataclass(frozen=True)
class PowerRecord:
    """The power of each record that has the period."""

    series: Series
    te_s: Floats
    kw_per_m: Floats

    @classmethod
    def of(cls, series: Series, period: str, factor: float, depth_m: float | None) -> "PowerRecord":
        series = series.holding(period)
        te = factor * series.columns[period]
        return cls(series, te, power_kw_per_m(series.hs, te, depth_m))

    @cached_property
    def _by_month(self) -> list[Floats]:
        return split_by_month(self.series.time, self.kw_per_m)

    @cached_property
    def monthly_counts(self) -> Ints:
        return np.array([len(each) for each in self._by_month])

    @cached_property
    def monthly_kw_per_m(self) -> Floats:
        return ratio(np.array([each.sum() for each in self._by_month]), self.monthly_counts)

    @cached_property
    def time_shares(self) -> Floats:
        """Each record's share of a year in which every month has its true length, so that gaps bias nothing."""
        days = DAYS_IN_MONTH * (self.monthly_counts > 0)
        return ratio(days / days.sum(), self.monthly_counts)[month_of_year(self.series.time)]

    @cached_property
    def contributions(self) -> Floats:
        """What each record adds to the mean power."""
        return self.kw_per_m * self.time_shares


@dataclass(frozen=True)
class EnergeticClass:
    """The class of Hs that carries most energy (section 8.3.1): its centre, and its periods."""

    hs_m: float
    te_s: float
    tp_s: float
    tp_source: Literal["regression", "te/0.90"]
    energy_share: float

    @classmethod
    def of(cls, power: PowerRecord, heights: Classes) -> "EnergeticClass":
        energy = np.bincount(heights.index, power.contributions, len(heights))
        best = int(energy.argmax() if energy.any() else heights.index.min())
        hs, te = heights.centres[best], float(power.te_s[heights.index == best].mean())
        share = float(ratio(energy[best], energy.sum()))
        if law := period_laws(power.series, ("tp",)).get("tp"):
            return cls(float(hs), te, float(law.period_s(hs)), "regression", share)
        return cls(float(hs), te, te / ENERGY_PERIOD_FACTORS["tp"], "te/0.90", share)


def power_caveats(series: Series, power: PowerRecord, period: str, factor: float) -> Iterator[Caveat]:
    """The doubts about the power of a series whose Te was taken as `factor` times that kind of period."""
    if period != "te":
        yield Caveat(
            "energy_period_assumed",
            f"Te is taken as {factor:g} times {period}. The true factor depends on the "
            "spectrum and is higher in swell, and the power is in proportion to it.",
        )
    yield from missing_caveats(series, period, "missing_periods")
    if not power.monthly_counts.all():
        yield Caveat("missing_months", "Some months were never observed, so the power is not that of a whole year.")
