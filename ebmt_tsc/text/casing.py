"""The capitals that a word has only because of where it stands: truecasing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from itertools import chain, repeat

from ebmt_tsc.languages.letters import capital, lower
from ebmt_tsc.languages.records import Language
from ebmt_tsc.languages.styles import after_colons, heading_style, is_shouted_pair
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.spool.lists import SpooledList

_ENDS = frozenset(".?!")


def uses_capitals(sentences: Collection[Sequence[str]], language: Language) -> bool:
    """Return whether a corpus's sentences often begin with a capital."""
    capitals = (words[n][0].isupper() for words in sentences for n in _initials(words))
    return not language.is_unspaced and 5 * sum(capitals) > len(sentences)


def truecased(
    sentences: Collection[Sequence[str]], sources: Collection[Sequence[str]], language: Language
) -> Iterator[list[str]]:
    """Give a word the case that it mostly has elsewhere if it begins a sentence, follows a colon,
    or translates a title or a source in ALL CAPITALS. The last sentences may have no source.

    A word seen nowhere else loses its capitals, unless the source has it too, as a name would.
    """

    def pairs() -> Iterator[tuple[Sequence[str], Sequence[str]]]:
        return zip(sentences, chain(sources, repeat(())), strict=False)

    doubtful, elsewhere = SpooledList[list[int]](), Counter(chain.from_iterable(sentences))
    for given, source in pairs():
        doubtful.append(own := _doubtful(given, source, language))
        for n in own:
            elsewhere[given[n]] -= 1
    sharp = {w.replace("ß", s).upper(): [w] for w in +elsewhere if "ß" in w for s in ("ß", "ẞ")}
    no_nouns, kept = language.no_nouns.split(), language.capitalised.split()
    for (given, source), own in zip(pairs(), doubtful, strict=True):
        words = list(given)
        is_shouted = bool(own) and is_shouted_pair(source, words)
        for n in own:
            word, small = words[n], lower(words[n], language)
            named = capital(small, language)
            if word in kept or not (is_shouted or word == named):
                continue
            is_name = (no_nouns and small not in no_nouns) or word in source
            forms = [word, named, small] if word in source else [named, small, word]
            forms += sharp.get(word, [])
            best = max(forms, key=elsewhere.__getitem__)
            words[n] = best if elsewhere[best] or is_name else small
        yield words


def recase(
    words: list[str], written: Sequence[str], known: Container[str], language: Language
) -> None:
    """Give one translation's words the case that a corpus has them in, if it has just one."""
    changed = (n for n, word in enumerate(words) if word != written[n])
    for n in {*_initials(written), *changed}:
        small = lower(written[n], language)
        forms = {form for form in (written[n], capital(small, language), small) if form in known}
        if len(forms) == 1 and lower(words[n], language) == small:
            words[n] = forms.pop()


def _doubtful(words: Sequence[str], source: Sequence[str], language: Language) -> list[int]:
    """Return the positions of the capitals that may be accidents."""
    is_title = not language.no_nouns and heading_style(source)
    places: Iterable[int] = range(len(words))
    if not (is_title or is_shouted_pair(source, words)):
        places = {*_initials(words), *(after_colons(words) if ":" in source else ())}
    return [n for n in places if words[n][0].isupper() and not kind_of(words[n])]


def _initials(words: Sequence[str]) -> Iterator[int]:
    awaited = True
    for position, word in enumerate(words):
        if word[0].isalnum():
            if awaited:
                yield position
            awaited = False
        elif word in _ENDS:
            awaited = True
