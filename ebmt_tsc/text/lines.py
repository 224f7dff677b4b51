"""Bytes to lines: the one place where input is decoded and split.

A line ends at LF or CRLF and nowhere else, because U+2028, U+0085 and form feed occur inside
sentences and would shift every later pair.
"""

from __future__ import annotations

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from ebmt_tsc.errors import EbmtError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BLOCK = 1 << 16
_REMEDY = "save it as UTF-8, or name its encoding with --encoding"


def read_lines(path: Path, encoding: str | None = None) -> list[str]:
    """Return the lines of a text file, without their ends. A `.gz` file is unpacked."""
    return list(iter_lines(path, encoding))


def read_written(path: Path) -> list[str]:
    """Return exactly the lines that `writing.write_lines` wrote."""
    return path.read_bytes().decode().split("\n")[:-1]


def iter_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Yield the lines of a text file as they are read."""
    return chain.from_iterable(file_batches(path, encoding))


def file_batches(path: Path, encoding: str | None) -> Iterator[list[str]]:
    """Yield the lines of a text file, some at a time."""
    try:
        with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as stream:
            yield from stream_batches(stream, str(path), encoding)
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise EbmtError.at(path, None, f"cannot be read ({cause})") from None


def stream_batches(
    stream: io.BufferedIOBase, name: str, encoding: str | None
) -> Iterator[list[str]]:
    """Yield the lines that have arrived so far: many from a file, one from a slow pipe.

    A byte-order mark outranks `encoding`.
    """
    block = stream.read1(_BLOCK)
    while block and any(mark.startswith(block) and mark != block for mark, _ in _MARKS):
        if not (more := stream.read1(_BLOCK)):
            break
        block += more
    codec = next((codec for mark, codec in _MARKS if block.startswith(mark)), encoding or "utf-8")
    decoder = _decoder(codec)
    done, pending = 0, ""
    while True:
        text, sound = _decode(decoder, block)
        *lines, pending = (pending + text).split("\n")
        if sound and not block and pending.lstrip("\ufeff"):
            lines.append(pending)
        for number, line in enumerate(lines, done + 1):
            _check(line, name, number, codec, unended=not block)
        if lines:
            yield [line.removesuffix("\r").removeprefix("\ufeff") for line in lines]
        done += len(lines)
        if not sound:
            raise EbmtError.at(name, done + 1, f"is not {codec} text; {_REMEDY}")
        if not block:
            return
        block = stream.read1(_BLOCK)


def _decoder(codec: str) -> codecs.IncrementalDecoder:
    try:
        "".encode(codec)
        return codecs.getincrementaldecoder(codec)()
    except LookupError:
        raise EbmtError(f"unknown encoding {codec!r}; try utf-8, gb18030 or cp1252") from None


def _decode(decoder: codecs.IncrementalDecoder, block: bytes) -> tuple[str, bool]:
    """Return the text up to the first fault, and whether there was none."""
    state = decoder.getstate()
    try:
        return decoder.decode(block, final=not block), True
    except UnicodeError:
        decoder.setstate(state)
    pieces = []
    try:
        for start in range(len(block)):
            pieces.append(decoder.decode(block[start : start + 1]))
    except UnicodeError:
        pass
    return "".join(pieces), False


def _check(line: str, name: str, number: int, codec: str, *, unended: bool) -> None:
    """Refuse the two kinds of file that decode without a fault and are still misread."""
    if line.count("\0") > len(line) // 4 + 1:
        raise EbmtError.at(
            name, number, f"looks like UTF-16 or binary data, not {codec}; {_REMEDY}"
        )
    if number == 1 and unended and "\r" in line.strip("\r"):
        raise EbmtError.at(name, number, "lines end in CR alone; save it with LF or CRLF line ends")
