"""The interface that each module in `syntaxes/` implements."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeVar

from ebmt_tsc.segment import PluralForm, Segment

_T = TypeVar("_T")

Kind = Literal["newline", "code", "emphasis", "tag", "variable", "number"]


class Mark(NamedTuple):
    """What may be one end of a pair. Without a partner it is text, unless it is also a slot."""

    name: str
    opens: bool
    closes: bool


class Message(NamedTuple):
    """A message's plain `parts`, and how to `join` their translations into its own.

    `originals` has what each stand-in in the parts stands for.
    """

    parts: Sequence[Segment]
    join: Callable[[Sequence[str]], str]
    originals: Mapping[str, str] = {}


class Pair(NamedTuple):
    """A stored pair, or a part of one. `form` and `singular` are as in a `Segment`."""

    source: str
    target: str
    form: PluralForm | None = None
    singular: str = ""

    def with_texts(self, source: str, target: str) -> Sequence[Pair]:
        """Return it as its one part, which has other texts."""
        return [self._replace(source=source, target=target)]


@dataclass
class Setting:
    """The two languages, and what a syntax may ask of the memory."""

    source_lang: str
    target_lang: str
    is_word: Callable[[str], bool] = lambda word: False
    """Whether the memory's sources have a word, given in lower case."""
    pairs_with: Callable[[str], Iterable[tuple[str, str]]] = lambda character: ()
    """The stored pairs, as written, whose source has a character."""
    has_dash_options: bool = False
    """Whether `-name` is a command-line option in the source language."""
    _habits: dict[tuple[object, str], Any] = field(default_factory=dict)

    def habit(self, count: Callable[[str, Iterable[tuple[str, str]]], _T], character: str) -> _T:
        """Return what `count` makes of a character and the pairs with it. It counts only once."""
        if (count, character) not in self._habits:
            self._habits[count, character] = count(character, self.pairs_with(character))
        found: _T = self._habits[count, character]
        return found


@dataclass(frozen=True, eq=False)
class Syntax:
    """Patterns are regular expressions. A slot's must also match it when it stands alone."""

    hint: str
    """A cheap pattern, found in every text that has this syntax."""
    slots: Mapping[Kind, str] = field(default_factory=dict)
    """What is one opaque token."""
    ordered: str = ""
    """The slots that a program tells apart by their order alone."""
    marks: str = ""
    read_mark: Callable[[re.Match[str]], Mark] | None = None
    """The ends of pairs, whose inside is translated."""
    take_apart: Callable[[Segment, Setting], Message | None] | None = None
    """For what is taken off a message before translation, or cuts it into several."""
    take_pair_apart: Callable[[Pair, Setting], Sequence[Pair] | None] | None = None
    """The same for a stored pair."""
    faults: Callable[[str, str], list[str] | None] | None = None
    """What is wrong with a translation, where comparing slots would not show it; else None."""
