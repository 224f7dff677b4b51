"""The types by which a rule's feature is consistent with an input's (SimTran, section 5)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

ANY = "any"

_BUILT_IN = {
    "noun": "NN NNS NNP NNPS NOUN PROPN",
    "pronoun": "PRP PRON EX WP",
    "verb": "VB VBD VBG VBN VBP VBZ VERB",
    "auxiliary": "MD AUX",
    "adjective": "JJ JJR JJS ADJ",
    "adverb": "RB RBR RBS ADV",
    "preposition": "IN TO ADP",
    "number": "CD NUM",
    "nominal": "noun pronoun number",
    "predicate": "verb auxiliary adjective",
}


class TypeHierarchy:
    """Types of categories, arcs, feature values and words. A type may have several supertypes."""

    def __init__(self) -> None:
        self._above: dict[str, list[str]] = defaultdict(list)
        self.supertypes = cache(self._supertypes)
        for name, members in _BUILT_IN.items():
            self.add(name, members.split())

    def add(self, name: str, members: Iterable[str]) -> None:
        """Make `members` subtypes or instances of `name`."""
        for member in members:
            self._above[member].append(name)
        self.supertypes.cache_clear()

    def names(self) -> set[str]:
        """Return every type that has members."""
        return {ANY, *(name for above in self._above.values() for name in above)}

    def subsumes(self, general: str, specific: str) -> bool:
        """Return whether `specific` is `general` or lies below it."""
        return general in (specific, ANY) or (
            specific in self._above and general in self.supertypes(specific)
        )

    def _supertypes(self, name: str) -> list[str]:
        """Return `name` and all above it, the nearest first."""
        found = [name]
        for known in found:
            found += [above for above in self._above.get(known, ()) if above not in found]
        return found
