"""Scores on Tatoeba, beside the peers' stored outputs."""

from __future__ import annotations

from dataclasses import replace

from benchmarks.measure import print_table
from benchmarks.systems import (
    TATOEBA,
    built,
    decode_test,
    score_test,
    tune,
    with_default_weights,
)
from ebmt_tsc.decoding.assemble import engine_translation
from ebmt_tsc.evaluation import tuning
from ebmt_tsc.evaluation.bleu_statistics import bleu
from ebmt_tsc.evaluation.held_out import read_held_out
from ebmt_tsc.evaluation.metrics import score
from ebmt_tsc.evaluation.significance import paired_bootstrap
from ebmt_tsc.store.model import open_model
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.tsc.chart.decoder import ChartDecoder
from ebmt_tsc.tsc.chart.limits import Effort
from ebmt_tsc.tsc.chart.weights import DEFAULT_WEIGHTS

_EXAMPLES = "like_syntax other_root other_substitution like_surroundings like_sentence like_all"
_NEAREST = "nearest_words nearest_unigrams nearest_ngrams"
_GROUPS = {
    "nothing": "",
    "the nearest examples' n-grams": _NEAREST,
    "the syntax vote": "like_syntax other_root other_substitution",
    "the surroundings and sentence votes": "like_surroundings like_sentence like_all",
    "the paper's matching score and P_TM": "matching_score lin_similarity translation_probability",
    "all that a rule table forgets": f"{_EXAMPLES} {_NEAREST} matching_score lin_similarity",
    "the unit language model": "unit_model",
    "agreement within the list": "agreement",
    "counts and coherence": "rare_string rare_pattern coherence",
    "boundary and unlinked words": "boundary_words unlinked_target unlinked_source",
    "dropped and invented words by their stems": "invented dropped",
    "the lexical weights on stems": "stem_forward stem_backward",
    "the word order model": "swaps",
    "the class language model": "class_model",
}


def quality() -> None:
    """Print each system's scores and its lead over Travatar."""
    prepared, raw = built("tatoeba-prepared"), built("tatoeba")
    outputs = {
        f"default, untuned, {name}": decode_test(config, model=with_default_weights(config)).lines
        for name, config in (("raw text", raw), ("prepared files", prepared))
    }
    for name in ("travatar", "moses2", "thot", "fuzzy-match"):
        outputs[name] = read_lines(TATOEBA / "peers" / f"{name}.zh")
    rows, references = [], [read_lines(TATOEBA / "test.zh")]
    for name, lines in outputs.items():
        s, lead = (
            score_test(prepared, lines),
            paired_bootstrap(lines, outputs["travatar"], references, "zh"),
        )
        ahead = f"{lead.difference:+.2f} (p = {lead.p_value:.4f})" if lead.difference > 0 else ""
        rows.append([name, f"{s.bleu:.2f}", f"{s.nist:.4f}", f"{s.chrf:.2f}", ahead])
    print_table("Quality", ["system", "BLEU", "NIST", "chrF", "ahead of Travatar"], rows)


def tuning_gain() -> None:
    """Print the test BLEU before and after `ebmt-tsc tune`."""
    config = built("tatoeba-prepared")
    config = replace(config, model=with_default_weights(config))
    before = score_test(config, decode_test(config).lines).bleu
    seconds = tune(config)
    after = score_test(config, decode_test(config).lines).bleu
    row = [f"{before:.2f}", f"{after:.2f}", f"{seconds:.0f}"]
    print_table("Tuning", ["BLEU, untuned", "tuned", "seconds to tune"], [row])


def features() -> None:
    """Print the BLEU after two rounds of tuning without each group of features."""
    config = built("tatoeba-prepared")
    model = open_model(config.model)
    dev, (test, _) = (read_held_out(model, part, "dev", None) for part in (config.dev, config.test))
    rows = []
    for name, without in _GROUPS.items():
        pool = tuning.Pool(model, *dev)
        weights = tuning.fit([pool], DEFAULT_WEIGHTS, 2, without.split())
        decoder, on_dev = ChartDecoder(model, weights=weights), bleu(pool.decode(weights).sum(0))
        lines = [engine_translation(model, decoder, line).text for line in test]
        rows.append([name, f"{on_dev:.2f}", f"{score_test(config, lines).bleu:.2f}"])
    print_table("Features", ["without", "dev BLEU", "test BLEU"], rows)


def word_gaps() -> None:
    """Print the BLEU with and without gaps of one word in the rules, under the default weights."""
    config = built("tatoeba-prepared")
    model, rows = open_model(with_default_weights(config)), []
    sets = [read_held_out(model, part, "dev", None) for part in (config.dev, config.test)]
    for name, allowed in (("none", False), ("up to two, not adjacent", True)):
        decoder = ChartDecoder(model, replace(Effort.of(), flexible=allowed))
        rows.append([name])
        for lines, references in sets:
            output = [engine_translation(model, decoder, line).text for line in lines]
            rows[-1].append(f"{score(output, references, 'zh').bleu:.2f}")
    print_table("One-word gaps", ["gaps of one word", "dev BLEU", "test BLEU"], rows)
