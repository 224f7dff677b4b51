"""Prefix completion from one source's n-best list, with no further search."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import replace

from ebmt_tsc.checks.slots import slot_doubts
from ebmt_tsc.completing.candidates import Candidate, Translations, ranked_candidates
from ebmt_tsc.completing.corpus_words import CorpusWords
from ebmt_tsc.completing.pieces import Piece, pieces_of
from ebmt_tsc.completing.progress import Progress
from ebmt_tsc.languages.records import language
from ebmt_tsc.result import Method, Step, Translation, Word
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.tree import ROOT

_STEM = 4
_LONGEST_BEGUN = 8
"""In pieces: an unfinished placeholder such as `%(na` is cut into several."""


class SearchedSource:
    """`drafts` are the source's translations, the best first."""

    def __init__(
        self,
        model: Model,
        corpus: CorpusWords,
        source: str,
        drafts: Sequence[Translation],
        table: Translations,
        forbidden: Container[str],
    ) -> None:
        self._model, self._corpus, self._source = model, corpus, source
        self._drafts, self._table, self._forbidden = drafts, table, forbidden
        self._pieces = [pieces_of(draft.text, draft.words) for draft in drafts]
        self._typed: list[str] = []
        self._history = [_normalised([Progress(p, 1 / n) for n, p in enumerate(self._pieces, 1)])]

    def complete(self, prefix: str) -> Translation:
        """Return the best draft that starts with `prefix`, or else one that is made to."""
        for draft in self._drafts:
            if draft.text.startswith(prefix):
                return draft
        words = self._model.text.target_words(prefix)
        typed = pieces_of(prefix, [Word(word, (), 0, False) for word in words])
        typed = [piece._replace(step=None) for piece in typed]
        space = prefix[sum(len(piece.gap + piece.text) for piece in typed) :]
        typed, new = (typed, None) if space else self._finishing_a_word(typed)
        new = new or self._next_word(typed, space)
        return self._continued(typed, new, space)

    def _finishing_a_word(self, typed: list[Piece]) -> tuple[list[Piece], Candidate | None]:
        """Return the pieces before the word that is begun, and that word, unless it is whole."""
        last = first = len(typed) - 1
        while first > max(last - _LONGEST_BEGUN, 0) and not typed[first].gap:
            first -= 1
        for start in range(first, last + 1):
            before, begun = typed[:start], typed[start:]
            text, key = "".join(p.text for p in begun), "".join(p.key for p in begun)
            for piece, draft in self._candidates(before, key)[:1]:
                if len(piece.text) <= len(text):
                    return typed, None
                whole = piece._replace(text=text + piece.text[len(text) :], gap=begun[0].gap)
                return before, Candidate(whole, draft)
        compound = self._compound(typed[:-1], typed[-1])
        return (typed[:-1], compound) if compound else (typed, None)

    def _compound(self, before: Sequence[Piece], begun: Piece) -> Candidate | None:
        """An unknown word that starts like one of a draft's may end in another: `Farbv|orgabe`."""
        offered = [c for c in self._candidates(before, "") if c.piece.is_word()]
        first = [c.piece.key for c in offered if c.piece.key[:_STEM] == begun.key[:_STEM]]
        for cut in range(_STEM, len(begun.key)) if first else ():
            tail = begun.key[cut:]
            for piece, draft in offered:
                if (
                    piece.key.startswith(tail)
                    and len(piece.key) >= _STEM
                    and piece.key not in first
                ):
                    rest = piece.key[len(tail) :]
                    whole = piece._replace(text=begun.text + rest, key=begun.key + rest)
                    return Candidate(whole._replace(gap=begun.gap), draft)
        return None

    def _next_word(self, typed: list[Piece], space: str) -> Candidate | None:
        """Return the word that follows, after any `space` that was typed."""
        best = _heaviest(self._progress(typed))
        if best.has_ended() or not (space or best.rest() or best.replaced):
            return None
        for piece, draft in self._candidates(typed, ""):
            gap = self._gap(typed, piece)
            if gap or not space or piece.is_word() or piece.is_markup:
                return Candidate(
                    self._placed(piece, typed, draft)._replace(gap=space or gap), draft
                )
        return None

    def _continued(self, typed: list[Piece], new: Candidate | None, space: str) -> Translation:
        """Add the new word, then what is left of the draft that agrees best with all so far."""
        line = [*typed, new.piece] if new else list(typed)
        progress = self._progress(line)
        number = progress.index(best := _heaviest(progress))
        drafts = [None] * len(typed) + ([new.draft] if new else [])
        last = best.cursor - 1
        for n in () if best.has_ended() or not new else best.rest():
            piece = best.draft[n]
            gap = piece.gap if n == last + 1 and n else self._gap(line, piece)
            line.append(self._placed(piece, line, number)._replace(gap=gap))
            drafts.append(number)
            last = n
        text = "".join(piece.gap + piece.text for piece in line) + ("" if new else space)
        return self._result(text, line, drafts, self._drafts[number])

    def _result(
        self, text: str, line: Sequence[Piece], drafts: Sequence[int | None], nearest: Translation
    ) -> Translation:
        """Typed words belong to the first step, and each offered word keeps the step it had."""
        steps = [Step(Method.JOIN, ROOT, 0, len(nearest.source_words), None, None)]
        words, numbers = list[Word](), dict[tuple[int, int], int]()
        for piece, draft in zip(line, drafts, strict=True):
            step = 0
            if draft is not None and piece.step is not None:
                step = numbers.setdefault((draft, piece.step), len(steps))
                if step == len(steps):
                    steps.append(replace(self._drafts[draft].steps[piece.step], parent=0))
            elif piece.sources:
                step, at = len(steps), piece.sources[0]
                steps.append(Step(Method.DICTIONARY, ROOT, at, at + 1, 0, None))
            words.append(Word(piece.text, piece.sources, step, False))
        doubts = slot_doubts(self._source, text)
        return replace(
            nearest,
            text=text,
            words=tuple(words),
            steps=tuple(steps),
            confidence=0.0,
            warnings=tuple(doubts),
        )

    def _candidates(self, before: Sequence[Piece], begun: str) -> list[Candidate]:
        keys = [piece.key for piece in before]
        found = ranked_candidates(self._progress(before), self._table, self._corpus, keys, begun)
        return [c for c in found if c.draft is not None or c.piece.key not in self._forbidden]

    def _progress(self, line: Sequence[Piece]) -> list[Progress]:
        """Only the words that differ from the last call's are followed again."""
        keys, kept = [piece.key for piece in line], 0
        while kept < min(len(keys), len(self._typed)) and keys[kept] == self._typed[kept]:
            kept += 1
        if kept < len(keys):
            del self._history[kept + 1 :]
            for piece in line[kept:]:
                known = self._table.get(piece.key, ()), self._corpus.common
                self._history.append(
                    _normalised([p.after(piece, *known) for p in self._history[-1]])
                )
            self._typed = keys
        return self._history[len(keys)]

    def _gap(self, before: Sequence[Piece], piece: Piece) -> str:
        if not before:
            return ""
        if piece.is_markup and piece.step is None:  # a tag
            return piece.gap
        words = [*(own.text for own in before[-_LONGEST_BEGUN * 4 :]), piece.text]
        return self._model.habits.spacing.gaps(words, language(self._model.text.target_lang))[-1]

    def _placed(self, piece: Piece, before: Sequence[Piece], draft: int | None) -> Piece:
        """A draft's first word loses its capital when it is no longer the first."""
        if before and draft is not None and piece is self._pieces[draft][0] and piece.is_word():
            return piece._replace(text=self._corpus.usual(piece.text))
        return piece


def _heaviest(progress: Sequence[Progress]) -> Progress:
    return max(progress, key=lambda own: own.weight)


def _normalised(progress: Sequence[Progress]) -> list[Progress]:
    total = sum(own.weight for own in progress)
    return [own._replace(weight=own.weight / total) for own in progress]
