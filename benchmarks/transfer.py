"""The transfer engine: on projected trees, on real ones, and learning from corrections."""

from __future__ import annotations

import random
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from benchmarks.coordinate_search import coordinate_search
from benchmarks.measure import EBMT, print_table, run_command
from benchmarks.systems import (
    DATA,
    LANGUAGES,
    SCRATCH,
    built,
    decode_test,
    first_pairs,
    score_test,
    view,
)
from ebmt_tsc.config import Search
from ebmt_tsc.decoding.assemble import engine_translation
from ebmt_tsc.decoding.reading import Line
from ebmt_tsc.evaluation.held_out import read_held_out
from ebmt_tsc.evaluation.metrics import score
from ebmt_tsc.evaluation.significance import paired_bootstrap
from ebmt_tsc.formats.conllu import read_conllu
from ebmt_tsc.formats.penn import parse_tree
from ebmt_tsc.learning.constraints.learnt_patterns import LearntPatterns
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.store.model import Model, open_model
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.tokenise import literal_key
from ebmt_tsc.text.writing import write_lines
from ebmt_tsc.transfer.corpus import DependencyCorpus
from ebmt_tsc.transfer.cover import Candidate, minimum_cover
from ebmt_tsc.transfer.decoder import TransferDecoder
from ebmt_tsc.transfer.notation import format_rule, parse_rule
from ebmt_tsc.transfer.retrieval import WEIGHTS
from ebmt_tsc.transfer.rules import Rule, cut

_PUD_PAIRS, _BASE_PAIRS, _CORRECTIONS = 900, 5000, 2000
_SEARCHED = 300


def tatoeba() -> None:
    """Print quality and speed from trees."""
    config = built("tatoeba-prepared")
    run = decode_test(config, "--engine", "transfer")
    s = score_test(config, run.lines)
    row = [sum(map(bool, run.lines)), f"{s.bleu:.2f}", f"{s.nist:.4f}", f"{s.chrf:.2f}"]
    row += [f"{run.rate:.0f}", f"{run.start:.1f}", f"{run.megabytes:.0f}"]
    header = ["lines translated", "BLEU", "NIST", "chrF", "sentences/s", "start, s", "peak MB"]
    print_table("Transfer", header, [row])


def weights() -> None:
    """Halve and double each of the retrieval's `WEIGHTS` on part of `dev`, and test on the rest."""
    config = built("tatoeba-prepared")
    model = open_model(config.model)
    lines, references = read_held_out(model, config.dev, "dev", None)

    def bleu(values: Mapping[str, float], is_held_out: bool) -> float:
        part = slice(_SEARCHED, None) if is_held_out else slice(_SEARCHED)
        with patch.dict(WEIGHTS, values):
            decoder = TransferDecoder(model)
        output = [engine_translation(model, decoder, line).text for line in lines[part]]
        return score(output, [each[part] for each in references], "zh").bleu

    others = {name: (value / 2, value * 2) for name, value in WEIGHTS.items()}
    coordinate_search("Transfer weights", dict(WEIGHTS), others, bleu)


def pud() -> None:
    """Build from the first pairs with their own trees, and translate the rest."""
    (folder := SCRATCH / "pud").mkdir(parents=True, exist_ok=True)
    held_out = {}
    for language in ("en", "zh"):
        lines = read_lines(DATA / "pud-en-zh" / f"{language}_pud-ud-test.conllu")
        sentences = list(read_conllu(lines, language))
        write_lines(folder / f"{language}.conllu", lines[: sentences[_PUD_PAIRS].line - 1])
        write_lines(folder / language, (" ".join(s.tree.words()) for s in sentences[:_PUD_PAIRS]))
        held_out[language] = [sentence.tree for sentence in sentences[_PUD_PAIRS:]]
    references = [[detokenise(tree.words(), "zh") for tree in held_out["zh"]]]
    command = [*EBMT, "build", folder / "en", folder / "zh", *LANGUAGES, "--tokenized"]
    command += ["--trees", folder / "en.conllu", "--model"]
    run_command([*command, folder / "own", "--target-trees", folder / "zh.conllu"])
    run_command([*command, folder / "projected"])
    model = open_model(folder / "own")
    outputs = {
        "word by word": [_word_by_word(model, tree) for tree in held_out["en"]],
        "transfer, with the Chinese trees": _translated(folder / "own", held_out["en"], "transfer"),
        "transfer, with projected trees": _translated(
            folder / "projected", held_out["en"], "transfer"
        ),
        "the default engine": _translated(folder / "own", held_out["en"], "tsc"),
    }
    rows = []
    for name, output in outputs.items():
        s, lead = (
            score(output, references, "zh"),
            paired_bootstrap(output, outputs["word by word"], references, "zh"),
        )
        rows.append(
            [name, f"{s.bleu:.2f}", f"{s.chrf:.2f}", f"{lead.p_value:.4f}" * bool(lead.difference)]
        )
    print_table("PUD", ["system", "BLEU", "chrF", "p, against word by word"], rows)

    pairs = list(map(DependencyCorpus(model.store).pair, range(len(model.store.origins.line))))
    arcs = [
        cut(p, [node.parent, n])
        for p in pairs
        for n, node in enumerate(p.matching)
        if node.parent >= 0
    ]
    decoder = TransferDecoder(model)
    used = [m.rule for tree in held_out["en"] for m in decoder.transfer(tree).matches]
    kinds = {
        "whole pairs": pairs,
        "single arcs": list(filter(None, arcs)),
        "used on the last 100": used,
    }
    header = ["rules", "count", "upward and downward differ", "of those, upward to a real word"]
    print_table("PUD mappings", header, [[name, *_split(rules)] for name, rules in kinds.items()])


