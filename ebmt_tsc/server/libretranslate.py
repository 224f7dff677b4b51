"""The LibreTranslate API, as Weblate and its other clients use it."""

from __future__ import annotations

import re

from starlette.exceptions import HTTPException

from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.server.fields import Fields, text_field, texts_field
from ebmt_tsc.server.language_codes import codes_of, english_name, names

_MOST_ALTERNATIVES = 10
_CODE = re.compile(
    r"<(script|style|code|pre)\b[^<>]*>.*?(?:</\1\s*>|\Z)", re.DOTALL | re.IGNORECASE
)
_MASK = re.compile(r"<ebmt-[0-9]+/>")


def languages(codes: tuple[str, str]) -> object:
    """`GET /languages`. Weblate offers a pair only if both its codes are listed."""
    source, target = codes
    return [
        {"code": code, "name": english_name(language), "targets": targets}
        for language, targets in ((source, codes_of(target)), (target, []))
        for code in codes_of(language)
    ]


def translate(fields: Fields, pipeline: Pipeline) -> object:
    """`POST /translate`. The answer is a list where `q` is one."""
    texts = texts_field(fields, "q")
    _require_languages(fields, pipeline)
    if fields.get("format") not in (None, "", "text", "html"):
        raise HTTPException(400, "Invalid request: format must be text or html")
    wanted = str(fields.get("alternatives") or 0)
    if not (wanted.isascii() and wanted.isdigit() and len(wanted) < 5):
        raise HTTPException(400, "Invalid request: alternatives must be a number from 0")
    count = 1 + min(int(wanted), _MOST_ALTERNATIVES)
    is_html = fields.get("format") == "html"
    masked = [_masked(text) if is_html else (text, {}) for text in texts]
    texts = [text for text, _ in masked]
    lines = [pipeline.read_one(texts[0])] if len(texts) == 1 else pipeline.read(texts, "text")
    found = [
        [_unmasked(result.text, hidden) for result in pipeline.translate(line, count)]
        for line, (_, hidden) in zip(lines, masked, strict=True)
    ]
    answer: dict[str, list[object]] = {"translatedText": [each[0] for each in found]}
    if count > 1:
        answer["alternatives"] = [each[1:] for each in found]
    if fields["source"] == "auto":  # nothing is detected: a model has one source language
        assumed = {"language": codes_of(pipeline.model.text.codes[0])[0], "confidence": 0}
        answer["detectedLanguage"] = [assumed] * len(texts)
    return answer if isinstance(fields["q"], list) else {k: v[0] for k, v in answer.items()}


def suggest(fields: Fields, pipeline: Pipeline) -> object:
    """`POST /suggest`, which learns `s` as the translation of `q`."""
    source, target = text_field(fields, "q"), text_field(fields, "s")
    _require_languages(fields, pipeline)
    pipeline.learn(pipeline.read_one(source), target)
    return {"success": True}


def error(status: int, message: str) -> object:
    """Return the body of an error."""
    return {"error": message}


def _masked(html: str) -> tuple[str, dict[str, str]]:
    """Put a lone tag, which translation leaves alone, for each element that holds code."""
    hidden: dict[str, str] = {}

    def mask(element: re.Match[str]) -> str:
        hidden[tag := f"<ebmt-{len(hidden)}/>"] = element[0]
        return tag

    return _CODE.sub(mask, html), hidden


def _unmasked(text: str, hidden: dict[str, str]) -> str:
    return _MASK.sub(lambda tag: hidden.get(tag[0], tag[0]), text)


def _require_languages(fields: Fields, pipeline: Pipeline) -> None:
    codes = pipeline.model.text.codes
    for side, code in zip(("source", "target"), codes, strict=True):
        asked = text_field(fields, side)
        if not (names(asked, code) or (side, asked) == ("source", "auto")):
            offer = " to ".join(codes)
            raise HTTPException(
                400, f"{asked[:40]} is not supported; this server translates {offer}"
            )
