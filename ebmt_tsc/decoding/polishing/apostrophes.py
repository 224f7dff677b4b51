"""Elision, and the shape of the apostrophe."""

from __future__ import annotations

from ebmt_tsc.decoding.polishing.draft import Draft
from ebmt_tsc.languages.habits.elision import forms
from ebmt_tsc.markup.placeholders import kind_of


def elide(draft: Draft) -> None:
    """Give each word that has two forms the one that its new neighbour needs."""
    short, full = forms(draft.language.before_vowels)
    for n, text in enumerate(draft.texts[:-1] if short else ()):
        word = text.lower().replace("’", "'")
        is_a_letter = n and text.isupper() and len(text) == 1  # `plan A`
        if (
            (word in short or word in full)
            and not is_a_letter
            and (draft.words[n + 1].gap is None or draft.is_new(n + 1))
        ):
            form = draft.habits.elision.form(word, draft.texts[n + 1], draft.language)
            if form != word and not (n and draft.texts[n - 1] == "-") and not draft.is_copy(n):
                form = form.replace("'", draft.habits.marks.apostrophe)
                draft.respell(n, text[0] + form[1:] if form[0] == word[0] else form)
                draft.loosen(n + 1)


def shape_apostrophes(draft: Draft) -> None:
    """Tokens have the straight one."""
    if (usual := draft.habits.marks.apostrophe) != "'":
        for n, text in enumerate(draft.texts):
            if "'" in text and len(text) > 1 and draft.is_new(n) and not kind_of(text):
                draft.respell(n, text.replace("'", usual))
