"""A record's measured spectra, and how much of each is swell."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.errors import Caveat, EngineError
from engine.series import Series
from engine.shortcomings import NEARLY_ALL
from engine.spectra.bands import band_sets
from engine.spectra.moments import Spectra
from engine.spectra.partition import swell_share
from engine.spectra.regridding import on_shared_bands

# Stored heights are often rounded to a decimetre, and come from other band widths.
_HS_TOLERANCE_M, _HS_TOLERANCE_SHARE = 0.1, 0.1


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
        """Swell is the energy below the separation, if one is given."""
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
            each.split(separation_hz)[0].moment(0) / each.moment(0) if separation_hz else swell_share(each)
            for each in sets
        ]
        shared = on_shared_bands(sets)
        return cls(series, np.concatenate(rows), shared, np.concatenate(heights), np.concatenate(swell), len(sets))

    @property
    def recorded_hs_m(self) -> Floats:
        return self.series.hs[self.rows]

    def caveats(self) -> Iterator[Caveat]:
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
