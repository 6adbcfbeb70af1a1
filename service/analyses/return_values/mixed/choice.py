"""The parameters that divide storms into populations, and the fit that they ask for."""

from typing import Self

import numpy as np
from pydantic import model_validator

from engine.calendar import month_mask
from engine.directions import Sectors
from engine.errors import EngineError
from engine.extremes.mixed.populations import Split, by_months, by_sector, by_steepness, by_tracks
from engine.extremes.peak_sample import PeakSample
from engine.site import Site
from service.parameters.base import parameter
from service.parameters.seasons import MonthNumbers
from service.parameters.tracks import TrackParameters

_WAYS = "tracks, population_months, population_centre_deg or population_steepness"


class MixedChoice(TrackParameters):
    """Which storms are fitted apart from the others."""

    population_months: MonthNumbers = parameter(
        [], "Fit the storms of these months apart; 1 is January.", unit="month", example=[8, 9, 10], max_length=11
    )
    population_centre_deg: float | None = parameter(
        None, "Fit apart the storms that peak from the sector centred here.", unit="degrees", example=135, ge=0, le=360
    )
    population_half_width_deg: float = parameter(
        45.0, "Half the width of that sector.", unit="degrees", example=30, ge=0.01, lt=180
    )
    population_steepness: float | None = parameter(
        None,
        "Fit the storms that peak at least this steep apart from the flatter: Hs over the deep-water length of Tp, or "
        "of Tm in a record with little Tp.",
        unit="none",
        example=0.025,
        gt=0,
        le=0.2,
    )

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if self._ways > 1:
            raise ValueError(f"The storms can be divided in one way at a time. Give only one of {_WAYS}")
        return self

    @property
    def _ways(self) -> int:
        ways = self.tracks, self.population_months or None, self.population_centre_deg, self.population_steepness
        return sum(way is not None for way in ways)

    @property
    def divides_storms(self) -> bool:
        return self._ways > 0

    def split(self, site: Site, peaks: PeakSample) -> Split:
        if (tracks := self.tracks_at(site)) is not None:
            return by_tracks(peaks, tracks, site.position, self.radius_km)
        if self.population_months:
            return by_months(peaks, month_mask(self.population_months))
        if self.population_centre_deg is not None:
            centre, half_width = np.array([[self.population_centre_deg], [self.population_half_width_deg]])
            return by_sector(peaks, Sectors(centre, half_width))
        if self.population_steepness is not None:
            return by_steepness(peaks, self.population_steepness)
        raise EngineError(
            "no_populations",
            f"Say which storms to fit apart, with one of {_WAYS}. If return-values "
            "warns of mixed_storms, it gives the values that suit this record.",
        )
