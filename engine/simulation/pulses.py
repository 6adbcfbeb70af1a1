"""The sea as storms and weather windows in turn (Lopatoukhin et al. 2000, chapter 6)."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.climate.seasons import PART_TIMES, AnnualCycle, SeasonalSums, part_of_year, year_of
from engine.distributions.extreme_value import Gumbel
from engine.errors import EngineError
from engine.long_record import require_every_month
from engine.series import Series

_FEWEST_PULSES = 50
_FEWEST_IN_CLASS = 20
_EXPONENTS = np.geomspace(0.05, 20, 60)


@dataclass(frozen=True)
class Pulses:
    """Storms, or windows. An amplitude is how far Hs gets from the seasonal mean, as a share of that mean.

    Durations are in steps. Given the duration, the amplitude is Gumbel (eq. 6.5), with parameters that are known
    for classes of duration and interpolated in its logarithm.
    """

    durations: Ints
    class_durations: Floats
    location: Floats
    scale: Floats
    exponent: float  # of the triangle that gives a pulse its shape
    most: float

    @classmethod
    def fit(cls, durations: Ints, amplitudes: Floats, area: float, most: float) -> "Pulses":
        """The exponent gives the observed pulses their observed area."""
        classes = _duration_classes(durations)
        count = np.bincount(classes)
        mean = np.bincount(classes, amplitudes) / count
        variance = np.bincount(classes, (amplitudes - mean[classes]) ** 2) / (count - 1)
        scale = np.sqrt(6 * variance) / np.pi
        lengths, which = np.unique(durations, return_inverse=True)
        summed, triangles = np.repeat(np.bincount(which, amplitudes), lengths), _triangles(lengths)
        areas = np.array([summed @ triangles**exponent for exponent in _EXPONENTS])
        exponent = float(np.interp(-area, -areas, _EXPONENTS))
        return cls(
            durations, np.bincount(classes, durations) / count, mean - np.euler_gamma * scale, scale, exponent, most
        )

    def draw_amplitudes(self, durations: Ints, rng: np.random.Generator) -> Floats:
        location, scale = (
            np.interp(np.log(durations), np.log(self.class_durations), each) for each in (self.location, self.scale)
        )
        return np.clip(Gumbel(location, scale).isf(rng.uniform(1e-12, 1, len(durations))), 0, self.most)


@dataclass(frozen=True)
class PulseModel:
    """Hs is its seasonal mean, times 1 plus a storm's pulse or less a window's."""

    mean: AnnualCycle
    storms: Pulses
    windows: Pulses

    def simulate(self, time: Ints, rng: np.random.Generator) -> Floats:
        """Hs at times one step apart. Pulses are independent of each other."""
        kinds, size = (self.storms, self.windows), len(time)
        batch = int(size / sum(kind.durations.mean() for kind in kinds)) + 1
        durations = np.empty((0, 2), np.int64)
        while durations.sum() < size:
            durations = np.vstack([durations, np.column_stack([rng.choice(kind.durations, batch) for kind in kinds])])
        signed = np.column_stack(
            [kind.draw_amplitudes(each, rng) for kind, each in zip(kinds, durations.T, strict=True)]
        ) * [1, -1]
        pulse = np.repeat(np.arange(durations.size), durations.ravel())[:size]
        exponent = np.array([kind.exponent for kind in kinds])[pulse % 2]
        shape = _triangles(durations.ravel()[: pulse[-1] + 1])[:size] ** exponent
        return np.asarray(self.mean.at(PART_TIMES)[part_of_year(time)] * (1 + signed.ravel()[pulse] * shape))


def fit_pulses(series: Series, harmonics: int) -> PulseModel:
    """A pulse is a run of records on one side of the seasonal mean. Those that a gap or an end cuts are left out."""
    require_every_month(series)
    seasons = SeasonalSums.of(series, series.hs).fit(harmonics)
    mean = AnnualCycle(tuple(seasons.mean.tolist()))
    by_part, sampling = mean.at(PART_TIMES), series.sampling
    if by_part.min() <= 0:
        raise EngineError("no_estimate", "The fitted mean Hs falls to zero at some time of year. Lower harmonics.")
    growth = np.exp(seasons.trend / by_part.mean() * (year_of(series.time) - seasons.middle_year))
    excess = series.hs / (growth * by_part[part_of_year(series.time)]) - 1
    cuts = np.concatenate([[0], sampling.before_gap + 1, [len(series)]])
    edges = np.union1d(np.flatnonzero(np.diff(excess > 0)) + 1, cuts)
    first, whole = edges[:-1], ~np.isin(edges[:-1], cuts) & ~np.isin(edges[1:], cuts)
    weights = sampling.weights_s / sampling.step_s
    durations = np.maximum(np.add.reduceat(weights, first).round(), 1).astype(np.int64)
    amplitudes, areas = np.maximum.reduceat(np.abs(excess), first), np.add.reduceat(np.abs(excess) * weights, first)

    def pulses(stormy: bool) -> Pulses:
        chosen = whole & ((excess[first] > 0) == stormy)
        if chosen.sum() < _FEWEST_PULSES:
            raise EngineError(
                "too_few_storms",
                f"The pulse model needs {_FEWEST_PULSES} whole storms and as many windows. Upload a longer record.",
            )
        most = np.inf if stormy else float(amplitudes[chosen].max())
        return Pulses.fit(durations[chosen], amplitudes[chosen], float(areas[chosen].sum()), most)

    return PulseModel(mean, pulses(stormy=True), pulses(stormy=False))


def _duration_classes(durations: Ints) -> Ints:
    """Each class is twice as long as the last. From the longest down, one with too few joins the next."""
    octave = np.log2(durations).astype(np.int64)
    counts, lower_edges, held = np.bincount(octave), [], 0
    for index in reversed(range(len(counts))):
        held += counts[index]
        if held >= _FEWEST_IN_CLASS:
            lower_edges.append(index)
            held = 0
    return np.maximum(np.searchsorted(lower_edges[::-1], octave, "right") - 1, 0)


def _triangles(durations: Ints) -> Floats:
    """Pulse after pulse, each rising to 1 at its middle record and falling again."""
    apex = np.repeat(durations // 2, durations)
    place = np.arange(len(apex)) - np.repeat(np.cumsum(durations) - durations, durations)
    return np.asarray(1 - np.abs(place - apex) / (apex + 1))
