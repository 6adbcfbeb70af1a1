"""Parameters that divide a record by direction."""

import numpy as np

from engine.directions import MOST_SECTORS, Sectors
from service.parameters.base import Parameters, parameter

SECTORS = parameter(
    12, "The number of equal sectors, the first centred on north.", unit="sectors", example=8, ge=1, le=MOST_SECTORS
)
ASSIGNMENT = parameter(
    "peak",
    "A storm belongs to the sector of its peak, or of its mean direction above half its peak; or, with `in_sector`, "
    "to every sector it passes through, at its highest Hs there.",
    example="mean",
)
CENTRE = parameter(None, "Only the sector centred here.", unit="degrees", example=240, ge=0, le=360)
HALF_WIDTH = parameter(15.0, "Half the width of that sector.", unit="degrees", example=15, ge=0.01, le=180)


class SectorFilter(Parameters):
    centre_deg: float | None = CENTRE
    half_width_deg: float = HALF_WIDTH

    @property
    def sector(self) -> Sectors | None:
        return (
            None if self.centre_deg is None else Sectors(np.array([self.centre_deg]), np.array([self.half_width_deg]))
        )
