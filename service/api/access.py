"""Who may ask what."""

import ipaddress
import re

from fastapi import Request

from service.access.keys import COOKIE, Caller, identify
from service.vocabulary.errors import ForbiddenError

_OPEN = re.compile(r"/(health|ready|docs|openapi\.json|static-offline-docs/.*)")
_SIGNING = ("/sign-in", "/sign-out")
_READING = ("GET", "HEAD", "OPTIONS")
# These are posted, but store nothing.
_POSTED_QUESTIONS = re.compile(r"/v1/(calculators/[^/]+|stations/[^/]+/checks)")


async def admit_caller(request: Request) -> str | None:
    """Refuse the request, or record its key's name as `request.state.author` and give the tag that it is held to."""
    path = request.scope["path"]
    if _OPEN.fullmatch(path):
        return None
    if path in _SIGNING:
        if request.method not in _READING:
            _refuse_other_sites(request)
        return None
    scheme, _, bearer = request.headers.get("authorization", "").partition(" ")
    bearer = bearer.strip() if scheme.lower() == "bearer" else ""
    secret = bearer or request.cookies.get(COOKIE)
    caller: Caller | None = await request.app.state.look_ups.run(lambda session: identify(session, secret))
    if caller is None:
        _refuse_other_machines(request)
    # A browser adds a cookie, or the trust of loopback, to any page's requests. It never adds a bearer key.
    if caller is None or not bearer:
        _refuse_other_sites(request)
    if caller is None:
        return None
    request.state.author = caller.name
    _refuse_beyond_rights(caller, request.method, path)
    return caller.tag


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.removeprefix("::ffff:")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _refuse_beyond_rights(caller: Caller, method: str, path: str) -> None:
    if not (caller.may_write or method in _READING or _POSTED_QUESTIONS.fullmatch(path)):
        raise ForbiddenError("read_only_key", f"The key {caller.name} may only read. Use one with the scope write.")
    if caller.tag is not None and path == "/metrics":
        raise ForbiddenError("outside_tag", "The metrics count every team's work. Use a key that is held to no tag.")


def _refuse_other_machines(request: Request) -> None:
    # A name that an attacker has pointed at 127.0.0.1 gives itself away in the Host header.
    host = re.fullmatch(r"\[([^\]]+)\](?::\d+)?|([^:\[\]]+)(?::\d+)?", request.headers.get("host", ""))
    if not (request.client and is_loopback(request.client.host) and host and is_loopback(host[1] or host[2])):
        raise ForbiddenError(
            "loopback_only",
            "With no API key made, the service answers only on this machine, as localhost or 127.0.0.1. "
            "`wavebasis keys create NAME` makes one.",
        )


def _refuse_other_sites(request: Request) -> None:
    origin, site = request.headers.get("origin"), request.headers.get("sec-fetch-site")
    if origin is None:
        followed_a_link = request.method in _READING and request.headers.get("sec-fetch-dest") == "document"
        allowed = site in (None, "none", "same-origin") or followed_a_link
    else:
        own = site == "same-origin" or origin.partition("://")[2] == request.headers.get("host")
        allowed = own or origin in request.app.state.settings.cors_origins
    if not allowed:
        raise ForbiddenError(
            "foreign_origin", "Pages of other sites may not use this service. List this one in WAVEBASIS_CORS_ORIGINS."
        )
