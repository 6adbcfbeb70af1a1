"""One analysis as a part of a document or a page."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self
from urllib.parse import urlencode

from service.analyses import find_analysis
from service.analyses.declaration import Analysis
from service.design.bases import Outcome
from service.fields import Notice
from service.report.exhibits import EXHIBITS
from service.results.declaration import Findings
from service.results.formats import render
from service.results.pictures import PictureFormat
from service.results.tables import Table

_MOST_ROWS = 40


@dataclass(frozen=True)
class Section:
    analysis: Analysis[Any, Any]
    result: Findings | None
    reason: Notice | None = None
    request: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def stored(cls, outcome: Outcome) -> Self:
        analysis = find_analysis(outcome.analysis)
        result = analysis.result.model_validate(outcome.result) if outcome.result else None
        return cls(analysis, result, outcome.reason, outcome.request)

    @property
    def title(self) -> str:
        exhibit = EXHIBITS.get(self.analysis.name)
        return exhibit.title if exhibit else self.analysis.name.rpartition("/")[2].replace("-", " ").capitalize()

    @property
    def note(self) -> str:
        """How to read it, and what was asked: a season's or a swell's figures must not pass for the whole sea's."""
        exhibit = EXHIBITS.get(self.analysis.name)
        note = exhibit.note.format(**self.parameters) if exhibit and self.result else self.analysis.summary
        asked = [f"{name}={_plain(value)}" for name, value in self.request.items() if name != "return_periods"]
        return f"{note} Asked for with {', '.join(asked)}." if asked else note

    @property
    def table(self) -> Table | None:
        """The exhibit; or the analysis's own table, if it is short enough to read."""
        if self.result is None:
            return None
        if exhibit := EXHIBITS.get(self.analysis.name):
            return exhibit.table(self.result)
        own = self.analysis.table(self.result)
        return own if len(own.rows) <= _MOST_ROWS else None

    @property
    def warnings(self) -> list[Notice]:
        return self.result.warnings if self.result else []

    @property
    def parameters(self) -> dict[str, Any]:
        found: dict[str, Any] = (
            self.result.model_dump(mode="json", include={"parameters"})["parameters"] if self.result else {}
        )
        return found

    def link(self, station_id: str, **extra: str) -> str:
        """The request that gives this result, with only the parameters that are not the plain defaults."""
        fields, given = self.analysis.parameters.model_fields, self.parameters
        query = {name: _plain(value) for name, value in given.items() if value != fields[name].default}
        return f"/v1/stations/{station_id}/{self.analysis.name}?{urlencode(query | extra, safe=',:')}"

    def picture(self, form: PictureFormat) -> bytes:
        """With no title or warnings, since the document around it has those."""
        return render(self.analysis, self.result, form, bare=True) if self.result else b""


def gathered_warnings(sections: list[Section]) -> list[tuple[Notice, str]]:
    """Each warning once, with the sections that raised it."""
    found: dict[Notice, list[str]] = {}
    for section in sections:
        for notice in section.warnings:
            found.setdefault(notice, []).append(section.title)
    return [(notice, ", ".join(titles)) for notice, titles in found.items()]


def _plain(value: object) -> str:
    if isinstance(value, list):
        return ",".join(map(_plain, value))
    if isinstance(value, bool):
        return str(value).lower()
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
