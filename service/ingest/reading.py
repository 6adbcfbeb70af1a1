"""Reading every file of an upload, and writing its report."""

import re
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field

import numpy as np

from engine.calendar import iso_time
from engine.errors import Caveat
from engine.gauges import Gauges
from engine.origin import Origin, combined_origin
from engine.series import GAUGED, VARIABLES, Series
from service.ingest.columns.advice import NoWavesError
from service.ingest.files.archives import Member, Unpacker
from service.ingest.files.content import sha256_of
from service.ingest.formats import read_table
from service.ingest.formats.sandbox import Sandbox
from service.ingest.gauges.agreeing import common_gauges
from service.ingest.gauges.samples import Samples, read_samples
from service.ingest.inputs import ReadLimits, ReadOptions, Source
from service.ingest.ledger import Ledger, check_limit, naming
from service.ingest.origin import note_origin
from service.ingest.records.merging import merge_files
from service.ingest.records.rows import Records, read_records
from service.ingest.report import ReadReport
from service.ingest.table import Table
from service.vocabulary.errors import InvalidError

_DOCUMENT_NAME = re.compile(
    r"(?i)(^|/)(__MACOSX/|\.[^./]|thumbs\.db$|(read_?me|licen[cs]e|copyright|citation|metadata|manifest)[^/]*$)|\.md$"
)


@dataclass(frozen=True)
class Reading:
    series: Series
    report: ReadReport
    # Whether any file is an export of a derived record.
    is_derived: bool = False
    gauges: Gauges = field(default_factory=Gauges)

    @property
    def origin(self) -> Origin | None:
        """The files are of one station, so those of unknown origin are taken to be like the rest."""
        return combined_origin(each.origin for each in self.report.sources if each.origin)

    @property
    def caveats(self) -> list[Caveat]:
        """What every analysis of these records must repeat."""
        message = (
            "The records are an export of a derived station, and hold its values alone. No interval counts a "
            "calibration's error, and heights that broke inshore are fitted as if nothing had limited them. "
            "Ask the derived station itself, or move it in a backup."
        )
        return [Caveat("derived_copy", message, "serious")] if self.is_derived else []


def read_sources(
    sources: Sequence[Source],
    options: ReadOptions,
    position: tuple[float, float] | None = None,
    limits: ReadLimits = ReadLimits(),  # noqa: B008 (it is frozen)
    stored: Callable[[], Series] = Series.empty,
) -> Reading:
    """Read every file, or refuse them all.

    `position` is the station's latitude and longitude, by which a point of a grid is chosen. `stored` gives the
    station's heights, at whose times an upload of only wind or levels is read.
    """
    unpacker = Unpacker(limits)
    ledgers: list[Ledger] = []
    files: list[tuple[Records, Ledger]] = []
    gauge_files: list[tuple[Samples, Ledger]] = []
    without_waves: list[tuple[str, NoWavesError]] = []
    with closing(Sandbox()) as sandbox:
        for source in sources:
            with naming(source.name):
                members = unpacker.unpack(source)
            for member in members:
                digest = sha256_of(member.packed)
                ledgers.append(ledger := Ledger(member.name, digest, options, limits, position))
                with naming(member.name):
                    outcome = _read_member(member, ledger, sandbox)
                    if isinstance(outcome, Records):
                        files.append((outcome, ledger))
                    elif isinstance(outcome, tuple):
                        gauge_files.append((outcome[0], ledger))
                        without_waves.append((member.name, outcome[1]))
                    elif isinstance(outcome, NoWavesError):
                        without_waves.append((member.name, outcome))
                    check_limit(sum(each.rows + each.samples for each in ledgers), limits.records, "records")
    gauges = common_gauges([(each.columns, ledger) for kind in (files, gauge_files) for each, ledger in kind])
    samples = [each for each, _ in gauge_files]
    if files or not without_waves:
        series = _with_samples(merge_files(files, ledgers, limits), samples)
        rows = sum(ledger.rows for ledger in ledgers)
    else:
        with naming(without_waves[0][0]):
            series = _stored_with_samples(stored() if samples else Series.empty(), samples, without_waves[0][1])
        rows = len(series)
    report = ReadReport(rows=rows, dropped=rows - len(series), sources=[each.report() for each in ledgers])
    return Reading(series, report, any(each.is_derived for each in ledgers), gauges.of(series.columns))


def _with_samples(series: Series, samples: list[Samples]) -> Series:
    for each in samples:
        series = each.given_to(series)
    return series


def _stored_with_samples(stored: Series, samples: list[Samples], no_waves: NoWavesError) -> Series:
    """Those of the stored records that the samples give a value to."""
    if not len(stored):
        if samples:
            remedy = "Its wind or water level can be added once the station holds waves."
            raise NoWavesError(no_waves.code, f"{no_waves.detail} {remedy}", **no_waves.extras)
        raise no_waves
    series = _with_samples(Series(stored.time, {"hs": stored.hs}), samples)
    is_given = ~np.isnan(np.fmax.reduce([series.column(name) for name in GAUGED]))
    if not is_given.any():
        first, last = min(each.time[0] for each in samples), max(each.time[-1] for each in samples)
        raise InvalidError(
            "no_common_times",
            f"Its samples run from {iso_time(first)} to {iso_time(last)}, and no stored record lies on one, or between "
            "two that are close enough. Check the station and the timezone, or upload the waves of those times first.",
        )
    return series.take(is_given)


def _read_member(
    member: Member, ledger: Ledger, sandbox: Sandbox
) -> Records | tuple[Samples, NoWavesError] | InvalidError:
    """The member's records; or its samples, and why it has no records; or the reason for which it was skipped."""
    try:
        table = read_table(member.content, ledger, sandbox)
        try:
            records = read_records(table, ledger)
        except NoWavesError as no_waves:
            if samples := _samples_if_any(member, table, ledger):
                return samples, no_waves
            raise
        note_origin(table, ledger)
        return records
    except InvalidError as error:
        if member.entry is not None and isinstance(error, NoWavesError):
            ledger.skip("It holds no wave height, so it was skipped.")
            ledger.unused_columns = error.extras.get("columns", [])
        elif _is_document(member, error):
            ledger.skip("It is not a table of wave data, so it was skipped.")
        else:
            raise
        return error


def _samples_if_any(member: Member, table: Table, ledger: Ledger) -> Samples | None:
    """A fault in the wind that an archive holds beside its waves costs only that member."""
    if member.entry is None:
        return None if ledger.options.named_columns().get("hs") else read_samples(table, ledger)
    with suppress(InvalidError):
        # The caller's word for Hs is about the archive's other members.
        columns = [each for each in ledger.options.columns if each.partition(":")[0] not in VARIABLES]
        ledger.options = ledger.options.model_copy(update={"columns": columns})
        return read_samples(table, ledger)
    return None


def _is_document(member: Member, error: InvalidError) -> bool:
    """Whether a member of a zip that could not be read is there for people, and so is no lost data."""
    if member.entry is None:
        return False
    start = member.content[:4096]
    is_prose = error.code == "no_table" and 4 * len(re.findall(rb"\d", start)) < len(start)
    return is_prose or error.code == "document" or bool(_DOCUMENT_NAME.search(member.entry))
