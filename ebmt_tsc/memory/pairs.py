"""A stored pair with its words and links, each word as it was written."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ebmt_tsc.decoding.derivation import TargetWord
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.store.examples import Store
from ebmt_tsc.text.token_spans import locate
from ebmt_tsc.text.tokenise import as_typed


@dataclass(frozen=True, eq=False)
class AlignedPair:
    """`keys` and `plain` are the two sides' words as the engine knows them, without the capital
    that begins a sentence. `sources` has the links of each target word.
    """

    stored: Stored
    keys: Sequence[str]
    plain: Sequence[str]
    sources: Sequence[tuple[int, ...]]

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """The character range of each source word."""
        return locate(self.stored.example.source, self.keys)

    @cached_property
    def source(self) -> list[str]:
        """The source words as written."""
        text = self.stored.example.source
        return [text[a:b] or key for (a, b), key in zip(self.spans, self.keys, strict=True)]

    @cached_property
    def linked(self) -> list[list[int]]:
        """The target positions of each source word."""
        found: list[list[int]] = [[] for _ in self.keys]
        for j, own in enumerate(self.sources):
            for i in own:
                found[i].append(j)
        return found

    @property
    def target(self) -> list[TargetWord]:
        """The target words as written, each with the gap before it."""
        return self._written[0]

    @property
    def margins(self) -> tuple[str, str]:
        """What stands before the first target word and after the last: paired tags."""
        return self._written[1]

    @cached_property
    def _written(self) -> tuple[list[TargetWord], tuple[str, str]]:
        text = self.stored.example.target.strip()
        spans = locate(text, self.plain)
        if any(start == end for start, end in spans):  # as for imported trees with other leaves
            words = zip(self.plain, self.sources, strict=True)
            return [TargetWord(word, own, step=0) for word, own in words], ("", "")
        gaps = ["", *(text[end:start] for (_, end), (start, _) in pairwise(spans))]
        return [
            TargetWord(text[start:end], own, False, 0, gap)
            for (start, end), own, gap in zip(spans, self.sources, gaps, strict=True)
        ], (text[: spans[0][0]], text[spans[-1][1] :])


def keys_in(store: Store, stored: Stored) -> list[str]:
    """Return the `keys` of a pair of the memory."""
    start, words = store.source.start.data, store.source_words.words
    own = store.source.spelling.data[start[stored.first] : start[stored.end]]
    return [as_typed(words[n]) for n in own]


def pair_in(store: Store, stored: Stored) -> AlignedPair:
    """Return a pair of the memory. A paragraph's line breaks are in none of its examples."""
    target, words = store.target, store.target_words.words
    first = store.source.start.item(stored.first)
    start, stop = target.start.item(stored.first), target.start.item(stored.end)
    bounds = target.link_start.data[start : stop + 1].tolist()
    links = [position - first for position in target.links.data[bounds[0] : bounds[-1]]]
    plain = [
        typed if n != spelt and kind_of(typed := as_typed(words[spelt])) else words[n]
        for n, spelt in zip(
            target.word.data[start:stop], target.spelling.data[start:stop], strict=True
        )
    ]
    sources = [tuple(links[a - bounds[0] : b - bounds[0]]) for a, b in pairwise(bounds)]
    return AlignedPair(stored, keys_in(store, stored), plain, sources)
