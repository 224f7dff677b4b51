"""The LibreTranslate API, as Weblate and its other clients use it."""

from __future__ import annotations

import re

from starlette.exceptions import HTTPException

from ebmt_tsc.server.fields import Fields, text_field, texts_field
from ebmt_tsc.server.language_codes import codes_of, english_name, names
from ebmt_tsc.server.service import Service

_MOST_ALTERNATIVES = 10
_PROBED_PAIR, _PROBED_TEXT = ("en", "de"), "test"
_CODE = re.compile(
    r"<(script|style|code|pre)\b[^<>]*>.*?(?:</\1\s*>|\Z)", re.DOTALL | re.IGNORECASE
)
_MASK = re.compile(r"<ebmt-[0-9]+/>")


def languages(codes: tuple[str, str], falls_back: bool) -> object:
    """`GET /languages`. Weblate offers a pair only if both its codes are listed."""
    sources, targets = (codes_of(code, falls_back=falls_back) for code in codes)
    return [
        {"code": code, "name": english_name(language), "targets": offered}
        for language, listed, offered in ((codes[0], sources, targets), (codes[1], targets, []))
        for code in listed
    ]


async def translate(fields: Fields, service: Service) -> object:
    """`POST /translate`. The answer is a list where `q` is one."""
    texts = texts_field(fields, "q")
    if _is_probe(fields, texts) and not all(map(names, _PROBED_PAIR, service.codes)):
        return {"translatedText": [""] if isinstance(fields["q"], list) else ""}
    _require_languages(fields, service)
    if fields.get("format") not in (None, "", "text", "html"):
        raise HTTPException(400, "Invalid request: format must be text or html")
    wanted = str(fields.get("alternatives") or 0)
    if not (wanted.isascii() and wanted.isdigit() and len(wanted) < 5):
        raise HTTPException(400, "Invalid request: alternatives must be a number from 0")
    count = 1 + min(int(wanted), _MOST_ALTERNATIVES)
    is_html = fields.get("format") == "html"
    masked = [_masked(text) if is_html else (text, {}) for text in texts]
    translated = await service.translate([text for text, _ in masked], count)
    found = [
        [_unmasked(result.text, hidden) for result in results]
        for results, (_, hidden) in zip(translated, masked, strict=True)
    ]
    answer: dict[str, list[object]] = {"translatedText": [each[0] for each in found]}
    if count > 1:
        answer["alternatives"] = [each[1:] for each in found]
    if fields["source"] == "auto":  # nothing is detected: a model has one source language
        assumed = {"language": codes_of(service.codes[0])[0], "confidence": 0}
        answer["detectedLanguage"] = [assumed] * len(texts)
    return answer if isinstance(fields["q"], list) else {k: v[0] for k, v in answer.items()}


async def suggest(fields: Fields, service: Service) -> object:
    """`POST /suggest`, which learns `s` as the translation of `q`."""
    source, target = text_field(fields, "q"), text_field(fields, "s")
    _require_languages(fields, service)
    await service.learn(source, target)
    return {"success": True}


def error(status: int, message: str) -> object:
    """Return the body of an error."""
    return {"error": message}


def _is_probe(fields: Fields, texts: list[str]) -> bool:
    """Weblate saves no service that refuses this request. An empty answer satisfies it."""
    return texts == [_PROBED_TEXT] and (fields.get("source"), fields.get("target")) == _PROBED_PAIR


def _masked(html: str) -> tuple[str, dict[str, str]]:
    """Put a lone tag, which translation leaves alone, for each element that holds code."""
    hidden: dict[str, str] = {}

    def mask(element: re.Match[str]) -> str:
        hidden[tag := f"<ebmt-{len(hidden)}/>"] = element[0]
        return tag

    return _CODE.sub(mask, html), hidden


def _unmasked(text: str, hidden: dict[str, str]) -> str:
    return _MASK.sub(lambda tag: hidden.get(tag[0], tag[0]), text)


def _require_languages(fields: Fields, service: Service) -> None:
    codes = service.codes
    for side, code in zip(("source", "target"), codes, strict=True):
        asked = text_field(fields, side)
        if not (names(asked, code) or (side, asked) == ("source", "auto")):
            offer = " to ".join(codes)
            raise HTTPException(
                400, f"{asked[:40]} is not supported; this server translates {offer}"
            )
