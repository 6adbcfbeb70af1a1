"""The part of a station's page that shows how dropped files were read."""

from typing import Annotated

from fastapi import APIRouter, Depends, Request
from fastapi.responses import HTMLResponse

from service.api.bodies import request_sources
from service.api.dependencies import Author, Sessions, StationPath
from service.errors import ServiceError
from service.ingest import Source
from service.records.uploads import UploadParameters, upload_sources
from service.web.pages import page

router = APIRouter(include_in_schema=False)


@router.post("/stations/{id}/upload")
def upload(
    request: Request,
    station_id: StationPath,
    sources: Annotated[list[Source], Depends(request_sources)],
    sessions: Sessions,
    author: Author,
) -> HTMLResponse:
    """A file that needs an option is an ordinary step of the form, so it too answers 200."""
    try:
        options = UploadParameters.from_pairs(request.query_params.multi_items())
        return page(
            request, "reading", upload=upload_sources(sessions, station_id, sources, options, author), error=None
        )
    except ServiceError as error:
        return page(request, "reading", upload=None, error=error)
