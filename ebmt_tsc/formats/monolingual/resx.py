"""The RESX and RESW resources of .NET."""

from __future__ import annotations

from pathlib import Path

from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.monolingual.resource import Message, Resource, read_xml
from ebmt_tsc.formats.xml import Element, escaped


def scan(path: Path, languages: Languages, encoding: str | None) -> Resource:
    """Find the strings, but not other types, the designer's own entries or `{Locked}` ones."""
    file = read_xml(path, encoding, "root", "RESX")
    messages = [
        Message(name, data.line, value.inner, value.closing, value.text(), escaped, ("resx",))
        for data in file.root.children("data")
        if (value := data.child("value"))
        and not (name := data.attributes.get("name", "")).startswith(">>")
        and _is_text(data)
    ]
    return Resource(file, messages)


def _is_text(data: Element) -> bool:
    kind = data.attributes.get("type", "System.String").partition(",")[0]
    is_locked = any("{locked}" in comment.text().lower() for comment in data.children("comment"))
    return kind == "System.String" and "mimetype" not in data.attributes and not is_locked
