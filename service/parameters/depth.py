"""The water depth."""

from typing import Any, Self

from service.parameters.base import Parameters, parameter

DEPTH_LIMITS: dict[str, Any] = {"unit": "m", "ge": 0.1, "le": 11_000}


class DepthParameters(Parameters):
    depth_m: float | None = parameter(None, "The water depth; by default the station's.", example=40, **DEPTH_LIMITS)
    deep_water: bool = parameter(
        False, "Assume deep water, whatever the station's depth. `depth_m` overrides it.", example=False
    )

    def at_depth(self, station_depth_m: float | None) -> Self:
        """With the depth settled, so that the same parameters keep their answer if the station is edited."""
        depth_m = self.depth_m or (None if self.deep_water else station_depth_m)
        return self.model_copy(update={"depth_m": depth_m, "deep_water": depth_m is None})
