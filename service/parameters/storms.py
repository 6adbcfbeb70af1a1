"""Parameters that say what a sea storm is."""

from typing import Self

from engine.series import Series
from engine.storms.catalogue import STORM_SEPARATION_HOURS, Storms, default_storm_threshold_m, find_storms
from engine.storms.highest_wave import EPS_EXPONENT
from service.parameters.base import parameter
from service.parameters.selection import AnalysisParameters


class StormLevelParameters(AnalysisParameters):
    threshold_m: float | None = parameter(
        None,
        "A storm is a spell of Hs strictly above this; by default 1.5 times the mean Hs.",
        unit="m",
        example=4,
        ge=0,
        le=100,
    )
    separation_hours: float = parameter(
        STORM_SEPARATION_HOURS,
        "A new storm starts when consecutive exceedances are more than this apart.",
        unit="hours",
        example=12,
        gt=0,
        le=8766,
    )

    def completed(self, series: Series) -> Self:
        return self.filled(threshold_m=default_storm_threshold_m(series))


class SeaStormParameters(StormLevelParameters):
    min_duration_hours: float = parameter(0.0, "Leave out shorter storms.", unit="hours", example=12, ge=0, le=8766)

    exponent: float = parameter(
        EPS_EXPONENT,
        "The power of an equivalent power storm; 1 is a triangle.",
        unit="none",
        example=0.75,
        ge=0.25,
        le=4,
    )

    def storms(self, series: Series) -> Storms:
        return find_storms(
            series,
            threshold_m=self.threshold_m,
            separation_hours=self.separation_hours,
            min_duration_hours=self.min_duration_hours,
        )
