"""The application."""

import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

from fastapi import Depends, FastAPI
from fastapi.middleware.cors import CORSMiddleware
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles
from fastapi_offline import FastAPIOffline
from sqlalchemy import Engine
from sqlalchemy.orm import sessionmaker
from starlette.routing import Route
from uvicorn.middleware.proxy_headers import ProxyHeadersMiddleware

from engine.version import VERSION
from service.api import (
    analyses,
    calculators,
    derivations,
    design,
    grids,
    health,
    inputs,
    jobs,
    metrics,
    observations,
    stations,
)
from service.api.cache import AnswerCache
from service.api.computing import Children
from service.api.dependencies import check_query
from service.api.load import Load
from service.api.look_ups import LookUps
from service.api.middleware import Guard, Observe, Revalidate
from service.api.problems import PROBLEM_RESPONSES, Problem, install_problem_handlers
from service.configuration.settings import Settings
from service.web import bases, deriving, pages, questions, record, signing, uploads
from service.web import jobs as job_pages

_DESCRIPTION = """Design-wave estimates from a station's record of height, period and direction.

Times are ISO 8601 in UTC. A field's name carries its unit. Lists in a query are comma-separated or repeated.
Errors are `application/problem+json` with a stable `code`. Read the `warnings` of every result.
"""
_FIRST_DESCRIBED = ("stations", "observations", "derivations", "tracks and indices")
_DOCUMENT: dict[str, Any] = {}
_DESCRIBING = threading.Lock()


def create_app(database: Engine, settings: Settings) -> FastAPI:
    app = FastAPIOffline(
        title="wavebasis",
        version=VERSION,
        description=_DESCRIPTION,
        redoc_url=None,
        lifespan=_lifespan,
        swagger_ui_parameters={"validatorUrl": None},
        responses=PROBLEM_RESPONSES,
        openapi_tags=[{"name": name} for name in _FIRST_DESCRIBED],
    )
    app.state.settings, app.state.load, app.state.metrics = settings, Load(settings), metrics.Metrics()
    app.state.children = Children(database, settings)
    app.state.cache = AnswerCache(settings.cache_mb * 2**20)
    app.state.look_ups = LookUps(database)
    app.state.sessions = sessionmaker(database, expire_on_commit=False)
    install_problem_handlers(app)
    # Routes are tried in order, and the analyses are what is asked most.
    for module in (analyses, stations, observations, derivations, inputs, calculators, design, jobs, grids):
        app.include_router(module.router, prefix="/v1", dependencies=[Depends(check_query)])
    for module in (health, metrics, signing, pages, uploads, record, questions, deriving, bases, job_pages):
        app.include_router(module.router)
    app.mount("/static", StaticFiles(directory=Path(pages.__file__).parent / "static"))
    # The last one added is the first that a request meets.
    app.add_middleware(Guard)
    app.add_middleware(Revalidate)
    app.add_middleware(
        CORSMiddleware,
        allow_origins=settings.cors_origins,
        allow_methods=["GET", "POST", "PUT", "PATCH", "DELETE"],
        allow_headers=["Authorization", "Content-Disposition", "Content-Type", "If-None-Match"],
        expose_headers=["Content-Disposition", "ETag", "Location", "Retry-After", "Wavebasis-Warnings", "X-Request-Id"],
    )
    app.add_middleware(Observe)
    # uvicorn itself believes a proxy on loopback.
    app.add_middleware(ProxyHeadersMiddleware, trusted_hosts=[str(each) for each in settings.trusted_proxies])
    _describe_on_demand(app)
    return app


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    yield
    app.state.children.end_idle()
    app.state.look_ups.disconnect()


def _describe_on_demand(app: FastAPI) -> None:
    """The API's description takes two seconds to build, so that waits for a request, and is done in a thread."""
    generate = app.openapi

    def described() -> dict[str, Any]:
        with _DESCRIBING:
            if not _DOCUMENT:  # it is the same for every application
                document = generate()
                document["components"]["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer"}}
                document["security"] = [{"key": []}, {}]  # none is needed until the first is made
                document["components"]["schemas"]["Problem"] = Problem.model_json_schema(mode="serialization")
                _DOCUMENT.update(document)
        return _DOCUMENT

    app.openapi = described  # type: ignore[method-assign]
    app.router.routes.insert(0, Route("/openapi.json", lambda _: JSONResponse(described()), include_in_schema=False))
