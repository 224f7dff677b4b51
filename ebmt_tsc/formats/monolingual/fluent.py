"""Mozilla's Fluent. The text before, after and in each variant of a selector is a message."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

from fluent.syntax import ast, parse

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.monolingual.resource import MAX_KEY, Message, PlainFile, Plural, Resource
from ebmt_tsc.markup.plurals import CATEGORIES
from ebmt_tsc.text.lines import CR_ALONE

_NOT_TEXT = re.compile(r"(.*(access|command)-?)?key(code)?|style|modifiers", re.IGNORECASE)
_PLACEABLE = re.compile(r'(\{(?:[^{}"]|"(?:[^"\\\n]|\\.)*+")*+\})')


def scan(path: Path, languages: Languages, encoding: str | None) -> Resource:
    """Find the values and attributes, but not keys, styles or a term's grammatical attributes."""
    file = PlainFile.read(path, encoding)
    if file.newline == "\r":
        raise file.fault(0, CR_ALONE)
    scanner = _Scanner(file)
    try:
        entries: Any = parse(file.text).body
        for entry in entries:
            if isinstance(entry, ast.Junk):
                fault: Any = entry.annotations[0]
                raise file.fault(fault.span.start, f"is not valid Fluent: {fault.message}")
            if isinstance(entry, ast.Term):
                scanner.add(entry.value, f"-{entry.id.name}")
            elif isinstance(entry, ast.Message):
                scanner.add(entry.value, entry.id.name)
                for attribute in (
                    a for a in entry.attributes if not _NOT_TEXT.fullmatch(a.id.name)
                ):
                    scanner.add(attribute.value, f"{entry.id.name}.{attribute.id.name}")
    except RecursionError:
        raise EbmtError.at(path, None, "has placeables that are nested too deeply") from None
    return Resource(file, scanner.messages, scanner.plurals)


class _Scanner:
    def __init__(self, file: PlainFile) -> None:
        self._file = file
        self.messages: list[Message] = []
        self.plurals: list[Plural] = []

    def add(self, pattern: Any, key: str, category: str = "") -> None:
        if len(key) > MAX_KEY:
            raise self._file.fault(pattern.span.start, f"has a key of over {MAX_KEY} characters")
        runs = [list(run) for _, run in groupby(pattern.elements if pattern else [], _is_selector)]
        parts = [
            part for run in runs for part in ([[e] for e in run] if _is_selector(run[0]) else [run])
        ]
        for n, part in enumerate(parts, 1):
            own = key if len(parts) == 1 else f"{key}[{n}/{len(parts)}]"
            if _is_selector(part[0]):
                self._add_variants(part[0].expression.variants, own, category)
            elif any(isinstance(element, ast.TextElement) for element in part):
                self._add_text(part, own, category)

    def _add_variants(self, variants: Sequence[Any], key: str, category: str) -> None:
        named = {v.key.name: v for v in variants if isinstance(v.key, ast.Identifier)}
        is_plural = not category and "other" in named and named.keys() <= set(CATEGORIES)
        for variant in variants:
            name = self._file.markup(variant.key.span.start, variant.key.span.end)
            if is_plural and name in named:
                self.add(variant.value, key, name)
            else:
                self.add(variant.value, f"{key}[{name}]", category)
        if is_plural:
            other, at = named["other"], named["other"].span.start
            end = at + len(self._file.markup(at, other.span.end).rstrip(" \r\n"))
            separator, pad = self._file.separator(at), " " * other.default
            self.plurals.append(
                Plural(frozenset(named), at, pad + "[", other.key.span.end, end, separator)
            )

    def _add_text(self, elements: Sequence[Any], key: str, category: str) -> None:
        raw = self._file.markup(elements[0].span.start, elements[-1].span.end)
        start = elements[0].span.start + len(raw) - len(raw.lstrip(" \r\n"))
        raw = raw.strip(" \r\n")
        indent = min(
            re.findall(r"\n( +)(?![ \r\n])", raw), default=self._file.separator(start).strip("\r\n")
        )
        text = re.sub(rf"\r?\n {{0,{len(indent)}}}", "\n", raw)
        write = partial(_pattern, text, self._file.newline, indent if len(indent) > 1 else "    ")
        place = self._file.line(start), start, start + len(raw)
        self.messages.append(Message(key, *place, text, write, ("fluent",), category))


def _is_selector(element: Any) -> bool:
    return isinstance(getattr(element, "expression", None), ast.SelectExpression)


def _pattern(source: str, newline: str, indent: str, text: str) -> str | None:
    """Braces are syntax, and so are `[`, `*` and `.` at the start of a line."""
    parts = _PLACEABLE.split(text.replace("\r", ""))
    if not _references(source) <= _references(text):
        return None
    for n, part in enumerate(parts):
        is_known = n % 2 and (part in source or re.match(r'\{ *["$-]|\{ *[A-Z]+\(', part))
        parts[n] = part if is_known else re.sub(r"[{}]", r'{"\g<0>"}', part)
    text = re.sub(r"(?m)^( *)([\[*.])", r'\1{"\2"}', "".join(parts))
    text = re.sub(r"\n(?=[^\n])", "\n" + indent, text).replace("\n", newline)
    return None if any(isinstance(e, ast.Junk) for e in parse(f"a = {text}").body) else text


def _references(text: str) -> set[str]:
    return set(re.findall(r"\{\s*(?:[A-Z]+\(\s*)?([$-]?[A-Za-z][\w-]*)", text))
