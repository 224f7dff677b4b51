"""Word translation probabilities, p(c|e) = p(e, c) / p(e) (Liu et al. 2005, equation 7)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ebmt_tsc.formats.dictionary import Entry
from ebmt_tsc.formats.links import Links

NULL = ""
"""What an unlinked word is translated to."""


class Row(NamedTuple):
    """A translation of `source`, seen `links` times. A target of several words has spaces."""

    source: str
    target: str
    probability: float
    links: int


def word_table(
    pairs: Iterable[tuple[Sequence[str], Sequence[str], Links]], dictionary: Iterable[Entry] = ()
) -> list[Row]:
    """Return the rows by source word, the likeliest first.

    Each link is one co-occurrence, and an unlinked word co-occurs with `NULL`. A word's dictionary
    entries share one further co-occurrence, by their weight and their frequency in the corpus, so
    that a translation never linked still has a probability.
    """
    linked: Counter[tuple[str, str]] = Counter()
    frequency: Counter[str] = Counter()
    for source, target, links in pairs:
        unlinked = set(range(len(source))).difference([i for i, _ in links])
        linked.update(
            [(source[i], target[j]) for i, j in links] + [(source[i], NULL) for i in unlinked]
        )
        frequency.update(target)
    listed: dict[str, dict[str, float]] = defaultdict(dict)
    for word, translation, weight in dictionary:
        weight *= 1 + min(frequency[part] for part in translation.split(" "))
        listed[word][translation] = max(weight, listed[word].get(translation, 0))
    mass: dict[str, dict[str, float]] = defaultdict(dict)
    for word, weights in listed.items():
        total = sum(weights.values())
        mass[word] = {translation: weight / total for translation, weight in weights.items()}
    for (word, translation), count in linked.items():
        mass[word][translation] = mass[word].get(translation, 0) + count
    rows = []
    for word, shares in sorted(mass.items()):
        total = sum(shares.values())
        ranked = sorted(shares, key=lambda c: (-shares[c], -frequency[c], c))
        rows += [Row(word, c, shares[c] / total, linked[word, c]) for c in ranked]
    return rows


def format_row(row: Row) -> str:
    """Return a row as tab-separated text."""
    return f"{row.source}\t{row.target}\t{row.probability:.7g}\t{row.links}"


def parse_row(line: str) -> Row:
    """Undo `format_row`."""
    source, target, probability, links = line.split("\t")
    return Row(source, target, float(probability), int(links))
