"""Detokenising a translation, and restoring its markup."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ebmt_tsc.decoding.derivation import TargetWord
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.languages.letters import capital
from ebmt_tsc.languages.records import language
from ebmt_tsc.markup.boundaries import clinging
from ebmt_tsc.markup.linked import Linked
from ebmt_tsc.markup.paired_tags import with_tags
from ebmt_tsc.markup.placeholders import find_placeholders, kind_of, without_placeholders
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.token_spans import locate

_PUNCTUATION = frozenset(":;!?")
_OF_THE_TARGET = frozenset("%«»")


def capitalised(model: Model, found: Rendition, source: Sequence[str]) -> Rendition:
    """Begin with a capital unless the source begins with a small letter."""
    first = next((word for word in source if word[0].isalpha() and not kind_of(word)), "A")
    words = found.words
    for n, word in enumerate(words if model.text.capitalises and not first[0].islower() else ()):
        if kind_of(word.text):
            break
        if word.text[0].isalnum():
            raised = word._replace(text=capital(word.text, language(model.text.target_lang)))
            return found._replace(words=[*words[:n], raised, *words[n + 1 :]])
    return found


def written(model: Model, found: Rendition, source: Sequence[str], text: str) -> str:
    """Join the words, and put the paired tags of the source's `text` around their translations.

    Stored words keep the gaps that they had, and so do neighbours copied from neighbours.
    """
    words = found.words
    gaps = model.habits.spacing.gaps(found.texts(), language(model.text.target_lang), text)
    tags = [] if found.has_tags else [t for t in find_placeholders(text) if t.partner is not None]
    copies = [w.sources[0] if w.sources and source[w.sources[0]] == w.text else -2 for w in words]
    as_typed = [(n, b) for n, (a, b) in enumerate(pairwise(copies), 1) if b == a + 1 and text]
    places = locate(text, source) if tags or as_typed else []
    bare = without_placeholders(text) if tags else text  # a mark may hold a space
    for n, position in as_typed:
        start, end = places[position]
        is_punctuation = words[n].text in _PUNCTUATION and not bare[end : end + 1].isalnum()
        if not (is_punctuation or any(map(_has_its_own_gaps, words[n - 1 : n + 1]))):
            between = bare[places[position - 1][1] : start]
            gaps[n] = " " * any(map(str.isspace, between))
    for n in clinging(found.texts(), text):
        gaps[n] = ""
    gaps = [gap if word.gap is None else word.gap for word, gap in zip(words, gaps, strict=True)]
    if not (tags or any(kind_of(word.text) for word in words if word.gap is None)):
        joined = "".join([gap + word.text for word, gap in zip(words, gaps, strict=True)])
        return joined.join(found.margins)
    linked = [Linked(_unstressed(w.text, source) if tags else w.text, w.sources) for w in words]
    return with_tags(linked, gaps, tags, [start for start, _ in places]).join(found.margins)


def _has_its_own_gaps(word: TargetWord) -> bool:
    return word.text in _OF_THE_TARGET or kind_of(word.text) == "newline"


def _unstressed(word: str, source: Sequence[str]) -> str:
    """The memory's own emphasis of a word could run into the source's marks."""
    return word.strip("*") if kind_of(word) == "emphasis" and word not in source else word


def gap_between(model: Model, before: Rendition, after: Rendition) -> str:
    """Return what separates two sentences."""
    if not (before.words and after.words):
        return ""
    record, last, first = language(model.text.target_lang), before.words[-1], after.words[0]
    if "newline" in (kind_of(last.text), kind_of(first.text)):
        return ""
    return " " * (not record.is_unspaced or (last.text[-1].isascii() and first.text[0].isascii()))


def with_margins_of(source: str, text: str) -> str:
    """Put around a translation the space that is around its source."""
    start, end = len(source) - len(source.lstrip()), len(source.rstrip())
    return source[:start] + text + source[end:]
