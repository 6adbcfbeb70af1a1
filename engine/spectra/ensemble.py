"""A record's measured spectra, and how much of each is swell."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.constants import GRAVITY_M_PER_S2
from engine.errors import Caveat, EngineError
from engine.sampling import Sampling
from engine.series import Series
from engine.shortcomings import NEARLY_ALL
from engine.spectra.bands import band_sets
from engine.spectra.moments import Spectra
from engine.spectra.regridding import on_shared_bands

_PHILLIPS_ALPHA = 0.0081
# A Pierson-Moskowitz spectrum has exp(-1.25 / 0.8^4), or 4.7 %, of its energy below this part of its peak frequency.
_SEA_STARTS_AT_PEAK = 0.8
# Stored heights are often rounded to a decimetre, and come from other band widths.
_HS_TOLERANCE_M, _HS_TOLERANCE_SHARE = 0.1, 0.1


def lowest_sea_frequency_hz(hs_m: Floats) -> Floats:
    """Below this, even a fully developed wind sea of that height has little energy: 0.16 / sqrt(Hs).

    Its peak follows from the Pierson-Moskowitz variance, (Hs / 4)^2 = alpha g^2 / (5 omega^4).
    """
    peak_hz = np.sqrt(4 * GRAVITY_M_PER_S2 * np.sqrt(_PHILLIPS_ALPHA / 5) / hs_m) / (2 * np.pi)
    return np.asarray(_SEA_STARTS_AT_PEAK * peak_hz)


@dataclass(frozen=True)
class Ensemble:
    """One entry a spectrum. Heights and shares come from each spectrum's own bands, not the shared ones."""

    series: Series
    rows: Ints  # of the series, in no order
    spectra: Spectra
    hs_m: Floats
    swell_share: Floats  # of the energy
    band_set_count: int

    @classmethod
    def of(cls, series: Series, separation_hz: float | None = None) -> "Ensemble":
        """Swell is the energy below the separation, or else below `lowest_sea_frequency_hz`."""
        found = list(band_sets(series))
        if not found:
            raise EngineError(
                "no_spectra",
                "These records hold no spectra. Upload NDBC spectral density files (swden or data_spec), even if "
                "their heights are stored already, or widen start, end and months.",
            )
        rows, sets = zip(*found, strict=True)
        heights = [each.hs_m() for each in sets]
        swell = [
            each.split(separation_hz or lowest_sea_frequency_hz(hs))[0].moment(0) / each.moment(0)
            for each, hs in zip(sets, heights, strict=True)
        ]
        shared = on_shared_bands(sets)
        return cls(series, np.concatenate(rows), shared, np.concatenate(heights), np.concatenate(swell), len(sets))

    @property
    def recorded_hs_m(self) -> Floats:
        return self.series.hs[self.rows]

    def caveats(self) -> Iterator[Caveat]:
        if len(self.rows) > 1:
            yield from Sampling.of(self.series.time[np.sort(self.rows)]).caveats()
        if len(self.rows) < NEARLY_ALL * len(self.series):
            yield Caveat("missing_spectra", f"Only {len(self.rows)} of {len(self.series)} records have a spectrum.")
        if self.band_set_count > 1:
            yield Caveat(
                "bands_differ",
                f"The spectra come on {self.band_set_count} sets of frequencies. They were moved to shared bands "
                "with their energy intact, and count as zero beyond their own. Use start and end to take one set.",
            )
        tolerance = np.maximum(_HS_TOLERANCE_M, _HS_TOLERANCE_SHARE * self.hs_m)
        if apart := np.count_nonzero(np.abs(self.recorded_hs_m - self.hs_m) > tolerance):
            yield Caveat(
                "hs_differs_from_spectrum",
                f"In {apart} records the stored Hs is over {_HS_TOLERANCE_SHARE:.0%} from that of the spectrum, "
                "which sets the class. If those spectra are faulty, exclude their times.",
            )
