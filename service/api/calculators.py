"""One route for each declared calculator."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Response

from service.api.results import described, respond
from service.calculators import CALCULATORS
from service.calculators.declaration import Calculator
from service.results.formats import FormatParameters

router = APIRouter(prefix="/calculators", tags=["calculators"])


def _add_route(calculator: Calculator[Any, Any]) -> None:
    def endpoint(asked: Any, wanted: Annotated[FormatParameters, Query()]) -> Response:
        return respond(calculator, calculator.answer(asked), wanted.format)

    endpoint.__annotations__["asked"] = calculator.parameters
    router.post(f"/{calculator.name}", response_model=calculator.result, **described(calculator, "calculate"))(endpoint)


for _calculator in CALCULATORS.values():
    _add_route(_calculator)
