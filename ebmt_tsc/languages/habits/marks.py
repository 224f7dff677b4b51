"""A memory's apostrophe, the marks that end its sentences, and any that open them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from ebmt_tsc.languages.habits.sample import Sample
from ebmt_tsc.languages.records import Language

OPENING_MARKS = {"?": "¿", "!": "¡"}
FORMS = {".": ".。।۔។။։።．", "?": "?？؟;", "!": "!！", ":": ":："}
"""The marks that do the job of each ASCII one."""
_APOSTROPHE = re.compile(r"(?<=[^\W\d_])['’](?=[^\W\d_])")


@dataclass(frozen=True)
class Marks:
    """`final` has the form of each of `FORMS`; `opened` has those that need an opening mark."""

    apostrophe: str = "'"
    final: dict[str, str] = field(default_factory=dict)
    opened: str = ""


def count_marks(samples: Sequence[Sample], language: Language) -> Marks:
    """What the language's record says counts as half a vote."""
    apostrophes = Counter(
        mark
        for s in samples
        if "’" in s.target_text or "'" in s.target_text
        for mark in _APOSTROPHE.findall(s.prose())
    )
    endings = Counter[tuple[str, str]]()
    opened = Counter[bool]()
    for _, _, source, target, _ in samples:
        if (mark := ascii_form(source[-1])) and target[-1] in FORMS[mark]:
            endings[mark, target[-1]] += 2
            if mark in OPENING_MARKS:
                opened[OPENING_MARKS[mark] in target] += 2
    listed = {pair[0]: pair[1] for pair in language.marks.split()}
    endings.update((mark, listed.get(mark, mark)) for mark in FORMS)
    opened[language.opens_questions] += 1
    return Marks(
        "’" if apostrophes["’"] > apostrophes["'"] else "'",
        {mark: form for (mark, form), _ in reversed(endings.most_common())},
        "?!" * (opened[True] > opened[False]),
    )


def ascii_form(word: str) -> str:
    """Return the ASCII mark that does the job of a final mark, or else nothing."""
    return _ASCII_FORMS.get(word, "")


_ASCII_FORMS = {form: mark for mark, forms in FORMS.items() for form in forms if form != ";"}
