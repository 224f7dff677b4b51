"""Real translation memories, and the cost of their files at ten times the size."""

from __future__ import annotations

import csv
import re
import sys
from collections import Counter

from benchmarks.measure import EBMT, print_table, run_command
from benchmarks.nearest_match import nearest_matches
from benchmarks.systems import DATA, LANGUAGES, SCRATCH
from ebmt_tsc import Translation, Translator
from ebmt_tsc.evaluation.metrics import score
from ebmt_tsc.formats.corpus import read_corpus
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.markup.placeholders import find_placeholders, kind_of
from ebmt_tsc.text.tokenise import tokenise

_MEMORIES = DATA / "memories"
_READ = (
    "import sys, pathlib; from ebmt_tsc.formats.corpus import *; "
    "list(read_corpus([pathlib.Path(sys.argv[1])], Languages('en', 'zh'), None))"
)


def memories() -> None:
    """Hold out every tenth pair, and print BLEU and the placeholders that came through."""
    rows = []
    for name in ("omegat-zh", "django-docs-zh"):
        entries = read_corpus([_MEMORIES / name], Languages("en", "zh"), None)
        pairs = [(e.source, e.target) for _, e in entries if not e.skipped and e.source.strip()]
        train = [pair for n, pair in enumerate(pairs) if n % 10 != 9]
        sources, references = zip(*pairs[9::10], strict=True)
        SCRATCH.mkdir(parents=True, exist_ok=True)
        with (table := SCRATCH / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([("en", "zh"), *train])
        run_command([*EBMT, "build", table, "--model", SCRATCH / name, *LANGUAGES])
        results = Translator.load(SCRATCH / name).translate_all(sources)
        ours = [result.text for result in results]
        tokens = [
            [" ".join(tokenise(s, "en")) for s in side] for side in (sources, [s for s, _ in train])
        ]
        nearest = nearest_matches(*tokens, [target for _, target in train])
        scores = [f"{score(output, [references], 'zh').bleu:.2f}" for output in (ours, nearest)]
        rows.append([name, len(train), len(sources), *scores, *_kept(sources, results)])
    header = ["memory", "pairs", "held out", "BLEU", "nearest match", "markup kept", "numbers kept"]
    print_table("Translation memories", header, rows)


def files() -> None:
    """Print the cost of reading a TMX and of filling a PO file, at one and ten times the size."""
    tmx = (_MEMORIES / "omegat-zh" / "project_save.tmx").read_text(encoding="utf-8")
    head, body, tail = re.split("(?<=<body>)|(?=</body>)", tmx)
    entries = read_corpus([_MEMORIES / "django-docs-zh" / "faq.po"], Languages("en", "zh"), None)
    sources = [re.sub(r'["\\\n]', " ", entry.source) for _, entry in entries]
    rows = {"read the OmegaT TMX": [], "fill the Django FAQ": [], "one long line": []}
    for times in (1, 10):
        (big := SCRATCH / "big.tmx").write_text(head + body * times + tail, encoding="utf-8")
        messages = (
            f'msgid "{n}. {source}"\nmsgstr ""\n\n' for n in range(times) for source in sources
        )
        (empty := SCRATCH / "big.po").write_text("".join(messages), encoding="utf-8")
        (line := SCRATCH / "big.txt").write_text(" ".join(sources * times), encoding="utf-8")
        decode = [*EBMT, "decode", "--model", SCRATCH / "django-docs-zh"]
        commands = [sys.executable, "-c", _READ, big], [*decode, empty], [*decode, line]
        for row, command in zip(rows.values(), commands, strict=True):
            row.append("{:.1f} s, {:.0f} MB".format(*run_command(command)))
    print_table("Files", ["", "once", "ten times"], [[name, *row] for name, row in rows.items()])


def _kept(sources: tuple[str, ...], results: list[Translation]) -> list[str]:
    """Count the placeholders that the output has just as often as the source.

    A stored translation, given as its translator wrote it, may repeat one.
    """
    kept, total = Counter(), Counter()
    for source, result in zip(sources, results, strict=True):
        output, is_stored = result.text, any(step.method == "memory" for step in result.steps)
        wanted, found = (
            Counter(p.text for p in find_placeholders(text)) for text in (source, output)
        )
        for text, count in wanted.items():
            total[kind_of(text) == "number"] += count
            kept[kind_of(text) == "number"] += count * (
                found[text] == count or (is_stored and found[text] > count)
            )
    return [f"{kept[is_number]} of {total[is_number]}" for is_number in (False, True)]
