"""The page, and the requests that it makes."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path

from starlette.exceptions import HTTPException

from ebmt_tsc.concordance.answers import search_corrections, search_sentence, search_treelet
from ebmt_tsc.explaining.document import explanation_document
from ebmt_tsc.explaining.page import page
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.segment import Segment
from ebmt_tsc.server.fields import Fields, text_field
from ebmt_tsc.server.language_codes import english_name
from ebmt_tsc.server.service import Service

_ASSETS = Path(__file__).parent / "assets"
_ALTERNATIVES, _EXAMPLES, _TREELETS = 5, 10, 5
_MOST_CHARACTERS = 5000


def front_page(codes: tuple[str, str], *, needs_key: bool) -> str:
    """Return the page for a model's languages."""
    body, script = ((_ASSETS / name).read_text(encoding="utf-8") for name in ("app.html", "app.js"))
    pair = " to ".join(map(english_name, codes))
    data = {"pair": pair, "target": codes[1].replace("_", "-"), "needs_key": needs_key}
    return page("ebmt-tsc", body, script, data)


def explain(fields: Fields, pipeline: Pipeline) -> object:
    """Return the best translation with its reasons, and the next best as text."""
    if len(text := text_field(fields, "q")) > _MOST_CHARACTERS:
        raise HTTPException(413, f"the page explains up to {_MOST_CHARACTERS} characters at a time")
    line = pipeline.read_one(text)
    best, *others = pipeline.translate(line, 1 + _ALTERNATIVES)
    return {
        "explanation": explanation_document(best, line.trees),
        "alternatives": [other.text for other in others],
    }


def complete(fields: Fields, pipeline: Pipeline) -> object:
    """Return the best translation that starts with what was typed, and the part that is new."""
    source, prefix = text_field(fields, "q"), text_field(fields, "prefix")
    if max(len(source), len(prefix)) > _MOST_CHARACTERS:
        raise HTTPException(413, f"q and prefix may each have up to {_MOST_CHARACTERS} characters")
    text = pipeline.completer.complete(Segment(source), prefix).text
    return {"translatedText": text, "completion": text[len(prefix) :]}


async def learn(fields: Fields, service: Service) -> object:
    """Return the correction that was stored."""
    source, target = text_field(fields, "q"), text_field(fields, "s")
    return asdict(await service.learn(source, target))


def search(fields: Fields, pipeline: Pipeline) -> object:
    """Return what `ebmt-tsc search` finds, after the corrections that hold the words."""
    query, model = text_field(fields, "q"), pipeline.model
    if query.lstrip().startswith("("):
        return asdict(search_treelet(model, query, False, _EXAMPLES))
    answer = asdict(search_sentence(model, query, "text", True, False, _TREELETS, _EXAMPLES))
    hits = search_corrections(
        pipeline.user_data.corrections.values(), pipeline.read_one(query).words()
    )
    answer["examples"][:0] = map(asdict, hits[:_EXAMPLES])
    return answer | {"count": answer["count"] + len(hits)}
