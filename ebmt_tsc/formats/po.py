"""Gettext PO files.

Libraries rewrap a file when they write it, and split lines at U+2028; here a file is edited in
place, so that all but the filled entries stays byte for byte as it was.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import UNREVIEWED, Document, Entry, Languages
from ebmt_tsc.formats.dates import date_number
from ebmt_tsc.formats.gettext_plurals import PluralRule, plural_entries, plural_rule
from ebmt_tsc.formats.remarks import EXACT, TOOL, remark_lines
from ebmt_tsc.segment import Draft, Segment
from ebmt_tsc.text.encodings import TextFile, read_text
from ebmt_tsc.text.lines import CR_ALONE

_CHARSET = re.compile(
    rb'^(?:msgstr\s*)?"[^\n]*Content-Type:[^\n]*charset=([\w.-]+)', re.MULTILINE | re.IGNORECASE
)
_LINE = re.compile(
    r'(msgctxt|msgid_plural|msgid|msgstr(?:\s*\[\s*[0-9]{1,2}\s*\])?)?\s*((?:"(?:[^"\\]|\\.)*+"\s*)*+)'
)
_STRING = re.compile(r'"((?:[^"\\]|\\.)*+)"')
_ESCAPE = re.compile(r"((?:\\[0-3][0-7]{2}|\\x[0-9A-Fa-f]{2})+)|\\(.)")
_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_ESCAPED = str.maketrans({c: f"\\{n}" for n, c in _CONTROLS.items()} | {"\\": "\\\\", '"': '\\"'})
_OUR_COMMENT = f"# {TOOL}: "


@dataclass
class _Message:
    """Strings by keyword, and the lines (from 0) of each and of the comments before them."""

    comments: list[int] = field(default_factory=list)
    strings: dict[str, str] = field(default_factory=dict)
    lines: dict[str, range] = field(default_factory=dict)

    def is_header(self) -> bool:
        return not self.strings["msgid"] and "msgctxt" not in self.strings

    def forms(self) -> list[str]:
        return [keyword for keyword in self.strings if keyword.startswith("msgstr")]


class _Catalogue:
    def __init__(self, path: Path, encoding: str | None) -> None:
        self.file: TextFile = read_text(path, encoding, _declared_charset)
        self.lines = self.file.text.split("\n")
        if len(self.lines) == 1 and "\r" in self.file.text.strip():
            raise EbmtError.at(path, 1, CR_ALONE)
        self.messages = _parse(self.lines, path, self.file.codec)
        self.header = next((m for m in self.messages if m.is_header()), None)
        self.messages = [m for m in self.messages if not m.is_header()]

    def setting(self, name: str) -> str:
        text = self.header.strings.get("msgstr", "") if self.header else ""
        found = re.search(rf"^{name}:(.*)", text, re.MULTILINE | re.IGNORECASE)
        return found[1].strip() if found else ""

    def languages(self) -> tuple[str, str]:
        return self.setting("X-Source-Language"), self.setting("Language")

    def flag_lines(self, message: _Message) -> list[int]:
        return [n for n in message.comments if self.lines[n].lstrip().startswith("#,")]

    def flags(self, message: _Message) -> list[str]:
        written = ",".join(self.lines[n].strip()[2:] for n in self.flag_lines(message))
        return written.replace(",", " ").split()

    def syntax(self, message: _Message) -> tuple[str, ...]:
        return tuple(flag.lower() for flag in self.flags(message) if flag.endswith("-format"))


def read_po(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield each message, and every form of a plural one."""
    catalogue = _Catalogue(path, encoding)
    yield from languages.of_a_catalogue(catalogue.languages(), _entries(catalogue, languages))


def _entries(catalogue: _Catalogue, languages: Languages) -> Iterator[Entry]:
    rule = plural_rule(catalogue.setting("Plural-Forms"), languages.target)
    date = date_number(catalogue.setting("PO-Revision-Date"))
    for message in catalogue.messages:
        strings, forms = message.strings, message.forms()
        entry = Entry(
            message.lines["msgid"].start + 1,
            strings["msgid"],
            strings[forms[0]],
            UNREVIEWED * ("fuzzy" in catalogue.flags(message)),
            strings.get("msgctxt", ""),
            date,
            syntax=catalogue.syntax(message),
        )
        entries = [entry]
        if "msgid_plural" in strings:
            plural = message.lines["msgid_plural"].start + 1, strings["msgid_plural"]
            entries = plural_entries(entry, *plural, {_index(f): strings[f] for f in forms}, rule)
        yield from entries


