"""A Word paragraph's runs as one text, and its translation as runs again.

Word cuts text into runs for spelling checks and editing sessions as well as for formatting. Only a
change from the paragraph's commonest formatting becomes a tag.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ebmt_tsc.formats.monolingual.resource import Message
from ebmt_tsc.formats.tags import Code, CodedText
from ebmt_tsc.formats.xml import Element, XmlFile, escaped

_CONTAINERS = ("hyperlink", "ins", "moveTo", "smartTag", "sdt", "customXml")
_DROPPED = ("pPr", "rPr", "proofErr", "lastRenderedPageBreak", "softHyphen")
_BEFORE = ("bookmarkStart", "commentRangeStart", "permStart")
_AFTER = ("bookmarkEnd", "commentRangeEnd", "commentReference", "permEnd", "del", "moveFrom")
_UNSEEN = ("lang", "noProof")

_Pieces = tuple[str | range, ...]


class _Format(NamedTuple):
    """A run's properties. Those that look alike are equal in `look`."""

    look: str
    markup: str


class _Words(NamedTuple):
    text: str
    format: _Format


_Markup = _Pieces | _Format
"""What a tag stands for: markup to copy, or the formatting from there on."""


def paragraph_messages(file: XmlFile, base: int) -> Iterator[Message]:
    """Yield the paragraphs of a part whose offsets start at `base`."""

    def visit(element: Element) -> Iterator[Message]:
        if element.name == "p" and element.tag == file.root.sibling_tag("p"):
            yield from _Paragraph(file, element, base).messages()
        for child in element.children():
            if child.name not in ("del", "moveFrom"):
                yield from visit(child)

    return visit(file.root)


class _Paragraph:
    def __init__(self, file: XmlFile, element: Element, base: int) -> None:
        self._file, self._element, self._base = file, element, base
        self._before: list[str | range] = []
        self._after: list[str | range] = []
        self._breaks: list[_Pieces] = []
        self._items = list(self._flatten(element))

    def messages(self) -> Iterator[Message]:
        lengths, formats = Counter[str](), dict[str, _Format]()
        for words in (item for item in self._items if isinstance(item, _Words)):
            lengths[words.format.look] += len(words.text.strip())
            formats.setdefault(words.format.look, words.format)
        if not lengths.total():
            return
        usual = formats["" if lengths[""] else lengths.most_common(1)[0][0]]
        coded = CodedText(list(self._coded(usual)))
        settings = self._element.child("pPr")
        style = settings.child("pStyle") if settings else None
        start = settings.end if settings else self._element.inner
        yield Message(
            "",
            0,
            self._base + start,
            self._base + self._element.closing,
            coded.text,
            lambda text: [*self._before, *self._runs(coded, text, usual), *self._after],
            place="h1" if style and re.search("[A-Za-z][1-6]$", style.attribute("val")) else "p",
            tags=coded.names,
        )

    def _flatten(self, parent: Element) -> Iterator[_Words | Code[_Markup]]:
        for child in (c for c in parent.children() if c.name not in _DROPPED):
            if child.name == "r":
                yield from self._flatten_run(child)
            elif child.name in _CONTAINERS and child.children():
                inner = child.child("sdtContent") or child
                first = next((c for c in inner.children() if not c.name.endswith("Pr")), None)
                opening = self._range(child.start, first.start if first else inner.closing)
                if inner.children():
                    yield Code("open", child.name, (opening,))
                    yield from self._flatten(inner)
                    yield Code("close", child.name, (self._range(inner.closing, child.end),))
                else:
                    yield Code("lone", child.name, (self._range(child.start, child.end),))
            elif not (child.name.endswith("Pr") and parent is not self._element):
                yield from self._kept(child, (self._range(child.start, child.end),))

    def _flatten_run(self, run: Element) -> Iterator[_Words | Code[_Markup]]:
        settings = run.child("rPr")
        seen = (c for c in settings.children() if c.name not in _UNSEEN) if settings else ()
        own = _Format(
            "".join(self._file.markup(c.start, c.end) for c in seen),
            self._file.markup(settings.start, settings.end) if settings else "",
        )
        for child in (c for c in run.children() if c.name not in _DROPPED):
            pieces = (
                f"<{run.tag}>{own.markup}",
                self._range(child.start, child.end),
                f"</{run.tag}>",
            )
            if child.name == "t":
                yield _Words(re.sub("[\r\n]", " ", child.text()), own)
            elif child.name == "noBreakHyphen":
                yield _Words("\u2011", own)
            elif child.name in ("br", "cr", "tab"):
                self._breaks.append(pieces)
                yield _Words("\n", own)
            else:
                yield from self._kept(child, pieces)

    def _kept(self, element: Element, pieces: _Pieces) -> Iterator[Code[_Markup]]:
        """Marks of comments and deletions move to the paragraph's ends, out of the words' way."""
        if element.name in _BEFORE + _AFTER:
            (self._before if element.name in _BEFORE else self._after).extend(pieces)
        else:
            yield Code("lone", element.attribute("fldCharType") or element.name, pieces)

    def _coded(self, usual: _Format) -> Iterator[str | Code[_Markup]]:
        def look(item: _Words | Code[_Markup]) -> str | None:
            return item.format.look if isinstance(item, _Words) else None

        for name, group in groupby(_with_fields(self._items), look):
            items = list(group)
            words = [item for item in items if isinstance(item, _Words)]
            text = "".join(item.text for item in words)
            if name is None:
                yield from (item for item in items if isinstance(item, Code))
            elif name == usual.look or not text.strip():
                yield text
            else:
                yield text[: len(text) - len(text.lstrip())]
                yield from (Code[_Markup]("open", name, words[0].format), text.strip())
                yield from (Code[_Markup]("close", name, usual), text[len(text.rstrip()) :])

    def _runs(self, coded: CodedText[_Markup], text: str, usual: _Format) -> Iterator[str | range]:
        run, tag, plain = map(self._element.sibling_tag, ("r", "t", "br"))
        breaks, current = iter(self._breaks), usual
        for words, markup in coded.restored(text):
            for n, line in enumerate(words.split("\n")):
                yield from next(breaks, (f"<{run}><{plain}/></{run}>",)) if n else ()
                if line:
                    characters = f'<{tag} xml:space="preserve">{escaped(line)}</{tag}>'
                    yield f"<{run}>{current.markup}{characters}</{run}>"
            if isinstance(markup, _Format):
                current = markup
            elif markup:
                yield from markup
        yield from (piece for pieces in breaks for piece in pieces)

    def _range(self, start: int, end: int) -> range:
        return range(self._base + start, self._base + end)


def _with_fields(items: list[_Words | Code[_Markup]]) -> Iterator[_Words | Code[_Markup]]:
    """Make a field's code one tag, which encloses the field's result if it has one."""
    code: list[str | range] = []
    for item in items:
        if isinstance(item, Code) and (code or item.name == "begin"):
            code += item.markup
            if item.name in ("separate", "end"):
                yield Code("open" if item.name == "separate" else "lone", "field", tuple(code))
                code = []
            continue
        if code:
            yield Code("lone", "field", tuple(code))
            code = []
        if isinstance(item, Code) and item.name == "end":
            item = Code("close", "field", item.markup)
        yield item
    if code:
        yield Code("lone", "field", tuple(code))
