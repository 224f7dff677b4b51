"""One model, one decoder and the model's additions: what the API and the commands all drive."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ebmt_tsc.config import InputFormat, Search
from ebmt_tsc.decoding.lines import Decoder, translate_line
from ebmt_tsc.decoding.reading import BATCH_LINES, Line, read_input
from ebmt_tsc.learning.analysis.alignment import PairAligner
from ebmt_tsc.learning.analysis.analyser import analyse, require_usable, target_words
from ebmt_tsc.learning.constraints.guide import Additions
from ebmt_tsc.lexicon.wordnet import load_wordnet
from ebmt_tsc.parallel.shards import shards_of
from ebmt_tsc.result import Correction, Translation
from ebmt_tsc.store.model import Model, open_model
from ebmt_tsc.syntax.tree import joined
from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.text.tokenise import storable

if TYPE_CHECKING:
    from ebmt_tsc.learning.constraints.learnt_patterns import LearntPatterns

_REMEMBERED_LINES = 64


class Pipeline:
    """Reading input takes in any new corrections and terms. Not for several threads at once."""

    def __init__(self, folder: Path, search: Search) -> None:
        self.model = open_model(folder)
        self._decoder, self._patterns = _engine(self.model, search)
        self.additions = Additions(self.model, self._patterns)
        self.additions.refresh()
        self._recent: dict[tuple[str, InputFormat], Line] = {}
        self._last: tuple[Line, tuple[int, ...], Translation] | None = None

    def read(
        self, lines: Sequence[str], input_format: InputFormat, name: str = "input", first: int = 1
    ) -> Iterator[Line]:
        """Parse many lines, a batch at a time."""
        for n, batch in enumerate(shards_of(lines, BATCH_LINES)):
            self.additions.refresh()
            yield from read_input(self.model, batch, input_format, name, first + n * BATCH_LINES)

    def read_one(self, text: str, input_format: InputFormat = "text") -> Line:
        """Parse a line, unless it was parsed lately, as one that is being corrected has been."""
        self.additions.refresh()
        if (text, input_format) not in self._recent:
            if len(self._recent) == _REMEMBERED_LINES:
                del self._recent[next(iter(self._recent))]
            (self._recent[text, input_format],) = self.read([text], input_format)
        return self._recent[text, input_format]

    def translate(self, line: Line, count: int = 1, *, explained: bool = True) -> list[Translation]:
        """Return up to `count` translations; sooner, if they need no examples and no confidence."""
        found = translate_line(
            self.model, self._decoder, line, count, self.additions, explained=explained
        )
        if count == 1 and explained:
            self._last = line, self.additions.version, found[0]
        return found

    def learn(self, line: Line, target: str) -> Correction:
        """Store `target` as the translation of `line`, and with it what is new in it."""
        words = line.words()
        source, target = self._storable(
            line.text or detokenise(words, self.model.text.source_lang), target
        )
        written = target_words(self.model, target)
        require_usable(words, written)
        self.additions.refresh()
        given = None if source in self.additions.by_source else self._just_given(line)
        with self.additions.without(source):
            draft = given or translate_line(self.model, self._decoder, line, 1, self.additions)[0]
            analysis = analyse(
                self.model, self._aligner, tree := joined(line.trees), written, draft
            )
            if self._patterns:
                analysis = replace(analysis, patterns=self._patterns.find(tree, analysis))
        return self.additions.database.add_lesson(source, target, analysis).correction()

    def has_learnt(self, source: str, target: str) -> bool:
        """Return whether this engine has learnt just this pair."""
        source, target = self._storable(source, target)
        lesson = self.additions.by_source.get(source)
        is_ours = lesson and (lesson.analysis.patterns is None) == (self._patterns is None)
        return bool(lesson and is_ours and lesson.target == target)

    def prepare(self) -> None:
        """Load now all that the first sentence of text, or the first correction, would wait for."""
        if "_aligner" not in vars(self):
            self.read_one("a")
            load_wordnet()
            self._aligner.align(["a"], ["X"], target_words(self.model, "a"))

    def _just_given(self, line: Line) -> Translation | None:
        """Return the last translation, if it was of `line` and would still be the same."""
        last = self._last
        return last[2] if last and last[0] is line and last[1] == self.additions.version else None

    def _storable(self, source: str, target: str) -> tuple[str, str]:
        """A translation may break its line only if its source does."""
        source = storable(source, self.model.text.source_lang)
        return source, storable(target, self.model.text.target_lang, one_line="\n" not in source)

    @cached_property
    def _aligner(self) -> PairAligner:
        return PairAligner(self.model, self.additions.cooccurrences)


def _engine(model: Model, search: Search) -> tuple[Decoder, LearntPatterns | None]:
    """Import no other decoder than the one that is wanted."""
    if search.engine == "transfer":
        from ebmt_tsc.learning.constraints.learnt_patterns import LearntPatterns
        from ebmt_tsc.transfer.decoder import TransferDecoder

        decoder = TransferDecoder(model, search.beam, search.rules)
        return decoder, LearntPatterns(model, decoder)
    if search.preset == "paper":
        from ebmt_tsc.tsc.paper.decoder import PaperDecoder

        return PaperDecoder(model, search.beam), None
    from ebmt_tsc.tsc.chart.decoder import ChartDecoder
    from ebmt_tsc.tsc.chart.effort import Effort

    return ChartDecoder(model, Effort.of(search.beam)), None
