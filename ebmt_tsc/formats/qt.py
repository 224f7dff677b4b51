"""Qt Linguist's `.ts` files."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import UNREVIEWED, Document, Entry, Languages
from ebmt_tsc.formats.gettext_plurals import plural_rule
from ebmt_tsc.formats.remarks import TOOL, remark_lines
from ebmt_tsc.formats.splicing import Edit
from ebmt_tsc.formats.xml import Element, XmlFile, escaped, tagged
from ebmt_tsc.languages import records
from ebmt_tsc.segment import Draft, Segment

_CONTROL = re.compile("([\0-\x08\x0b\x0c\x0e-\x1f])")
_OWN_RULES = {
    "am as bn ca es gu he hi it km kn kw ln lo mg pa si to wo zu": "nplurals=2; plural=n!=1",
    "br fr pt": "nplurals=2; plural=n>1",
    "fa gn hu om tr tt za": "nplurals=1; plural=0",
    "dv ga gv mi sa": "nplurals=3; plural=n==1?0:n==2?1:2",
    "cy": "nplurals=5; plural=n<2?n:n<6?2:n==6?3:4",
    "lv": "nplurals=3; plural=n%10==1&&n%100!=11?0:n!=0?1:2",
    "mk": "nplurals=3; plural=n%100==1?0:n%100==2?1:2",
    "mt": "nplurals=4; plural=n==1?0:n==0||n%100>0&&n%100<11?1:n%100>10&&n%100<20?2:3",
}
"""The languages whose plural forms in Qt 6 are not those of CLDR."""


def read_qt(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield each message, and every form of one with a number."""
    file, found = XmlFile(path, encoding), list[Entry]()
    for message, segments in _messages(file, path, languages):
        translation = message.child("translation")
        state = translation.attributes.get("type", "") if translation else ""
        for segment, target in zip(segments, _targets(message) or [""], strict=False):
            text, context, form, singular, syntax = segment
            skipped = UNREVIEWED * bool(state and target)
            entry = Entry(message.line, text, target, skipped, context, 0, form, singular)
            found.append(entry._replace(syntax=syntax))
    yield from languages.of_a_catalogue(_labels(file), found) if found else ()


def open_qt(path: Path, languages: Languages, encoding: str | None) -> Document:
    """Return the messages and forms with no translation. Drafts are marked unfinished."""
    file = XmlFile(path, encoding)
    languages.require(*_labels(file), path)
    wanted = []
    for message, segments in _messages(file, path, languages):
        given = _targets(message)
        gaps = {
            n: s for n, s in enumerate(segments) if s.text.strip() and not any(given[n : n + 1])
        }
        if gaps:
            wanted.append((message, len(segments), gaps))

    def filled(drafts: Sequence[Draft | None]) -> bytes:
        edits, waiting = list[Edit](), iter(drafts)
        for message, count, gaps in wanted:
            if own := {n: draft for n in gaps if (draft := next(waiting))}:
                edits += _fill(file, message, count, own)
        if edits and not _labels(file)[1]:
            label = {"language": languages.target.replace("-", "_")}
            edits.append(file.with_attributes(file.root, label))
        return file.edited(edits)

    return Document([segment for *_, gaps in wanted for segment in gaps.values()], filled)


def _labels(file: XmlFile) -> tuple[str, str]:
    return file.root.attributes.get("sourcelanguage", ""), file.root.attributes.get("language", "")


def _messages(
    file: XmlFile, path: Path, languages: Languages
) -> Iterator[tuple[Element, list[Segment]]]:
    """Yield the messages that are still in use, with a segment for each form."""
    if file.root.name != "TS":
        raise EbmtError.at(path, file.root.line, f"is not Qt's TS: its root is <{file.root.tag}>")
    language = records.language(languages.target).code
    own = (rule for listed, rule in _OWN_RULES.items() if language in listed.split())
    rule = plural_rule(next(own, ""), language)
    for context in file.root.children("context"):
        name = _text(context.child("name"))
        for message in context.children("message"):
            translation = message.child("translation")
            if translation and translation.attributes.get("type") in ("obsolete", "vanished"):
                continue
            key = message.attributes.get("id") or name
            key = "|".join(filter(None, (key, _text(message.child("comment")))))
            whole = Segment(_text(message.child("source")), key, syntax=("qt",))
            forms = [
                whole._replace(form=rule.form(n), singular=whole.text) for n in range(rule.forms)
            ]
            yield message, forms if _is_plural(message) else [whole]


def _is_plural(message: Element) -> bool:
    return message.attributes.get("numerus") == "yes"


def _targets(message: Element) -> list[str]:
    translation = message.child("translation")
    forms = translation.children("numerusform") or [translation] if translation else []
    texts = (_text(form.child("lengthvariant") or form) for form in forms)
    return [text if text.strip() else "" for text in texts]


def _text(element: Element | None) -> str:
    def character(byte: Element) -> str:
        found = re.fullmatch(r"x([0-9A-Fa-f]{1,2})|([0-9]{1,3})", byte.attribute("value"))
        return chr(int(found[1], 16) if found[1] else int(found[2])) if found else ""

    return (
        "".join(c if isinstance(c, str) else character(c) for c in element.content)
        if element
        else ""
    )


def _markup(text: str) -> str:
    parts = _CONTROL.split(text)
    return "".join(
        f'<byte value="x{ord(p):x}"/>' if n % 2 else escaped(p) for n, p in enumerate(parts)
    )


def _fill(file: XmlFile, message: Element, count: int, drafts: dict[int, Draft]) -> Iterator[Edit]:
    old = message.child("translation")
    markup = _markup(drafts[min(drafts)].text)
    if _is_plural(message):
        forms = old.children("numerusform") if old else []
        written = {n: file.markup(form.start, form.end) for n, form in enumerate(forms)}
        written |= {n: tagged("numerusform", _markup(draft.text)) for n, draft in drafts.items()}
        inner, outer = (file.indent(forms[0]), file.indent(old)) if old and forms else ("", "")
        kept = max([count, *(n + 1 for n, form in enumerate(forms) if form.text().strip())])
        markup = "".join(inner + written.get(n, "<numerusform/>") for n in range(kept)) + outer
    is_done = len(drafts) == count and all(draft.is_accepted for draft in drafts.values())
    state = {"type": None if is_done else "unfinished"}
    lines = [f"match {min(d.match for d in drafts.values())}", *remark_lines(drafts.values())]
    remarks = [tagged("translatorcomment", escaped(f"{TOOL}: {'; '.join(lines)}"))]
    if comment := message.child("translatorcomment"):
        if comment.text().startswith(f"{TOOL}: "):
            yield comment.start, comment.end, remarks[0]
        remarks = []
    if old:
        yield file.before(old, *remarks)
        yield file.with_content(old, markup, state | {"variants": None})
    else:
        yield file.after(message.children()[-1], *remarks, tagged("translation", markup, state))
