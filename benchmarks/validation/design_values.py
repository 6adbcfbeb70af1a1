"""The design values of months and sectors: against held-out years, and against a synthetic truth."""

import logging
from functools import partial

import numpy as np

from benchmarks import records
from benchmarks.markdown import blocks, table
from benchmarks.validation.folds import splits
from benchmarks.validation.regions import NAMES, by_region, exceedance_ratio, ratio_text
from benchmarks.validation.study import Section, Settings
from engine.arrays import Floats, Ints
from engine.climate.periods import period_laws, storm_period_laws
from engine.directions import Sectors
from engine.errors import EngineError
from engine.extremes.parts.design import PartDesign
from engine.extremes.parts.records import PartRecords, season_records, sector_records
from engine.extremes.peak_sample import PEAK_SEPARATION_HOURS
from engine.series import Series
from engine.simulation.demo import synthetic_series
from engine.site import Site
from engine.storms.declustering import runs_among
from service.analyses.return_values.long_term import LongTermParameters
from service.analyses.return_values.parts.division import divide

KINDS = ("Months", "Sectors")
PERIODS = np.array([1.0, 10.0, 100.0])
# For the predictive level at 1 and at 10 years.
TARGETS = ((0.75, 1.3), (0.6, 1.5))

_MONTHS, _SECTORS = np.eye(12, dtype=bool), Sectors.equal(12)
_LEAST_SHARE = 0.01
_MOST_STARTS = 10
_SYNTHETIC_RECORDS, _SYNTHETIC_YEARS = 150, 20
_HIGHEST_LEFT_OUT, _FEWEST_STORMS = 3, 30

logger = logging.getLogger(__name__)


def study(settings: Settings) -> Section:
    rows, failures = [], []
    for kind in KINDS:
        scored = {name: settings.remembered(f"design/{kind}/{name}", partial(_score, name, kind)) for name in NAMES}
        scored = {name: sums for name, sums in scored.items() if sums.any()}
        years = {name: _years(records.load(name), kind) for name in scored}
        claimed, by_predictive, by_estimate, empty = by_region(scored, years).swapaxes(0, 1)
        predictive, estimate = exceedance_ratio(by_predictive, claimed), exceedance_ratio(by_estimate, claimed)
        sample = [len(scored), len(claimed), f"{100 * empty.sum() / (claimed * PERIODS + empty).sum():.1f}"]
        rows.append([f"{kind}, `predictive_m`", *map(ratio_text, predictive.T), *sample])
        rows.append([f"{kind}, `hs_m`", *map(ratio_text, estimate.T), "", "", ""])
        failures += [
            f"The {period:g}-year design values of {kind.lower()} were exceeded {found:.2f} times as often as claimed."
            for period, found, (low, high) in zip(PERIODS, predictive[0], TARGETS, strict=False)
            if not low <= found <= high
        ]
    headings = ["Exceeded / claimed", *(f"{period:g}-year" for period in PERIODS), "Records", "Regions", "Null, %"]
    return Section(blocks(table(headings, rows), _coverage(settings), _periods()), failures)


def _parts(series: Series, kind: str) -> list[PartRecords]:
    return season_records(series, _MONTHS) if kind == "Months" else sector_records(series, _SECTORS)


def _designs(series: Series, kind: str) -> list[PartDesign]:
    division = divide(Site(series), LongTermParameters().completed(series))
    return division.seasons(_MONTHS) if kind == "Months" else division.sectors(_SECTORS)


def _years(series: Series, kind: str) -> float:
    return series.sampling.observed_years if kind == "Months" else series.directed_years


def _storm_rows(part: PartRecords) -> Ints:
    """Found by a fixed rule, so that the count does not depend on the fit that it judges. The highest come first."""
    if len(part.rows) == 0:
        return part.rows
    peaks = runs_among(part.whole, part.rows[part.hs_m > np.median(part.hs_m)], PEAK_SEPARATION_HOURS).peak
    return peaks[np.argsort(-part.whole.hs[peaks], kind="stable")]


