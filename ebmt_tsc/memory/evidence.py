"""Features for ranking a near match's edits, and the repaired match against the engine's output."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import pairwise

from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.formats.arpa import MARKERS
from ebmt_tsc.lm.scorer import Scorer
from ebmt_tsc.markup.placeholders import class_of, kind_of
from ebmt_tsc.memory.difference import Hunk
from ebmt_tsc.memory.loose_keys import is_mark
from ebmt_tsc.memory.match import Match
from ebmt_tsc.memory.options import Option
from ebmt_tsc.result import Method
from ebmt_tsc.store.examples import Store
from ebmt_tsc.store.glosses import Gloss, Glosses
from ebmt_tsc.text.scripts import units
from ebmt_tsc.text.tokenise import literal_key

CLOSE = 0.85
"""From here on, a translator would have started from the match."""

_BEGIN, _END = 1, 2
_CONTEXT = 3
_BY_STEM = 0.3


class Fluency:
    """The longer language model, for words as text."""

    def __init__(self, store: Store) -> None:
        table = store.models.tables.units
        self._scorer, self._known = Scorer(table), table.words.ids
        self._ids = lru_cache(maxsize=1 << 14)(self._ids_of)

    def between(self, words: Sequence[str], start: int, end: int, instead: Iterable[str]) -> float:
        """Return the log probability of `instead` in place of some words, and of what follows."""
        before = [_BEGIN, *(n for w in words[max(0, start - 5) : start] for n in self._ids(w))]
        after = [n for word in (*instead, *words[end : end + _CONTEXT]) for n in self._ids(word)]
        return self._scorer.score_after(
            before[start > 5 :], after + [_END] * (end + _CONTEXT > len(words))
        )

    def after(self, context: Sequence[str], words: Sequence[str], *, ends: bool = False) -> float:
        """Return the log probability of words after a sentence's first few, or any four of them."""
        before = [_BEGIN] * (len(context) < 4) + [n for word in context for n in self._ids(word)]
        ids = [n for word in words for n in self._ids(word)]
        return self._scorer.score_after(before, ids + [_END] * ends)

    def knows(self, word: str) -> bool:
        """Return whether some translation in the memory has a word."""
        return all(self._ids(word))

    def has_seen(self, word: str, following: str) -> bool:
        """Return whether the memory has one word just after another."""
        context, first = self._ids(word)[-1:], self._ids(following)[:1]
        return self._scorer.score_after(context, first) > self._scorer.score_after([], first)

    def per_unit(self, words: Sequence[str]) -> float:
        """Return the mean log probability of a sentence's units."""
        ids = [n for word in words for n in self._ids(word) or self._ids(word.lower())]
        return self._scorer.score_sentence(ids) / (len(ids) + 1)

    def _ids_of(self, word: str) -> list[int]:
        known = self._known
        cut = units(class_of(word) or (word if word in known else word.lower()))
        return [known[unit] + len(MARKERS) if unit in known else 0 for unit in cut]


