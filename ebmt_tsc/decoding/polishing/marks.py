"""Quotation marks in pairs, and the marks that end and open a sentence."""

from __future__ import annotations

from ebmt_tsc.decoding.derivation import TargetWord
from ebmt_tsc.decoding.polishing.draft import Draft
from ebmt_tsc.languages.habits.marks import OPENING_MARKS, ascii_form
from ebmt_tsc.languages.quotation import QUOTES, quote_pairs


def pair_quotes(draft: Draft) -> None:
    """Give a lone mark its partner, and each new pair the shape that the memory uses."""
    if QUOTES.isdisjoint(draft.texts):
        return
    given = quote_pairs(draft.source)
    _complete(draft, given)
    marks = {i: draft.source[pair[0]] for pair in given for i in pair}
    for pair in quote_pairs(draft.texts):
        if all(draft.is_new(n) for n in pair) or any(
            draft.is_new(n) and draft.is_copy(n) for n in pair
        ):
            own = (marks[i] for n in pair for i in draft.words[n].sources if i in marks)
            mark = next(own, None) or next(iter(marks.values()), "")
            drafted = draft.texts[pair[0]] + draft.texts[pair[1]]
            usual = draft.habits.quotes.pair_for(mark, drafted, draft.language)
            for n, text in zip(pair, usual, strict=True):
                draft.respell(n, text)


def _complete(draft: Draft, given: list[tuple[int, int]]) -> None:
    """Where the marks are odd in number, put them anew around the quoted words' translations."""
    places = [n for n, text in enumerate(draft.texts) if text in QUOTES]
    is_sound = sum(word in QUOTES for word in draft.source) == 2 * len(given)
    if len(places) % 2 == 0 or not (given and is_sound and all(map(draft.is_new, places))):
        return
    removed = [draft.remove(n) for n in reversed(places)]
    for start, end in given:
        own = [n for n, w in enumerate(draft.words) if any(start < i < end for i in w.sources)]
        if own and own[-1] - own[0] <= len(own) + 1:
            draft.insert(own[-1] + 1, removed[0]._replace(text=draft.source[end], sources=(end,)))
            draft.insert(own[0], removed[-1]._replace(text=draft.source[start], sources=(start,)))


def end_sentence(draft: Draft) -> None:
    """Write a copied final mark as the memory does, with Spanish `¿` and `¡` where they are due."""
    last, marks = len(draft.texts) - 1, draft.habits.marks
    mark = ascii_form(draft.texts[last])
    if (
        mark
        and marks.final[mark] != draft.texts[last]
        and draft.is_new(last)
        and draft.is_copy(last)
    ):
        draft.respell(last, marks.final[mark])
    if draft.source_language.opens_questions and not marks.opened:
        for n in reversed(range(len(draft.texts) - 1)):
            if draft.texts[n] in OPENING_MARKS.values() and draft.is_new(n):
                draft.remove(n)
    for closing in marks.opened:
        opening = OPENING_MARKS[closing]
        if closing not in draft.texts and opening in draft.texts and len(draft.texts) > 1:
            draft.remove(draft.texts.index(opening))
        for n in reversed(range(len(draft.texts))):
            if draft.texts[n] == closing and draft.is_new(n):
                ends = [k + 1 for k in range(n) if draft.texts[k] in (".", "?", "!", ":")]
                start = max(ends, default=0)
                if start < n and opening not in draft.texts[start:n]:
                    word = draft.words[n]
                    draft.insert(start, TargetWord(opening, word.sources, False, word.step))
