"""Normalising tokens for training: placeholders become classes, and words are truecased."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, repeat

from ebmt_tsc.formats.links import Links
from ebmt_tsc.languages.habits.numbers import digits_of
from ebmt_tsc.languages.records import language
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.markup.placeholders import class_of, kind_of
from ebmt_tsc.spool.lists import SpooledList
from ebmt_tsc.text.casing import truecased, uses_capitals
from ebmt_tsc.text.tokenise import literal_key, spelling

_LEADING_PERCENT = re.compile("%[0-9]{1,2}")


@dataclass(frozen=True)
class Classed:
    """Both sides, and in each pair the links between a placeholder and its copy."""

    sources: Packed[str]
    targets: Packed[str]
    copies: Packed[tuple[int, int]]
    spellings: tuple[Packed[str], Packed[str]]
    """Both sides as written, for the pairs where a class stands for something; else no words."""
    capitalises: bool

    def with_copies_linked(self, links: Iterable[Links]) -> Packed[tuple[int, int]]:
        """Return `links` with each placeholder linked to its copy and to nothing else."""
        pairs = zip(links, self.copies, strict=True)
        return Packed(_mended(own, copies) if copies else own for own, copies in pairs)


def _mended(links: Links, copies: list[tuple[int, int]]) -> Links:
    sources, targets = zip(*copies, strict=True)
    return sorted([(i, j) for i, j in links if i not in sources and j not in targets] + copies)


def classed(
    sources: Iterable[Sequence[str]], targets: Iterable[Sequence[str]], code: str
) -> Classed:
    """Put a class for a source placeholder, or a target number, only if it is on both sides.

    So `20` translated by a word teaches nothing about numbers in general. Targets beyond the last
    source are monolingual text, where every placeholder is taken as a class.
    """
    ours, theirs = Packed.of(sources), Packed.of(targets)
    classes = {word: name for word in theirs.items if (name := class_of(word))}
    keys, is_plain = ours.mapped(literal_key), classes.keys().isdisjoint
    copied = SpooledList[list[tuple[int, int]]]()

    def classed_targets() -> Iterator[list[str]]:
        for source, words in zip(chain(ours, repeat([])), theirs, strict=False):
            found = [] if is_plain(words) else _put_classes(words, source, classes)
            if len(copied) < len(ours):
                copied.append(found)
            yield words

    def classed_sources() -> Iterator[list[str]]:
        for own, words, links in zip(keys, forms, copies, strict=False):
            for i, j in links:
                own[i] = words[j]
            yield own

    def spelt(side: Packed[str]) -> Packed[str]:
        return Packed(
            () if is_plain(words) else own for own, words in zip(side, theirs, strict=False)
        )

    forms, copies = Packed(classed_targets()), Packed(copied)
    spellings = spelt(keys), spelt(theirs).mapped(spelling)
    matched = Packed(classed_sources())
    if capitalises := uses_capitals(forms, language(code)):
        forms = Packed(truecased(forms, ours, language(code)))
    return Classed(matched, forms, copies, spellings, capitalises)


def _put_classes(
    words: list[str], waiting: list[str], classes: Mapping[str, str]
) -> list[tuple[int, int]]:
    """Class a target's words in place, and return their links to the source's that they copy."""
    copies = []
    for j, word in enumerate(words):
        if word in classes and waiting and (i := _original(word, waiting)) is not None:
            waiting[i], words[j] = "", classes[word]
            copies.append((i, j))
        elif word in classes and not (waiting and kind_of(word) in ("number", "emphasis")):
            words[j] = classes[word]
    return copies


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
