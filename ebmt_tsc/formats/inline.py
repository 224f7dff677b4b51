"""The inline markup of TMX and XLIFF segments, as short tags in plain text and back."""

from __future__ import annotations

import re
from collections import defaultdict

from ebmt_tsc.formats.xml import Element, XmlFile, escaped

_OPENING, _CLOSING = {"bpt", "bx", "sc", "sm"}, {"ept", "ex", "ec", "em"}
_CODES = {"ph", "x", "it", "ut", "cp", *_OPENING, *_CLOSING}


class TaggedText:
    """`text` has `<g1>` and `</g1>` for what encloses words, and `<g2/>` for what stands alone.

    A translation's tags take the numbers of their counterparts in its `source`.
    """

    def __init__(self, file: XmlFile, element: Element, source: TaggedText | None = None) -> None:
        self._file = file
        self._markup: dict[str, str] = {}
        self._containers: set[str] = set()
        self._numbers: dict[tuple[str, str], list[int]] = defaultdict(list)
        self._given = (
            {key: list(numbers) for key, numbers in source._numbers.items()} if source else {}
        )
        self._count: int = source._count if source else 0
        literal = "".join(c for e in element.walk() for c in e.content if isinstance(c, str))
        self._prefix: str = source._prefix if source else "g"
        while not source and re.search(rf"</?{self._prefix}[0-9]", literal):
            self._prefix += "g"
        self.text = "".join(self._flatten(element))

    def is_empty(self) -> bool:
        """Return whether there is neither text nor a tag."""
        return not self.text.strip()

    def markup_of(self, translation: str) -> str:
        """Return a translation of `text` as XML, with the source's own inline elements."""
        parts = re.split(rf"(</?{self._prefix}[0-9]+/?>)", translation)
        tags = [part for part in parts[1::2] if part in self._markup]
        if sorted(tags) != sorted(self._markup) or not self._nests(tags):
            tags = list(self._markup)
        waiting = iter(tags)
        written = [
            self._markup.get(next(waiting, ""), "") if part in self._markup else escaped(part)
            for part in parts
        ]
        return "".join([*written, *map(self._markup.__getitem__, waiting)])

    def _nests(self, tags: list[str]) -> bool:
        stack = []
        for tag in tags:
            if tag in self._containers:
                stack.append(tag)
            elif tag.replace("</", "<") in self._containers and (
                not stack or stack.pop() != tag.replace("</", "<")
            ):
                return False
        return True

    def _flatten(self, element: Element) -> list[str]:
        pieces = []
        opened: dict[str, str] = {}
        closed = {_pair_key(c) for c in element.children() if c.name in _CLOSING}
        for child in element.content:
            if isinstance(child, str):
                pieces.append(child)
                continue
            whole = self._file.markup(child.start, child.end)
            if child.name in _CLOSING and _pair_key(child) in opened:
                pieces.append(self._tag(f"</{opened.pop(_pair_key(child))}>", whole))
            elif child.name in _OPENING and _pair_key(child) in closed:
                opened[_pair_key(child)] = name = self._name(child)
                pieces.append(self._tag(f"<{name}>", whole))
            elif child.name in _CODES or not child.content:
                pieces.append(self._tag(f"<{self._name(child)}/>", whole))
            else:
                name = self._name(child)
                self._containers.add(f"<{name}>")
                pieces.append(self._tag(f"<{name}>", self._file.markup(child.start, child.inner)))
                pieces += self._flatten(child)
                pieces.append(self._tag(f"</{name}>", self._file.markup(child.closing, child.end)))
        return pieces

    def _name(self, element: Element) -> str:
        key = (
            element.name,
            next(
                (element.attributes[a] for a in ("x", "id", "mid") if a in element.attributes), ""
            ),
        )
        if self._given.get(key):
            return f"{self._prefix}{self._given[key].pop(0)}"
        self._count += 1
        self._numbers[key].append(self._count)
        return f"{self._prefix}{self._count}"

    def _tag(self, tag: str, markup: str) -> str:
        self._markup[tag] = markup
        return tag


def _pair_key(element: Element) -> str:
    return next(
        (element.attributes[a] for a in ("i", "rid", "startRef", "id") if a in element.attributes),
        "",
    )
