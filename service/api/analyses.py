"""One route for each declared analysis."""

from typing import Annotated, Any, cast

from fastapi import APIRouter, Query, Request, Response
from pydantic import create_model

from service.analyses import ANALYSES
from service.analyses.declaration import Analysis
from service.api.dependencies import StationPath
from service.api.results import described, respond
from service.questions.stored import Question
from service.results.formats import FormatParameters

router = APIRouter(
    prefix="/stations/{id}",
    tags=["analyses"],
    responses={304: {"description": "The copy named in If-None-Match is current."}},
)


def _add_route(analysis: Analysis[Any, Any]) -> None:
    def endpoint(station_id: StationPath, asked: Any, request: Request) -> Response:
        given = dict(asked)
        form = given.pop("format")
        with request.app.state.look_ups() as session:
            question = Question.pin(session, station_id, analysis, analysis.parameters.model_construct(**given))
            validators = {"ETag": f'"{question.fingerprint}-{form}"', "Cache-Control": "no-cache"}
            if validators["ETag"] in request.headers.get("if-none-match", ""):
                return Response(status_code=304, headers=validators)
            if cached := request.app.state.cache.get(validators["ETag"]):
                return cast(Response, cached)
            result = question.answer(session)
        response = respond(analysis, result, form, f"{station_id}-r{result.revision}-")
        response.headers.update(validators)
        request.app.state.cache.put(validators["ETag"], response)
        return response

    query = create_model(f"{analysis.result.__name__}Query", __base__=(FormatParameters, analysis.parameters))
    endpoint.__annotations__["asked"] = Annotated[query, Query()]
    router.get(f"/{analysis.name}", response_model=analysis.result, **described(analysis, "get"))(endpoint)


for _analysis in ANALYSES.values():
    _add_route(_analysis)
