"""One route for each declared analysis."""

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Any, cast

from fastapi import APIRouter, Request, Response

from service.analyses import ANALYSES
from service.analyses.declaration import Analysis
from service.api.computing import USE_A_JOB, compute
from service.api.dependencies import StationPath
from service.api.results import described, respond
from service.parameters.base import Parameters
from service.questions.replies import reply_to_question
from service.questions.stored import Question
from service.results.formats import Format, FormatParameters

_QUERIES_KEPT = 16

router = APIRouter(
    prefix="/stations/{id}",
    tags=["analyses"],
    responses={304: {"description": "The copy named in If-None-Match is current."}},
)


def _add_route(analysis: Analysis[Any, Any]) -> None:
    @lru_cache(maxsize=_QUERIES_KEPT)
    def parsed(*pairs: tuple[str, str]) -> tuple[Any, Format]:
        parameters = analysis.parameters.from_pairs(pair for pair in pairs if pair[0] != "format")
        return parameters, FormatParameters.from_pairs(pair for pair in pairs if pair[0] == "format").format

    async def endpoint(station_id: StationPath, request: Request) -> Response:
        parameters, form = parsed(*request.query_params.multi_items())
        pin = partial(Question.pin, station_id=station_id, analysis=analysis, parameters=parameters)
        question: Question[Any, Any] = await request.app.state.look_ups.run(pin)
        validators = {"ETag": f'"{question.fingerprint}-{form}"', "Cache-Control": "no-cache"}
        if validators["ETag"] in request.headers.get("if-none-match", ""):
            return Response(status_code=304, headers=validators)
        if cached := request.app.state.cache.get(validators["ETag"]):
            return cast(Response, cached)
        work, least_s = partial(reply_to_question, question, form), analysis.least_seconds(parameters)
        response = respond(await compute(request, work, least_s=least_s, remedy=USE_A_JOB), form)
        response.headers.update(validators)
        request.app.state.cache.put(validators["ETag"], response)
        return response

    # The route parses its own query: FastAPI's way, field by field, took nearly half the time of a cached answer.
    query = {"parameters": [*_described_query(analysis.parameters), *_described_query(FormatParameters)]}
    add = router.get(
        f"/{analysis.name}", response_model=analysis.result, openapi_extra=query, **described(analysis, "get")
    )
    add(endpoint)


def _described_query(model: type[Parameters]) -> Iterator[dict[str, Any]]:
    """Each field as an OpenAPI parameter."""
    schema = model.model_json_schema()
    for name, field in schema["properties"].items():
        yield {
            "name": name,
            "in": "query",
            "required": name in schema.get("required", ()),
            "schema": {key: value for key, value in field.items() if value is not None},
            "description": field["description"],
        }


for _analysis in ANALYSES.values():
    _add_route(_analysis)
