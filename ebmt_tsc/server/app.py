"""The routes, and what every request goes through."""

from __future__ import annotations

import socket
from collections.abc import Awaitable, Callable
from functools import partial

import uvicorn
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.learning.stored.database import StorageError
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.server import apertium, libretranslate, workbench
from ebmt_tsc.server.access import Access, check_origin
from ebmt_tsc.server.fields import Fields, read_fields
from ebmt_tsc.server.service import Service

_Endpoint = Callable[[Request], Awaitable[Response]]
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "Content-Security-Policy": "frame-ancestors 'none'",
    "Cache-Control": "no-store",
}


def make_app(service: Service, access: Access) -> Starlette:
    """Return the application. The lists of languages need no key: clients send none for them."""

    def public(answer: Callable[[tuple[str, str]], object]) -> _Endpoint:
        async def endpoint(request: Request) -> Response:
            access.check_host(request)
            body = answer(service.text.codes)
            return (HTMLResponse if isinstance(body, str) else JSONResponse)(body, 200, _HEADERS)

        return endpoint

    def keyed(work: Callable[[Fields, Pipeline], object], *, writes: bool = False) -> _Endpoint:
        async def endpoint(request: Request) -> Response:
            access.check_host(request)
            if writes:
                check_origin(request)
            request.state.fields = fields = await read_fields(request)
            access.check_key(request, fields.get("api_key") or fields.get("key"))
            chosen = apertium.translate if _is_apertium(request) else work
            return JSONResponse(await service.run(partial(chosen, fields)), 200, _HEADERS)

        return endpoint

    routes = [
        Route("/", public(partial(workbench.front_page, needs_key=bool(access.key)))),
        Route("/languages", public(libretranslate.languages), methods=["GET", "POST"]),
        Route("/listPairs", public(apertium.list_pairs), methods=["GET", "POST"]),
        Route("/translate", keyed(libretranslate.translate), methods=["GET", "POST"]),
        Route("/suggest", keyed(libretranslate.suggest, writes=True), methods=["POST"]),
        Route("/api/explain", keyed(workbench.explain), methods=["POST"]),
        Route("/api/learn", keyed(workbench.learn, writes=True), methods=["POST"]),
        Route("/api/search", keyed(workbench.search), methods=["POST"]),
    ]
    faults = HTTPException, EbmtError, ClientDisconnect, Exception
    return Starlette(routes=routes, exception_handlers=dict.fromkeys(faults, _error))


def listen(host: str, port: int) -> socket.socket:
    """Claim the address, before the model takes its time to load."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise EbmtError(f"cannot listen on {host}:{port} ({cause}); try another --port") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(app: Starlette, listener: socket.socket) -> None:
    """Answer until interrupted. Requests are not logged: their addresses hold text and keys."""
    config = uvicorn.Config(app, log_level="warning", access_log=False, proxy_headers=False)
    uvicorn.Server(config).run([listener])


def _is_apertium(request: Request) -> bool:
    """Both APIs have `/translate`; LibreTranslate's is only ever posted, and has no `langpair`."""
    fields = getattr(request.state, "fields", request.query_params)
    if request.scope["path"] == "/translate":
        return request.method != "POST" or "langpair" in fields
    return bool(request.scope["path"] == "/listPairs")


async def _error(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        status, message = error.status_code, error.detail
    elif isinstance(error, EbmtError):
        status, message = 503 if isinstance(error, StorageError) else 400, str(error)
    else:
        status, message = 500, "the server failed; its log says why"
    body = (apertium if _is_apertium(request) else libretranslate).error(status, message)
    return JSONResponse(body, status, _HEADERS)
