"""The seasonal autoregressive model of ln Hs (Lopatoukhin et al. 2000, introduction)."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.climate.seasons import AnnualCycle, SeasonalSums
from engine.resampling import autocorrelation
from engine.series import Series

# Draws made and discarded first, so that the start of a series is as variable as the rest.
_WARM_UP = 2000


@dataclass(frozen=True)
class SeasonalAutoregression:
    """ln Hs = mean(t) + deviation(t) x(t), where x is an autoregression of unit variance."""

    mean: AnnualCycle
    deviation: AnnualCycle
    coefficients: tuple[float, ...]

    def simulate(self, time: Ints, rng: np.random.Generator) -> Floats:
        """Hs at times one step apart, the step being the one that the coefficients belong to."""
        return np.exp(self.mean.at(time) + self.deviation.at(time) * autoregression(self.coefficients, len(time), rng))


def fit_autoregression(series: Series, harmonics: int, memory_hours: float) -> SeasonalAutoregression:
    """For a record without calms. Its trend is taken out, so the model has the climate of its middle."""
    time, logs, sampling = series.time, np.log(series.hs), series.sampling
    seasons = SeasonalSums.of(series, logs).fit(harmonics)
    lags = int(np.ceil(memory_hours / sampling.step_hours))
    correlations = autocorrelation(time, seasons.standardised(time, logs), sampling.step_s, lags)
    mean, deviation = (AnnualCycle(tuple(each.tolist())) for each in (seasons.mean, seasons.deviation))
    return SeasonalAutoregression(mean, deviation, _levinson(correlations))


def _levinson(correlations: Floats) -> tuple[float, ...]:
    """Solve Yule and Walker's equations, up to the highest stationary order. Gaps can make the next one not so."""
    found, unexplained = np.empty(0), 1.0
    for lag in range(1, len(correlations)):
        partial = (correlations[lag] - found @ correlations[lag - 1 : 0 : -1]) / unexplained
        if not abs(partial) < 1:
            break
        found, unexplained = np.append(found - partial * found[::-1], partial), unexplained * (1 - partial**2)
    return tuple(found.tolist())


def autoregression(coefficients: tuple[float, ...], size: int, rng: np.random.Generator) -> Floats:
    """A stationary Gaussian autoregression of unit variance."""
    from scipy.signal import lfilter  # takes most of a second to import, and nothing else needs it

    recursion = np.append(1, -np.array(coefficients))
    response = lfilter([1.0], recursion, np.eye(1, _WARM_UP)[0])
    values = lfilter([1.0], recursion, rng.standard_normal(size + _WARM_UP))[_WARM_UP:]
    return np.asarray(values / np.sqrt(response @ response), float)
