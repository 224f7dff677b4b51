"""Markdown: CommonMark with tables, front matter and the common extensions' marks."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.common.utils import normalizeReference

from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.monolingual.html import html_messages
from ebmt_tsc.formats.monolingual.resource import LINE, Message, PlainFile, Resource
from ebmt_tsc.formats.xml import MAX_DEPTH

_BLOCKS = MarkdownIt("commonmark", {"maxNesting": MAX_DEPTH}).enable("table").disable("inline")
_INLINE = MarkdownIt("commonmark")
_FRONT_MATTER = re.compile(
    r"(---|\+\+\+)[ \t]*(?>\r\n?|\n)(?![ \t]*[\r\n]).*?(?<=[\r\n])(\1|\.\.\.)[ \t]*(?![^\r\n])",
    re.DOTALL,
)
_DIRECTIVE = re.compile(
    r"\[!\w+\]|\[+_?TOC_?\]+|(:::|!!!|\?\?\?|=== \").*|\{(%|\{[<%]|:).*\}|\$\$.+\$\$"
    r"|(import .* from ['\"]|export (const|default) ).*"
)
_LEAD = re.compile(r"(\[[ xX]\]|\[\^[^\]\s]+\]:|:) +")
_TAIL = re.compile(r"( \{[#:.][^{}]*\}|(?<!\\)\\)$")
_SHORTCUT = re.compile(r"`[^`]*`|(?<![\]\\])\[([^\[\]^]{1,200})\](?:\[\]|(?![(\[]))")
_OPENS_BLOCK = re.compile(
    r"^(?:[0-9]{1,9}(?=[.)](?: |$))|(?=#{1,6}(?: |$)|[-+*](?: |$)|>|~~~|```|[-=_*]+$))"
)
_Line = re.Match[str]


def scan(path: Path, languages: Languages, encoding: str | None) -> Resource:
    """Find the paragraphs, headings and cells. Code, mathematics and front matter stay."""
    file = PlainFile.read(path, encoding)
    lines, matter = list(LINE.finditer(file.text)), _FRONT_MATTER.match(file.text)
    body = re.sub(r"[^\r\n]", "", matter[0]) + file.text[matter.end() :] if matter else file.text
    found: dict[str, Any] = {}
    messages, position = list[Message](), 0
    for before, token in pairwise([None, *_BLOCKS.parse(body, found)]):
        if not (token and token.map):
            continue
        own = lines[slice(*token.map)] if token.type in ("inline", "html_block") else []
        if token.level >= MAX_DEPTH - 1:
            raise file.fault(lines[token.map[0]].start(), f"is nested over {MAX_DEPTH} deep")
        if token.type == "html_block" and not token.level:
            messages += html_messages(file, own[0].start(), own[-1].end())
        elif token.type == "inline" and before and token.content:
            if before.tag in ("th", "td"):
                cell = token.content.replace("|", "\\|")
                start = file.text.find(cell, max(position, own[0].start()), own[0].end())
                position = max(position, start + len(cell))
                groups = [[range(start, start + len(cell))]] * (start >= 0)
            else:
                groups = list(_sentences(token.content, own, is_titled="#" in before.markup))
            messages += [_message(file, group, before.tag, found) for group in groups]
    return Resource(file, messages)


def _sentences(content: str, lines: Sequence[_Line], *, is_titled: bool) -> Iterator[list[range]]:
    """Yield the ranges of the lines that run on into each other."""
    group: list[range] = []
    is_maths = False
    for text, line in zip((x.strip(" \t") for x in content.split("\n")), lines, strict=False):
        hashes = re.search("#+", line[1]) if is_titled else None
        start = line[1].find(text, hashes.end()) if hashes else line[1].rfind(text)
        is_maths ^= text.count("$$") % 2 == 1
        is_text = start >= 0 and not (is_maths or text.endswith("$$") or _DIRECTIVE.fullmatch(text))
        lead, tail = _LEAD.match(text), _TAIL.search(text, max(0, len(text) - 200))
        if group and (lead or not is_text):
            yield group
            group = []
        if is_text:
            start += line.start()
            end = start + (tail.start() if tail else len(text))
            group.append(range(min(end, start + (lead.end() if lead else 0)), end))
            if tail or line[1].endswith("  "):
                yield group
                group = []
    if group:
        yield group


def _message(file: PlainFile, lines: list[range], tag: str, found: dict[str, Any]) -> Message:
    def labelled(link: re.Match[str]) -> str:
        """`[text]` finds its address by its text, which is about to change."""
        is_link = link[1] and normalizeReference(link[1]) in found.get("references", ())
        return f"[{link[1]}][{link[1]}]" if is_link else link[0]

    text = _SHORTCUT.sub(labelled, " ".join(file.markup(line.start, line.stop) for line in lines))
    place = file.line(lines[0].start), lines[0].start, lines[-1].stop
    write = partial(_inline, text, tag in ("th", "td"), found)
    return Message("", *place, text, write, ("markdown",), place=tag)


def _inline(source: str, is_cell: bool, found: dict[str, Any], text: str) -> str | None:
    """Escape the marks that the source does not use, and hold the text to its links and code."""
    text = " ".join(filter(None, map(str.strip, re.split("[\r\n]", text))))
    marks = {"\\": r"\\", "`": "`", "*": r"\*", "_": r"\b_|_\b", "[": r"\[", "<": r"<(?=\S)"}
    marks |= {"&": r"&(?=#?\w+;)", "~": "~(?=~)", "#": "(?<= )#(?=#*$)"}
    if unused := "|".join(pattern for mark, pattern in marks.items() if mark not in source):
        text = re.sub(unused, r"\\\g<0>", text)
    if is_cell:
        text = re.sub(r"(?<!\\)\|", r"\\|", text)
    elif not _OPENS_BLOCK.match(source):
        text = _OPENS_BLOCK.sub(r"\g<0>\\", text)
    is_plain = not re.search(r"[`<\[]", source)
    return text if is_plain or _fixed(source, found) <= _fixed(text, found) else None


def _fixed(text: str, found: dict[str, Any]) -> Counter[object]:
    """Count the addresses, code spans and tags."""
    tokens = _INLINE.parseInline(text, found)[0].children or []
    return Counter(
        token.attrs.get("href", token.attrs.get("src", token.content))
        for token in tokens
        if token.type in ("link_open", "image", "code_inline", "html_inline")
    )
