"""Normalising tokens for training: placeholders become classes, and words are truecased."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ebmt_tsc.formats.links import Links
from ebmt_tsc.languages.habits.numbers import digits_of
from ebmt_tsc.languages.records import language
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.markup.placeholders import class_of, kind_of
from ebmt_tsc.text.casing import truecase, uses_capitals
from ebmt_tsc.text.tokenise import literal_key, spelling

_LEADING_PERCENT = re.compile("%[0-9]{1,2}")


@dataclass(frozen=True)
class Classed:
    """Both sides, and in each pair the links between a placeholder and its copy."""

    sources: Sequence[list[str]]
    targets: Sequence[list[str]]
    copies: dict[int, list[tuple[int, int]]]
    spellings: dict[int, tuple[list[str], list[str]]]
    """Both sides as written, for the pairs where a class stands for something."""
    capitalises: bool

    def with_copies_linked(self, links: Iterable[Links]) -> Sequence[Links]:
        """Return `links` with each placeholder linked to its copy and to nothing else."""
        return Packed(
            _mended(own, self.copies[n]) if n in self.copies else own for n, own in enumerate(links)
        )


def _mended(links: Links, copies: list[tuple[int, int]]) -> Links:
    sources, targets = zip(*copies, strict=True)
    return sorted([(i, j) for i, j in links if i not in sources and j not in targets] + copies)


def classed(
    sources: Sequence[Sequence[str]], targets: Sequence[Sequence[str]], code: str
) -> Classed:
    """Put a class for a source placeholder, or a target number, only if it is on both sides.

    So `20` translated by a word teaches nothing about numbers in general. Targets beyond the last
    source are monolingual text, where every placeholder is taken as a class.
    """
    source_keys = {word: literal_key(word) for word in {w for words in sources for w in words}}
    classes = {
        word: name for word in {w for words in targets for w in words} if (name := class_of(word))
    }
    keys = [list(map(source_keys.__getitem__, words)) for words in sources]
    forms = [list(words) for words in targets]
    copies: dict[int, list[tuple[int, int]]] = {}
    spellings = {}
    for number, words in enumerate(forms):
        if classes.keys().isdisjoint(words):
            continue
        waiting = list(sources[number]) if number < len(sources) else None
        if waiting:
            spellings[number] = list(keys[number]), list(map(spelling, words))
        for j, word in enumerate(words):
            if word in classes and waiting and (i := _original(word, waiting)) is not None:
                waiting[i], keys[number][i], words[j] = "", classes[word], classes[word]
                copies.setdefault(number, []).append((i, j))
            elif word in classes:
                is_a_word = waiting and kind_of(word) in ("number", "emphasis")
                words[j] = word if is_a_word else classes[word]
    if capitalises := uses_capitals(forms, language(code)):
        truecase(forms, sources, language(code))
    return Classed(Packed(keys), Packed(forms), copies, spellings, capitalises)


def with_percentages_apart(source: Sequence[str], target: Sequence[str]) -> list[str]:
    """Turkish `%50` looks like a variable, but is none where the source has no such variable."""
    words: list[str] = []
    waiting = list(reversed(target))
    while waiting:
        word = waiting.pop()
        if not _LEADING_PERCENT.fullmatch(word) or word in source:
            words.append(word)
        elif len(waiting) > 1 and waiting[-1] in ".," and word[1:] not in source:
            words += ["%", word[1:] + waiting.pop() + waiting.pop()]
        else:
            words += ["%", word[1:]]
    return words


def _original(slot: str, source: list[str]) -> int | None:
    """Return where the source has a slot, or a number in another format."""
    if slot in source:
        return source.index(slot)
    digits = digits_of(slot)
    return next((i for i, w in enumerate(source) if digits and digits_of(w) == digits), None)
