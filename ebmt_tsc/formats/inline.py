"""The inline markup of TMX and XLIFF segments, as short tags in plain text and back."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator

from ebmt_tsc.formats.tags import Tags
from ebmt_tsc.formats.xml import Element, XmlFile, escaped

_OPENING, _CLOSING = {"bpt", "bx", "sc", "sm"}, {"ept", "ex", "ec", "em"}
_CODES = {"ph", "x", "it", "ut", "cp", *_OPENING, *_CLOSING}
_REMARKS = ("comment", "x-sdl-comment", "x-sdl-location", "x-sdl-added", "x-sdl-feedback", "x-mq-")


class TaggedText:
    """`text` has `<g1>` and `</g1>` for what encloses words, and `<g2/>` for what stands alone.

    A translation's tags take the numbers of their counterparts in its `source`.
    """

    def __init__(self, file: XmlFile, element: Element, source: TaggedText | None = None) -> None:
        self._file = file
        self._numbers: dict[tuple[str, str], list[int]] = defaultdict(list)
        self._given = {key: deque(ns) for key, ns in source._numbers.items()} if source else {}
        self._count: int = source._count if source else 0
        self._tags: Tags[str] = Tags(element.text())
        if source:
            self._tags.prefix = source._tags.prefix
        self._has_words = self._has_protected = False
        self.text = "".join(self._flatten(element))

    def is_empty(self) -> bool:
        """Return whether there is neither text nor a tag."""
        return not self.text.strip()

    def is_protected(self) -> bool:
        """Return whether all its words are marked as not to be changed."""
        return self._has_protected and not self._has_words

    def markup_of(self, translation: str) -> str:
        """Return a translation of `text` as XML, with the source's own inline elements."""
        return "".join(
            escaped(text) + (tag or "") for text, tag in self._tags.restored(translation)
        )

    def _flatten(self, element: Element) -> list[str]:
        pieces = []
        opened: dict[str, str] = {}
        content = list(_without_remarks(element))
        closed = {_pair_key(c) for c in content if isinstance(c, Element) and c.name in _CLOSING}
        for child in content:
            if isinstance(child, str):
                self._has_words |= bool(child.strip())
                pieces.append(child)
                continue
            whole = self._file.markup(child.start, child.end)
            if child.name in _CLOSING and _pair_key(child) in opened:
                pieces.append(self._tag(f"</{opened.pop(_pair_key(child))}>", whole))
            elif child.name in _OPENING and _pair_key(child) in closed:
                opened[_pair_key(child)] = name = self._name(child)
                pieces.append(self._tag(f"<{name}>", whole))
            elif child.name in _CODES or not child.content or is_protected(child):
                self._has_protected |= is_protected(child)
                pieces.append(self._tag(f"<{self._name(child)}/>", whole))
            else:
                name = self._name(child)
                self._tags.containers.add(f"<{name}>")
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
            return f"{self._tags.prefix}{self._given[key].popleft()}"
        self._count += 1
        self._numbers[key].append(self._count)
        return f"{self._tags.prefix}{self._count}"

    def _tag(self, tag: str, markup: str) -> str:
        self._tags.markup[tag] = markup
        return tag


def is_protected(element: Element) -> bool:
    """Return whether an element marks text that must stay as it is."""
    stated = element.attributes
    return stated.get("mtype") == "protected" or stated.get("translate") == "no"


def _without_remarks(element: Element) -> Iterator[Element | str]:
    """Yield an element's content with tracked changes accepted, and without comments' marks."""
    for child in element.content:
        if isinstance(child, str) or child.name != "mrk" or is_protected(child):
            yield child
            continue
        kind = child.attributes.get("mtype") or child.attributes.get("type", "")
        if kind.endswith("-deleted") or child.attribute("tctype") == "del":
            continue
        yield from _without_remarks(child) if kind.startswith(_REMARKS) else [child]


def _pair_key(element: Element) -> str:
    return next(
        (element.attributes[a] for a in ("i", "rid", "startRef", "id") if a in element.attributes),
        "",
    )
