"""The sample translations that the demos print, good and bad, picked by a fixed rule."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from sacrebleu import sentence_chrf

from ebmt_tsc.config import Config, Search
from ebmt_tsc.evaluation.held_out import read_held_out
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.opening import open_file
from ebmt_tsc.formats.registry import NAMED
from ebmt_tsc.memory.match import ALMOST, EXACT
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.result import Method, Translation
from ebmt_tsc.text.lines import read_lines

_RANKS = "The best", "The upper quartile", "The median", "The lower quartile", "The worst"


def from_best_to_worst(config: Config, model: Path, output: Path) -> Iterator[str]:
    """Yield five lines of the test set, spread evenly over the ranking of `output` by chrF.

    Sources of one word are left out: in the demo's data, they stand in for missing English.
    """
    pipeline = Pipeline(model, Search())
    lines, references = read_held_out(pipeline.model, config.test, "test", None)
    scores = [
        sentence_chrf(text, own).score
        for text, *own in zip(read_lines(output), *references, strict=True)
    ]
    usable = [n for n, line in enumerate(lines) if len(line.words()) > 1] or range(len(lines))
    ranked = sorted(usable, key=lambda n: -scores[n])
    for place, name in enumerate(_RANKS):
        n = ranked[place * (len(ranked) - 1) // (len(_RANKS) - 1)]
        source, (result,) = (
            lines[n].text or " ".join(lines[n].words()),
            pipeline.translate(lines[n]),
        )
        heading = f"{name} of {len(ranked)} lines, chrF {scores[n]:.0f}"
        yield from _described(heading, source, result, references[0][n])


def one_of_each_kind(model: Path, catalogue: Path) -> Iterator[str]:
    """Yield the nearest repaired match, then the nearest and the furthest with a warning."""
    pipeline = Pipeline(model, Search())
    languages = Languages(*pipeline.model.text.codes)
    segments = open_file(catalogue, NAMED["po"], languages, None).segments
    lines = pipeline.read([s for s in segments if not pipeline.is_stored(s)], "text")
    new = [(line.text, pipeline.translate(line)[0]) for line in lines]
    new = sorted((e for e in new if 0 < e[1].match < EXACT), key=lambda entry: -entry[1].match)
    kinds = {
        "A near match, repaired": [e for e in new if _is_repaired(e[1]) and not e[1].warnings],
        "A draft with a warning": [e for e in new if e[1].warnings and e[1].match < ALMOST],
        "Far from the memory, so expect to rewrite it": [e for e in new[::-1] if e[1].warnings],
    }
    for heading, own in kinds.items():
        for source, result in own[:1]:
            yield from _described(heading, source, result)


def _is_repaired(result: Translation) -> bool:
    is_changed = all(near.example.target != result.text for near in result.near_matches)
    return result.match < ALMOST and result.steps[0].method is Method.NEAR and is_changed


def _described(heading: str, source: str, result: Translation, reference: str = "") -> list[str]:
    rows = []
    for near in result.near_matches[:1]:
        stored = _bracketed(near.example.source, near.stored_ranges)
        rows += [("memory", stored), ("", near.example.target)]
        source = _bracketed(source, near.input_ranges)
    rows += [("source", source), ("draft", result.text)]
    rows += [("reference", reference)] * bool(reference)
    rows += [("warning", f"{doubt.kind}: {doubt.message}") for doubt in result.warnings]
    return ["", f"{heading} (match {result.match})", *(f"  {a:<11}{b}" for a, b in rows)]


def _bracketed(text: str, ranges: Sequence[tuple[int, int]]) -> str:
    for start, end in reversed(ranges):
        text = f"{text[:start]}[{text[start:end]}]{text[end:]}"
    return text
