"""Routes for a station's record and its revisions."""

from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Query, Response
from pydantic import Field

from engine.series import VARIABLES
from models import revisions
from service.api.bodies import REQUEST_BODY, request_sources
from service.api.dependencies import Author, Sessions, StationPath
from service.api.paging import CountedPaging, Page
from service.fields import Output, Timestamp, seconds
from service.ingest import Source
from service.parameters.base import parameter
from service.parameters.selection import Selection
from service.records import exclusions, export, uploads
from service.records.lookup import find_revision, find_station, load_series

router = APIRouter(prefix="/stations/{id}", tags=["observations"])


class ExportParameters(Selection):
    format: Literal["json", "csv"] = parameter("json", "One array a variable, or one row a record.", example="csv")


class Observations(Output, extra="allow"):
    """One array for each variable held, with null for missing."""

    station: str
    revision: int
    time: list[Timestamp]
    hs: list[float]


class RevisionView(Output):
    revision: int = Field(validation_alias="number")
    created_at: Timestamp
    author: str | None
    """The name of the API key that made it, if the service has keys."""
    kind: Literal["upload", "exclusion"]
    count: int
    """The number of records."""
    data_hash: str
    """Equal for revisions that hold equal records."""
    report: uploads.UploadReport | exclusions.ExclusionReport


@router.post(
    "/observations",
    operation_id="upload_observations",
    status_code=201,
    responses={200: {"model": uploads.Upload, "description": "Nothing changed, or it was a dry run."}},
    openapi_extra={"requestBody": REQUEST_BODY},
)
def upload_observations(
    station_id: StationPath,
    options: Annotated[uploads.UploadParameters, Query()],
    sources: Annotated[list[Source], Depends(request_sources)],
    sessions: Sessions,
    author: Author,
    response: Response,
) -> uploads.Upload:
    """Add records, as a new revision. If any file is refused, nothing is stored."""
    upload = uploads.upload_sources(sessions, station_id, sources, options, author)
    response.status_code = 201 if upload.created else 200
    return upload


@router.get(
    "/observations",
    operation_id="export_observations",
    response_model=Observations,
    responses={200: {"content": {"text/csv": {"schema": {"type": "string"}}}}},
)
def export_observations(
    station_id: StationPath, wanted: Annotated[ExportParameters, Query()], sessions: Sessions
) -> Response:
    """The records, in a form that uploads back to the same series. The bands of spectra are left out."""
    with sessions() as session:
        revision = find_revision(session, find_station(session, station_id), wanted.revision)
        series = load_series(session, revision, variables=VARIABLES)
    series = series.between(seconds(wanted.start), seconds(wanted.end))
    if wanted.format == "json":
        body = export.to_json(series, station=station_id, revision=revision.number)
        return Response(body, media_type="application/json")
    disposition = f'attachment; filename="{station_id}-r{revision.number}.csv"'
    return Response(export.to_csv(series), media_type="text/csv", headers={"Content-Disposition": disposition})


@router.delete("/observations", operation_id="exclude_observations")
def exclude_observations(
    station_id: StationPath,
    span: Annotated[exclusions.ExclusionParameters, Query()],
    sessions: Sessions,
    author: Author,
) -> exclusions.Exclusion:
    """Take a time range out, as a new revision. Earlier revisions keep it."""
    with sessions.begin() as session:
        return exclusions.exclude(session, station_id, span, author)


@router.get("/revisions", operation_id="list_revisions")
def list_revisions(
    station_id: StationPath, paging: Annotated[CountedPaging, Query()], sessions: Sessions
) -> Page[RevisionView]:
    """Who changed the record, when, and with which files; oldest first."""
    with sessions() as session:
        find_station(session, station_id)
        found = revisions.history(session, station_id, after=paging.after, limit=paging.limit + 1)
    rows, cursor = paging.page(found, lambda revision: str(revision.number))
    return Page[RevisionView](items=rows, next_cursor=cursor)
