"""The public API."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import get_args

from ebmt_tsc.config import InputFormat, Preset
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.parallel.shards import shards_of
from ebmt_tsc.result import Translation
from ebmt_tsc.store.model import Model, open_model
from ebmt_tsc.tsc.lines import BATCH_LINES, Decoder, read_input, translate_line
from ebmt_tsc.tsc.presets import make_decoder


class Translator:
    """Translates with one model. Make one with `load`, and use it from one thread at a time."""

    def __init__(self, _model: Model, _decoder: Decoder) -> None:
        self._model = _model
        self._decoder = _decoder

    @classmethod
    def load(
        cls, path: str | os.PathLike[str], *, preset: Preset = "default", beam: int | None = None
    ) -> Translator:
        """Open the model folder at `path`. A smaller `beam` is faster and a little worse."""
        _require("preset", preset, get_args(Preset))
        if beam is not None and beam < 1:
            raise EbmtError(f"beam must be 1 or more, not {beam}")
        model = open_model(Path(path))
        return cls(model, make_decoder(model, preset, beam))

    def translate(self, text: str, *, input_format: InputFormat = "text") -> Translation:
        """Translate one line, which may hold several sentences."""
        return self.alternatives(text, 1, input_format=input_format)[0]

    def translate_all(
        self, lines: Iterable[str], *, input_format: InputFormat = "text"
    ) -> list[Translation]:
        """Translate many lines. They are parsed together, which is several times faster."""
        _require("input_format", input_format, get_args(InputFormat))
        if isinstance(lines, str):
            raise EbmtError("translate_all takes a list of lines; for one line, use translate")
        results: list[Translation] = []
        for batch in shards_of(list(lines), BATCH_LINES):
            read = read_input(self._model, batch, input_format, first=len(results) + 1)
            for line, trees in zip(batch, read, strict=True):
                text = line if input_format == "text" else ""
                results += translate_line(self._model, self._decoder, trees, 1, text)
        return results

    def alternatives(
        self, text: str, count: int, *, input_format: InputFormat = "text"
    ) -> list[Translation]:
        """Return up to `count` different translations of one line, the best first."""
        _require("input_format", input_format, get_args(InputFormat))
        if count < 1:
            raise EbmtError(f"count must be 1 or more, not {count}")
        (trees,) = read_input(self._model, [text], input_format)
        return translate_line(
            self._model, self._decoder, trees, count, text if input_format == "text" else ""
        )


def _require(name: str, value: str, allowed: tuple[str, ...]) -> None:
    if value not in allowed:
        raise EbmtError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")
