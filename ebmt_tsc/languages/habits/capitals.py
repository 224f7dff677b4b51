"""Whether a memory follows a source's Title Case, ALL CAPITALS and capital after a colon."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ebmt_tsc.languages.habits.sample import Sample
from ebmt_tsc.languages.styles import (
    LONGEST_ACRONYM,
    after_colons,
    capitals_in,
    has_capital_after_colon,
    heading_style,
)

_LEAST_DISSENT = 3


@dataclass(frozen=True)
class Capitals:
    """`titled` has the styles of source for which it writes a title.

    `in_titles` says of the exceptions whether they take a capital there. Of other words, those of
    three letters and more do. `acronyms` are the source words that are usually in capitals.
    """

    titled: list[str] = field(default_factory=list)
    in_titles: dict[str, bool] = field(default_factory=dict)
    follows_all_capitals: bool = True
    has_capital_sharp_s: bool = False
    acronyms: dict[str, int] = field(default_factory=dict)
    follows_colons: bool = False

    def is_raised(self, word: str) -> bool:
        """Return whether a lower-case word takes a capital inside a title."""
        return self.in_titles.get(word, len(word) > 2)


def count_capitals(samples: Sequence[Sample], source_words: Mapping[str, int]) -> Capitals:
    """`source_words` has how often the whole memory has each, as it was written."""
    styles, words, shouts = Counter[str](), Counter[str](), Counter[bool]()
    colons = 0
    for _, _, source, target, plain in samples:
        for n in after_colons(target) if has_capital_after_colon(source) else ():
            colons += plain[n].islower() * (1 if target[n] != plain[n] else -1)
        if capitals_in(source) > LONGEST_ACRONYM:
            if own := [w for w in target if w.lower() != w.upper() and w not in source]:
                shouts[bool(capitals_in(own))] += 1
        elif style := heading_style(source):
            pairs = zip(target[1:], plain[1:], strict=True)
            raised = {new: old != new for old, new in pairs if new.islower() and new[0].isalpha()}
            if long := [is_raised for word, is_raised in raised.items() if len(word) > 3]:
                styles[style] += 1 if all(long) else -1
            if any(raised.values()):
                words.update({word: 1 if is_raised else -1 for word, is_raised in raised.items()})
    titled = [style for style in ("title", "word") if (styles[style] or styles["title"]) > 0]
    get = source_words.get
    return Capitals(
        titled,
        {
            w: n > 0
            for w, n in words.items()
            if titled and (n > 0 if len(w) < 3 else n < -1 or (n < 0 and len(w) < 4))
        },
        shouts[False] < max(shouts[True] + 1, _LEAST_DISSENT),
        any("ẞ" in sample.target_text for sample in samples),
        {
            word: count
            for word, count in source_words.items()
            if word.isupper()
            and count > get(word.lower(), 0) + get(word.title(), 0) * (len(word) > 1)
        },
        colons > 0,
    )
