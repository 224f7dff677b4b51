"""The tokens stage's words, read back once for all the stages of a build."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from ebmt_tsc.build.plan import StageFiles
from ebmt_tsc.config import Config, primary_language
from ebmt_tsc.lexicon.classing import Classed, classed
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.spool.files import spooling_in
from ebmt_tsc.text.lines import iter_written
from ebmt_tsc.text.tokenise import as_typed

_read: ContextVar[dict[Path, Any]] = ContextVar("read")


@contextmanager
def working_in(files: StageFiles) -> Iterator[None]:
    """Spool in the stages' folder, and keep the words that this thread reads until the end."""
    token = _read.set(_read.get({}))
    try:
        with spooling_in(files.folder):
            yield
    finally:
        _read.reset(token)


def read_tokens(path: Path) -> Packed[str]:
    """Read back one side's tokens."""
    read: dict[Path, Packed[str]] = _read.get({})
    if path not in read:
        read[path] = Packed(line.split(" ") for line in iter_written(path)).mapped(as_typed)
    return read[path]


def read_classed(config: Config, files: StageFiles, more: Packed[str] | None = None) -> Classed:
    """Class the tokens stage's pairs, and `more` target sentences after them."""
    read: dict[Path, Classed] = {} if more else _read.get({})
    if files.folder not in read:
        targets = read_tokens(files.target).followed_by(more or Packed())
        code = primary_language(config.target_lang)
        read[files.folder] = classed(read_tokens(files.source), targets, code)
    return read[files.folder]
