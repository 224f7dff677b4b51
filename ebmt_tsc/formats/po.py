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
from ebmt_tsc.text.encodings import TextFile, read_text
from ebmt_tsc.text.lines import CR_ALONE
from ebmt_tsc.text.placeholders import find_placeholders

_CHARSET = re.compile(
    rb'^(?:msgstr\s*)?"[^\n]*Content-Type:[^\n]*charset=([\w.-]+)', re.MULTILINE | re.IGNORECASE
)
_LINE = re.compile(
    r'(msgctxt|msgid_plural|msgid|msgstr(?:\[[0-9]{1,2}\])?)?\s*((?:"(?:[^"\\]|\\.)*+"\s*)++)'
)
_STRING = re.compile(r'"((?:[^"\\]|\\.)*+)"')
_ESCAPE = re.compile(r"((?:\\[0-3][0-7]{2}|\\x[0-9A-Fa-f]{2})+)|\\(.)")
_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_ESCAPED = str.maketrans({c: f"\\{n}" for n, c in _CONTROLS.items()} | {"\\": "\\\\", '"': '\\"'})
_MOST_FORMS = 6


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

    def is_fuzzy(self, message: _Message) -> bool:
        return any(re.search(r",\s*fuzzy\b", self.lines[n]) for n in self.flag_lines(message))


def read_po(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield each message; a plural one also gives its plural with the last form."""
    catalogue = _Catalogue(path, encoding)
    labels = catalogue.languages()
    for message in catalogue.messages:
        forms, skipped = message.forms(), UNREVIEWED * catalogue.is_fuzzy(message)
        for source, form in (("msgid", forms[0]), ("msgid_plural", forms[-1])):
            if source in message.strings:
                texts = message.strings[source], message.strings[form]
                yield languages.entry(message.lines[source].start + 1, labels, *texts, skipped)


def open_po(path: Path, languages: Languages, encoding: str | None) -> Document:
    """Return the untranslated messages. Filled ones are marked fuzzy."""
    catalogue = _Catalogue(path, encoding)
    languages.require(*catalogue.languages(), path)
    declared = re.search(r"nplurals\s*=\s*([1-9])\b", catalogue.setting("Plural-Forms"))
    rule = "" if declared else _plural_rule(languages.target)
    count = min(_MOST_FORMS, int(declared[1]) if declared else int(rule[len("nplurals=")]))
    wanted = [(m, gaps) for m in catalogue.messages if (gaps := _empty_forms(m, count))]
    if not any("msgid_plural" in message.strings for message, _ in wanted):
        rule = ""

    def filled(translations: Sequence[str]) -> bytes:
        if not wanted:
            return catalogue.file.encoded(catalogue.file.text)
        lines: list[list[str]] = [[line] for line in catalogue.lines]
        ending = "\r" * catalogue.lines[0].endswith("\r")
        texts = iter(translations)
        for message, gaps in wanted:
            _fill(catalogue, message, {form: next(texts) for form in gaps}, lines, ending)
        recode = not (catalogue.file.is_declared and catalogue.file.can_hold("".join(translations)))
        _mend_header(
            catalogue,
            recode and not catalogue.file.mark.startswith((b"\xff", b"\xfe")),
            rule,
            lines,
            ending,
        )
        text = "\n".join(line for group in lines for line in group)
        return text.encode() if recode and not catalogue.file.mark else catalogue.file.encoded(text)

    return Document([source for _, gaps in wanted for source in gaps.values()], filled)


def _declared_charset(data: bytes) -> str | None:
    found = _CHARSET.search(data)
    return found[1].decode() if found and found[1] != b"CHARSET" else None


def _parse(lines: list[str], path: Path, codec: str) -> list[_Message]:
    messages, message, keyword = [], _Message(), ""
    parts: dict[str, list[str]] = {}

    def finish(number: int) -> None:
        nonlocal message, keyword, parts
        message.strings = {name: _unescaped("".join(p), codec) for name, p in parts.items()}
        if "msgid" not in parts or not message.forms():
            raise EbmtError.at(path, number, "a message needs a msgid and a msgstr")
        messages.append(message)
        message, keyword, parts = _Message(), "", {}

    for n, line in enumerate(line.strip() for line in lines):
        match = None if line.startswith("#") else _LINE.fullmatch(line)
        starts_anew = line.startswith("#") or (match and match[1] in ("msgctxt", "msgid"))
        if starts_anew and keyword.startswith("msgstr"):
            finish(n)
        if line.startswith("#"):
            message.comments = [] if line.startswith("#~") else [*message.comments[-200:], n]
        elif match and (match[1] or keyword) and match[1] not in parts:
            keyword = match[1] or keyword
            parts.setdefault(keyword, []).extend(_STRING.findall(match[2]))
            message.lines[keyword] = range(message.lines.get(keyword, range(n, n)).start, n + 1)
        elif line:
            cause = (
                f"has a second {match[1]}"
                if match and match[1]
                else "is not a comment, a keyword or a quoted string"
            )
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


def _plural_rule(language: str) -> str:
    from babel.core import UnknownLocaleError
    from babel.messages.plurals import get_plural

    try:
        return str(get_plural(re.split("[-_]", language)[0]))
    except (UnknownLocaleError, ValueError):
        return "nplurals=2; plural=(n != 1);"


def _empty_forms(message: _Message, count: int) -> dict[str, str]:
    """Return the source of each form to fill.

    The first form takes the singular only where it is for 1 alone or loses no placeholder by it.
    """
    singular, plural = message.strings["msgid"], message.strings.get("msgid_plural")
    if plural is None:
        sources = {message.forms()[0]: singular}
    else:
        alike = len(find_placeholders(singular)) == len(find_placeholders(plural))
        first = singular if count == 2 or (count > 2 and alike) else plural
        sources = {f"msgstr[{n}]": plural if n else first for n in range(count)}
    return {
        form: text
        for form, text in sources.items()
        if text.strip() and not message.strings.get(form)
    }


def _fill(
    catalogue: _Catalogue,
    message: _Message,
    texts: dict[str, str],
    lines: list[list[str]],
    ending: str,
) -> None:
    written = {
        form: [catalogue.lines[n] for n in message.lines[form]]
        for form in message.forms()
        if message.strings[form]
    }
    written |= {
        form: [f'{form} "{text.translate(_ESCAPED)}"{ending}'] for form, text in texts.items()
    }
    old = [n for form in message.forms() for n in message.lines[form]]
    for n in old:
        lines[n] = []
    lines[old[0]] = [line for form in sorted(written) for line in written[form]]
    if catalogue.is_fuzzy(message):
        return
    if flags := catalogue.flag_lines(message):
        lines[flags[0]] = [catalogue.lines[flags[0]].replace("#,", "#, fuzzy,", 1)]
    else:
        previous = [n for n in message.comments if catalogue.lines[n].startswith("#|")]
        lines[min(previous + [span.start for span in message.lines.values()])].insert(
            0, f"#, fuzzy{ending}"
        )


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
