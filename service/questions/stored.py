"""An analysis of a stored station."""

import hashlib
import json
from dataclasses import dataclass
from typing import Generic, Self

from sqlalchemy.orm import Session

from engine.version import VERSION
from models.tables import Revision
from service.analyses.declaration import Analysis, P
from service.parameters.depth import DepthParameters
from service.parameters.selection import ReferenceParameters
from service.records.lookup import find_record, load_series
from service.results.declaration import F


@dataclass(frozen=True)
class Question(Generic[P, F]):
    """A request with everything that could change (the newest revision, the station's depth) pinned."""

    analysis: Analysis[P, F]
    parameters: P
    revision: Revision
    reference: Revision | None

    @classmethod
    def pin(cls, session: Session, station_id: str, analysis: Analysis[P, F], parameters: P) -> Self:
        revision, depth_m = find_record(session, station_id, parameters.revision)
        parameters = parameters.filled(revision=revision.number)
        if isinstance(parameters, DepthParameters):
            parameters = parameters.at_depth(depth_m)
        reference = None
        if isinstance(parameters, ReferenceParameters):
            reference, _ = find_record(session, parameters.reference, parameters.reference_revision)
            parameters = parameters.filled(reference_revision=reference.number)
        return cls(analysis, parameters, revision, reference)

    @property
    def fingerprint(self) -> str:
        """Equal for questions whose answers are equal, and known without reading the record."""
        revision = self.revision
        parts = [
            VERSION,
            self.analysis.name,
            revision.station_id,
            revision.data_hash,
            self.reference and self.reference.data_hash,
        ]
        return hashlib.sha256(json.dumps([*parts, self.parameters.model_dump_json()]).encode()).hexdigest()[:32]

    def answer(self, session: Session) -> F:
        variables = self.analysis.stored_variables(self.parameters)
        record = load_series(session, self.revision, variables=variables, with_spectra=self.analysis.reads_spectra)
        reference = load_series(session, self.reference, variables=variables) if self.reference else None
        return self.analysis.answer(record, self.parameters, self.revision.station_id, reference)
