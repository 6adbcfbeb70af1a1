"""Results as responses, for analyses and calculators alike."""

from typing import Any

from fastapi import Response

from service.results.declaration import Declaration, F
from service.results.formats import MEDIA_TYPES, Format, render


def described(declared: Declaration[Any], verb: str) -> dict[str, Any]:
    """The arguments that describe a declaration's route."""
    others = {
        kind: {"schema": {"type": "string", "format": "binary"}} for form, kind in MEDIA_TYPES.items() if form != "json"
    }
    return {
        "operation_id": f"{verb}_{declared.name.replace('-', '_').replace('/', '_')}",
        "summary": declared.name,
        "description": declared.summary,
        "responses": {200: {"content": others}},
    }


def respond(declared: Declaration[F], result: F, form: Format, prefix: str = "") -> Response:
    # Only JSON has a place for the warnings, and they must not be lost with it.
    headers = {"Wavebasis-Warnings": ", ".join(dict.fromkeys(notice.code for notice in result.warnings))}
    if form != "json":
        headers["Content-Disposition"] = f'inline; filename="{prefix}{declared.name.replace("/", "-")}.{form}"'
    return Response(render(declared, result, form), headers=headers, media_type=MEDIA_TYPES[form])
