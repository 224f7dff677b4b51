"""Derivations to the result that users get."""

from __future__ import annotations

from collections.abc import Sequence

from ebmt_tsc.result import Method, Step, Translation, Word
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.tsc.derivation import Derivation, TargetWord


def assemble(
    model: Model, source_words: Sequence[str], sentences: Sequence[Derivation], score: float
) -> Translation:
    """Return the translation of a line, given the derivation of each of its sentences."""
    steps: list[Step] = []
    words: list[Word] = []
    pieces: list[str] = []
    offset = 0
    for sentence in sentences:
        pending: list[tuple[Derivation | TargetWord, int]] = [(sentence, -1)]
        while pending:  # a wide node makes a derivation too deep for recursion
            part, parent = pending.pop()
            if isinstance(part, TargetWord):
                sources = tuple([i + offset for i in part.sources]) if offset else part.sources
                words.append(Word(part.text, sources, parent, part.is_boundary_word))
                pieces.append(part.text)
                continue
            pending += [(inner, len(steps)) for inner in reversed(part.parts)]
            example = None if part.example is None else model.store.origins.example(part.example)
            start, end = part.start + offset, part.end + offset
            steps.append(
                Step(
                    part.method, part.category, start, end, None if parent < 0 else parent, example
                )
            )
        offset += sentence.end
        if sentence.method is Method.MEMORY and (stored := steps[-1].example):
            pieces[len(pieces) - len(sentence.parts) :] = [stored.target]
    text = detokenise(pieces, model.text.target_lang)
    return Translation(text, score, tuple(source_words), tuple(words), tuple(steps))
