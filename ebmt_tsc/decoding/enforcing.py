"""Putting terms and corrected wording into a translation whose search left them out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from ebmt_tsc.decoding.derivation import Preference, TargetWord
from ebmt_tsc.decoding.restoring import place_after_neighbour
from ebmt_tsc.result import Step, Word
from ebmt_tsc.text.scripts import squeezed


def unmet(enforced: Sequence[Preference], words: Sequence[str]) -> list[Preference]:
    """Return those of `enforced` whose translation is not among `words`, once for each span.

    It may be cut into other words there, but must not be a part of one.
    """
    if not enforced:
        return []
    spelt = list(map(squeezed, words))
    text, bounds = "".join(spelt), {0, *accumulate(map(len, spelt))}
    wanted = [squeezed(*(word.text for word in _words(p))) for p in enforced]
    needed = Counter(
        string for string, *_ in set(zip(wanted, [p.start for p in enforced], strict=True))
    )
    return [
        preference
        for preference, string in zip(enforced, wanted, strict=True)
        if sum(text.startswith(string, n) and n + len(string) in bounds for n in bounds)
        < needed[string]
    ]


def enforce(
    enforced: Sequence[Preference], words: list[Word], steps: list[Step], top: int
) -> list[Word]:
    """Return a sentence's words with each unmet preference in place of its span's translation.

    `top` is the index of the sentence's first step. Each replacement is appended to `steps`.
    """
    if not enforced:
        return words
    offset = steps[top].start
    for preference in sorted(
        unmet(enforced, [w.text for w in words]), key=lambda p: p.start - p.end
    ):
        span = range(offset + preference.start, offset + preference.end)
        if any(
            step.example == preference.example and step.start <= span.start < span.stop <= step.end
            for step in steps[top:]
        ):
            continue
        own = [n for n, w in enumerate(words) if w.sources and all(i in span for i in w.sources)]
        touched = [n for n, word in enumerate(words) if any(i in span for i in word.sources)]
        place = (own or touched or [place_after_neighbour(words, span.start)])[0]
        parent = max(
            n
            for n in range(top, len(steps))
            if steps[n].start <= span.start < span.stop <= steps[n].end
        )
        new = [
            Word(word.text, tuple(offset + i for i in word.sources), len(steps), False)
            for word in _words(preference)
        ]
        scores = {"preference": preference.margin}
        steps.append(
            Step(preference.method, "", span.start, span.stop, parent, preference.example, scores)
        )
        later = [word for n, word in enumerate(words) if n >= place and n not in own]
        words = [*words[:place], *new, *later]
    return words


def _words(preference: Preference) -> list[TargetWord]:
    return [part for part in preference.parts if isinstance(part, TargetWord)]
