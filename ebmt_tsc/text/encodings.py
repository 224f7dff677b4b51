"""Which encoding a file is in. Nothing is guessed: what is not marked or named must be UTF-8."""

from __future__ import annotations

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ebmt_tsc.errors import EbmtError

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
REMEDY = "save it as UTF-8, or name its encoding with --encoding"
MAX_FILE_BYTES = 1 << 30
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932", "euc_kr": "cp949"}
_SURROGATE = re.compile("[\ud800-\udfff]")


def is_encodable(text: str) -> bool:
    """Return whether no bad byte of an argument, or escape in JSON, has left half a character."""
    return not _SURROGATE.search(text)


@dataclass(frozen=True)
class TextFile:
    """A whole file's text, and how to write it back as it was."""

    text: str
    codec: str
    mark: bytes
    is_declared: bool

    def can_hold(self, text: str) -> bool:
        """Return whether the file's encoding has every character of `text`."""
        return text.encode(self.codec, "ignore") == text.encode(self.codec, "replace")

    def encoded(self, text: str) -> bytes:
        """Return `text` as this file would be; characters it lacks become XML references."""
        return self.mark + text.encode(self.codec, "xmlcharrefreplace")


@contextmanager
def opened(path: Path) -> Iterator[io.BufferedIOBase]:
    """Open a file for reading, unpacking it if its name ends in `.gz`."""
    try:
        with gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb") as stream:
            yield stream
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise EbmtError.at(path, None, f"cannot be read ({cause})") from None


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    """Return a whole file, unpacked, of at most `limit` bytes."""
    blocks, size = [], 0
    with opened(path) as stream:
        stated = path.stat().st_size
        while (block := stream.read(1 << 16)) and max(size, stated) <= limit:
            blocks.append(block)
            size += len(block)
    if block or size > limit:
        raise EbmtError.at(path, None, f"is over {limit >> 20} MB; split it")
    return b"".join(blocks)


def choose_codec(start: bytes, named: str | None) -> tuple[str, bytes]:
    """Return the codec of data that begins with `start`, and its byte-order mark.

    A mark outranks the `named` encoding, and so does text that is plainly UTF-8, since one
    --encoding serves all the files of a build.
    """
    try:
        "".encode(named or "utf-8")
        codec = codecs.lookup(named or "utf-8").name
    except (LookupError, ValueError):
        raise EbmtError(f"unknown encoding {named!r}; try utf-8, gb18030 or cp1252") from None
    for mark, marked in MARKS:
        if start.startswith(mark):
            return marked, mark
    if not (start.isascii() or codec.startswith(("utf-16", "utf-32"))):
        try:
            codecs.getincrementaldecoder("utf-8")().decode(start, final=len(start) < 1 << 12)
        except UnicodeError:
            pass
        else:
            return "utf-8", b""
    return _SUPERSETS.get(
        codec, {"utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(codec, codec)
    ), b""


def read_text(
    path: Path, encoding: str | None, declared: Callable[[bytes], str | None] = lambda _: None
) -> TextFile:
    """Read a whole file. The encoding that it `declared` is tried before the named one."""
    return decoded(read_bytes(path), path, encoding, declared)


def decoded(
    data: bytes,
    path: Path,
    encoding: str | None,
    declared: Callable[[bytes], str | None] = lambda _: None,
) -> TextFile:
    """Return the text of `data`, which came from `path`."""
    own = declared(data[: 1 << 16])
    failure = EbmtError.at(path, None, REMEDY)
    for name in [own, *[encoding] * bool(encoding)] if own else [encoding]:
        try:
            codec, mark = choose_codec(data, name)
            text = data[len(mark) :].decode(codec)
        except UnicodeError as error:
            line = data[: getattr(error, "start", 0)].decode(codec, "ignore").count("\n") + 1
            failure = EbmtError.at(path, line, f"is not {codec} text; {REMEDY}")
        except EbmtError as error:
            failure = EbmtError.at(path, None, f"{error}, with --encoding")
        else:
            if text.count("\0") > len(text) // 8:
                raise EbmtError.at(
                    path, 1, f"looks like UTF-16 or binary data, not {codec}; {REMEDY}"
                )
            return TextFile(
                text, codec, mark, name == own is not None and choose_codec(b"", own)[0] == codec
            )
    raise failure
