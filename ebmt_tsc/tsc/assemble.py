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

    def visit(step: Derivation, parent: int | None, offset: int) -> None:
        number = len(steps)
        example = None if step.example is None else model.store.origins.example(step.example)
        steps.append(
            Step(
                step.method, step.category, step.start + offset, step.end + offset, parent, example
            )
        )
        for part in step.parts:
            if isinstance(part, TargetWord):
                sources = tuple([i + offset for i in part.sources]) if offset else part.sources
                words.append(Word(part.text, sources, number, part.is_boundary_word))
            else:
                visit(part, number, offset)

    offset = 0
    for sentence in sentences:
        visit(sentence, None, offset)
        offset += sentence.end
    if len(steps) == 1 and steps[0].method is Method.MEMORY and steps[0].example:
        text = steps[0].example.target
    else:
        text = detokenise([word.text for word in words], model.text.target_lang)
    return Translation(text, score, tuple(source_words), tuple(words), tuple(steps))
