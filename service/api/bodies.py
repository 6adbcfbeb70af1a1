"""The files in a request's body."""

from email.message import Message
from typing import Any

from fastapi import Request
from starlette.datastructures import UploadFile

from service.errors import InvalidError
from service.ingest import ReadLimits, Source

_BINARY = {"type": "string", "format": "binary"}
REQUEST_BODY: dict[str, Any] = {
    "required": True,
    "description": "One file as the body, whatever the content type says; several as multipart; or JSON.",
    "content": {
        "multipart/form-data": {
            "schema": {"type": "object", "properties": {"files": {"type": "array", "items": _BINARY}}}
        },
        "application/octet-stream": {"schema": _BINARY},
        "application/json": {
            "schema": {"anyOf": [{"type": "array", "items": {"type": "object"}}, {"type": "object"}]},
            "example": [{"time": "2024-01-01T00:00:00Z", "hs": 2.4, "tm": 7.1, "direction": 250}],
        },
    },
}


async def request_sources(request: Request) -> list[Source]:
    headers = Message()
    for name in ("content-type", "content-disposition"):
        headers[name] = request.headers.get(name, "")
    if headers.get_content_type() != "multipart/form-data" or not headers.get_boundary():
        return [Source(headers.get_filename() or "request body", await request.body())]
    sources = []
    async with request.form(max_files=ReadLimits().archive_files) as form:
        for name, part in form.multi_items():
            if not isinstance(part, UploadFile):
                raise InvalidError(
                    "not_a_file",
                    f"The form field {name[:80]!r} is not a file. Put parameters in the query, and send files "
                    "with a file name (curl -F file=@path).",
                )
            sources.append(Source(part.filename or name, await part.read()))
    if not sources:
        raise InvalidError("empty_file", "The form holds no complete file. Attach one (curl -F file=@path).")
    return sources
