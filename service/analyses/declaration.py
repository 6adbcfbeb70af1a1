"""What an analysis is. Routes, OpenAPI, files and the command line all work from this one declaration."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from engine.climate.agreement import pair
from engine.errors import EngineError
from engine.series import VARIABLES, Series, component_variables
from engine.version import VERSION
from service.fields import Output, seconds
from service.parameters.selection import AnalysisParameters, ReferenceParameters
from service.results.declaration import Declaration, F


class Provenance(Output):
    station: str | None
    """Null for files analysed without a server."""
    revision: int | None
    analysis: str
    engine_version: str
    """Under one version, the same revision and parameters give the same bytes."""


P = TypeVar("P", bound=AnalysisParameters)


@dataclass(frozen=True, kw_only=True)
class Analysis(Declaration[F], Generic[P, F]):
    parameters: type[P]
    run: Callable[[Series, P], F]
    # What it reads besides Hs; nothing else is unpacked for it.
    variables: Collection[str] = VARIABLES
    reads_spectra: bool = False

    @cached_property
    def result(self) -> type[F]:
        return self.result_model(Provenance, self.parameters)

    def stored_variables(self, parameters: P) -> set[str]:
        names = component_variables(parameters.component)
        return {names[plain] for plain in ("hs", *self.variables) if plain in names}

    def answer(self, record: Series, parameters: P, station: str | None = None, reference: Series | None = None) -> F:
        series = select(record, parameters)
        if reference is not None and isinstance(parameters, ReferenceParameters):
            series = pair(series, select(reference, parameters), 60 * parameters.tolerance_minutes)
        parameters = parameters.completed(series)
        provenance = Provenance(
            station=station, revision=parameters.revision, analysis=self.name, engine_version=VERSION
        )
        return self.labelled(self.result, lambda: self.run(series, parameters), dict(provenance, parameters=parameters))


def select(record: Series, parameters: AnalysisParameters) -> Series:
    series = record.between(seconds(parameters.start), seconds(parameters.end))
    if len(series) == 0:
        remedy = "Widen start and end, or leave them out." if len(record) else "Upload observations first."
        raise EngineError("no_data", f"There are no records to analyse. {remedy}")
    return series.component(parameters.component)