def open_po(path: Path, languages: Languages, encoding: str | None) -> Document:
    """Return the untranslated messages. Filled ones are marked fuzzy unless they are accepted."""
    catalogue = _Catalogue(path, encoding)
    languages.require(*catalogue.languages(), path)
    rule = plural_rule(catalogue.setting("Plural-Forms"), languages.target)
    wanted = [(m, gaps) for m in catalogue.messages if (gaps := _empty_forms(catalogue, m, rule))]

    def filled(drafts: Sequence[Draft | None]) -> bytes:
        lines: list[list[str]] = [[line] for line in catalogue.lines]
        ending = "\r" * catalogue.lines[0].endswith("\r")
        waiting, done = iter(drafts), []
        for message, gaps in wanted:
            if forms := _forms_to_write(message, {form: next(waiting) for form in gaps}, rule):
                _mark(catalogue, message, list(forms.values()), lines, ending)
                _fill(catalogue, message, forms, lines, ending)
                done.append(message)
        if not done:
            return catalogue.file.encoded(catalogue.file.text)
        text = "".join(line for group in lines for line in group)
        recode = not (catalogue.file.is_declared and catalogue.file.can_hold(text))
        needs_rule = not rule.is_declared and any("msgid_plural" in m.strings for m in done)
        _mend_header(
            catalogue,
            recode and not catalogue.file.mark.startswith((b"\xff", b"\xfe")),
            rule.header if needs_rule else "",
            lines,
            ending,
        )
        text = "\n".join(line for group in lines for line in group)
        return text.encode() if recode and not catalogue.file.mark else catalogue.file.encoded(text)

    return Document([segment for _, gaps in wanted for segment in gaps.values()], filled)


def _declared_charset(data: bytes) -> str | None:
    found = _CHARSET.search(data)
    return found[1].decode() if found and found[1] != b"CHARSET" else None


def _parse(lines: list[str], path: Path, codec: str) -> list[_Message]:
    messages, message, keyword = [], _Message(), ""
    parts: dict[str, list[str]] = {}

    def finish(number: int) -> None:
        nonlocal message, keyword, parts
        message.strings = {name: _unescaped("".join(p), codec) for name, p in parts.items()}
        if bare := next((name for name, strings in parts.items() if not strings), None):
            raise EbmtError.at(path, message.lines[bare].stop, f"{bare} has no quoted string")
        if "msgid" not in parts or not message.forms():
            raise EbmtError.at(path, number, "a message needs a msgid and a msgstr")
        messages.append(message)
        message, keyword, parts = _Message(), "", {}

    for n, line in enumerate(line.strip() for line in lines):
        match = None if line.startswith("#") or not line else _LINE.fullmatch(line)
        name = "".join(match[1].split()) if match and match[1] else ""
        starts_anew = line.startswith("#") or name in ("msgctxt", "msgid")
        if starts_anew and keyword.startswith("msgstr"):
            finish(n)
        if line.startswith("#"):
            message.comments = [] if line.startswith("#~") else [*message.comments[-200:], n]
        elif match and (name or keyword) and name not in parts:
            keyword = name or keyword
            parts.setdefault(keyword, []).extend(_STRING.findall(match[2]))
            message.lines[keyword] = range(message.lines.get(keyword, range(n, n)).start, n + 1)
        elif line:
            cause = f"has a second {name}" if name else "is not a comment, a keyword or a string"
            raise EbmtError.at(path, n + 1, f"{cause}; check the file with msgfmt")
    if parts:
        finish(message.lines[keyword].stop)
    return messages


def _unescaped(text: str, codec: str) -> str:
    def character(match: re.Match[str]) -> str:
        if not match[1]:
            return _CONTROLS.get(match[2], match[2])
        codes = [int(c[1:], 16) if c[0] == "x" else int(c, 8) for c in match[1].split("\\")[1:]]
        return bytes(codes).decode(codec, "replace")

    return _ESCAPE.sub(character, text)


def _index(form: str) -> int:
    return int(form[len("msgstr[") : -1] or 0)


