"""A check's inputs: the pair to judge, and the memory's statistics."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from ebmt_tsc.checks.markers import Markers
from ebmt_tsc.result import Example
from ebmt_tsc.store.glosses import Glosses
from ebmt_tsc.store.manifest import TextSettings


class Subject(NamedTuple):
    """A source with its words, and a translation of it.

    `terms` are those that the source holds, and `forbidden` the translations never to use. For a
    draft of ours, `unlinked` has the positions of the source words that it gave no word for,
    and `unsourced` the words that an example brought along for no source word.
    """

    source: str
    words: Sequence[str]
    target: str
    terms: Sequence[Example] = ()
    forbidden: Sequence[Example] = ()
    unlinked: Collection[int] | None = None
    unsourced: Sequence[str] = ()


class Evidence(NamedTuple):
    """What the memory shows."""

    text: TextSettings
    markers: Callable[[], Markers]
    glosses: Glosses


def quoted(texts: Sequence[str]) -> str:
    """Return some of a user's words for a message."""
    return ", ".join(f"“{text[:60]}”" for text in texts[:6]) + ", …" * (len(texts) > 6)
