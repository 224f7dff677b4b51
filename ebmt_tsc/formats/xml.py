"""XML as elements that know their bytes, so that a file can be edited and otherwise left alone."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.splicing import Edit, spliced
from ebmt_tsc.text.encodings import decoded, read_bytes

MAX_DEPTH = 100
MAX_ENTITY = 1000
MAX_EXPANSION = 10

_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_START_TAG = re.compile(rb"""<(?:[^"'>]++|"[^"]*+"|'[^']*+')*+>""")
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ESCAPED = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})


@dataclass(slots=True, eq=False)
class Element:
    """Its start tag runs from `start` to `inner`, and its end tag from `closing` to `end`."""

    tag: str
    attributes: dict[str, str]
    line: int
    start: int
    inner: int
    closing: int = 0
    end: int = 0
    content: list[Element | str] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The tag without its prefix."""
        return self.tag.rpartition(":")[2]

    def attribute(self, name: str) -> str:
        """Return the value of an attribute with any prefix or none; or nothing."""
        return next((v for k, v in self.attributes.items() if k.rpartition(":")[2] == name), "")

    def children(self, name: str | None = None) -> list[Element]:
        """Return the child elements, or just those called `name`."""
        return [c for c in self.content if isinstance(c, Element) and name in (None, c.name)]

    def child(self, name: str) -> Element | None:
        """Return the first child called `name`."""
        return next((c for c in self.content if isinstance(c, Element) and c.name == name), None)

    def walk(self) -> Iterator[Element]:
        """Yield this element and all below it."""
        yield self
        for child in self.children():
            yield from child.walk()

    def text(self) -> str:
        """Return the characters of this element and all below it."""
        return "".join(part if isinstance(part, str) else part.text() for part in self.content)

    def sibling_tag(self, name: str) -> str:
        """Return `name` with this element's prefix."""
        return self.tag[: -len(self.name)] + name


class XmlFile:
    """A parsed file. No external entity or DTD is ever loaded."""

    def __init__(self, path: Path, encoding: str | None, data: bytes | None = None) -> None:
        """Read `path`, or else the `data` that came from it."""
        data = read_bytes(path) if data is None else data
        self._file = decoded(data, path, encoding, _declared_encoding)
        self._data = self._file.text.encode()
        self.root = _parse(self._data, path)

    def markup(self, start: int, end: int) -> str:
        """Return a range of the file as it is written."""
        return self._data[start:end].decode()

    def indent(self, element: Element) -> str:
        """Return the white space before an element."""
        before = self._data[max(0, element.start - 200) : element.start]
        return before[len(before.rstrip()) :].decode()

    def after(self, element: Element, *siblings: str) -> Edit:
        """Return the edit that adds `siblings` after `element`, indented as it is."""
        return element.end, element.end, "".join(self.indent(element) + s for s in siblings)

    def before(self, element: Element, *siblings: str) -> Edit:
        """Return the edit that adds `siblings` before `element`, indented as it is."""
        return element.start, element.start, "".join(s + self.indent(element) for s in siblings)

    def without(self, element: Element) -> Edit:
        """Return the edit that removes an element and its indentation."""
        return element.start - len(self.indent(element)), element.end, ""

    def with_attributes(self, element: Element, attributes: Mapping[str, str | None]) -> Edit:
        """Return the edit that sets some attributes, and removes those that are None."""
        tag = self.start_tag(element, attributes)
        return (
            element.start,
            element.inner,
            tag[:-1] + "/>" if element.inner == element.end else tag,
        )

    def with_content(
        self, element: Element, markup: str, attributes: Mapping[str, str | None] | None = None
    ) -> Edit:
        """Return the edit that replaces what is in an element, and sets some attributes."""
        tag = self.start_tag(element, attributes or {})
        return element.start, element.end, f"{tag}{markup}</{element.tag}>"

    def start_tag(self, element: Element, attributes: Mapping[str, str | None]) -> str:
        """Return an element's start tag, never an empty one, with some attributes set."""
        tag = self.markup(element.start, element.inner).removesuffix(">").removesuffix("/").rstrip()
        for name, value in attributes.items():
            written = "" if value is None else f" {name}={quoted(value)}"
            if name in element.attributes:
                found = re.finditer(r"""\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')""", tag)
                old = next((match for match in found if match[1] == name), None)
                tag = tag[: old.start()] + written + tag[old.end() :] if old else tag + written
            else:
                tag += written
        return tag + ">"

    def edited(self, edits: Iterable[Edit]) -> bytes:
        """Return the file with `edits` made, in its own encoding and with its own line ends."""
        if self._data.count(b"\r\n") == self._data.count(b"\n") > 0:
            edits = [(start, end, re.sub(r"\r?\n", "\r\n", text)) for start, end, text in edits]
        return self._file.encoded(self.spliced(edits, 0, len(self._data)))

    def spliced(self, edits: Iterable[Edit], start: int, end: int) -> str:
        """Return a range of the file with `edits` made."""
        return spliced(self.markup, edits, start, end)


