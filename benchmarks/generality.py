"""Another language pair, long sentences, and small corpora."""

from __future__ import annotations

import time
from itertools import pairwise

from benchmarks.measure import print_table
from benchmarks.nearest_match import nearest_matches
from benchmarks.systems import (
    DATA,
    built,
    decode_test,
    first_pairs,
    score_test,
    tuned,
    with_default_weights,
)
from ebmt_tsc import Translator
from ebmt_tsc.config import Config
from ebmt_tsc.evaluation.metrics import score
from ebmt_tsc.formats.penn import parse_tree
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.tokenise import tokenise


def tanaka() -> None:
    """Print untuned scores from English to Japanese, on the test lines that are not in `train`."""
    config = built("tanaka")
    stored = set(read_lines(config.corpus.source))
    pairs = zip(*map(read_lines, (config.test.source, *config.test.references)), strict=True)
    sources, references = zip(*[pair for pair in pairs if pair[0] not in stored], strict=True)
    model = with_default_weights(config)
    outputs = {"nearest memory match": _nearest_matches(config, list(sources), None)}
    for name, search in (("default", {}), ("paper", {"preset": "paper"})):
        results = Translator.load(model, **search).translate_all(sources, input_format="tokens")
        outputs[name] = [result.text for result in results]
    scores = {name: score(lines, [references], "ja") for name, lines in outputs.items()}
    rows = [[name, f"{s.bleu:.2f}", f"{s.chrf:.2f}"] for name, s in scores.items()]
    print_table(f"Tanaka, {len(sources)} lines", ["system", "character BLEU", "chrF"], rows)


def lengths() -> None:
    """Print the time per word, parsing included, for news sentences of growing length."""
    translator = Translator.load(tuned("tatoeba").model)
    translator.translate("Load the parser.")
    sources = read_lines(DATA / "ntrex-en-zh" / "newstest2019-src.eng.txt")
    references = read_lines(DATA / "ntrex-en-zh" / "newstest2019-ref.zho-CN.txt")
    sizes = [len(tokenise(line, "en")) for line in sources]
    rows, output = [], {}
    for low, high in pairwise((0, 10, 20, 30, 40, 50, max(sizes))):
        chosen = [n for n, size in enumerate(sizes) if low < size <= high]
        started = time.perf_counter()
        results = translator.translate_all([sources[n] for n in chosen])
        milliseconds = 1000 * (time.perf_counter() - started)
        output |= {n: result.text for n, result in zip(chosen, results, strict=True)}
        each = milliseconds / len(chosen), milliseconds / sum(sizes[n] for n in chosen)
        rows.append([f"{low + 1} to {high}", len(chosen), f"{each[0]:.1f}", f"{each[1]:.2f}"])
    print_table(
        "NTREX news, Tatoeba model", ["words", "sentences", "ms a sentence", "ms a word"], rows
    )
    print(f"\nBLEU {score([output[n] for n in sorted(output)], [references], 'zh').bleu:.2f}")


def curve() -> None:
    """Print BLEU with the first pairs of the prepared corpus and the default weights."""
    config, rows = built("tatoeba-prepared"), []
    corpus = config.corpus
    queries = [" ".join(parse_tree(line).words()) for line in read_lines(config.test.source)]
    for size in (500, 5000, len(read_lines(corpus.source))):
        outputs = (
            decode_test(config, model=first_pairs(size)).lines,
            _nearest_matches(config, queries, size),
        )
        rows.append([size, *(f"{score_test(config, lines).bleu:.2f}" for lines in outputs)])
    print_table("Learning curve", ["pairs", "default, untuned", "nearest memory match"], rows)


def _nearest_matches(config: Config, queries: list[str], size: int | None) -> list[str]:
    sources, targets = (read_lines(f)[:size] for f in (config.corpus.source, config.corpus.target))
    return nearest_matches(queries, sources, targets)
