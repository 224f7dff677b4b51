"""OPUS-CAT's `/MtRestService/`, as its Trados, memoQ and OmegaT plug-ins use it."""

from __future__ import annotations

import logging
import re
from typing import Any

from starlette.exceptions import HTTPException

from ebmt_tsc.config import primary_language
from ebmt_tsc.server.fields import LIST_BODY, Fields, text_field, texts_field
from ebmt_tsc.server.language_codes import english_name, names
from ebmt_tsc.server.piece_links import piece_links
from ebmt_tsc.server.service import Service

PREFIX = "/mtrestservice/"

_log = logging.getLogger(__name__)
_SENTENCEPIECE, _SPACE = 1, "▁"
_TAG = re.compile(r" (?:PLACEHOLDER|TAGPAIRSTART|TAGPAIREND) ")


def pairs(codes: tuple[str, str]) -> object:
    """`GET ListSupportedLanguagePairs`. Trados compares these with bare codes."""
    return ["-".join(map(primary_language, codes))]


async def model_tags(fields: Fields, service: Service) -> object:
    """`GET GetLanguagePairModelTags`. A tag chooses among models, and a server has just one."""
    return []


async def model_status(fields: Fields, service: Service) -> object:
    """`GET CheckModelStatus`: a sentence, which Trados shows in its settings."""
    pair = " to ".join(map(english_name, service.codes))
    if _is_our_pair(fields, service):
        return f"ebmt-tsc is ready to translate {pair}."
    return f"No model for this pair: ebmt-tsc translates {pair}."


async def translate(fields: Fields, service: Service) -> object:
    """`GET TranslateJson`. The plug-ins put their tags back by the links between the pieces."""
    source = _without_tags(text_field(fields, "input"))
    _require_our_pair(fields, service)
    ((best,),) = await service.translate([source])
    *sides, links = piece_links(source, best)
    sources, targets = ([piece.replace(" ", _SPACE) for piece in side] for side in sides)
    return {
        "translation": best.text,
        "Translation": best.text,
        "RawTranslation": " ".join(targets),
        "SegmentedSourceSentence": sources,
        "SegmentedTranslation": targets,
        "SegmentedAlignmentSourceToTarget": _by_first(links),
        "SegmentedAlignmentTargetToSource": _by_first([(j, i) for i, j in links]),
        "AlignmentString": " ".join(f"{i}-{j}" for i, j in links),
        "Segmentation": _SENTENCEPIECE,
    }


async def pre_order(fields: Fields, service: Service) -> object:
    """`POST PreOrderBatch` announces segments that will be asked for.

    None is translated ahead, as it would then miss the corrections that are made in between.
    """
    _require_our_pair(fields, service)
    if not fields.get(LIST_BODY):
        raise HTTPException(400, "Invalid request: the body must be a JSON list of segments")
    return {}


async def customize(fields: Fields, service: Service) -> object:
    """`POST Customize`, Trados's fine-tuning task, whose pairs are learnt as corrections."""
    _require_our_pair(fields, service)
    parts = [fields.get(name) or [] for name in ("Input", "Validation")]
    if not all(isinstance(part, list) and all(isinstance(p, dict) for p in part) for part in parts):
        raise HTTPException(400, "Invalid request: Input and Validation must be lists of pairs")
    given: list[dict[str, Any]] = [pair for part in parts for pair in part]
    if not given:
        raise HTTPException(400, "Invalid request: Input and Validation have no pair")
    sources, targets = (
        map(_without_tags, texts_field({side: [pair.get(side) for pair in given]}, side))
        for side in ("Source", "Target")
    )
    refused = await service.learn_all(list(zip(sources, targets, strict=True)))
    if refused:  # Trados does not read the answer
        _log.warning("Customize: %d pairs were refused (first: %s)", len(refused), refused[0])
    return {"learnt": len(given) - len(refused), "refused": len(refused)}


def _without_tags(text: str) -> str:
    """Trados writes a word for each tag. It would show them in the draft if they came back."""
    if not _TAG.search(text):
        return text
    bare = re.sub(r"(?<=\w) PLACEHOLDER (?=\w)", " ", text)
    return re.sub("  +", " ", _TAG.sub("", bare)).strip(" ")


def _by_first(links: list[tuple[int, int]]) -> dict[int, list[int]]:
    grouped: dict[int, list[int]] = {}
    for first, second in sorted(links):
        grouped.setdefault(first, []).append(second)
    return grouped


def _is_our_pair(fields: Fields, service: Service) -> bool:
    asked = [text_field(fields, name) for name in ("srcLangCode", "trgLangCode")]
    return all(map(names, asked, service.codes))


def _require_our_pair(fields: Fields, service: Service) -> None:
    if not _is_our_pair(fields, service):
        offer = " to ".join(service.codes)
        raise HTTPException(400, f"That pair is not supported; this server translates {offer}")
