"""What reading and writing each format costs, apart from translating."""

from __future__ import annotations

import time
import timeit
import tracemalloc
import zipfile
from pathlib import Path

from benchmarks.measure import print_table
from benchmarks.systems import SCRATCH
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.opening import open_file
from ebmt_tsc.formats.registry import named_format
from ebmt_tsc.segment import Draft

_MESSAGES = 1000
_TEXT = "Feed goat number # before the gate is shut"
_FILES = {
    "json": ("{", '"k#": "@",\n', '"z": 0}'),
    "yml": ("en:\n", "  k#: @\n", ""),
    "xml": ("<resources>", '<string name="k#">@</string>\n', "</resources>"),
    "strings": ("", '"k#" = "@";\n', ""),
    "properties": ("", "k#=@\n", ""),
    "resx": ("<root>", '<data name="k#"><value>@</value></data>\n', "</root>"),
    "ftl": ("", "k# = @\n", ""),
    "ts": ("<TS><context>", "<message><source>@</source></message>\n", "</context></TS>"),
    "srt": ("", "#\n00:00:01,000 --> 00:00:02,000\n@\n\n", ""),
    "vtt": ("WEBVTT\n\n", "00:01.000 --> 00:02.000\n@\n\n", ""),
    "md": ("", "@\n\n", ""),
    "html": ("<html>", "<p>@</p>\n", "</html>"),
    "docx": ("<w:document>", "<w:p><w:r><w:t>@</w:t></w:r></w:p>", "</w:document>"),
}


def formats() -> None:
    """Print CPU time and Python's peak memory for 10,000 messages, and the ratios to 1,000."""
    SCRATCH.mkdir(parents=True, exist_ok=True)
    rows = []
    for ending in _FILES:
        _fill(_made(ending, 1))  # imports are not counted
        (time_1, size_1), (time_10, size_10) = (
            _cost(_made(ending, _MESSAGES * times)) for times in (1, 10)
        )
        costs = time_10, time_10 / time_1, size_10 / 2**20, size_10 / size_1
        rows.append([f"`.{ending}`", *(f"{cost:.{2 if cost < 1 else 1}f}" for cost in costs)])
    print_table("Formats", ["", "s", "ratio", "MB", "ratio"], rows)


def _made(ending: str, count: int) -> Path:
    head, message, tail = _FILES[ending]
    messages = (message.replace("@", _TEXT).replace("#", str(n)) for n in range(count))
    path, text = SCRATCH / f"messages.{ending}", "".join([head, *messages, tail])
    if ending == "docx":
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("word/document.xml", text)
    else:
        path.write_text(text, encoding="utf-8")
    return path


def _fill(path: Path) -> None:
    document = open_file(path, named_format(path), Languages("en", "de"), None)
    document.filled([Draft(segment.text.upper(), 0) for segment in document.segments])


def _cost(path: Path) -> tuple[float, int]:
    seconds = min(timeit.repeat(lambda: _fill(path), timer=time.process_time, repeat=3, number=1))
    tracemalloc.start()
    _fill(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak
