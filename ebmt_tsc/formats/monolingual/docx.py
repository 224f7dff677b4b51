"""Word documents: the body, tables, text boxes, headers, footers and notes."""

from __future__ import annotations

import io
import re
import zipfile
from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.monolingual.docx_paragraphs import paragraph_messages
from ebmt_tsc.formats.monolingual.resource import Resource
from ebmt_tsc.formats.splicing import Edit
from ebmt_tsc.formats.xml import XmlFile
from ebmt_tsc.text.encodings import MAX_FILE_BYTES, read_bytes

_MAX_TEXT_BYTES = 128 << 20
_PART = re.compile(r"word/(document|header|footer|footnotes|endnotes)[0-9]*\.xml")


def scan(path: Path, languages: Languages, encoding: str | None) -> Resource:
    """Find the paragraphs. Comments, tracked deletions and fields' codes stay."""
    package = _Package(path)
    messages = [
        message
        for file, base in zip(package.parts.values(), package.bases, strict=False)
        for message in paragraph_messages(file, base)
    ]
    return Resource(package, [m._replace(line=n) for n, m in enumerate(messages, 1)])


class _Package:
    """The parts that hold text, whose offsets are counted as if each followed the last."""

    def __init__(self, path: Path) -> None:
        data = read_bytes(path)
        try:
            archive = zipfile.ZipFile(io.BytesIO(data))
            members = archive.infolist()
            texts = [member for member in members if _PART.fullmatch(member.filename)]
            for some, limit in ((members, MAX_FILE_BYTES), (texts, _MAX_TEXT_BYTES)):
                if sum(member.file_size for member in some) > limit:
                    raise ValueError(f"it unpacks to over {limit >> 20} MB")
            self._members = {member.filename: (member, archive.read(member)) for member in members}
            if not any("document" in member.filename for member in texts):
                raise ValueError("it has no word/document.xml")
        except Exception as error:  # zipfile and its decompressors share no class of error
            raise EbmtError.at(path, None, f"is not a readable DOCX document ({error})") from None
        self.parts = {
            name: XmlFile(path / name, None, self._members[name][1])
            for name in sorted(member.filename for member in texts)
        }
        self.bases = [0, *accumulate(file.root.end + 1 for file in self.parts.values())]
        self._files = list(self.parts.values())

    def markup(self, start: int, end: int) -> str:
        n = bisect_right(self.bases, start) - 1
        return self._files[n].markup(start - self.bases[n], end - self.bases[n])

    def edited(self, edits: Iterable[Edit]) -> bytes:
        own: list[list[Edit]] = [[] for _ in self.parts]
        for start, end, markup in edits:
            n = bisect_right(self.bases, start) - 1
            own[n].append((start - self.bases[n], end - self.bases[n], markup))
        changed = {name: f.edited(e) for (name, f), e in zip(self.parts.items(), own, strict=True)}
        with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
            for name, (member, data) in self._members.items():
                archive.writestr(member, changed.get(name, data))
        return output.getvalue()
