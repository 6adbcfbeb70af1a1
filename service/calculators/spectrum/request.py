"""What the `spectrum` calculator is asked: wave systems, and the frequencies at which to list them."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.spectra.parametric import Jonswap, LognormalSwell, OchiHubble, WaveSystem
from engine.spectra.shapes import MEAN_GAMMA
from service.parameters.base import Parameters, parameter

# The default list of frequencies, as multiples of the lowest and the highest peak frequency.
_BELOW_PEAK, _ABOVE_PEAK = 0.25, 5.0


class _Component(Parameters):
    hs_m: float = parameter(..., "The significant wave height, 4 sqrt(m0).", unit="m", example=3, ge=0.001, le=40)
    tp_s: float = parameter(..., "The peak period.", unit="s", example=10, ge=0.5, le=40)


class JonswapComponent(_Component):
    shape: Literal["jonswap"] = parameter(..., "A growing wind sea.", example="jonswap")
    gamma: float = parameter(MEAN_GAMMA, "The peak enhancement.", unit="none", example=2, ge=1, le=20)

    def system(self) -> WaveSystem:
        return Jonswap(self.hs_m, self.tp_s, self.gamma)


class PiersonMoskowitzComponent(_Component):
    shape: Literal["pierson_moskowitz"] = parameter(..., "A developed wind sea.", example="pierson_moskowitz")

    def system(self) -> WaveSystem:
        return OchiHubble(self.hs_m, self.tp_s, peakedness=1)


class OchiHubbleComponent(_Component):
    shape: Literal["ochi_hubble"] = parameter(
        ..., "One peak of Ochi and Hubble's spectrum; give two for the six-parameter form.", example="ochi_hubble"
    )
    peakedness: float = parameter(
        ..., "Their lambda: 1 is Pierson-Moskowitz, and more is narrower.", unit="none", example=3, gt=0.5, le=50
    )

    def system(self) -> WaveSystem:
        return OchiHubble(self.hs_m, self.tp_s, self.peakedness)


class LognormalComponent(_Component):
    shape: Literal["lognormal"] = parameter(..., "A swell.", example="lognormal")
    log_sd: float = parameter(
        ..., "The standard deviation of ln(frequency).", unit="none", example=0.1, ge=0.01, le=0.5
    )

    def system(self) -> WaveSystem:
        return LognormalSwell(self.hs_m, self.tp_s, self.log_sd)


SpectrumComponent = Annotated[
    JonswapComponent | PiersonMoskowitzComponent | OchiHubbleComponent | LognormalComponent,
    Field(discriminator="shape"),
]


class SpectrumRequest(Parameters):
    components: list[SpectrumComponent] = parameter(
        ...,
        "The wave systems to add up.",
        example=[
            {"shape": "jonswap", "hs_m": 2, "tp_s": 7},
            {"shape": "lognormal", "hs_m": 1.5, "tp_s": 14, "log_sd": 0.1},
        ],
        min_length=1,
        max_length=6,
    )
    min_frequency_hz: float | None = parameter(
        None,
        "The first frequency listed; by default a quarter of the lowest peak's. It does not affect the moments.",
        unit="Hz",
        example=0.02,
        ge=0.001,
        le=20,
    )
    max_frequency_hz: float | None = parameter(
        None,
        "The last frequency listed; by default five times the highest peak's. It does not affect the moments.",
        unit="Hz",
        example=0.5,
        ge=0.001,
        le=20,
    )
    frequency_count: int = parameter(
        500, "How many evenly spaced frequencies to list.", unit="frequencies", example=97, ge=2, le=10_000
    )

    @property
    def range_hz(self) -> tuple[float, float]:
        periods = [component.tp_s for component in self.components]
        return self.min_frequency_hz or _BELOW_PEAK / max(periods), self.max_frequency_hz or _ABOVE_PEAK / min(periods)

    @model_validator(mode="after")
    def _rising(self) -> Self:
        low, high = self.range_hz
        if low >= high:
            raise ValueError(f"min_frequency_hz ({low:g}) must be below max_frequency_hz ({high:g})")
        return self
