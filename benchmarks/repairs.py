"""Fitting the weights that choose a near match's edits, and the repair against the engine.

Both are fitted on dev sets for the expected gain in chrF. An edit that leaves a match worse than
it was costs extra, since a translator then has to undo our work as well as do their own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from sacrebleu.metrics import CHRF

from benchmarks.localised import GODOT, PYTHON_DOCS, TATOEBA_DE, TATOEBA_ZH
from ebmt_tsc.config import Search
from ebmt_tsc.decoding.derivation import Derivation, Guidance
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.decoding.writing import written
from ebmt_tsc.languages.records import Language, language
from ebmt_tsc.memory import weights
from ebmt_tsc.memory.edits import edited
from ebmt_tsc.memory.evidence import CLOSE
from ebmt_tsc.memory.match import Match
from ebmt_tsc.memory.options import Engine, closed
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.result import Method

_COST_OF_HARM = 1.2
"""In source words' worth of chrF, for a match of 85 or more; a sixth of it below that."""
_MOST_GAIN = 3.0
_FOR_KEEPING = 0.1
"""At equal chrF a translator would rather have their own text; thrice so in a close match."""


class Case(NamedTuple):
    """A near match, what the engine made of it, and how good any translation of it is."""

    pipeline: Pipeline
    match: Match
    engine: Engine
    guidance: Guidance
    theirs: Rendition
    quality: Callable[[Rendition], float]


class Choice(NamedTuple):
    """Each row of `features` competes with doing nothing, and has one of the `gains`."""

    features: list[dict[str, float]]
    gains: list[float]


def repairs() -> None:
    """Print the two tables of `memory/weights.py`."""
    sets = (*GODOT[:4], PYTHON_DOCS, TATOEBA_DE, TATOEBA_ZH)
    cases = [case for each in sets for case in near_matches(*each.larger_dev())]
    weights.OF_AN_OPTION = fitted([choice for case in cases for choice in edit_choices(case)])
    print("OF_AN_OPTION =", weights.OF_AN_OPTION)
    print("OF_A_REPAIR =", fitted([choice for case in cases for choice in repair_choice(case)]))


def near_matches(model: Path, sources: Sequence[str], targets: Sequence[str]) -> Iterator[Case]:
    """Translate a dev set, and yield each passage that came to be repaired."""
    pipeline = Pipeline(model, Search())
    repairer, seen = pipeline.passages.repairer, []
    ranked = repairer.ranked
    repairer.ranked = lambda *given: seen.append(given) or ranked(*given)
    chrf = CHRF(word_order=2 * _has_spaces(targets))
    for line, target in zip(pipeline.read(sources, "text"), targets, strict=True):
        seen.clear()
        whole = pipeline.translate(line, explained=False)[0]
        for match, engine, guidance, others in seen:
            own = written(pipeline.model, ranked(match, engine, guidance, others)[0], *_of(match))
            if own in whole.text:
                score = partial(_quality, chrf, whole.text.split(own, 1), target, len(line.words()))
                quality = partial(_of_rendition, score, pipeline, match)
                yield Case(pipeline, match, engine, guidance, others[0], quality)


def _has_spaces(targets: Sequence[str]) -> bool:
    """Return whether a language has spaces between its words."""
    return sum(text.count(" ") for text in targets) > sum(map(len, targets)) / 15


def edit_choices(case: Case) -> Iterator[Choice]:
    """Yield the options of each hunk, each made alone."""
    repairer = case.pipeline.passages.repairer
    match = repairer.relinked(case.match)
    plan, evidence = repairer.safe_edits.plan(match), repairer.evidence(match, case.engine)
    root, code = Derivation(Method.NEAR, "", 0, 0, None, ()), _language(case)
    before = case.quality(edited(match.pair, plan.edits, plan.places, root, code))
    for hunk in closed(match, plan.hunks):
        if found := repairer.options(match, hunk, case.engine, plan):
            each = (
                edited(match.pair, [*plan.edits, o.edit], plan.places, root, code) for o in found
            )
            yield Choice(
                [evidence.of_an_option(hunk, option) for option in found],
                [_worth(case.quality(after) - before, match) for after in each],
            )


def repair_choice(case: Case) -> Iterator[Choice]:
    """Yield the repaired match's gain over the engine's translation."""
    match = case.match
    repair = case.pipeline.passages.repairer.repair(match, case.engine, case.guidance)
    if repair and not repair.is_plain:
        alone = case.quality(edited(match.pair, [], {}, repair.rendition.steps[0], _language(case)))
        ours, theirs = (
            _worth(case.quality(found) - alone, match, 3)
            for found in (repair.rendition, case.theirs)
        )
        yield Choice(
            [repair.features],
            [ours - theirs + _FOR_KEEPING * (1 + 2 * (match.similarity >= CLOSE))],
        )


def fitted(choices: Sequence[Choice], ridge: float = 1.0) -> dict[str, float]:
    """Maximise the expected gain under a softmax of the scores, by Adam from zero."""
    names = list(choices[0].features[0])
    nothing = [0.0] * len(names)
    rows = np.array(
        [r for c in choices for r in (nothing, *(list(f.values()) for f in c.features))]
    )
    gains = np.array([gain for choice in choices for gain in (0.0, *choice.gains)])
    sizes = [len(choice.gains) + 1 for choice in choices]
    starts = np.cumsum([0, *sizes[:-1]])
    vector, mean, square = np.zeros((3, len(names)))
    for _ in range(400):
        scores = rows @ vector
        shares = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
        shares /= np.repeat(np.add.reduceat(shares, starts), sizes)
        expected = np.repeat(np.add.reduceat(shares * gains, starts), sizes)
        slope = rows.T @ (shares * (gains - expected)) - ridge * vector
        mean, square = 0.9 * mean + 0.1 * slope, 0.99 * square + 0.01 * slope**2
        vector += 0.05 * mean / (np.sqrt(square) + 1e-8)
    return dict(zip(names, vector.round(2).tolist(), strict=True))


def _worth(gain: float, match: Match, scale: float = 1) -> float:
    harm = (gain < -1e-9) * _COST_OF_HARM * (1 if match.similarity >= CLOSE else 1 / 6)
    return float(np.clip(gain, -_MOST_GAIN * scale, _MOST_GAIN * scale)) - harm


def _language(case: Case) -> Language:
    return language(case.pipeline.model.text.target_lang)


def _of(match: Match) -> tuple[Sequence[str], str]:
    return match.words, match.text


def _quality(chrf: CHRF, around: Sequence[str], target: str, size: int, text: str) -> float:
    return size * chrf.sentence_score(text.join(around), [target]).score / 100


def _of_rendition(
    score: Callable[[str], float], pipeline: Pipeline, match: Match, found: Rendition
) -> float:
    return score(written(pipeline.model, found, *_of(match)))
