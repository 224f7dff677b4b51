"""Every format that we read or refuse, and how each is recognised.

A new format is one module and one line of `FORMATS`. Uses the standard library alone, for Make's
sake: a format's module is imported when a file needs it.
"""

from __future__ import annotations

import re
from importlib import import_module
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ebmt_tsc.errors import EbmtError, needing_extra
from ebmt_tsc.text.encodings import MARKS, opened

SAMPLE_BYTES = 1 << 13


class Format(NamedTuple):
    """`signature` matches the start of a file's text. `remedy` is for those that `decode` refuses.

    The module of a `monolingual` format is `monolingual/NAME.py`, with `scan`. That of a `memory`
    is `NAME.py`, with `read_NAME`; a `bilingual` one also has `open_NAME`.
    """

    name: str
    title: str
    kind: Literal["text", "monolingual", "bilingual", "memory", "foreign"]
    endings: str
    signature: str = "(?!)"
    remedy: str = "give it to `build` or `learn --file`; to translate it, export it as XLIFF"

    def function(self, path: Path, verb: Literal["scan", "read", "open"]) -> Any:
        """Return one of its module's functions, or say which extra `path` needs."""
        try:
            with needing_extra("formats"):
                module = import_module(
                    f"{__package__}{'.monolingual' * (verb == 'scan')}.{self.name}"
                )
        except EbmtError as error:
            raise EbmtError.at(path, None, f"is {self.title}; {error}") from None
        return getattr(module, verb if verb == "scan" else f"{verb}_{self.name}")

    def is_translatable(self) -> bool:
        """Return whether `decode` takes it."""
        return self.kind in ("text", "monolingual", "bilingual")


def _root(name: str) -> str:
    return rf"\s*+(?:<!--.*?-->\s*+|<[?!](?:[^>\[]|\[[^\]]*+\])*+>\s*+)*+<(?:\w+:)?{name}"


def _foreign(title: str, endings: str, remedy: str, signature: str = "(?!)") -> Format:
    return Format("", title, "foreign", endings, signature, remedy)


_COMMENTS = r"(?:\s++|#[^\n]*+|//[^\n]*+|/\*.*?\*/)*+"
_PO = rf'{_COMMENTS}msg(?:id|ctxt)\s*"'
_JSON = (
    rf'{_COMMENTS}(?:\[\s*)?\{{{_COMMENTS}"[^"\n]*"\s*:|\s*\[\s*(?:"[^"\n]*",?\s*)++(?:\]\s*\Z|\Z)'
)
_APPLE = rf'{_COMMENTS}"[^"\n]*"\s*=\s*"[^\n]*";'
_SRT = r"\s*[0-9]+\s*\n[0-9:]+[,.][0-9]+ *--> *[0-9]"
_RESX = _root(r"root\b.*<(?:resheader|data name)")
_HTML = r"(?i:\s*<!doctype html)|" + _root(r"(?i:html|head|body)\b[^>]*>")
_MO = r"\xde\x12\x04\x95|\x95\x04\x12\xde"
_BINARY = r"PK\x03\x04|\x1f\x8b|\x89PNG|\xff\xd8\xff|GIF8[79]a|SQLite format 3|\x7fELF"
_TO_TEXT = "save its text as DOCX, HTML or plain text"
_TO_PO = "extract its messages into PO or XLIFF"
_TABLE = (
    "save its source column as plain text, or convert it to PO (the Translate Toolkit's csv2po)"
)

