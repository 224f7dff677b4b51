"""A file's own inline markup as short numbered tags in plain text, and back."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Generic, Literal, NamedTuple, TypeVar

_Markup = TypeVar("_Markup")


class Tags(Generic[_Markup]):
    """The `markup` that each tag of a text stands for, in the text's order.

    `<g1>` and `</g1>` enclose words and `<g2/>` stands alone. The `containers` must nest. If the
    text `has_halves` of pairs, which cannot be checked so, no tags may change places.
    """

    def __init__(self, literal: str) -> None:
        """Take a prefix that the text's own `literal` characters do not use."""
        used = {len(prefix) for prefix in re.findall(r"</?(g+)[0-9]", literal)}
        self.prefix = "g" * next(n for n in range(1, len(used) + 2) if n not in used)
        self.markup: dict[str, _Markup] = {}
        self.containers: set[str] = set()
        self.has_halves = False

    def restored(self, translation: str) -> Iterator[tuple[str, _Markup | None]]:
        """Yield each stretch of a translation with the markup after it, if any.

        All the markup comes once. If tags were lost or crossed, it comes in the source's order.
        """
        parts = re.split(rf"(</?{self.prefix}[0-9]+/?>)", translation)
        tags = [part for part in parts[1::2] if part in self.markup]
        if self.has_halves or sorted(tags) != sorted(self.markup) or not self._nests(tags):
            tags = list(self.markup)
        waiting = iter(tags)
        for text, tag in zip(parts[::2], [*parts[1::2], ""], strict=True):
            yield text, self.markup.get(next(waiting, "")) if tag in self.markup else None
        yield from (("", self.markup[tag]) for tag in waiting)

    def _nests(self, tags: list[str]) -> bool:
        stack = []
        for tag in tags:
            if tag in self.containers:
                stack.append(tag)
            elif tag.replace("</", "<") in self.containers and (
                not stack or stack.pop() != tag.replace("</", "<")
            ):
                return False
        return True


class Code(NamedTuple, Generic[_Markup]):
    """Markup among words. One that opens is paired with the next to close of the same `name`."""

    kind: Literal["open", "close", "lone"]
    name: str
    markup: _Markup


class CodedText(Generic[_Markup]):
    """Words and codes as one `text`, and the `names` of its tags by their numbers.

    Codes that stand before, after or around all the words are kept out of the text.
    """

    def __init__(self, items: Sequence[str | Code[_Markup]]) -> None:
        partners = _partners(items)
        first, last = _core(items, partners)
        self._before, self._after = items[:first], items[last:]
        self._tags = Tags[_Markup]("".join(item for item in items if isinstance(item, str)))
        self.names: dict[str, str] = {}
        pieces: dict[int, str] = {}
        for n, item in enumerate(items[first:last], first):
            if isinstance(item, str):
                pieces[n] = item
                continue
            if partners.get(n, n) < n:
                pieces[n] = "</" + pieces[partners[n]][1:]
                self._tags.containers.add(pieces[partners[n]])
            else:
                name = f"{self._tags.prefix}{len(self.names) + 1}"
                self.names[name] = item.name
                pieces[n] = f"<{name}>" if n in partners else f"<{name}/>"
                self._tags.has_halves |= n not in partners and item.kind != "lone"
            self._tags.markup[pieces[n]] = item.markup
        self.text = "".join(pieces.values())

    def restored(self, translation: str) -> Iterator[tuple[str, _Markup | None]]:
        """Yield each stretch of a translation with the markup after it, if any."""
        before, after = (
            [(item, None) if isinstance(item, str) else ("", item.markup) for item in items]
            for items in (self._before, self._after)
        )
        return chain(before, self._tags.restored(translation), after)


def _partners(items: Sequence[str | Code[_Markup]]) -> dict[int, int]:
    """Return the place of each paired code's partner. Of pairs that cross, the outer one counts."""
    partners, stack, counts = {}, list[tuple[str, int]](), Counter[str]()
    for n, item in enumerate(items):
        if isinstance(item, str) or item.kind == "lone":
            continue
        if item.kind == "open":
            stack.append((item.name, n))
            counts[item.name] += 1
        elif counts[item.name]:
            name = None
            while name != item.name:
                name, opening = stack.pop()
                counts[name] -= 1
            partners[n], partners[opening] = opening, n
    return partners


def _core(items: Sequence[str | Code[_Markup]], partners: dict[int, int]) -> tuple[int, int]:
    """Return the range of the words and of the pairs that enclose only some of them.

    A lone code stays in it if a space parts it from the words, since it may be one of them.
    """
    words = [n for n, item in enumerate(items) if isinstance(item, str) and item.strip()]
    if not words:
        return 0, 0
    first, last = words[0], words[-1]
    lone = [n for n, item in enumerate(items) if not isinstance(item, str) and item.kind == "lone"]
    if str(items[first])[0].isspace():
        first = max((n for n in lone if n < first), default=first)
    if str(items[last])[-1].isspace():
        last = min((n for n in lone if n > last), default=last)
    inside = [partners[n] for n in range(first, last + 1) if n in partners]
    return min([first, *inside]), max([last, *inside]) + 1
