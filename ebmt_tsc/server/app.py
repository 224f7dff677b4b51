"""The routes, and what every request goes through."""

from __future__ import annotations

import logging
import socket
from collections.abc import Awaitable, Callable
from functools import partial

import uvicorn
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.learning.stored.database import StorageError
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.server import apertium, libretranslate, opus_cat, page_routes
from ebmt_tsc.server.access import Access, check_origin
from ebmt_tsc.server.fields import Fields, read_fields
from ebmt_tsc.server.service import Service

_Handler = Callable[[Fields, Service], Awaitable[object]]
_KEY_FIELDS = "api_key", "key", "tokenCode"
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "Content-Security-Policy": "frame-ancestors 'none'",
    "Cache-Control": "no-store",
}


def make_app(service: Service, access: Access) -> Starlette:
    """Return the application. The lists of languages need no key: clients send none for them."""

    def public(path: str, answer: Callable[[Request], object]) -> Route:
        async def endpoint(request: Request) -> Response:
            access.check_host(request)
            body = answer(request)
            return (HTMLResponse if isinstance(body, str) else JSONResponse)(body, 200, _HEADERS)

        return Route(path, endpoint, methods=["GET", "POST"])

    def keyed(path: str, handler: _Handler, *methods: str, writes: bool = False) -> Route:
        async def endpoint(request: Request) -> Response:
            access.check_host(request)
            if writes:
                check_origin(request)
            request.state.fields = fields = await read_fields(request)
            access.check_key(request, next(filter(None, map(fields.get, _KEY_FIELDS)), None))
            chosen = apertium.translate if _is_apertium(request) else handler
            return JSONResponse(await chosen(fields, service), 200, _HEADERS)

        return Route(path, endpoint, methods=list(methods))

    opus = opus_cat.PREFIX
    routes = [
        public("/", lambda _: page_routes.front_page(service.codes, needs_key=bool(access.key))),
        public("/languages", lambda r: libretranslate.languages(service.codes, _is_weblate(r))),
        public("/listpairs", lambda r: apertium.list_pairs(service.codes, _is_weblate(r))),
        keyed("/translate", libretranslate.translate, "GET", "POST"),
        keyed("/suggest", libretranslate.suggest, "POST", writes=True),
        keyed("/complete", _with_engine(page_routes.complete), "POST"),
        public(f"{opus}listsupportedlanguagepairs", lambda _: opus_cat.pairs(service.codes)),
        keyed(f"{opus}getlanguagepairmodeltags", opus_cat.model_tags, "GET"),
        keyed(f"{opus}checkmodelstatus", opus_cat.model_status, "GET"),
        keyed(f"{opus}translatejson", opus_cat.translate, "GET"),
        keyed(f"{opus}preorderbatch", opus_cat.pre_order, "POST"),
        keyed(f"{opus}customize", opus_cat.customize, "POST", writes=True),
        keyed("/api/explain", _with_engine(page_routes.explain), "POST"),
        keyed("/api/learn", page_routes.learn, "POST", writes=True),
        keyed("/api/search", _with_engine(page_routes.search), "POST"),
    ]
    faults = HTTPException, EbmtError, ClientDisconnect, Exception
    return Starlette(
        routes=routes,
        middleware=[Middleware(_with_plain_paths)],
        exception_handlers=dict.fromkeys(faults, _error),
    )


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


def _with_engine(job: Callable[[Fields, Pipeline], object]) -> _Handler:
    return lambda fields, service: service.run(partial(job, fields))


def _with_plain_paths(app: ASGIApp) -> ASGIApp:
    """Clients add `/translate` to an address that ends in a slash, and write `MTRestService`."""

    async def routed(scope: Scope, receive: Receive, send: Send) -> None:
        if "path" in scope:
            scope["path"] = "/" + "/".join(filter(None, scope["path"].lower().split("/")))
        await app(scope, receive, send)

    return routed


def _is_weblate(request: Request) -> bool:
    return request.headers.get("user-agent", "").startswith("Weblate")


def _is_apertium(request: Request) -> bool:
    """Both APIs have `/translate`; LibreTranslate's is only ever posted, and has no `langpair`."""
    fields = getattr(request.state, "fields", request.query_params)
    if request.scope["path"] == "/translate":
        return request.method != "POST" or "langpair" in fields
    return bool(request.scope["path"] == "/listpairs")


async def _error(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        status, message = error.status_code, error.detail
    elif isinstance(error, EbmtError):
        status, message = 503 if isinstance(error, StorageError) else 400, str(error)
    else:
        status, message = 500, "the server failed; its log says why"
    if request.scope["path"] == f"{opus_cat.PREFIX}customize":  # Trados shows no error
        logging.getLogger(__name__).warning("Customize was refused: %s", message)
    body = (apertium if _is_apertium(request) else libretranslate).error(status, message)
    return JSONResponse(body, status, _HEADERS)
