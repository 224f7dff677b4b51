"""Android's string resources: strings, plurals and string arrays."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.monolingual.escapes import backslashed, unescaped
from ebmt_tsc.formats.monolingual.resource import Message, Plural, Resource, read_xml
from ebmt_tsc.formats.tags import Code, CodedText
from ebmt_tsc.formats.xml import Element, XmlFile, escaped

_PIECE = re.compile(r'(")|([ \t\r\n]+)|(?:[^"\\ \t\r\n]|\\.?)+', re.DOTALL)
_REFERENCE = re.compile(r"\s*[@?][\w.:+*/-]+\s*")
_VALUE = re.compile(r"%[0-9$.,#+-]*[a-zA-Z]")


def scan(path: Path, languages: Languages, encoding: str | None) -> Resource:
    """Find the strings, but not references or those with `translatable="false"`."""
    file = read_xml(path, encoding, "resources", "an Android resource file")
    messages, plurals = [], []
    for element in filter(_is_translatable, file.root.children() * _is_translatable(file.root)):
        key, items = element.attributes.get("name", ""), element.children("item")
        if element.name == "string" or element.attributes.get("type") == "string":
            product = element.attributes.get("product", "default")
            messages += _message(file, element, key if product == "default" else f"{key}.{product}")
        elif element.name == "string-array":
            messages += [m for n, e in enumerate(items) for m in _message(file, e, f"{key}[{n}]")]
        elif element.name == "plurals":
            forms = {item.attributes.get("quantity", ""): item for item in items}
            messages += [m for name, e in forms.items() for m in _message(file, e, key, name)]
            if other := forms.get("other"):
                prefix = file.markup(other.start, other.inner).rpartition("other")[0]
                start = other.start + len(prefix.encode()) + len("other")
                indent = file.indent(other)
                plurals.append(
                    Plural(frozenset(forms), other.start, prefix, start, other.end, indent)
                )
    return Resource(file, messages, plurals)


def _is_translatable(element: Element) -> bool:
    return element.attributes.get("translatable", "").lower() != "false"


def _message(file: XmlFile, element: Element, key: str, category: str = "") -> list[Message]:
    if _REFERENCE.fullmatch(element.text()) or not _is_translatable(element):
        return []
    values: dict[str, list[str]] = {}
    coded = CodedText(list(_unquoted(list(_items(file, element, values)))))
    is_cdata = "<![CDATA[" in file.markup(element.inner, element.closing) and not element.children()

    def write(translation: str) -> str:
        waiting = {value: iter(markups) for value, markups in values.items()}

        def characters(text: str) -> str:
            text = re.sub("(?<= ) ", r"\\u0020", backslashed(text, "'\""))
            if is_cdata:
                return text
            return _VALUE.sub(lambda m: next(waiting.get(m[0], iter(())), m[0]), escaped(text))

        text = "".join(
            characters(words) + (tag or "") for words, tag in coded.restored(translation)
        )
        text = re.sub(r"^ | \Z", r"\\u0020", re.sub(r"^[@?]", r"\\\g<0>", text))
        return f"<![CDATA[{text.replace(']]>', ']]]]><![CDATA[>')}]]>" if is_cdata else text

    place = element.line, element.inner, element.closing
    return [Message(key, *place, coded.text, write, ("android",), category, tags=coded.names)]


def _items(
    file: XmlFile, element: Element, values: dict[str, list[str]]
) -> Iterator[str | Code[str]]:
    """`xliff:g` protects its text. One around just `%s` is shown as that, and put in `values`."""
    for child in element.content:
        if isinstance(child, str):
            yield child
        elif child.name == "g" and _VALUE.fullmatch(child.text()):
            values.setdefault(child.text(), []).append(file.markup(child.start, child.end))
            yield child.text()
        elif child.name == "g" or not child.content:
            yield Code("lone", child.tag, file.markup(child.start, child.end))
        else:
            yield Code("open", child.tag, file.markup(child.start, child.inner))
            yield from _items(file, child, values)
            yield Code("close", child.tag, file.markup(child.closing, child.end))


def _unquoted(items: list[str | Code[str]]) -> Iterator[str | Code[str]]:
    """Outside double quotes, white space counts as one space, and as none at either end."""
    is_quoted = False
    groups = [list(group) for _, group in groupby(items, lambda item: isinstance(item, str))]
    for n, group in enumerate(groups):
        if not isinstance(group[0], str):
            yield from group
            continue
        text, pieces = "".join(map(str, group)), []
        for piece in _PIECE.finditer(text):
            is_quoted ^= bool(piece[1])
            if piece[2] and not is_quoted:
                is_edge = (n, piece.start()) == (0, 0) or (n + 1, piece.end()) == (
                    len(groups),
                    len(text),
                )
                pieces.append(" " * (not is_edge))
            elif not piece[1]:
                pieces.append(unescaped(piece[0]))
        yield "".join(pieces)
