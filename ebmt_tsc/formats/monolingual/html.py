"""HTML. The text between two block tags is a message, and so is an attribute that people read."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.monolingual.html_tokens import Token, tokens
from ebmt_tsc.formats.monolingual.resource import Message, PlainFile, Resource
from ebmt_tsc.formats.tags import Code, CodedText

_CODE = {"code", "kbd", "samp", "var", "tt", "svg", "math"}
_LONE = {"img", "input", "wbr", "{{", "<?", *_CODE}
_INLINE = {
    *("a", "abbr", "b", "bdi", "bdo", "big", "cite", "data", "del", "dfn", "em", "font", "i"),
    *("ins", "mark", "nobr", "q", "s", "small", "span", "strike", "strong", "sub", "sup", "time"),
    *("u", "<!--", *_LONE),
}
_VOID = {"area", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "wbr"}
_SELF_ENDING = {"p", "li", "dt", "dd", "td", "th", "tr", "option"}
_READABLE = {"alt", "title", "placeholder", "label", "aria-label", "aria-description", "abbr"}
_READABLE_META = re.compile(
    r"((og|twitter):)?(description|title|keywords|image:alt)", re.IGNORECASE
)
_SPACE = " \t\r\n\f"
_CHARSET = re.compile(rb"""<meta\s[^<>]{0,200}charset\s*=\s*["']?([\w-]+)""", re.IGNORECASE)


def scan(path: Path, languages: Languages, encoding: str | None) -> Resource:
    """Find the text, but not scripts, styles, code or what has `translate="no"`."""
    file = PlainFile.read(path, encoding, _declared_charset)
    root = next(
        (t for t in tokens(file.text, 0, min(len(file.text), 1 << 14)) if t.name == "html"), None
    )
    stated = [v for k, v in root.attributes().items() if k in ("lang", "xml:lang")] if root else []
    label = f'"{languages.target.replace("_", "-")}"'
    edits = [
        (value.start, value.end, label) for value in stated if value.text.replace("-", "").isalnum()
    ]
    return Resource(file, list(html_messages(file, 0, len(file.text))), relabelling=edits)


def html_messages(file: PlainFile, start: int, end: int) -> Iterator[Message]:
    """Yield the messages in a range of a file."""
    stream, place = tokens(file.text, start, end), ""
    run: list[str | Code[range]] = []
    for token in stream:
        if not token.name:
            run.append(token.text)
            continue
        is_kept = not token.is_end and _is_kept(token)
        if not (token.is_end or is_kept):
            yield from _attribute_messages(file, token)
        span = range(token.start, _end_of(token, stream) if is_kept else token.end)
        if token.name in _INLINE:
            is_lone = is_kept or token.name in _LONE
            run.append(
                Code("close" if token.is_end else "lone" if is_lone else "open", token.name, span)
            )
        else:
            yield from _text_message(file, run, start, span.start, place)
            run, start, place = [], span.stop, "" if token.is_end else token.name
    yield from _text_message(file, run, start, end, place)


def _declared_charset(data: bytes) -> str | None:
    name = found[1].decode().lower() if (found := _CHARSET.search(data)) else ""
    return {"iso-8859-1": "cp1252", "utf-16": None}.get(name, name or None)


def _is_kept(token: Token) -> bool:
    """On the whole page, `translate="no"` is meant for the browser's own translator."""
    stated = {name: value.text for name, value in token.attributes().items()}
    is_marked = stated.get("translate") == "no" or "notranslate" in stated.get("class", "").split()
    return token.name in (*_CODE, "pre") or (is_marked and token.name not in ("html", "body"))


def _end_of(opening: Token, stream: Iterator[Token]) -> int:
    """Pass over an element's content, and return where it ends."""
    depth, end = int(opening.name not in _VOID and not opening.is_whole), opening.end
    while depth and (token := next(stream, None)):
        end = token.end
        if token.name == opening.name and not token.is_whole:
            depth += -1 if token.is_end or token.name in _SELF_ENDING else 1
    return end


def _text_message(
    file: PlainFile, run: list[str | Code[range]], start: int, end: int, place: str
) -> Iterator[Message]:
    if not any(isinstance(item, str) and item.strip() for item in run):
        return
    raw = file.markup(start, end)
    start, end = end - len(raw.lstrip(_SPACE)), start + len(raw.rstrip(_SPACE))
    for n, strip in ((0, str.lstrip), (-1, str.rstrip)):
        if isinstance(text := run[n], str):
            run[n] = strip(text, _SPACE)
    coded = CodedText([_characters(x) if isinstance(x, str) and x.strip() else x for x in run])

    def write(translation: str) -> list[str | range]:
        return [
            p for words, tag in coded.restored(translation) for p in (_escaped(words), tag or "")
        ]

    text = re.sub(f"[{_SPACE}]+", " ", coded.text)
    yield Message("", file.line(start), start, end, text, write, place=place, tags=coded.names)


def _attribute_messages(file: PlainFile, token: Token) -> Iterator[Message]:
    stated = token.attributes()
    kind = next((stated[k].text for k in ("type", "name", "property") if k in stated), "")
    is_button = token.name == "input" and kind.lower() in ("button", "submit", "reset")
    is_meta = token.name == "meta" and _READABLE_META.fullmatch(kind)
    for name, value in stated.items():
        is_read = (
            name in _READABLE or (name == "value" and is_button) or (name == "content" and is_meta)
        )
        if is_read and not re.search(r"\{%|<[?%]", value.text):
            write = partial(_attribute, "'" if file.text[value.start] == "'" else '"')
            place = file.line(value.start), value.start, value.end
            yield Message("", *place, _characters(value.text), write, place=name)


def _characters(text: str) -> str:
    return html.unescape(re.sub(f"[{_SPACE}]+", " ", text))


def _escaped(text: str) -> str:
    return html.escape(text, False).replace("\xa0", "&nbsp;")


def _attribute(quote: str, text: str) -> str:
    return quote + _escaped(text).replace(quote, "&quot;" if quote == '"' else "&#39;") + quote
