"""Bytes to lines: the one place where plain input is split.

A line ends at LF or CRLF and nowhere else, because U+2028, U+0085 and form feed occur inside
sentences and would shift every later pair.
"""

from __future__ import annotations

import codecs
import io
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.text.encodings import MARKS, REMEDY, choose_codec, opened

MAX_LINE = 1_000_000
CR_ALONE = "lines end in CR alone; save it with LF or CRLF line ends"
_BLOCK = 1 << 16
_Check = Callable[[str, bytes], None] | None
"""Sees the input's name and first bytes, and may refuse it."""


def read_lines(path: Path, encoding: str | None = None) -> list[str]:
    """Return the lines of a text file, without their ends. A `.gz` file is unpacked."""
    return list(iter_lines(path, encoding))


def read_written(path: Path) -> list[str]:
    """Return exactly the lines that `writing.write_lines` wrote."""
    return path.read_bytes().decode().split("\n")[:-1]


def iter_written(path: Path) -> Iterator[str]:
    """Yield the same, as they are read."""
    with path.open(encoding="utf-8", newline="\n") as file:
        yield from (line[:-1] for line in file)


def iter_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Yield the lines of a text file as they are read."""
    return chain.from_iterable(file_batches(path, encoding))


def file_batches(path: Path, encoding: str | None, check: _Check = None) -> Iterator[list[str]]:
    """Yield the lines of a text file, some at a time."""
    with opened(path) as stream:
        yield from stream_batches(stream, str(path), encoding, check)


def stream_batches(
    stream: io.BufferedIOBase, name: str, encoding: str | None, check: _Check = None
) -> Iterator[list[str]]:
    """Yield the lines that have arrived so far: many from a file, one from a slow pipe."""
    block = stream.read1(_BLOCK)
    while block and any(mark.startswith(block) and mark != block for mark, _ in MARKS):
        if not (more := stream.read1(_BLOCK)):
            break
        block += more
    if check:
        check(name, block)
    codec, mark = choose_codec(block, encoding)
    decoder, is_settled = codecs.getincrementaldecoder(codec)(), bool(mark)
    done, pending = 0, ""
    while True:
        if not (is_settled or block.isascii()):
            is_settled = True
            if choose_codec(block, encoding)[0] == "utf-8":
                codec, decoder = "utf-8", codecs.getincrementaldecoder("utf-8")()
        text, sound = _decode(decoder, block)
        *lines, pending = (pending + text).split("\n")
        if sound and not block and pending.lstrip("\ufeff"):
            lines.append(pending)
        if len(pending) > MAX_LINE:
            lines.append(pending)
        for number, line in enumerate(lines, done + 1):
            _check(line, name, number, codec, unended=not block)
        if lines:
            yield [line.removesuffix("\r").removeprefix("\ufeff") for line in lines]
        done += len(lines)
        if not sound:
            raise EbmtError.at(name, done + 1, f"is not {codec} text; {REMEDY}")
        if not block:
            return
        block = stream.read1(_BLOCK)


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
    """Refuse what decodes without a fault and still cannot be text in lines."""
    if len(line) > MAX_LINE:
        raise EbmtError.at(name, number, f"is over {MAX_LINE} characters long; break it into lines")
    if number == 1 and line.count("\0") > len(line) // 3 + 1:
        raise EbmtError.at(name, number, f"looks like UTF-16 or binary data, not {codec}; {REMEDY}")
    if number == 1 and unended and "\r" in line.strip("\r"):
        raise EbmtError.at(name, number, CR_ALONE)