TEXT = Format("text", "plain text", "text", ".txt .text")
FORMATS = (
    TEXT,
    Format("po", "PO", "bilingual", ".po .pot", _PO),
    Format("xliff", "XLIFF", "bilingual", ".xlf .xliff .sdlxliff .mqxliff", _root(r"xliff\b")),
    Format("tmx", "TMX", "bilingual", ".tmx", _root(r"tmx\b")),
    Format("qt", "Qt Linguist TS", "bilingual", ".ts", _root(r"TS\b")),
    Format("json", "JSON", "monolingual", ".json .jsonc .arb", _JSON),
    Format("yaml", "YAML", "monolingual", ".yaml .yml", r"%YAML "),
    Format("android", "Android XML", "monolingual", ".xml", _root(r"resources\b")),
    Format("apple", "Apple strings", "monolingual", ".strings", _APPLE),
    Format("properties", "Java properties", "monolingual", ".properties"),
    Format("resx", "RESX", "monolingual", ".resx .resw", _RESX),
    Format("fluent", "Fluent", "monolingual", ".ftl"),
    Format("srt", "SRT", "monolingual", ".srt", _SRT),
    Format("vtt", "WebVTT", "monolingual", ".vtt", r"WEBVTT\b"),
    Format("markdown", "Markdown", "monolingual", ".md .markdown .mdown .mkd"),
    Format("html", "HTML", "monolingual", ".html .htm .xhtml", _HTML),
    Format("docx", "DOCX", "monolingual", ".docx", r"PK\x03\x04.*word/"),
    Format("table", "a CSV or TSV table", "memory", ".csv .tsv .tab", remedy=_TABLE),
    Format("xlsx", "an XLSX workbook", "memory", ".xlsx", remedy=_TABLE),
    Format("mo", "a compiled MO catalogue", "memory", ".mo .gmo", _MO),
    Format("sdltm", "a Trados memory (SDLTM)", "memory", ".sdltm"),
    _foreign("a TBX glossary", ".tbx", "give it to `terms import`", _root(r"(?:martif|tbx)\b")),
    _foreign("Phrase's MXLIFF", ".mxliff", "export the job as standard XLIFF, or as TMX"),
    _foreign("a CAT tool's package", ".sdlppx .sdlrpx .mqxlz .mqout .xlz", "unpack its XLIFF"),
    _foreign("a Wordfast or old Trados file", ".txlf .txml .ttx", "export it as XLIFF or TMX"),
    _foreign("PDF", ".pdf", _TO_TEXT, r"%PDF-"),
    _foreign("RTF", ".rtf", _TO_TEXT, r"\{\\rtf"),
    _foreign("an old Office document", ".doc .ppt", _TO_TEXT, r"\xd0\xcf\x11\xe0"),
    _foreign("OpenDocument", ".odt .odp", _TO_TEXT),
    _foreign("a PowerPoint presentation", ".pptx", _TO_TEXT),
    _foreign("a document other than DOCX", ".docm .epub .idml .pages", _TO_TEXT),
    _foreign("a workbook other than XLSX", ".xls .xlsm .ods .numbers", "save it as XLSX or CSV"),
    _foreign("reStructuredText", ".rst", "extract its messages into PO with Sphinx"),
    _foreign("AsciiDoc, LaTeX, MDX or DITA", ".adoc .asciidoc .tex .mdx .dita", _TO_PO),
    _foreign("subtitles other than SRT and VTT", ".ass .ssa .sub .sbv .ttml", "save them as SRT"),
    _foreign("an Xcode resource", ".xcstrings .stringsdict .plist .xib", "export it as XLIFF"),
    _foreign("INI or TOML", ".ini .toml .cfg .desktop", _TO_PO),
    _foreign("JSON5 or JSON Lines", ".json5 .jsonl .ndjson", "convert it to JSON"),
    _foreign("source code", ".py .js .jsx .mjs .tsx .vue .php .rb .java .kt .swift", _TO_PO),
    _foreign("source code", ".c .cpp .h .go .lua .css .sql .rc .dtd", _TO_PO),
    _foreign("XML of a kind that we do not read", ".svg .xaml .ui", _TO_PO, r"\s*<\?xml\s"),
    _foreign("an archive or binary data", ".zip .tar .7z .qm .png .jpg", "save its text", _BINARY),
)
NAMED = {
    alias: found
    for found in FORMATS
    if found.is_translatable()
    for alias in (found.name, *found.endings.replace(".", "").split())
}
"""What `--format` takes: a format's name, or one of its endings."""
BY_ENDING = {ending: found for found in FORMATS for ending in found.endings.split()}
_SHARED_ENDINGS = {
    ".xml": BY_ENDING[".svg"],
    ".ts": _foreign("TypeScript, not Qt Linguist TS", "", _TO_PO),
}


def ending_of(path: Path) -> str:
    """Return the last ending of a name in lower case, apart from `.gz`."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def named_format(path: Path) -> Format | None:
    """Return the format that a name stands for. Content decides where the ending is shared."""
    ending = ending_of(path)
    if ending in _SHARED_ENDINGS and path.is_file():
        return signed_format(sample_of(path)) or _SHARED_ENDINGS[ending]
    return BY_ENDING.get(ending)


def signed_format(sample: str) -> Format | None:
    """Return the format whose signature a file's `sample` has."""
    return next((found for found in FORMATS if re.match(found.signature, sample, re.DOTALL)), None)


def sample_of(path: Path) -> str:
    """Return the start of a file. A pipe gives nothing, since it can be read only once."""
    if path.exists() and not path.is_file():
        return ""
    with opened(path) as stream:
        return sample_text(stream.read(SAMPLE_BYTES))


def sample_text(start: bytes) -> str:
    """Return a file's first bytes as text in which ASCII is right, whatever the encoding."""
    for mark, codec in MARKS:
        if start.startswith(mark):
            return start[len(mark) : SAMPLE_BYTES].decode(codec, "ignore")
    return start[:SAMPLE_BYTES].decode("latin-1").replace("\0", "")