def _empty_forms(catalogue: _Catalogue, message: _Message, rule: PluralRule) -> dict[str, Segment]:
    """Return the segment of each form to fill: those of the rule, and any more that it has."""
    strings = message.strings
    whole = Segment(strings["msgid"], strings.get("msgctxt", ""), syntax=catalogue.syntax(message))
    segments = {message.forms()[0]: whole}
    if "msgid_plural" in strings:
        segments = {
            f"msgstr[{n}]": whole._replace(
                text=rule.source(n, whole.text, strings["msgid_plural"]),
                form=rule.form(n),
                singular=whole.text,
            )
            for n in sorted({*range(rule.forms), *map(_index, message.forms())})
        }
    return {form: s for form, s in segments.items() if s.text.strip() and not strings.get(form)}


def _forms_to_write(
    message: _Message, drafts: dict[str, Draft | None], rule: PluralRule
) -> dict[str, Draft]:
    """Return the rule's forms or none; but the message's own, if it is stored with just those."""
    given = {form: draft for form, draft in drafts.items() if draft}
    stored = {form: draft for form, draft in given.items() if draft.match >= EXACT}
    own = [form for form in message.forms() if not message.strings[form]]
    if stored.keys() == set(own):
        return stored
    needed = [form for form in drafts if _index(form) < rule.forms]
    return {form: given[form] for form in needed} if given.keys() >= set(needed) else {}


def _fill(
    catalogue: _Catalogue,
    message: _Message,
    drafts: dict[str, Draft],
    lines: list[list[str]],
    ending: str,
) -> None:
    written = {
        form: [catalogue.lines[n] for n in message.lines[form]]
        for form in message.forms()
        if message.strings[form]
    }
    for form, draft in drafts.items():
        written[form] = [f'{form} "{draft.text.translate(_ESCAPED)}"{ending}']
    old = [n for form in message.forms() for n in message.lines[form]]
    for n in old:
        lines[n] = []
    lines[old[0]] = [line for form in sorted(written, key=_index) for line in written[form]]


def _mark(
    catalogue: _Catalogue,
    message: _Message,
    drafts: list[Draft],
    lines: list[list[str]],
    ending: str,
) -> None:
    """Set or clear the fuzzy flag, and put the match and warnings in translator's comments."""

    def first_line(*kinds: str) -> list[str]:
        found = [n for n in message.comments if catalogue.lines[n].lstrip().startswith(kinds)]
        return lines[min(found + [span.start for span in message.lines.values()])]

    flags, is_fuzzy = catalogue.flag_lines(message), "fuzzy" in catalogue.flags(message)
    if all(draft.is_accepted for draft in drafts):
        if is_fuzzy and not any(message.strings[form] for form in message.forms()):
            for n in flags:
                rest = re.sub(r",\s*fuzzy\b", "", catalogue.lines[n])
                lines[n] = [rest] if rest.strip(" \t\r#,") else []
    elif flags and not is_fuzzy:
        lines[flags[0]] = [catalogue.lines[flags[0]].replace("#,", "#, fuzzy,", 1)]
    elif not is_fuzzy:
        first_line("#|").insert(0, f"#, fuzzy{ending}")
    for n in message.comments:
        if catalogue.lines[n].startswith(_OUR_COMMENT):
            lines[n] = []
    remarks = [f"match {min(draft.match for draft in drafts)}", *remark_lines(drafts)]
    first_line("#.", "#:", "#,", "#|")[:0] = [_OUR_COMMENT + line + ending for line in remarks]


def _mend_header(
    catalogue: _Catalogue, recode: bool, rule: str, lines: list[list[str]], ending: str
) -> None:
    """Name UTF-8 if the file's charset will not do, and a plural `rule` if it needs one."""
    changes = {"Content-Type": "text/plain; charset=UTF-8"} if recode else {}
    changes |= {"Plural-Forms": rule} if rule else {}
    if not changes:
        return
    header = catalogue.header
    settings = header.strings.get("msgstr", "").split("\n") if header else []
    settings = [
        f"{name}: {changes.pop(name)}" if (name := s.split(":")[0]) in changes else s
        for s in settings
        if s
    ]
    settings += [f"{name}: {value}" for name, value in changes.items()]
    written = [f'msgstr ""{ending}', *(f'"{s.translate(_ESCAPED)}\\n"{ending}' for s in settings)]
    if header and "msgstr" in header.lines:
        for n in header.lines["msgstr"]:
            lines[n] = written if n == header.lines["msgstr"].start else []
    else:
        lines[0][:0] = [f'msgid ""{ending}', *written, ending]
