"""The public API."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from ebmt_tsc.config import Engine, InputFormat, Preset, Search, require_one_of
from ebmt_tsc.decoding.reading import Line
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.learning.constraints.glossary import checked_term
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.result import Correction, Term, Translation
from ebmt_tsc.segment import Segment


class Translator:
    """Translates with one model. Make one with `load`, and use it from one thread at a time."""

    def __init__(self, _pipeline: Pipeline) -> None:
        self._pipeline = _pipeline
        self._database = _pipeline.user_data.database

    @classmethod
    def load(
        cls,
        path: str | os.PathLike[str],
        *,
        preset: Preset = "default",
        beam: int | None = None,
        engine: Engine = "tsc",
        rules: str | os.PathLike[str] | None = None,
        adviser: str | os.PathLike[str] | None = None,
    ) -> Translator:
        """Open the model folder at `path`. A smaller `beam` is faster and a little worse.

        `preset` is for the `tsc` engine, and a file of `rules` for the `transfer` engine.
        An `adviser` is a T5 or OPUS-MT model: its folder, or its name on Hugging Face.
        """
        name = os.fspath(adviser) if adviser else None
        search = Search(preset, beam, engine, Path(rules) if rules else None, name)
        return cls(Pipeline(Path(path), search))

    def translate(
        self, text: str, context: str | None = None, *, input_format: InputFormat = "text"
    ) -> Translation:
        """Translate one line, which may hold several sentences.

        `context`, such as a PO `msgctxt`, chooses among the stored translations of one text.
        """
        return self.alternatives(text, 1, context=context, input_format=input_format)[0]

    def translate_all(
        self, lines: Iterable[str], *, input_format: InputFormat = "text"
    ) -> list[Translation]:
        """Translate many lines. They are parsed together, which is several times faster."""
        require_one_of("input_format", input_format, InputFormat)
        if isinstance(lines, str):
            raise EbmtError("translate_all takes a list of lines; for one line, use translate")
        read = self._pipeline.read([_text(line) for line in lines], input_format)
        return [best for (best,) in self._pipeline.translate_all(read)]

    def alternatives(
        self,
        text: str,
        count: int,
        *,
        context: str | None = None,
        input_format: InputFormat = "text",
    ) -> list[Translation]:
        """Return up to `count` different translations of one line, the best first."""
        if count < 1:
            raise EbmtError(f"count must be 1 or more, not {count}")
        return self._pipeline.translate(self._read(text, context, input_format), count)

    def complete(self, source: str, prefix: str, *, context: str | None = None) -> Translation:
        """Return the best translation of `source` whose text starts with `prefix`.

        `prefix` may end in mid-word. Only the first call for a source searches it.
        """
        return self._pipeline.completer.complete(
            Segment(_text(source), context or ""), _text(prefix)
        )

    def learn(
        self,
        source: str,
        target: str,
        *,
        context: str | None = None,
        input_format: InputFormat = "text",
    ) -> Correction:
        """Learn that `source` is translated as `target`, in place of any earlier correction of it.

        It is on disk, and in force in every process that uses this model, when this returns.
        """
        return self._pipeline.learn(self._read(source, context, input_format), _text(target))

    def corrections(self) -> list[Correction]:
        """Return the model's corrections, the oldest first."""
        return [correction.public() for correction in self._database.corrections()]

    def remove_correction(self, number: int) -> None:
        """Forget a correction, given its `id`, and all that was learnt from it."""
        self._database.remove("corrections", [number])

    def add_term(self, source: str, target: str, *, forbidden: bool = False) -> Term:
        """Enforce a term's translation, in place of any that it had; or else rule one out."""
        term = checked_term(_text(source), _text(target), self._database.languages)
        return self._database.add_terms([term], forbidden=forbidden)[0]

    def terms(self) -> list[Term]:
        """Return the model's terms, the oldest first."""
        return self._database.terms()

    def remove_term(self, number: int) -> None:
        """Remove a term, given its `id`."""
        self._database.remove("terms", [number])

    def _read(self, text: str, context: str | None, input_format: InputFormat) -> Line:
        require_one_of("input_format", input_format, InputFormat)
        return self._pipeline.read_one(Segment(_text(text), context or ""), input_format)


def _text(given: object) -> str:
    if not isinstance(given, str):
        raise EbmtError(f"expected a string, not {type(given).__name__}")
    return given
