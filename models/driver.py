"""Plain SQL put to the driver itself, for the few queries on which SQLAlchemy's own work would show."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

import psycopg
from sqlalchemy.orm import Session


def fetch_binary(session: Session, query: str, values: Sequence[object] | Mapping[str, object]) -> list[Any]:
    # SQLAlchemy asks for text results, in which bytes travel as hexadecimal at twice the size.
    driver = cast(psycopg.Connection[Any], session.connection().connection.driver_connection)
    return driver.execute(query, values, binary=True).fetchall()
