"""A neighbour's storms, found once and kept. In a job over a grid, every station is the neighbour of many."""

from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import replace

from engine.errors import Caveat, EngineError
from engine.extremes.peak_sample import EVERY_STORM_PER_YEAR, TooFewPeaksError, select_peaks
from engine.extremes.regional.members import Member
from engine.faults.record import record_caveats
from engine.site_caveats import origin_caveats
from service.analyses.return_values.peak_choice import PeakChoice
from service.parameters.neighbours import Neighbour
from service.parameters.selection import AnalysisParameters

# The parameters that hold for neighbours too. Those in metres or years are the station's own.
_SHARED = ("start", "end", "component", "separation_hours", "declustering", "cut_peaks")
# Thirty years of storms take about 15 kB.
_MOST_KEPT = 2048
# By content and choice, the least lately used first: the storms, or why there are none.
_KEPT: OrderedDict[Hashable, Member | Caveat] = OrderedDict()


def storms_of(neighbour: Neighbour, choice: PeakChoice) -> Member:
    """Every storm above the neighbour's own 95th percentile."""
    key = neighbour.content, *(getattr(choice, name) for name in _SHARED)
    found = _KEPT.pop(key, None)
    if found is None:
        try:
            found = _find_storms(neighbour, choice)
        except EngineError as error:
            found = Caveat(error.code, error.cause if isinstance(error, TooFewPeaksError) else error.message)
    _KEPT[key] = found
    if len(_KEPT) > _MOST_KEPT:
        _KEPT.popitem(last=False)
    if isinstance(found, Caveat):
        raise EngineError(found.code, found.message)
    return replace(found, name=neighbour.name)


def _find_storms(neighbour: Neighbour, choice: PeakChoice) -> Member:
    whole = neighbour.load()
    site = replace(whole, series=AnalysisParameters.sharing(choice).selected(whole.series)).before_breaking()
    peaks = select_peaks(
        site.series,
        events_per_year=EVERY_STORM_PER_YEAR,
        separation_hours=choice.separation_hours,
        declustering=choice.declustering,
        cut_peaks=choice.cut_peaks,
    )
    caveats = [*site.caveats, *origin_caveats(site), *record_caveats(site.series, kinds_apart=True)]
    return Member.of(neighbour.name, peaks, caveats)
