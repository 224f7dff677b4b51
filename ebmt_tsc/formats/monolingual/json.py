"""JSON: flat, nested, i18next, ARB, and the catalogues of browser extensions and FormatJS."""

from __future__ import annotations

import json
import re
from pathlib import Path

from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.monolingual.escapes import whole_characters
from ebmt_tsc.formats.monolingual.nested import Node, collect
from ebmt_tsc.formats.monolingual.resource import Message, PlainFile, Resource
from ebmt_tsc.formats.xml import MAX_DEPTH

_TOKEN = re.compile(
    r"(?:\s++|//[^\r\n]*+|/\*(?:[^*]++|\*(?!/))*+\*/)*+"
    r'("(?:[^"\\\r\n]++|\\.)*+"|-?[0-9]++(?:\.[0-9]++)?(?:[eE][-+]?[0-9]++)?|true|false|null|.|\Z)'
)
_DESCRIBED = {"description", "placeholders", "context", "comment", "developer_comment", "id"}


def scan(path: Path, languages: Languages, encoding: str | None) -> Resource:
    """Find the strings. Comments and trailing commas are allowed; keys from `@` are metadata."""
    file = PlainFile.read(path, encoding)
    root = _Parser(file).document()
    locale = next((c.message for c in root.children if c.name == "@@locale"), None)
    is_arb = ".arb" in path.name.lower() or bool(locale)
    root.children = [c for c in root.children if not c.name.startswith(("@", "$schema"))]
    described = _take_described(root, path)
    messages, plurals = collect(file, [root])
    if is_arb or described == "defaultMessage":
        messages = [message._replace(syntax=("icu",)) for message in messages]
    elif any(re.search(r"\{\{[^{}]+\}\}(?!\})|\$t\(", m.text) for m in messages):
        is_icu = re.compile(r",\s*(plural|select)").search
        messages = [m if is_icu(m.text) else m._replace(syntax=("i18next",)) for m in messages]
    if not locale:
        return Resource(file, messages, plurals)
    label = locale.start, locale.end, _quoted(languages.target.replace("-", "_"))
    return Resource(file, messages, plurals, locale.text, [label])


def _take_described(root: Node, path: Path) -> str:
    """If each entry is a message with its description, keep the message; return its field."""
    for name in ("defaultMessage", "message"):
        is_likely = len(root.children) > 1 or name != "message" or path.name == "messages.json"
        if is_likely and all(child.names() - _DESCRIBED == {name} for child in root.children):
            for child in root.children:
                child.message = next(c.message for c in child.children if c.name == name)
                child.children = []
            return name
    return ""


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


class _Parser:
    """The standard library's gives no positions, and loses repeated keys and numbers' spelling."""

    def __init__(self, file: PlainFile) -> None:
        self._file = file
        self._tokens = _TOKEN.finditer(file.text)
        self._token = next(self._tokens)

    def document(self) -> Node:
        root = self._value(Node(), 0)
        self._expect("", "the end of the file")
        return root

    def _value(self, node: Node, depth: int) -> Node:
        (start, end), token = self._token.span(1), self._token[1]
        if token in ("{", "["):
            if depth >= MAX_DEPTH:
                raise self._file.fault(start, f"is nested over {MAX_DEPTH} deep")
            self._members(node, "}" if token == "{" else "]", depth)
        elif token in ("true", "false", "null") or (token[-1:].isdigit() and token.isascii()):
            self._expect(token, "")
        else:
            text = self._string("a value")
            node.message = Message("", self._file.line(start), start, end, text, _quoted)
        return node

    def _members(self, node: Node, closing: str, depth: int) -> None:
        self._token = next(self._tokens)
        while self._token[1] != closing:
            child = Node()
            if closing == "}":
                child.key = range(*self._token.span(1))
                child.name = self._string("a key in double quotes")
                self._expect(":", "a colon")
            node.children.append(self._value(child, depth + 1))
            if self._token[1] != closing:
                self._expect(",", f"a comma or {closing}")
        self._token = next(self._tokens)

    def _string(self, wanted: str) -> str:
        token = self._token
        self._expect(token[1] if token[1][:1] == '"' != token[1] else None, wanted)
        try:
            return whole_characters(json.loads(token[1], strict=False))
        except ValueError:
            raise self._file.fault(token.start(1), "is not valid JSON: a bad escape") from None

    def _expect(self, token: str | None, wanted: str) -> None:
        if self._token[1] != token:
            raise self._file.fault(self._token.start(1), f"is not valid JSON: expected {wanted}")
        self._token = next(self._tokens, self._token)
