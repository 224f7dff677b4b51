"""The steps that translate a segment, shared by files, the API and the server."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from ebmt_tsc.checks.suite import Checks
from ebmt_tsc.completing.completer import Completer
from ebmt_tsc.config import InputFormat, Search
from ebmt_tsc.decoding.reading import BATCH_LINES, Line, parse_together, read_line
from ebmt_tsc.decoding.rendition import best_combinations
from ebmt_tsc.decoding.searching import CarefulSearch, Decoder
from ebmt_tsc.errors import needing_extra
from ebmt_tsc.learning.analysis.alignment import PairAligner
from ebmt_tsc.learning.analysis.analyser import analyse, require_usable, target_words
from ebmt_tsc.learning.constraints.user_data import UserData
from ebmt_tsc.lexicon.wordnet import load_wordnet
from ebmt_tsc.markup.messages import as_one_example
from ebmt_tsc.markup.syntax import Pair
from ebmt_tsc.memory.lookup import Memory
from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.parallel.shards import shards_of
from ebmt_tsc.result import Correction, Translation
from ebmt_tsc.segment import Segment
from ebmt_tsc.store.manifest import advise_rebuild
from ebmt_tsc.store.model import Model, open_model
from ebmt_tsc.syntax.tree import joined
from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.text.tokenise import storable
from ebmt_tsc.translating.exact import ExactMatches
from ebmt_tsc.translating.messages import joined_parts, setting_of
from ebmt_tsc.translating.passages import Passages
from ebmt_tsc.translating.review import reviewed

if TYPE_CHECKING:
    from ebmt_tsc.adviser.advice import Adviser
    from ebmt_tsc.learning.constraints.learnt_patterns import LearntPatterns

_REMEMBERED_LINES = 64


class Pipeline:
    """Reading input takes in any new corrections and terms. Not for several threads at once."""

    def __init__(self, folder: Path, search: Search) -> None:
        self.model = model = open_model(folder)
        decoder, self._patterns = _engine(model, search)
        self.checks = Checks(model)
        self.user_data = UserData(model, self.checks, self._patterns)
        self.user_data.refresh()
        is_paper = (search.engine, search.preset) == ("tsc", "paper")  # it searches for everything
        self.memory = Memory(model, self.user_data.as_memory, uses_corpus=not is_paper)
        if self.memory.is_evened:
            advise_rebuild(folder)
        self.passages = Passages(
            model,
            self.memory,
            self.user_data,
            self.checks,
            CarefulSearch(decoder, self.checks, model.dictionary(), is_careful=not is_paper),
            repairs=(search.engine, search.preset) == ("tsc", "default"),
        )
        self.adviser: Adviser | None = None
        if search.adviser:
            with needing_extra("adviser"):
                from ebmt_tsc.adviser import advice

                self.adviser = advice.Adviser(search.adviser, model, self.checks, self.passages)
        self._exact = ExactMatches(model, self.memory, self.user_data, self.checks, self.passages)
        self._markup = setting_of(model, self.memory, self.user_data.as_memory)
        self._recent: dict[tuple[str | Segment, InputFormat], Line] = {}
        self._last: tuple[Line, tuple[int, ...], Translation] | None = None

    def translate(self, line: Line, count: int = 1, *, explained: bool = True) -> list[Translation]:
        """Return up to `count` translations; sooner, if they need no examples and no confidence."""
        return next(self.translate_all([line], count, explained=explained))

    def translate_all(
        self, lines: Iterable[Line], count: int = 1, *, explained: bool = True
    ) -> Iterator[list[Translation]]:
        """Yield what `translate` returns for each line, in less time."""
        waiting = iter(lines)
        while batch := list(islice(waiting, BATCH_LINES)):
            found = self._translate(batch, count, explained)
            if count == 1 and explained:
                self._last = batch[-1], self.user_data.version, found[-1][0]
            yield from found

    def _translate(
        self, lines: Sequence[Line], count: int, explained: bool
    ) -> list[list[Translation]]:
        """All lines take a step before any takes the next, which keeps its code in the cache."""
        # 1. This very text is stored: its translation, byte for byte.
        found = [self._stored(line, explained) for line in lines]
        waiting = [(line, own) for line, own in zip(lines, found, strict=True) if len(own) < count]
        # A message that its markup cuts into plain parts sends each of them the whole way.
        for line, own in waiting:
            if line.message:
                parts = self._translate(line.parts, count, explained)
                _extend(own, joined_parts(line.text, line.message, parts, count), count)
        plain = [(line, own, self.passages.of(line)) for line, own in waiting if not line.message]
        passages, wanted = [passage for *_, each in plain for passage in each], 2 * count - 1
        # 2. A sentence is stored, but for its values, names, case or marks.
        for passage in passages:
            passage.drafts = self.passages.recalled(passage)
        # 3. The engine translates it. With an adviser, its drafts then steer that model.
        searched = []
        for passage, whole in [(passage, each) for *_, each in plain for passage in each]:
            if self.adviser and not passage.drafts:
                passage.drafts = self.adviser.searched(passage, whole, wanted)
            elif len(drafts := passage.drafts) < count:
                searched.append((passage, *self.passages.by_the_engine(passage, wanted, drafts)))
        # 4. A repaired near match competes with that.
        for passage, drafts, engine in searched:
            drafts = self.passages.with_repair(passage, drafts, engine)
            passage.drafts = self.passages.with_markup_whole(passage, drafts)
        # 5. Words become text, tags go back, and the checks report what is left.
        for line, own, each in plain:
            choices = [[(draft.score, (p, draft)) for draft in p.drafts] for p in each]
            best = (chosen for _, chosen in best_combinations(choices, wanted))
            _extend(
                own, (reviewed(self.model, self.checks, line, c, explained) for c in best), count
            )
        return found

    def _stored(self, line: Line, explained: bool) -> list[Translation]:
        if not (stored := self.memory.exact(line.segment)):
            return []
        best = self._exact.translation(stored, line, explained)
        return [] if _lacks_a_term(stored, best) and line.message else [best]

    def read(
        self,
        lines: Sequence[str | Segment],
        input_format: InputFormat,
        name: str = "input",
        first: int = 1,
    ) -> Iterator[Line]:
        """Read many lines, and parse together the sentences that are not stored."""
        for n, batch in enumerate(shards_of(lines, BATCH_LINES)):
            self.user_data.refresh()
            numbered = enumerate(batch, first + n * BATCH_LINES)
            read = (
                read_line(self.model, text, input_format, name, k, self._markup)
                for k, text in numbered
            )
            if input_format not in ("text", "tokens"):
                yield from read
                continue
            own, exact = list(read), self.memory.exact
            new = (line.sentences for line in own if not exact(line.segment))
            unknown = (s for each in new for s in each if not (each[1:] and exact(Segment(s.text))))
            parse_together(self.model, unknown)
            yield from own

    def read_one(self, text: str | Segment, input_format: InputFormat = "text") -> Line:
        """Read a line, unless it was read lately, as one that is being corrected has been."""
        self.user_data.refresh()
        if (text, input_format) not in self._recent:
            if len(self._recent) == _REMEMBERED_LINES:
                del self._recent[next(iter(self._recent))]
            self._recent[text, input_format] = read_line(
                self.model, text, input_format, markup=self._markup
            )
        return self._recent[text, input_format]

    def is_stored(self, segment: str | Segment) -> bool:
        """Return whether a text has an exact match, and so needs neither parser nor search."""
        self.user_data.refresh()
        return bool(self.memory.exact(Segment(segment) if isinstance(segment, str) else segment))

    def learn(self, line: Line, target: str) -> Correction:
        """Store `target` as the translation of `line`, and with it what is new in it."""
        language = self.model.text.source_lang
        segment, target = _storable(
            line.segment if line.text else Segment(detokenise(line.words(), language)), target
        )
        plain = as_one_example(Pair(segment.text, target), self._markup)
        if line.text and (line.message or plain.source != segment.text):
            line = read_line(self.model, segment._replace(text=plain.source), "text")
        words, written = (
            line.words(),
            target_words(self.model, plain.target if line.text else target),
        )
        require_usable(words, written)
        self.user_data.refresh()
        replaced = self.user_data.corrections_of(segment)
        given = None if replaced else self._just_given(line)
        with self.user_data.without(replaced):
            draft = given or self.translate(line)[0]
            analysis = analyse(
                self.model, self._aligner, tree := joined(line.trees), written, draft
            )
            if self._patterns:
                analysis = replace(analysis, patterns=self._patterns.find(tree, analysis))
        self._last = None
        return self.user_data.database.add_correction(segment, target, analysis, replaced).public()

    def has_learnt(self, source: str | Segment, target: str) -> bool:
        """Return whether this engine has learnt just this pair."""
        segment, target = _storable(Segment(source) if isinstance(source, str) else source, target)
        return any(
            correction.target == target
            and (correction.analysis.patterns is None) == (self._patterns is None)
            for correction in self.user_data.corrections_of(segment)
        )

    def prepare(self) -> None:
        """Load now all that the first sentence of text, or the first correction, would wait for."""
        if "_aligner" not in vars(self):
            self.translate(self.read_one("a b"))
            load_wordnet()
            self._aligner.align(["a"], ["X"], target_words(self.model, "a"))

    def _just_given(self, line: Line) -> Translation | None:
        """Return the last translation, if it was of `line` and would still be the same."""
        last = self._last
        return last[2] if last and last[0] is line and last[1] == self.user_data.version else None

    @cached_property
    def completer(self) -> Completer:
        """Completes translations as they are typed."""
        return Completer(
            self.model, self.user_data, lambda own, count: self.translate(self.read_one(own), count)
        )

    @cached_property
    def _aligner(self) -> PairAligner:
        return PairAligner(self.model, self.user_data.cooccurrences)


def _extend(found: list[Translation], others: Iterable[Translation], count: int) -> None:
    """Add new texts until there are `count`. They score less than a stored one."""
    highest, texts = -1.0 if found else math.inf, {translation.text for translation in found}
    for other in others:
        if other.text not in texts:
            texts.add(other.text)
            found.append(replace(other, score=highest) if other.score > highest else other)
        if len(found) == count:
            break


def _lacks_a_term(stored: Stored, translation: Translation) -> bool:
    """A stored message has no words of its own to put a term among, but its parts have."""
    return not stored.is_correction() and any(d.kind == "term" for d in translation.warnings)


def _storable(segment: Segment, target: str) -> tuple[Segment, str]:
    """A translation may break its line only if its source does, and likewise have space around."""
    source = storable(segment.text)
    target = storable(target, one_line="\n" not in source)
    return segment._replace(context=storable(segment.context)), (
        target.strip(" \t") if source == source.strip() else target
    )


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
    from ebmt_tsc.tsc.chart.limits import Effort

    return ChartDecoder(model, Effort.of(search.beam)), None
