"""The period that goes with a height."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints, ratio
from engine.constants import GRAVITY_M_PER_S2
from engine.errors import EngineError
from engine.regression import fit_line
from engine.series import PERIODS, Series

CLASS_WIDTH_M = 0.25
# Each kind of period over Tp in a JONSWAP sea with gamma 3.3; that of T1/3 is Goda's (2000).
JONSWAP_OVER_TP = {"tm": 0.777, "tm01": 0.834, "te": 0.903, "tp": 1.0, "t13": 0.95}
_FEWEST_CLASSES = 3
# These met the periods of the highest storms of real months and sectors best; docs/validation.md has the errors.
LEADING_STORMS, _FEWEST_STORMS = 10, 3
STORM_PERIOD_EXPONENT = 0.4


@dataclass(frozen=True)
class PeriodLaw:
    """T = c3 Hs^c4 (Neelamani et al. 2007, eq. 7)."""

    c3: float
    c4: float
    r_squared: float

    def period_s(self, hs_m: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return self.c3 * hs_m**self.c4


def fit_period_law(centres_m: Floats, mean_periods_s: Floats) -> PeriodLaw | None:
    """Regress the log of each height class's mean period on the log of its centre. NaN is an empty class."""
    filled = mean_periods_s > 0
    if filled.sum() < _FEWEST_CLASSES:
        return None
    line = fit_line(np.log(centres_m[filled]), np.log(mean_periods_s[filled]))
    return PeriodLaw(float(np.exp(line.intercept)), line.slope, line.correlation**2)


def period_laws(series: Series, variables: tuple[str, ...]) -> dict[str, PeriodLaw]:
    """The law of each of these periods that the record can support.

    A class holds its upper edge, as in Neelamani's Table 2, which also leaves out an Hs of zero.
    """
    held = tuple(name for name in variables if name in series.columns)
    return dict(series.remembered(("period laws", held), lambda: _fit_period_laws(series, held)))


def _fit_period_laws(series: Series, variables: tuple[str, ...]) -> dict[str, PeriodLaw]:
    upper_edge = np.ceil(series.hs * (1 / CLASS_WIDTH_M), out=np.empty(len(series), np.int64), casting="unsafe")
    laws, records = {}, np.bincount(upper_edge)
    for variable in variables:
        # Records without the period are few. They wait in class 0, which is left out, so no column is copied.
        lacking = np.flatnonzero(~(series.columns[variable] > 0))
        their_classes, upper_edge[lacking] = upper_edge[lacking], 0
        sums = np.bincount(upper_edge, series.columns[variable], len(records))
        upper_edge[lacking] = their_classes
        means = ratio(sums, records - np.bincount(their_classes, minlength=len(records)))[1:]
        if law := fit_period_law(CLASS_WIDTH_M * (np.arange(len(means), dtype=np.float64) + 0.5), means):
            laws[variable] = law
    return laws


def storm_period_laws(series: Series, peaks: Ints, exponent: float = STORM_PERIOD_EXPONENT) -> dict[str, PeriodLaw]:
    """A part's periods: T = c3 Hs^0.4 through the median of its ten highest storms that have the period.

    `peaks` are the rows of its storm peaks, highest first. A regression on all its records would not do, since the
    low seas of a part are often swell from far away, and its high ones a local storm.
    """
    laws = {}
    for variable in (name for name in PERIODS if name in series.columns):
        leading = peaks[series.columns[variable][peaks] > 0][:LEADING_STORMS]
        if len(leading) >= _FEWEST_STORMS:
            factors = series.columns[variable][leading] / series.hs[leading] ** exponent
            laws[variable] = PeriodLaw(float(np.median(factors)), exponent, np.nan)
    return laws


def steepness(hs_m: Floats, period_s: Floats) -> Floats:
    """Height over the deep-water length of the period."""
    return 2 * np.pi * hs_m / (GRAVITY_M_PER_S2 * period_s**2)


def best_period(series: Series, kinds: Iterable[str]) -> str:
    """The first of these kinds that at least half as many records hold as hold the commonest."""
    counts = {kind: np.count_nonzero(series.columns[kind] > 0) for kind in kinds if kind in series.columns}
    if not any(counts.values()):
        raise EngineError("no_period", "The record holds no wave period. Upload a file that has one.")
    return next(kind for kind, count in counts.items() if 2 * count >= max(counts.values()))
