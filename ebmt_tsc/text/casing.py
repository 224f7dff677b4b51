"""The capital that a word has only because it begins a sentence."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator, Sequence

from ebmt_tsc.text.scripts import UNSPACED_LANGUAGES

_ENDS = frozenset(".?!")
_CAPITALISES_NOUNS = frozenset({"de", "lb"})
_NO_NOUNS = frozenset(
    "der die das den dem des ein eine einen einem einer eines dies diese dieser dieses "  # noqa: SIM905
    "ich du er es wir man mein meine dein deine sein seine unser unsere kein keine".split()
)


def uses_capitals(sentences: Sequence[Sequence[str]], language: str) -> bool:
    """Return whether a corpus's sentences often begin with a capital."""
    capitals = (words[n][0].isupper() for words in sentences for n in _initials(words))
    return language not in UNSPACED_LANGUAGES and 5 * sum(capitals) > len(sentences)


def truecase(
    sentences: Sequence[list[str]], sources: Sequence[Sequence[str]], language: str
) -> None:
    """Give each sentence's first word the case that it mostly has elsewhere, in place.

    A word seen nowhere else loses its capital, unless the source has it too, as a name would.
    """
    elsewhere = Counter(word for words in sentences for word in words)
    elsewhere.subtract(words[n] for words in sentences for n in _initials(words))
    for number, words in enumerate(sentences):
        for n in _initials(words):
            word, lower = words[n], words[n].lower()
            is_name = (language in _CAPITALISES_NOUNS and lower not in _NO_NOUNS) or (
                number < len(sources) and word in sources[number]
            )
            if word[1:] == lower[1:] and (
                elsewhere[lower] > elsewhere[word] or not (elsewhere[word] or is_name)
            ):
                words[n] = lower if (word, language) != ("I", "en") else word


def recase(words: list[str], written: Sequence[str], known: Container[str]) -> None:
    """Give one translation's first words the case that a corpus has them in, if it has just one."""
    for n in _initials(written):
        forms = {form for form in (written[n], written[n].lower()) if form in known}
        if len(forms) == 1 and words[n].lower() == written[n].lower():
            words[n] = forms.pop()


def _initials(words: Sequence[str]) -> Iterator[int]:
    awaited = True
    for position, word in enumerate(words):
        if word[0].isalnum():
            if awaited:
                yield position
            awaited = False
        elif word in _ENDS:
            awaited = True
