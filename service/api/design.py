"""Routes for design bases, their reports, and checks."""

from typing import Annotated, Literal

from fastapi import APIRouter, Path, Query, Response

from models import design_bases
from service.api.dependencies import Author, Sessions, StationPath
from service.api.paging import CountedPaging, Page
from service.design.bases import Basis, BasisView, NewBasis, create_basis, find_basis, find_document
from service.design.check_request import CheckRequest
from service.design.checks import CheckResult, run_checks
from service.design.drift import Drift, measure_drift
from service.parameters.base import Parameters, parameter
from service.parameters.selection import REVISION_LIMITS
from service.records.lookup import find_station
from service.report import workbook
from service.report.document import html_report

router = APIRouter(tags=["design"])

BasisPath = Annotated[str, Path(alias="id", description="The design basis's id.", examples=["0" * 32])]
_FILE = {"schema": {"type": "string", "format": "binary"}}


class ReportParameters(Parameters):
    format: Literal["html", "xlsx"] = parameter("html", "One self-contained page, or a workbook.", example="xlsx")


class DriftParameters(Parameters):
    revision: int | None = parameter(None, "The revision to compare with; by default the newest.", **REVISION_LIMITS)


@router.post("/stations/{id}/design-bases", operation_id="create_design_basis", status_code=201, response_model=Basis)
def create_design_basis(
    station_id: StationPath, sessions: Sessions, author: Author, new: NewBasis | None = None
) -> Response:
    """Run a set of analyses on one revision, and store the requests and results for good."""
    with sessions.begin() as session:
        basis = create_basis(session, station_id, new or NewBasis(), author)
    return Response(basis.document, 201, {"Location": f"/v1/design-bases/{basis.id}"}, "application/json")


@router.get("/stations/{id}/design-bases", operation_id="list_design_bases")
def list_design_bases(
    station_id: StationPath, paging: Annotated[CountedPaging, Query()], sessions: Sessions
) -> Page[BasisView]:
    """A station's design bases, oldest first."""
    with sessions() as session:
        find_station(session, station_id)
        found = design_bases.of_station(session, station_id, skip=paging.after, limit=paging.limit + 1)
    rows, cursor = paging.counted(found)
    return Page[BasisView](items=rows, next_cursor=cursor)


@router.get("/design-bases/{id}", operation_id="get_design_basis", response_model=Basis)
def get_design_basis(basis_id: BasisPath, sessions: Sessions) -> Response:
    """The same bytes as when it was made, whatever has been uploaded or upgraded since."""
    with sessions() as session:
        return Response(find_document(session, basis_id), media_type="application/json")


@router.get(
    "/design-bases/{id}/report",
    operation_id="get_report",
    response_class=Response,
    responses={200: {"content": {"text/html": _FILE, workbook.MEDIA_TYPE: _FILE}}},
)
def get_report(basis_id: BasisPath, wanted: Annotated[ReportParameters, Query()], sessions: Sessions) -> Response:
    """The stored results as a document."""
    with sessions() as session:
        basis = find_basis(session, basis_id)
    headers = {"Content-Disposition": f'inline; filename="{basis.station}-r{basis.revision}-report.{wanted.format}"'}
    if wanted.format == "xlsx":
        return Response(workbook.workbook_report(basis), headers=headers, media_type=workbook.MEDIA_TYPE)
    return Response(html_report(basis), headers=headers, media_type="text/html")


@router.get("/design-bases/{id}/comparison", operation_id="compare_design_basis")
def compare_design_basis(basis_id: BasisPath, wanted: Annotated[DriftParameters, Query()], sessions: Sessions) -> Drift:
    """Ask its questions of today's data, and list the figures that moved."""
    with sessions() as session:
        return measure_drift(session, find_basis(session, basis_id), wanted.revision)


@router.post("/stations/{id}/checks", operation_id="check_design")
def check_design(station_id: StationPath, request: CheckRequest, sessions: Sessions) -> CheckResult:
    """Design values against the site. A failed check is still a 200: read `passed`. Nothing is stored."""
    with sessions() as session:
        return run_checks(session, station_id, request)
