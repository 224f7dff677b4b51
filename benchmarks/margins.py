"""Fitting the bonus (margin) that the search gives to a phrase learnt from a correction."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.confidence import logistic_weights
from benchmarks.coordinate_search import coordinate_search
from benchmarks.localised import TATOEBA_ZH
from benchmarks.measure import EBMT, print_table, run_command
from benchmarks.systems import DATA, LANGUAGES, SCRATCH, view
from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.decoding.derivation import ENFORCED
from ebmt_tsc.evaluation.metrics import score
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.pair_files import read_pairs
from ebmt_tsc.learning.constraints.margins import ODDS_WEIGHTS, SCALE, SentenceMargins
from ebmt_tsc.text.scripts import squeezed

_DJANGO = DATA / "memories" / "django-docs-zh"
_SEGMENTS = 400
_SEARCHED = 150
_OTHER_VALUES = {
    "slope": (0.35, 1.4),
    "offset": (-1.5, 0.5),
    "new_word": (1.0, 4.0),
    "ngram_reward": (1.25, 5.0),
    "least_kept": (0.5, 0.9),
    "least_trust": (0.5, 0.9),
}


def margins() -> None:
    """Print `ODDS_WEIGHTS` beside a new fit. Each loss is on the segments that the fit left out."""
    manual, howto = _django()
    dev, general = list(zip(*TATOEBA_ZH.part("dev"), strict=True)), TATOEBA_ZH.model()
    runs = (manual, howto), (general, howto), (general, dev)
    cases = np.array([case for model, pairs in runs for case in _cases(model, pairs[:_SEGMENTS])])
    is_held_out, labels, features = cases[:, 0] % 4 == 3, cases[:, 1], cases[:, 2:]
    kept = features[~is_held_out], labels[~is_held_out]
    constant = np.zeros(len(ODDS_WEIGHTS))
    constant[0] = logistic_weights(kept[0][:, :1], kept[1])[0]
    rows = []
    for name, weights in (
        ("in use", np.array(list(ODDS_WEIGHTS.values()))),
        ("fitted", logistic_weights(*kept)),
        ("a constant", constant),
    ):
        odds = features[is_held_out] @ weights
        loss = np.mean(np.logaddexp(0, odds) - labels[is_held_out] * odds)
        rows.append([name, *(f"{weight:.2f}" for weight in weights), f"{loss:.3f}"])
    title = f"The odds of {len(cases)} matches, {labels.mean():.0%} of them right"
    print_table(title, ["weights", *ODDS_WEIGHTS, "log loss"], rows)


def scale() -> None:
    """Fit `SCALE` for the BLEU of post-editing, on segments that `post-editing` does not use."""
    manual, howto = _django()

    def bleu(values: Mapping[str, float], is_held_out: bool) -> float:
        pairs = howto[_SEARCHED : 3 * _SEARCHED] if is_held_out else howto[:_SEARCHED]
        translator, drafts = Translator.load(view(manual)), []
        with patch.dict(SCALE, values):
            for source, target in pairs:
                drafts.append(translator.translate(source).text)
                with suppress(EbmtError):
                    translator.learn(source, target)
        return score(drafts, [[target for _, target in pairs]], "zh").bleu

    coordinate_search("Margins", dict(SCALE), _OTHER_VALUES, bleu)


def _django() -> tuple[Path, list[tuple[str, str]]]:
    """Return a model of one part of Django's manual, and the pairs of another."""
    manual = SCRATCH / "django-topics"
    run_command([*EBMT, "build", _DJANGO / "topics.po", "--model", manual, *LANGUAGES])
    entries = read_pairs([_DJANGO / "howto.po"], Languages("en", "zh"), None)
    return manual, [(entry.source, entry.target) for _, entry in entries]


def _cases(model: Path, pairs: Sequence[tuple[str, str]]) -> list[list[float]]:
    """Learn the pairs in order, and note each TSC without gaps that got a margin in one.

    A case is the pair's number, whether its reference holds the TSC's target, and the features.
    """
    translator, margin_of, cases = Translator.load(view(model)), SentenceMargins.of, {}

    def noted(self, correction, tsc, count):
        margin = margin_of(self, correction, tsc, count)
        has_gaps = any(isinstance(symbol, int) for symbol in tsc.source)
        if margin is not None and margin < ENFORCED and not has_gaps:
            features = self.features(correction, tsc, count)
            is_right = squeezed(*tsc.target) in squeezed(target)
            case = [number, is_right, *(features[name] for name in ODDS_WEIGHTS)]
            cases[number, correction.id, tsc.source, tsc.target] = case
        return margin

    with patch.object(SentenceMargins, "of", noted):
        for number, (source, target) in enumerate(pairs):  # noqa: B007 (`noted` reads it)
            with suppress(EbmtError):  # a segment that is too long, or of tags alone
                translator.learn(source, target)
    return list(cases.values())
