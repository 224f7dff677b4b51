"""Running all the post-processing steps in order."""

from __future__ import annotations

from collections.abc import Sequence

from ebmt_tsc.decoding.all_capitals import is_shouted, stressed
from ebmt_tsc.decoding.derivation import TargetWord
from ebmt_tsc.decoding.polishing.apostrophes import elide, shape_apostrophes
from ebmt_tsc.decoding.polishing.case import (
    raise_after_colons,
    write_as_title,
    write_in_capitals,
    write_stressed,
)
from ebmt_tsc.decoding.polishing.compounds import join_nouns
from ebmt_tsc.decoding.polishing.draft import Draft
from ebmt_tsc.decoding.polishing.marks import end_sentence, pair_quotes
from ebmt_tsc.decoding.polishing.numbers import format_numbers
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.store.model import Model


def polished(model: Model, found: Rendition, source: Sequence[str], text: str) -> Rendition:
    """Return the translation of the words `source`, which were read from `text`, as it is shown."""
    if not found.words:
        return found
    draft = Draft(model, found, source)
    end_sentence(draft)
    pair_quotes(draft)
    format_numbers(draft)
    elide(draft)
    shape_apostrophes(draft)
    if draft.language.compounds:
        join_nouns(draft, model.noun_joints)
    if is_shouted(model, text):
        write_in_capitals(draft, range(len(draft.words)))
    else:
        write_as_title(draft)
        raise_after_colons(draft)
        if loud := stressed(model, source):
            write_stressed(draft, loud)
    if found.has_tags and _tags(draft.words) != _tags(found.words):
        return found  # a gap that was closed, or a word that went, held a tag
    return found._replace(words=draft.words)


def _tags(words: Sequence[TargetWord]) -> str:
    return "".join([(word.gap or "").strip() for word in words])
