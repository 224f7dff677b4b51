"""Word classes, induced from the corpus by the exchange algorithm."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass, field

import numpy as np

from ebmt_tsc.lexicon.sentences import Sentences
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.generalising.exchange import exchanged

COPIED = "\x1acopied"
_RARE, _MOST_WORDS, _ENDING = 4, 8000, 2


@dataclass(frozen=True)
class WordClasses:
    """The class of each of a vocabulary's words, and of each `look` that a new word may have."""

    of_word: Ints = field(default_factory=lambda: np.zeros(0, np.int32))
    looks: Vocabulary = field(default_factory=Vocabulary)
    of_look: Ints = field(default_factory=lambda: np.zeros(0, np.int32))

    def of_new(self, seen_as: str) -> int:
        """Return the class of a look, or else of the commonest."""
        return int(self.of_look[max(self.looks.get(seen_as), 0)])


def look(word: str) -> str:
    """Return what little a rare word shows of its class: any capital, and its ending."""
    return "^" * word[0].isupper() + word[-_ENDING:].lower()


def induce_classes(
    text: Sentences, words: Sequence[str], classes: int, copied: Container[str] = ()
) -> WordClasses:
    """Rare words of one look share a class, and so do the rare ones that are `copied`."""
    counts = np.bincount(text.word, minlength=len(words))
    least = max(_RARE, np.sort(counts)[-_MOST_WORDS:][0])
    names = Vocabulary()
    name_of = np.array(
        [
            names.add(f" {word}" if count >= least else COPIED if word in copied else look(word))
            for word, count in zip(words, counts.tolist(), strict=True)
        ]
    )
    order = np.argsort(-np.bincount(name_of, counts), kind="stable")
    number = np.argsort(order).astype(np.int32) + 1
    running = np.insert(number[name_of][text.word], text.start, 0)
    class_of = exchanged(running, len(names) + 1, classes)[number]
    looks = [n for n in order.tolist() if names.words[n][0] != " "] or [order[-1]]
    return WordClasses(
        class_of[name_of], Vocabulary(names.words[n] for n in looks), class_of[looks]
    )
