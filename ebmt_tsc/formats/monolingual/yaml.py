"""YAML, also as Rails has it, below a key for the language."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.language_names import coded_language
from ebmt_tsc.formats.monolingual.escapes import backslashed, whole_characters
from ebmt_tsc.formats.monolingual.nested import Node, collect
from ebmt_tsc.formats.monolingual.resource import Message, PlainFile, Resource
from ebmt_tsc.formats.xml import MAX_DEPTH

_NOT_TEXT = re.compile(
    r"(?i:y|n|yes|no|on|off|true|false|null|[-+]?\.(inf|nan))|:\w+|0[xob][\w]+"
    r"|[-+.]?[0-9][0-9_.:eETZtz +-]*"
)
_PROPERTIES = re.compile(r"(?:[&!]\S*+\s++|#[^\r\n]*+\s++)*+")
_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")


def scan(path: Path, languages: Languages, encoding: str | None) -> Resource:
    """Find the strings. Aliases are never expanded; numbers, symbols and tagged values stay."""
    file = PlainFile.read(path, encoding)
    try:
        roots = list(_documents(file, YAML(typ="safe", pure=True).parse(file.text)))
    except (YAMLError, ValueError, AssertionError, OverflowError) as error:
        mark = getattr(error, "problem_mark", None)
        cause = getattr(error, "problem", None) or str(error).partition("\n")[0]
        offset = mark.index if mark else getattr(error, "position", 0)
        raise file.fault(offset, f"is not valid YAML: {cause}") from None
    top = roots[0].children[0] if len(roots) == 1 and len(roots[0].children) == 1 else None
    if not (top and not top.message and _is_language(top.name, path, languages)):
        return Resource(file, *collect(file, roots))
    code = languages.target.replace("_", "-")
    key = file.markup(top.key.start, top.key.stop)
    label = _quoted(code) if key == top.name and code == "no" else key.replace(top.name, code)
    return Resource(file, *collect(file, [top]), top.name, [(top.key.start, top.key.stop, label)])


def _is_language(key: str, path: Path, languages: Languages) -> bool:
    is_ours = re.split("[-_]", key)[0] in (re.split("[-_]", code)[0] for code in languages)
    return (is_ours and len(key) < 11) or bool(coded_language(key) and key in path.name.split("."))


def _documents(file: PlainFile, stream: Iterator[Any]) -> Iterator[Node]:
    def node(event: Any, parent: Node, depth: int) -> Node:
        found = Node(has_commas=bool(getattr(event, "flow_style", False)))
        if isinstance(event, events.ScalarEvent):
            found.message = _message(file, event, is_flow=parent.has_commas)
        elif isinstance(event, events.CollectionStartEvent):
            if depth >= MAX_DEPTH:
                raise file.fault(event.start_mark.index, f"is nested over {MAX_DEPTH} deep")
            while not isinstance(first := next(stream), events.CollectionEndEvent):
                child = node(first, found, depth + 1)
                if isinstance(event, events.MappingStartEvent):
                    child = node(next(stream), found, depth + 1)
                    child.name = whole_characters(getattr(first, "value", ""))
                    child.key = range(first.start_mark.index, first.end_mark.index)
                found.children.append(child)
        return found

    for event in stream:
        if isinstance(event, events.DocumentStartEvent):
            yield node(next(stream), Node(has_commas=False), 0)


def _message(file: PlainFile, event: Any, *, is_flow: bool) -> Message | None:
    text, style = whole_characters(event.value), event.style
    is_string = str(event.tag or "!") in ("!", "tag:yaml.org,2002:str")
    if not (is_string and text.strip()) or (not style and _NOT_TEXT.fullmatch(text)):
        return None
    raw = file.markup(event.start_mark.index, event.end_mark.index).rstrip(" \t\r\n")
    properties = _PROPERTIES.match(raw)
    start = event.start_mark.index + (properties.end() if properties else 0)
    end, write = event.start_mark.index + len(raw), partial(_scalar, style, is_flow)
    if style in ("|", ">") and (
        head := re.match(r"[^\r\n]*\s*?( *)(?=[^ \r\n])", file.markup(start, end))
    ):
        text, write = text.strip(" \n"), partial(_block, head[0], file.newline, head[1])
    return Message("", file.line(start), start, end, text, write)


def _scalar(style: str | None, is_flow: bool, text: str) -> str:
    """Keep the style of quoting if it can hold the text."""
    if style == '"' or not text.isprintable():
        return _quoted(text)
    if style == "'":
        return "'" + text.replace("'", "''") + "'"
    is_unsafe = re.search(r"^\W|: | #|[: ]$" + r"|[,:?\[\]{}]" * is_flow, text)
    return _quoted(text) if is_unsafe or _NOT_TEXT.fullmatch(text) else text


def _quoted(text: str) -> str:
    return _UNPRINTABLE.sub(
        lambda match: backslashed(match[0], is_ascii=True), json.dumps(text, ensure_ascii=False)
    )


def _block(head: str, newline: str, indent: str, text: str) -> str:
    text = _UNPRINTABLE.sub("", text)
    if head.startswith(">"):  # between lines that are not indented, one break reads as a space
        text = re.sub(r"(?m)^([^ \t\n].*+\n++)(?![ \t])", "\\1\n", text)
    return head + re.sub(r"\n(?=[^\n])", "\n" + indent, text).replace("\n", newline)
