"""A request's fields, from its query, its form or its JSON, within limits."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any
from urllib.parse import parse_qsl

from starlette.exceptions import HTTPException
from starlette.requests import Request

from ebmt_tsc.text.encodings import is_encodable

MAX_BYTES = 1 << 20
MAX_CHARACTERS = 100_000
MAX_TEXTS = 1000

LIST_BODY = "[]"

Fields = dict[str, Any]


async def read_fields(request: Request) -> Fields:
    """Return the fields. A `q` that is given several times becomes a list.

    A body that is a JSON list is the field `LIST_BODY`.
    """
    fields = _gathered(_unquoted(request.scope["query_string"]))
    body = bytearray()
    async for block in request.stream():
        body += block
        if len(body) > MAX_BYTES:
            raise HTTPException(413, f"the request is over {MAX_BYTES} bytes")
    if not body:  # some clients name a content type on every request
        return fields
    kind = request.headers.get("content-type", "").lower()
    if kind.startswith("multipart/"):

        async def receive() -> dict[str, Any]:
            return {"type": "http.request", "body": bytes(body)}

        form = await Request(request.scope, receive).form(max_files=0)
        return fields | _gathered(form.multi_items())
    if "json" not in kind and not body.startswith(b"{"):
        return fields | _gathered(_unquoted(bytes(body)))
    try:
        parsed = json.loads(body)
    except (ValueError, RecursionError):
        parsed = None
    if isinstance(parsed, list):
        return fields | {LIST_BODY: parsed}
    if not isinstance(parsed, dict):
        raise HTTPException(400, "Invalid request: the body is not a JSON object")
    return fields | parsed


def text_field(fields: Fields, name: str) -> str:
    """Return a field that must be one string."""
    if isinstance(fields.get(name), list):
        raise HTTPException(400, f"Invalid request: {name} must be a string")
    return texts_field(fields, name)[0]


def texts_field(fields: Fields, name: str) -> list[str]:
    """Return a field that must be a string or a list of strings."""
    if (value := fields.get(name)) is None:
        raise HTTPException(400, f"Invalid request: missing {name} parameter")
    texts = value if isinstance(value, list) else [value]
    if not all(isinstance(text, str) and is_encodable(text) for text in texts):
        raise HTTPException(400, f"Invalid request: {name} must be text")
    if len(texts) > MAX_TEXTS or sum(map(len, texts)) > MAX_CHARACTERS:
        raise HTTPException(413, f"{name} is over {MAX_CHARACTERS} characters or {MAX_TEXTS} texts")
    return texts


def _unquoted(encoded: bytes) -> list[tuple[str, str]]:
    try:
        return parse_qsl(encoded.decode(), True, errors="strict", max_num_fields=2 * MAX_TEXTS)
    except ValueError:
        raise HTTPException(400, "Invalid request: too many fields, or not UTF-8") from None


def _gathered(pairs: Iterable[tuple[str, object]]) -> Fields:
    listed = list(pairs)
    texts = [value for name, value in listed if name == "q"]
    return dict(listed) | ({"q": texts} if len(texts) > 1 else {})