def _score(name: str, kind: str) -> Floats:
    """By period: the exceedances claimed, those of the predictive level and of the estimate, and the years unserved."""
    logger.info("Holding out the %s of %s", kind.lower(), name)
    whole, sums, held_out_years = records.load(name), np.zeros((4, len(PERIODS))), 0.0
    if kind == "Sectors" and not whole.has("direction"):
        return sums
    held = whole.holding("direction") if kind == "Sectors" else whole
    series = Series(held.time, {name: held.columns[name] for name in ("hs", "direction") if name in held.columns})
    try:
        found = list(splits(series, _MOST_STARTS))
    except EngineError:  # too few years have directions
        return sums
    for inside in found:
        fitted, rest = series.take(inside), series.take(~inside)
        held_out_years += rest.sampling.observed_years
        for design, part in zip(_designs(fitted, kind), _parts(rest, kind), strict=True):
            if len(design.records.rows) >= _LEAST_SHARE * len(fitted):
                levels = _levels(design)[[3, 0]]
                given = np.isfinite(levels[0])
                above = (rest.hs[_storm_rows(part)] > levels[..., None]).sum(axis=-1)
                sums += [given * part.observed_years / PERIODS, *above, ~given * part.observed_years]
    return sums * _years(whole, kind) / (held_out_years or 1)


def _levels(design: PartDesign) -> Floats:
    """The estimate, its lower and upper bound, and the predictive level."""
    if design.estimate is None:
        return np.full((4, len(PERIODS)), np.nan)
    return np.array([*design.estimate.levels_m(1 / PERIODS), design.estimate.predictive_m(1 / PERIODS)])


def _coverage(settings: Settings) -> str:
    shares = 100 * settings.remembered("design/coverage", _synthetic_trials)
    found = "; ".join(
        f"for {kind.lower()} {', '.join(f'{each:.0f}' for each in held.mean(axis=0))} %, and in the worst one "
        f"{', '.join(f'{each:.0f}' for each in held.min(axis=0))} %"
        for kind, each_part in zip(KINDS, shares, strict=True)
        for held in [each_part[np.isfinite(each_part[:, 0])]]
    )
    return (
        f"In {_SYNTHETIC_RECORDS} synthetic records of {_SYNTHETIC_YEARS} years, with the truth counted in all of them "
        f"together, the 95 % intervals held the 1-, 10- and 100-year values: {found}."
    )


def _synthetic_trials() -> Floats:
    """By kind, part and period, the share of intervals that hold the truth. NaN for a sector under 1 %."""
    levels, peaks, counts = [], [[[] for _ in range(12)] for _ in KINDS], np.zeros((len(KINDS), 12))
    for seed in range(_SYNTHETIC_RECORDS):
        series = synthetic_series(years=_SYNTHETIC_YEARS, seed=seed)
        designs = [_designs(series, kind) for kind in KINDS]
        levels.append([[_levels(design) for design in each] for each in designs])
        for kind, part in np.ndindex(counts.shape):
            peaks[kind][part].append(series.hs[_storm_rows(designs[kind][part].records)])
            counts[kind, part] += len(designs[kind][part].records.rows)
    ranks = (_SYNTHETIC_RECORDS * _SYNTHETIC_YEARS / PERIODS).astype(int)
    lower, upper = np.array(levels)[..., 1, :], np.array(levels)[..., 2, :]
    held = np.full((*counts.shape, len(PERIODS)), np.nan)
    for kind, part in np.argwhere(counts >= _LEAST_SHARE * counts.sum(axis=1, keepdims=True)):
        truth = np.sort(np.concatenate(peaks[kind][part]))[-ranks]
        held[kind, part] = ((lower[:, kind, part] <= truth) & (truth <= upper[:, kind, part])).mean(axis=0)
    return held


def _periods() -> str:
    """Each part's highest storms are left out, and their Tp foretold from its others, or by the whole's regression."""
    errors: dict[str, list[Floats]] = {kind: [] for kind in KINDS}
    for series in map(records.load, NAMES):
        if (whole := period_laws(series, ("tp",)).get("tp")) is None:
            continue
        for kind in KINDS if series.has("direction") else KINDS[:1]:
            for part in _parts(series, kind):
                rows = _storm_rows(part)
                rows = rows[series.columns["tp"][rows] > 0]
                if len(rows) >= _FEWEST_STORMS:
                    highest, own = rows[:_HIGHEST_LEFT_OUT], storm_period_laws(series, rows[_HIGHEST_LEFT_OUT:])["tp"]
                    foretold = [law.period_s(series.hs[highest]) for law in (own, whole)]
                    errors[kind].append(100 * np.log(foretold / series.columns["tp"][highest]))
    found = "; ".join(
        f"for {len(each)} {kind.lower()}, by {np.abs(own).mean():.0f} % on average with a bias of {own.mean():+.0f} %, "
        f"where the whole's regression missed by {np.abs(whole).mean():.0f} %"
        for kind, each in errors.items()
        for own, whole in [np.hstack(each)]
    )
    return f"With each part's three highest storms left out, its own law missed their Tp: {found}."
