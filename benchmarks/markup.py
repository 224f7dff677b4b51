"""Drafts of real messages, judged by msgfmt, docutils and ICU."""

from __future__ import annotations

import random
from collections import Counter
from pathlib import Path

from benchmarks.measure import EBMT, print_table, run_command
from benchmarks.systems import DATA, SCRATCH
from ebmt_tsc import Translator
from ebmt_tsc.formats.corpus import read_corpus
from ebmt_tsc.formats.corpus_entry import Languages
from tests.markup import judges

_GODOT, _DJANGO = DATA / "godot-editor", DATA / "memories" / "django-docs-zh"


def markup() -> None:
    """Print how many drafts each judge accepts. No message is in the model that translates it."""
    rows = []
    for language in ("de", "ja", "pl"):
        model = _built(f"markup-{language}", language, _GODOT / language / "memory.po")
        sources = (_GODOT / language / "test.en").read_text(encoding="utf-8").splitlines()
        row = _compiled(model, sources, "c-format"), "", *_with_markup(model, sources, language)
        rows.append([f"Godot, {language}", *row])
    model = _built("markup-zh", "zh", _DJANGO / "topics.po")
    entries = read_corpus([_DJANGO / "intro.po"], Languages("en", "zh"), None)
    sources = [entry.source for _, entry in entries if entry.source]
    row = _compiled(model, sources, "python-format"), _parsed(model, sources)
    rows.append(["Django's tutorial, zh", *row, *_with_markup(model, sources, "zh")])
    print_table("Markup", ["messages", "msgfmt", "docutils", "ICU", "random markup"], rows)


def _built(name: str, language: str, memory: Path) -> Path:
    languages = "--source-lang", "en", "--target-lang", language
    run_command([*EBMT, "build", memory, "--model", SCRATCH / name, *languages, "--jobs", 1])
    return SCRATCH / name


def _compiled(model: Path, sources: list[str], flag: str) -> str:
    empty, filled = model.with_suffix(".pot"), model.with_suffix(".po")
    empty.write_text(judges.template(sources, flag), encoding="utf-8")
    run_command([*EBMT, "decode", empty, "--model", model, "--output", filled, "--jobs", 1])
    return f"{len(judges.msgfmt_errors(filled))} errors in {len(set(sources))}"


def _parsed(model: Path, sources: list[str]) -> str:
    marked = {source: Counter(found) for source in sources if (found := judges.rest_markup(source))}
    drafts = Translator.load(model).translate_all(marked)
    kept = (Counter(judges.rest_markup(draft.text)) for draft in drafts)
    return f"{sum(a >= b for a, b in zip(kept, marked.values(), strict=True))} of {len(marked)}"


def _with_markup(model: Path, sources: list[str], language: str) -> list[str]:
    plain = [source for source in sources if judges.is_plain(source) and len(source) < 200][:100]
    translator, chance = Translator.load(model), random.Random(0)
    messages = translator.translate_all([judges.as_icu(source, chance) for source in plain])
    printed = sum("17" in judges.icu_prints(draft.text, language)[-1] for draft in messages)
    marked = [judges.with_random_markup(source, seed) for seed, source in enumerate(plain)]
    drafts = translator.translate_all([source for source, _, _ in marked])
    whole = sum(judges.is_whole(d.text, *own) for d, own in zip(drafts, marked, strict=True))
    return [f"{count} of {len(plain)}" for count in (printed, whole)]