def escaped(text: str) -> str:
    """Return `text` as character data, without the characters that XML forbids."""
    return _FORBIDDEN.sub("", text).translate(_ESCAPED)


def quoted(text: str) -> str:
    """Return `text` as an attribute's value, with its quotation marks."""
    return '"' + escaped(text).replace('"', "&quot;").replace("\n", "&#10;") + '"'


def tagged(tag: str, markup: str, attributes: Mapping[str, str | None] | None = None) -> str:
    """Return a new element. Attributes that are None are left out."""
    pairs = (f" {k}={quoted(v)}" for k, v in (attributes or {}).items() if v is not None)
    return f"<{tag}{''.join(pairs)}>{markup}</{tag}>"


def _declared_encoding(data: bytes) -> str | None:
    if data.startswith((b"<\0", b"\0<")):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    found = _DECLARATION.match(data)
    return found[1].decode() if found and not found[1].lower().startswith(b"utf-16") else None


def _parse(data: bytes, path: Path) -> Element:
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    stack = [Element("", {}, 0, 0, 0)]
    blank = len(data) - len(data.lstrip())
    blank_lines = data.count(b"\n", 0, blank)
    budget = MAX_EXPANSION * len(data) + (1 << 20)

    def refuse(cause: str) -> EbmtError:
        return EbmtError.at(path, parser.CurrentLineNumber + blank_lines, cause)

    def spend(size: int) -> None:
        nonlocal budget
        if (budget := budget - size) < 0:
            raise refuse(f"entities make the file over {MAX_EXPANSION} times as large")

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(stack) > MAX_DEPTH:
            raise refuse(f"elements are nested over {MAX_DEPTH} deep")
        spend(sum(map(len, attributes.values())))
        at = parser.CurrentByteIndex + blank
        written = _START_TAG.match(data, at)
        assert written
        element = Element(
            tag, attributes, parser.CurrentLineNumber + blank_lines, at, written.end()
        )
        stack[-1].content.append(element)
        stack.append(element)

    def end(_: str) -> None:
        element = stack.pop()
        element.closing = element.end = element.inner
        if data[element.inner - 2] != ord("/"):
            element.closing = parser.CurrentByteIndex + blank
            element.end = data.index(b">", element.closing) + 1

    def text(characters: str) -> None:
        spend(len(characters))
        stack[-1].content.append(characters)

    def entity(name: str, is_parameter: bool, value: str | None, *_: str | None) -> None:
        if value is None or is_parameter:
            raise refuse(f"the entity {name} is external or a parameter, and such are never loaded")
        if len(value) > MAX_ENTITY or re.search("<|&(?!#|amp;|lt;|gt;|quot;|apos;)", value):
            raise refuse(f"the entity {name} must be plain text of up to {MAX_ENTITY} characters")

    def skipped(name: str, _: bool) -> None:
        raise refuse(f"the entity &{name}; is not defined in the file, and its DTD is never loaded")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler, parser.SkippedEntityHandler = entity, skipped
    try:
        parser.Parse(data[blank:], True)
    except expat.ExpatError as error:
        cause = (
            f"is not well-formed XML: {expat.ErrorString(error.code)} at column {error.offset + 1}"
        )
        raise EbmtError.at(path, error.lineno + blank_lines, cause) from None
    return stack[0].children()[0]
