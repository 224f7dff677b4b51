"""A source's ALL CAPITALS and its Title Case, in the translation."""

from __future__ import annotations

from ebmt_tsc.decoding.polishing.draft import Draft
from ebmt_tsc.languages.letters import capital, upper
from ebmt_tsc.languages.styles import LONGEST_SMALL_WORD, heading_style
from ebmt_tsc.markup.placeholders import kind_of


def write_in_capitals(draft: Draft, positions: range | list[int]) -> None:
    """A word that was copied is no Turkish word, so its `i` takes no dot."""
    sharp_s = "ẞ" if draft.habits.capitals.has_capital_sharp_s else "SS"
    for n in positions if draft.habits.capitals.follows_all_capitals else ():
        if not kind_of(text := draft.texts[n]):
            language = draft.source_language if draft.is_copy(n) else draft.language
            draft.respell(n, upper(text.replace("ß", sharp_s), language))


def write_as_title(draft: Draft) -> None:
    """If the memory does so for such a source, and any stored words that remain are a title's."""
    capitals = draft.habits.capitals
    if not (capitals.titled and heading_style(draft.source) in capitals.titled):
        return
    lower = [n for n, text in enumerate(draft.texts) if text.islower() and not kind_of(text)]
    if not any(draft.words[n].gap and len(draft.texts[n]) > LONGEST_SMALL_WORD for n in lower):
        for n in lower:
            if draft.is_new(n) and capitals.is_raised(text := draft.texts[n]):
                is_typed_so = text in draft.source
                draft.respell(n, text if is_typed_so else capital(text, draft.language))