class Evidence:
    """The features of one match's options. Leaving a hunk alone has none, and so scores 0."""

    def __init__(
        self, match: Match, engine: Sequence[Rendition], glosses: Glosses, fluency: Fluency
    ) -> None:
        self._match, self._engine, self._glosses, self._fluency = match, engine, glosses, fluency
        self._plain = [word.lower() for word in match.pair.plain]
        self._given = [glosses.of(literal_key(word)) for word in match.words]
        self._keys = {word.lower() for word in match.words}
        theirs = [word.lower() for word in engine[0].texts()]
        self._words, self._bigrams = set(theirs), set(pairwise(["", *theirs, ""]))
        self._needed = cache(lambda word: _support(word, self._given, self._keys))
        self._ratio = sum(map(len, self._plain)) / sum(map(len, match.pair.keys))

    def of_an_option(self, hunk: Hunk, option: Option) -> dict[str, float]:
        """Most are counts of words, which are divided by the root of the edit's size."""
        match, plain, (removed, at, words, _) = self._match, self._plain, option.edit
        old, new = self.changed(hunk)
        gone, added = [plain[j] for j in removed], [word.text.lower() for word in words]
        start, end = min((*removed, at)), max((*removed, at - 1)) + 1
        kept = [j for j in range(start, end) if j not in removed]
        instead = [match.pair.plain[j] for j in kept if j < at] + [word.text for word in words]
        instead += [match.pair.plain[j] for j in kept if j >= at]
        fluency = self._fluency.between(match.pair.plain, start, end, instead)
        fluency -= self._fluency.between(match.pair.plain, start, end, match.pair.plain[start:end])
        edge = [plain[start - 1] if start else ""], [plain[end] if end < len(plain) else ""]
        before = [*edge[0], *plain[start:end], *edge[1]]
        after = [*edge[0], *(word.lower() for word in instead), *edge[1]]
        old_glosses, new_glosses = ([self._glosses.of(key) for key in side] for side in (old, new))
        around = {
            plain[j] for j in range(max(0, start - 3), min(len(plain), end + 3)) if j not in removed
        }
        growth = sum(map(len, added)) - sum(map(len, gone))
        expected = self._ratio * (sum(map(len, new)) - sum(map(len, old)))
        counts = {
            "fluency": fluency / 5,
            "units": sum(len(units(w)) for w in added) - sum(len(units(w)) for w in gone),
            "added": len(added),
            "removed": len(gone),
            "removed_as_old": sum(_support(word, old_glosses, old) for word in gone),
            "removed_though_needed": sum(map(self._needed, gone)),
            "added_as_new": sum(_support(word, new_glosses, new) for word in added),
            "added_as_needed": sum(map(self._needed, added)),
            "added_again": sum(word in around for word in added),
            "new_content": self._shown(new, added) - self._shown(new, gone),
            "old_content": self._shown(old, added) - self._shown(old, gone),
            "copied": sum(
                bool(w.writer and w.writer.method is Method.COPY) and not kind_of(w.text)
                for w in words
            ),
            "slots": sum(bool(kind_of(w)) and w in new for w in added)
            + sum(bool(kind_of(w)) and w in old for w in gone),
            "marks": sum(map(is_mark, added)) + sum(map(is_mark, gone)),
            "added_as_engine": sum(word in self._words for word in added),
            "removed_as_engine": sum(word in self._words for word in gone),
            "engine_bigrams": sum(pair in self._bigrams for pair in pairwise(after))
            - sum(pair in self._bigrams for pair in pairwise(before)),
            "length_error": (abs(growth - expected) - abs(expected)) / 5,
            "scattered": len(kept) > 0,
        }
        scale = math.sqrt(max(len(gone), len(added)))
        return {name: value / scale for name, value in counts.items()} | {
            "one": 1.0,
            "votes": math.log(option.votes),
            "narrow": float(option.is_narrow),
            "of_function_words": float(not any(map(self._is_content, (*old, *new)))),
            "deletes": float(not new),
            "inserts": float(not old),
            "close_match": float(match.similarity >= CLOSE),
            "log_length": math.log(len(match.words)) - 2,
            "in_a_compound": float(option.is_in_a_compound),
            "same_stem": float(bool(old) and [w[:4] for w in old] == [w[:4] for w in new]),
            "rare_words": sum(1 / g.frequency for g in new_glosses if g.frequency) / scale,
            "old_not_found": float(bool(old) and not self._shown(old, gone)),
            "large": float(len(gone) + len(added) > 2 * (len(old) + len(new))),
        }

    def of_a_repair(self, repaired: Rendition, merits: Sequence[float]) -> dict[str, float]:
        """Compare it with the engine's best. `merits` has the score of each hunk's choice."""
        match, engine = self._match, self._engine[0]
        sides = [[word.lower() for word in side.texts()] for side in (repaired, engine)]
        size = len(match.words)
        shown = [self._shown(list(self._keys), words) / size for words in sides]
        needed = [sum(map(self._needed, words)) / max(len(words), 1) for words in sides]
        fluency = [self._fluency.per_unit(side.texts()) for side in (repaired, engine)]
        lengths = [sum(map(len, words)) + 5 for words in sides]
        shared = len(self._bigrams.intersection(pairwise(["", *sides[0], ""])))
        return {
            "one": 1.0,
            "similarity": match.similarity,
            "close_match": float(match.similarity >= CLOSE),
            "log_length": math.log(size),
            "well_known": math.log1p(min(g.frequency for g in self._given)) / 2,
            "large_memory": max(-1.0, math.log(self._glosses.examples / 10_000)) * (size < 15),
            "hunks": len(merits) / size,
            "left_alone": sum(not merit for merit in merits) / size,
            "content": shown[0] - shown[1],
            "needed": needed[0] - needed[1],
            "fluency": fluency[0] - fluency[1],
            "engine_fluency": fluency[1] / 5,
            "length_gap": abs(math.log(lengths[0] / lengths[1])),
            "longer": math.log(lengths[0] / lengths[1]),
            "agreement": shared / (len(sides[0]) + 1),
        }

    def changed(self, hunk: Hunk) -> tuple[list[str], list[str]]:
        """Return a hunk's words that only the stored source has, and those only the input has."""
        old = [self._match.pair.source[i].lower() for i in hunk.stored]
        new = [self._match.words[j].lower() for j in hunk.given]
        return [key for key in old if key not in new], [key for key in new if key not in old]

    def _is_content(self, key: str) -> bool:
        return bool(kind_of(key)) or self._glosses.is_content(key)

    def _shown(self, keys: Sequence[str], words: Sequence[str]) -> int:
        """Count the content words that have some translation among `words`."""
        text = " ".join(words)
        return sum(self._is_content(k) and self._glosses.of(k).shows_in(text) for k in keys)


def _support(word: str, glosses: Sequence[Gloss], keys: Iterable[str]) -> float:
    """Return how surely a target word translates one of some source words, from 0 to 1."""
    if word in keys:
        return 1.0
    best = math.sqrt(max((gloss.translations.get(word, 0) for gloss in glosses), default=0))
    return _BY_STEM if best < _BY_STEM and any(g.shows_in(word) for g in glosses) else best