def patterns(part: str = "test") -> None:
    """Correct the pairs that follow a small model's own, and compare with adding them whole.

    Only the patterns are in force: no stored sentence and no TSC.
    """
    config, folder = built("tatoeba-prepared"), view(first_pairs(_BASE_PAIRS))
    chosen = slice(_BASE_PAIRS, _BASE_PAIRS + _CORRECTIONS)
    trees = list(map(parse_tree, read_lines(config.corpus.trees)[chosen]))
    targets = [detokenise(t.split(), "zh") for t in read_lines(config.corpus.target)[chosen]]
    pipeline, model = Pipeline(folder, Search(engine="transfer")), open_model(folder)
    tree_of = {
        pipeline.learn(Line([tree]), text).id: tree
        for tree, text in zip(trees, targets, strict=True)
    }
    lines, references = read_held_out(model, getattr(config, part), part, None)
    rows, outputs = [], []
    for name in ("nothing", "what figure 4 finds", "every pattern of the same pairs"):
        learnt, counts = LearntPatterns(model, decoder := TransferDecoder(model)), Counter()
        for correction in pipeline.user_data.database.corrections() if name != "nothing" else ():
            if name.startswith("every"):
                whole = format_rule(
                    learnt.corrected_pair(tree_of[correction.id], correction.analysis)
                )
                correction = replace(
                    correction, analysis=replace(correction.analysis, patterns=[whole])
                )
            learnt.add(correction)
            for rule in map(parse_rule, correction.analysis.patterns):
                parts = learnt.parts(rule, learnt.tied_words(correction.analysis))
                counts.update(patterns=1, arcs=len(rule.matching) - 1, rules=1 + len(parts))
        outputs.append([engine_translation(model, decoder, line).text for line in lines])
        lead = paired_bootstrap(outputs[-1], outputs[0], references, "zh")
        gain = f"{lead.difference:+.2f} (p = {lead.p_value:.4f})" * bool(counts)
        bleu = f"{lead.other_bleu + lead.difference:.2f}"
        rows.append([name, counts["patterns"], counts["arcs"], counts["rules"], bleu, gain])
    header = ["added", "patterns", "their arcs", "rules with their parts", "BLEU", "gain"]
    print_table(f"Patterns from {_CORRECTIONS} corrections", header, rows)


def cover() -> None:
    """Time the cover of random trees, and of flat lists, with matches of one to three arcs."""
    rng, rows = random.Random(1), []
    for shape in ("degree up to 4", "one flat list"):
        rows.append([shape])
        for size in (100, 1000, 10_000):
            children, candidates = [[] for _ in range(size)], []
            for node in range(1, size):
                free = [n for n in range(max(0, node - 8), node) if len(children[n]) < 4]
                children[parent := 0 if shape == "one flat list" else rng.choice(free)].append(node)
                for count in (1, 2, 3):
                    candidates.append(
                        Candidate(parent, children[parent][-count:], rng.random() + count)
                    )
            seconds = []
            for _ in range(3):
                started = time.perf_counter()
                minimum_cover(children, 0, candidates)
                seconds.append(time.perf_counter() - started)
            rows[-1].append(f"{1e6 * min(seconds) / size:.0f}")
    print_table("Cover, microseconds a node", ["tree", "100 nodes", "1,000", "10,000"], rows)


def _translated(folder: Path, trees: Sequence[Tree], engine: str) -> list[str]:
    pipeline = Pipeline(folder, Search(engine=engine))
    return [pipeline.translate(Line([tree]))[0].text for tree in trees]


def _word_by_word(model: Model, tree: Tree) -> str:
    """Give each word its likeliest translation in the model's word table, or else copy it."""
    dictionary, words = model.dictionary(), []
    for word, tag in tree.tagged():
        choices = dictionary.choices(literal_key(word), tag)
        words += choices[0].words if choices else [word]
    return detokenise(words, "zh")


def _split(rules: Sequence[Rule]) -> list[int]:
    tops = [[r.construction[r.upward_mapping[n]].word for n in r.split_nodes()] for r in rules]
    return [len(rules), sum(map(bool, tops)), sum(map(any, tops))]
