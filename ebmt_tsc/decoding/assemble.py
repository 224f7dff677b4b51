"""Derivations to the result that users get."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ebmt_tsc.decoding.confidence import confidence
from ebmt_tsc.decoding.derivation import Derivation, TargetWord
from ebmt_tsc.decoding.enforcing import enforce
from ebmt_tsc.decoding.restoring import verbatim, with_placeholders
from ebmt_tsc.result import CORRECTIONS, Method, Step, Translation, Word
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.detokenise import spaces_before
from ebmt_tsc.text.marking import locate
from ebmt_tsc.text.paired_tags import place_tags
from ebmt_tsc.text.placeholders import Placeholder, find_placeholders, kind_of
from ebmt_tsc.text.tokenise import matching_key, tidy


def assemble(
    model: Model,
    source: Sequence[str],
    sentences: Sequence[Derivation],
    score: float,
    line: str,
    explained: bool,
) -> Translation:
    """Return the translation of a line, given the derivation of each of its sentences.

    `line` is the input's text, for its paired tags and its spacing; empty if it came as tokens.
    Unless the result is to be `explained`, it goes without its examples and its confidence.
    """
    tags = [tag for tag in find_placeholders(line) if tag.partner is not None]
    steps: list[Step] = []
    words: list[Word] = []
    pieces: list[Word] = []
    offset, sureness = 0, 0.0
    for sentence in sentences:
        span, top = range(offset, offset + sentence.end), len(steps)
        own = enforce(
            sentence.enforced,
            _flatten(model, source, sentence, offset, steps, explained),
            steps,
            top,
        )
        terms = {n for n in range(top, len(steps)) if steps[n].method is Method.TERM}
        own = with_placeholders(own, source, span, top, terms)
        sureness += len(span) * confidence(steps[top:], own) if explained else 0
        if model.text.capitalises:
            _capitalise(own, source[span.start : span.stop])
        words += own
        stored = steps[top].example if sentence.method is Method.MEMORY else None
        if stored and (len(sentences) == 1 or not tags):
            written = verbatim(stored, source[span.start : span.stop], tags)
            if stored.file == CORRECTIONS and stored.source == tidy(line, model.text.source_lang):
                written = stored.target
            if written is not None:
                own, tags = [Word(written, (), top, False)], []
        pieces += own
        offset = span.stop
    text = _render(pieces, source, line, tags, model.text.target_lang)
    sureness /= max(len(source), 1)
    return Translation(text, score, tuple(source), tuple(words), tuple(steps), sureness)


def _flatten(
    model: Model,
    source: Sequence[str],
    sentence: Derivation,
    offset: int,
    steps: list[Step],
    explained: bool,
) -> list[Word]:
    """Append a sentence's steps, and return its words."""
    words, stored, top = [], model.store.origins.example, len(steps)
    pending: list[tuple[Derivation | TargetWord, int]] = [(sentence, -1)]
    while pending:  # a wide node makes a derivation too deep for recursion
        part, parent = pending.pop()
        if isinstance(part, TargetWord):
            sources = tuple([i + offset for i in part.sources]) if offset else part.sources
            writer = parent if part.step is None else top + part.step
            words.append(Word(part.text, sources, writer, part.is_boundary_word))
            step = steps[writer]
            if (
                explained
                and step.method in (Method.DICTIONARY, Method.LEAF)
                and not step.other_examples
            ):
                found = model.store.linking(matching_key(source[step.start]), part.text)
                steps[writer] = replace(step, other_examples=tuple(map(stored, found)))
            continue
        pending += [(inner, len(steps)) for inner in reversed(part.parts)]
        example, others = part.example, part.other_examples if explained else ()
        if isinstance(example, int):
            example = stored(example) if explained or part.method is Method.MEMORY else None
        steps.append(
            Step(
                part.method,
                part.category,
                part.start + offset,
                part.end + offset,
                None if parent < 0 else parent,
                example,
                part.scores or {},
                tuple(map(stored, others)) if others else (),
                tuple([i + offset for i in part.matched]) if part.matched else (),
                part.rule,
            )
        )
    return words


def _capitalise(words: list[Word], source: Sequence[str]) -> None:
    """Begin with a capital unless the source begins with a small letter."""
    first = next((word for word in source if word[0].isalpha() and not kind_of(word)), "A")
    for n, word in enumerate(words if not first[0].islower() else ()):
        if kind_of(word.text):
            return
        if word.text[0].isalnum():
            if word.text.islower():
                words[n] = replace(word, text=word.text[0].title() + word.text[1:])
            return


def _render(
    pieces: Sequence[Word],
    source: Sequence[str],
    line: str,
    tags: Sequence[Placeholder],
    language: str,
) -> str:
    """Join the pieces. Neighbours that were copied from neighbours keep the source's spacing."""
    spaces = spaces_before([piece.text for piece in pieces], language)
    copies = [p.sources[0] if p.sources and source[p.sources[0]] == p.text else -2 for p in pieces]
    as_typed = (
        [(n, b) for n, (a, b) in enumerate(pairwise(copies), 1) if b == a + 1] if line else []
    )
    places = locate(line, source) if tags or as_typed else []
    for n, position in as_typed:
        if "newline" not in (kind_of(pieces[n - 1].text), kind_of(pieces[n].text)):
            spaces[n] = any(map(str.isspace, line[places[position - 1][1] : places[position][0]]))
    placed = (
        place_tags(tags, [start for start, _ in places], [p.sources for p in pieces])
        if tags
        else {}
    )
    text = []
    for n, (word, spaced) in enumerate(
        zip([*(p.text for p in pieces), ""], [*spaces, False], strict=True)
    ):
        for tag, opens in placed.get(n, ()):
            text.append(f" {tag}" if opens and spaced else tag)
            spaced &= not opens
        text.append(f" {word}" if spaced else word)
    return "".join(text)
