"""WebVTT subtitles."""

from __future__ import annotations

import re
from pathlib import Path

from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.monolingual.cues import cue_messages
from ebmt_tsc.formats.monolingual.resource import PlainFile, Resource

_LANGUAGE = re.compile(r"(?:[^\r\n]++\r?\n){1,10}?Language: *([\w-]+)")


def scan(path: Path, languages: Languages, encoding: str | None) -> Resource:
    """Find each cue's text. Notes, styles, regions and cues' names stay."""
    file = PlainFile.read(path, encoding)
    if not file.text.lstrip().startswith("WEBVTT"):
        raise file.fault(0, "is not WebVTT: it must begin with WEBVTT")
    messages = list(cue_messages(file, is_vtt=True))
    if not (stated := _LANGUAGE.match(file.text, 0, 1000)):
        return Resource(file, messages)
    return Resource(file, messages, (), stated[1], [(*stated.span(1), languages.target)])
