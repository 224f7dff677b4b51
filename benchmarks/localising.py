"""A localiser's job: a release's new messages, the memory given back, and the checks."""

from __future__ import annotations

import random
import re
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.bands import BANDS, Bands
from benchmarks.localised import GODOT, PYTHON_DOCS, TATOEBA_DE, TATOEBA_ZH, DataSet
from benchmarks.measure import EBMT, print_table, run_command
from benchmarks.systems import SCRATCH, view
from ebmt_tsc import Translator
from ebmt_tsc.config import Search
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.pair_files import read_pairs
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.segment import Segment
from ebmt_tsc.store.model import open_model
from ebmt_tsc.text.writing import write_lines
from ebmt_tsc.translating.proofreading import Proofreader

_SETS = (*GODOT, PYTHON_DOCS)
_CORRECTIONS, _EXACT_MATCHES = 100, 10_000
_NEGATION = re.compile(r"(?i)\b(?:not|no|never|cannot|none|nothing|neither|nor)\b|n't")
_AUXILIARY = re.compile(r"\b(is|are|was|were|can|will|should|must|has|have|does)\b")
_NOT = re.compile(r" not\b|(?<=[Cc]an)(?:not\b|'t)|(?<![Cc]a)n't")


def localising() -> None:
    """Print the bands of each `test` set, then recall."""
    rows, worse = [], list[bool]()
    for data in (*_SETS, TATOEBA_DE):
        bands, sources = Bands(data, "test"), data.part("test")[0]
        output = [result.text for result in Translator.load(data.model()).translate_all(sources)]
        own = bands.made_worse(output)
        worse += own * (data in _SETS)
        rows.append([data.name, "nearest match", *_rounded(bands.scores(bands.matches)), ""])
        rows.append(["", "ours", *_rounded(bands.scores(output)), f"{sum(own)} of {len(own)}"])
    print_table("BLEU by band", ["data", "system", *BANDS, "chrF", "made worse"], rows)
    print(f"\nNear matches made worse, without Tatoeba: {sum(worse) / len(worse):.1%}")
    header = ["memory", "segments", "changed", f"after {_CORRECTIONS} corrections"]
    print_table("Recall", header, [_recall(data) for data in _SETS])


def negation() -> None:
    """Print the negation check's false alarms on `test`, and what it catches in altered sources."""
    rows = []
    for data in (*GODOT[:4], PYTHON_DOCS):
        reader = Proofreader(open_model(data.model()))
        pairs = list(zip(*data.part("test"), strict=True))
        shares = []
        for own in (pairs, list(_with_negation(pairs)), list(_without_negation(pairs))):
            found = (reader.doubts(Segment(source), target) for source, target in own)
            warned = sum(any(doubt.kind == "negation" for doubt in doubts) for doubts in found)
            shares.append(f"{warned / len(own):.1%} of {len(own)}")
        rows.append([data.name, *shares])
    header = ["memory", "false alarms", "caught, added", "caught, removed"]
    print_table("The negation check", header, rows)


def lookups() -> None:
    """Print the time to fill exact matches, and to find a near match in memories of two sizes."""
    sources = list(dict.fromkeys(TATOEBA_ZH.part("train")[0]))
    write_lines(file := SCRATCH / "exact.po", _catalogue(sources[:_EXACT_MATCHES]))
    command = [*EBMT, "decode", file, "--model", TATOEBA_ZH.model(), "--output", SCRATCH / "out.po"]
    print(f"\n{_EXACT_MATCHES} exact matches in a PO file: {run_command(command)[0]:.2f} s")
    queries, rows = TATOEBA_ZH.part("test")[0], []
    for model in (TATOEBA_ZH.model(), _tenfold(sources)):
        pipeline = Pipeline(model, Search())
        lines = [(pipeline.read_one(text).words(), Segment(text)) for text in queries]
        started = time.process_time()
        for words, segment in lines:
            pipeline.memory.nearest(words, segment)
        each = 1000 * (time.process_time() - started) / len(lines)
        rows.append([pipeline.memory.table.examples, f"{each:.2f}"])
    print_table("Finding the near match", ["examples", "ms"], rows)


def _recall(data: DataSet) -> list[object]:
    entries = [e for _, e in read_pairs(data.memory(), Languages("en", data.language), None)]
    stored: dict[Segment, set[str]] = {}
    for entry in entries:
        stored.setdefault(entry.segment(), set()).add(entry.target)
    pipeline, counts = Pipeline(view(data.model()), Search()), []
    for corrections in ((), list(zip(*data.part("dev"), strict=True))[:_CORRECTIONS]):
        for source, target in corrections:
            if max(len(source), len(target)) < 800:
                pipeline.learn(pipeline.read_one(source), target)
        lines = pipeline.read(list(stored), "text")
        texts = (pipeline.translate(line, explained=False)[0].text for line in lines)
        counts.append(sum(t not in own for t, own in zip(texts, stored.values(), strict=True)))
    return [data.name, len(stored), *counts]


def _with_negation(pairs: Sequence[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    for source, target in pairs:
        if _AUXILIARY.search(source) and not _NEGATION.search(source):
            yield _AUXILIARY.sub(r"\1 not", source, count=1), target


def _without_negation(pairs: Sequence[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    for source, target in pairs:
        if len(_NEGATION.findall(source)) == 1 and _NOT.search(source):
            yield _NOT.sub("", source.replace("won't", "will not"), count=1), target


def _tenfold(sources: Sequence[str]) -> Path:
    """Return a model of sentences with one word swapped. Only its sources matter."""
    rng, words = random.Random(1), " ".join(sources).split()
    lines = []
    for source in list(sources) * 10:
        own = source.split()
        own[rng.randrange(len(own))] = rng.choice(words)
        lines.append(" ".join(own))
    files = [SCRATCH / f"tenfold.{name}" for name in ("en", "zh", "trees", "align")]
    leaves = (re.findall(r"\w+|[^\w\s()]", line) or ["a"] for line in lines)
    tokens = [" ".join(own) for own in leaves]
    trees = (f"(ROOT (X {' '.join(f'(W {w})' for w in line.split())}))" for line in tokens)
    for file, own in zip(
        files, (tokens, ["好"] * len(lines), trees, ["0-0"] * len(lines)), strict=True
    ):
        write_lines(file, own)
    given = ["--tokenized", "--trees", files[2], "--alignments", files[3]]
    languages = ["--source-lang", "en", "--target-lang", "zh"]
    run_command([*EBMT, "build", *files[:2], "--model", SCRATCH / "tenfold", *languages, *given])
    return SCRATCH / "tenfold"


def _catalogue(sources: Sequence[str]) -> Iterator[str]:
    for source in sources:
        escaped = source.replace("\\", "\\\\").replace('"', '\\"')
        yield from (f'msgid "{escaped}"', 'msgstr ""', "")


def _rounded(scores: Sequence[float]) -> list[str]:
    return [f"{score:.2f}" for score in scores]
