"""Numbers and percentages in the memory's format."""

from __future__ import annotations

from ebmt_tsc.decoding.polishing.draft import Draft
from ebmt_tsc.markup.placeholders import kind_of


def format_numbers(draft: Draft) -> None:
    """A number after a name that was copied, as in `Python 3.10`, is a version."""
    source = draft.source
    for n, text in enumerate(draft.texts):
        if text[0].isdigit() and kind_of(text) == "number" and draft.is_new(n):
            for i in draft.words[n].sources:
                is_version = i and source[i - 1].istitle() and source[i - 1] in draft.texts
                if source[i] == text and not is_version:
                    draft.respell(n, draft.habits.numbers.written(source, i, draft.source_language))
    if "%" in source:
        _place_percent_signs(draft)


def _place_percent_signs(draft: Draft) -> None:
    """In a message with variables, a program would take `%50` for one more."""
    source = draft.source
    leads = draft.habits.numbers.percent_leads and "variable" not in map(kind_of, source)
    for i in (i for i, word in enumerate(source) if word == "%"):
        beside = [k for k in (i - 1, i + 1) if 0 <= k < len(source) and source[k][0].isdigit()]
        signs = [n for n, text in enumerate(draft.texts) if text == "%" and draft.is_new(n)]
        signs = [n for n in signs if i in draft.words[n].sources or source.count("%") == 1]
        if beside and signs and _place_of(draft, beside[0]) is not None:
            sign = draft.remove(signs[0])
            draft.insert((_place_of(draft, beside[0]) or 0) + (not leads), sign)


def _place_of(draft: Draft, position: int) -> int | None:
    own = (n for n, w in enumerate(draft.words) if position in w.sources and w.text[0].isdigit())
    return next(own, None)
