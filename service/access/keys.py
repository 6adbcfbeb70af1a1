"""API keys."""

import hashlib
import re
import secrets
from dataclasses import dataclass

from pydantic import TypeAdapter, ValidationError
from sqlalchemy.orm import Session

from models import keys
from service.vocabulary.errors import ConflictError, InvalidError, UnauthorizedError
from service.vocabulary.fields import Label

COOKIE = "wavebasis_key"


@dataclass(frozen=True)
class Caller:
    name: str
    may_write: bool
    tag: str | None


def create_key(session: Session, name: str, scope: str, tag: str | None = None) -> str:
    if not re.fullmatch(r"[\w.@-]{1,100}", name):
        raise InvalidError("invalid_parameter", "A key's name is up to 100 letters, digits and . _ @ -")
    if tag is not None:
        _refuse_impossible_tag(tag)
    secret = f"wb_{secrets.token_urlsafe(32)}"
    if not keys.create(session, name, _digest(secret), scope, tag):
        raise ConflictError(
            "key_exists", f"A key named {name} exists, or did. Revisions record the name, so choose another."
        )
    return secret


def identify(session: Session, secret: str | None) -> Caller | None:
    """Who holds this key; or None if the service has never had a key, and so asks for none."""
    if secret and (key := keys.valid(session, _digest(secret))):
        name, scope, tag = key
        return Caller(name, scope == "write", tag)
    if not keys.any_made(session):
        return None
    if secret:
        raise UnauthorizedError("invalid_key", "That API key is unknown or revoked. `wavebasis keys create` makes one.")
    raise UnauthorizedError(
        "missing_key", "This service needs an API key. Send `Authorization: Bearer <key>`, or set WAVEBASIS_API_KEY."
    )


def _refuse_impossible_tag(tag: str) -> None:
    """An empty one above all, as from a shell variable that was not set: it must not pass for no tag."""
    try:
        TypeAdapter(Label).validate_python(tag)
    except ValidationError:
        raise InvalidError(
            "invalid_parameter", "A tag is text of 1 to 200 characters. Leave --tag out for a key to every station."
        ) from None


def _digest(secret: str) -> str:
    # A key is 256 random bits, so a slow hash would protect it no better.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
