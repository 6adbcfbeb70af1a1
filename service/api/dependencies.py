"""What routes ask for."""

from typing import Annotated

from fastapi import Depends, Path, Request
from sqlalchemy.orm import Session, sessionmaker

from service.parameters.base import refuse_unknown, repeated_parameter


async def _sessions(request: Request) -> sessionmaker[Session]:
    sessions: sessionmaker[Session] = request.app.state.sessions
    return sessions


async def _author(request: Request) -> str | None:
    name: str | None = request.state.author
    return name


# Routes open their own transaction, so that it has committed before they answer.
Sessions = Annotated[sessionmaker[Session], Depends(_sessions)]
Author = Annotated[str | None, Depends(_author)]
StationPath = Annotated[str, Path(alias="id", description="The station's id.", examples=["synthetic-demo"])]


async def check_query(request: Request) -> None:
    """Refuse a parameter that the route does not know, or one given twice: neither may pass unnoticed."""
    takes_list: dict[str, bool] = request.app.state.query_parameters[request.scope["route"].operation_id]
    refuse_unknown(request.query_params, takes_list)
    for name in request.query_params:
        if not takes_list[name] and len(set(request.query_params.getlist(name))) > 1:
            raise repeated_parameter(name)
