"""SubRip subtitles."""

from __future__ import annotations

from pathlib import Path

from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.monolingual.cues import cue_messages
from ebmt_tsc.formats.monolingual.resource import PlainFile, Resource


def scan(path: Path, languages: Languages, encoding: str | None) -> Resource:
    """Find each cue's text."""
    file = PlainFile.read(path, encoding)
    return Resource(file, list(cue_messages(file, is_vtt=False)))
