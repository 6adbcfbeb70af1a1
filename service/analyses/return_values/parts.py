"""What the directional and the seasonal answers share."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.errors import Caveat
from engine.extremes.parts import Parts
from engine.extremes.shares import balanced_rates
from service.analyses.return_values.findings import FittedLaw, ReturnPeriod, ReturnValue, Sample, level_records
from service.analyses.return_values.levels import Levels
from service.analyses.return_values.method import Fitted
from service.fields import Maybe, Notice, Output

FEW_STORMS = 30


class Whole(Output):
    """Exactly what the method gives for the undivided record."""

    return_values: list[ReturnValue]
    return_periods: list[ReturnPeriod]
    sample: Sample
    fit: FittedLaw

    @classmethod
    def of(cls, levels: Levels, fitted: Fitted) -> tuple["Whole", list[Caveat]]:
        values, periods = levels.return_values(fitted.estimate), levels.return_periods(fitted.estimate)
        whole = cls(
            return_values=values, return_periods=periods, sample=fitted.sample, fit=FittedLaw.of(fitted.estimate)
        )
        return whole, [*levels.caveats(fitted.estimate, values, periods), *levels.record_caveats()]


class BalancedValue(Output):
    """Designing every part to its balanced value makes the structure as a whole safe for the return period."""

    return_period_years: float
    hs_m: Maybe
    """Null if the part's storms are together rarer than its share, so that the threshold will do."""
    exceedances_per_year: Maybe
    """This part's share of the rate."""


class Part(Output):
    count: int
    """Its storms among those fitted."""
    rate_per_year: float
    observed_max_m: Maybe
    """Its highest Hs in any record."""
    reason: Notice | None
    """Why its values are null, if all are."""
    return_values: list[ReturnValue]
    return_periods: list[ReturnPeriod]
    balanced_return_values: list[BalancedValue]

    def records(self, **labels: object) -> list[dict[str, Any]]:
        rows = level_records(self.return_values, self.return_periods, **labels, count=self.count)
        balanced = [row.hs_m for row in self.balanced_return_values] + [None] * len(self.return_periods)
        return [row | {"balanced_m": hs} for row, hs in zip(rows, balanced, strict=True)]


def part_fields(levels: Levels, parts: Parts, observed_max_m: Floats) -> Iterator[dict[str, Any]]:
    asked = levels.asked
    usable = np.array([estimate is not None for estimate in parts.estimates])
    balanced = np.full((len(usable), len(asked.rates)), np.nan)
    balanced[usable] = np.column_stack([balanced_rates(parts.per_year[usable], rate) for rate in asked.rates])
    for estimate, count, total, rates, highest in zip(
        parts.estimates, parts.counts.tolist(), parts.per_year, balanced, observed_max_m, strict=True
    ):
        wanted = np.where(rates < total, rates, np.nan)
        yield {
            "count": count,
            "rate_per_year": total,
            "observed_max_m": highest,
            "reason": None if estimate else _reason(count, highest),
            "return_values": levels.return_values(estimate),
            "return_periods": levels.return_periods(estimate),
            "balanced_return_values": BalancedValue.from_columns(
                return_period_years=asked.return_periods,
                hs_m=estimate.curve.height_m(wanted) if estimate else wanted,
                exceedances_per_year=rates,
            ),
        }


def part_caveats(noun: str, names: Sequence[str], parts: Sequence[Part], observed_years: float) -> Iterator[Caveat]:
    def low(part: Part) -> bool:
        longest = max(part.return_values, key=lambda row: row.return_period_years)
        return longest.return_period_years > observed_years and (longest.hs_m or np.inf) < (part.observed_max_m or 0)

    checks = {
        f"empty_{noun}": (
            [part.reason is not None for part in parts],
            "have too few storms above the threshold to be given values",
        ),
        f"few_storms_in_{noun}": (
            [part.reason is None and part.count < FEW_STORMS for part in parts],
            f"have under {FEW_STORMS} storms and lean on the others, so if one has a heavier tail it comes out low",
        ),
        f"{noun}_below_threshold": (
            [part.reason is None and any(row.hs_m is None for row in part.return_values) for part in parts],
            "have no value for some return periods, where the height would lie outside those fitted",
        ),
        f"{noun}_below_observed_maximum": (
            [low(part) for part in parts],
            "have seen a higher Hs than their longest return value, perhaps in a storm counted elsewhere",
        ),
    }
    for code, (flags, words) in checks.items():
        if flagged := [name for name, flag in zip(names, flags, strict=True) if flag]:
            yield Caveat(code, f"These {noun}s {words}: {', '.join(flagged)}.")


def _reason(count: int, observed_max_m: float) -> Caveat:
    if np.isnan(observed_max_m):
        return Caveat("not_observed", "No record lies here.")
    cause = "Its seas reach too few levels to fit" if count else "No fitted storm belongs here"
    return Caveat(
        "no_storms",
        f"{cause}; the highest Hs seen is {observed_max_m:g} m. Lower the threshold, or join it to a neighbour.",
    )
