"""A source's ALL CAPITALS and its Title Case, in the translation."""

from __future__ import annotations

from ebmt_tsc.decoding.polishing.draft import Draft
from ebmt_tsc.languages.letters import capital, upper
from ebmt_tsc.languages.styles import (
    LONGEST_SMALL_WORD,
    after_colons,
    has_capital_after_colon,
    heading_style,
)
from ebmt_tsc.markup.placeholders import kind_of


def write_in_capitals(draft: Draft, positions: range | list[int]) -> None:
    """A word that was copied is no Turkish word, so its `i` takes no dot."""
    sharp_s = "ẞ" if draft.habits.capitals.has_capital_sharp_s else "SS"
    for n in positions if draft.habits.capitals.follows_all_capitals else ():
        if not kind_of(text := draft.texts[n]):
            language = draft.source_language if draft.is_copy(n) else draft.language
            draft.respell(n, upper(text.replace("ß", sharp_s), language))


def write_stressed(draft: Draft, loud: set[int]) -> None:
    """Put in capitals what translates some source words, unless a translator saw them so too."""
    new = {i for i in loud if draft.source[i] not in draft.stored_source}
    own = enumerate(draft.words)
    write_in_capitals(
        draft, [n for n, w in own if (loud if draft.is_new(n) else new).intersection(w.sources)]
    )


def write_as_title(draft: Draft) -> None:
    """If the memory does so for such a source, and any stored words that remain are a title's."""
    capitals = draft.habits.capitals
    if not (capitals.titled and heading_style(draft.source) in capitals.titled):
        return
    lower = [n for n, text in enumerate(draft.texts) if text.islower() and not kind_of(text)]
    if not any(not draft.is_new(n) and len(draft.texts[n]) > LONGEST_SMALL_WORD for n in lower):
        for n in lower:
            if draft.is_new(n) and capitals.is_raised(text := draft.texts[n]):
                is_typed_so = text in draft.source
                draft.respell(n, text if is_typed_so else capital(text, draft.language))


def raise_after_colons(draft: Draft) -> None:
    """If the source does, and the memory follows it in that."""
    if draft.habits.capitals.follows_colons and has_capital_after_colon(draft.source):
        for n in after_colons(draft.texts):
            if draft.is_new(n) and draft.texts[n] not in draft.source:
                draft.respell(n, capital(draft.texts[n], draft.language))
