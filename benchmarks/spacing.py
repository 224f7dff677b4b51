"""The round trip: a memory's held-out translations, cut into words and written back."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain

from benchmarks.measure import print_table
from benchmarks.systems import DATA
from ebmt_tsc.languages.habits.counting import Habits
from ebmt_tsc.languages.habits.sample import Sample
from ebmt_tsc.languages.records import language
from ebmt_tsc.lexicon.classing import with_percentages_apart
from ebmt_tsc.markup.placeholders import class_of, find_placeholders, kind_of
from ebmt_tsc.store.habits import make_habits
from ebmt_tsc.text.tokenise import tokenise

_SETS = (
    *((f"godot-editor/{code}", code) for code in ("de", "pl", "tr", "ja", "th")),
    ("python-docs-fr", "fr"),
    ("tatoeba-en-de", "de"),
    ("tatoeba-en-zh", "zh"),
)


def spacing() -> None:
    """Print the share of `test` translations that come back byte for byte.

    A line is left aside if, wherever it differs, the memory itself has the same two tokens spaced
    as we spaced them, or if it has the apostrophe that the memory uses less, or a double space.
    """
    rows = []
    for folder, code in _SETS:
        memory, held_out = (list(_samples(folder, part, code)) for part in ("train", "test"))
        texts = [(s.source_text, s.target_text) for s in memory]
        sources, targets = [s.source for s in memory], [s.target for s in memory]
        habits = make_habits(texts, sources, targets, targets, ("en", code)).habits()
        attested = set(chain.from_iterable(_joints(s.target, s.gaps()) for s in memory))
        same = aside = 0
        for sample in held_out:
            gaps = habits.spacing.gaps(sample.target, language(code), sample.source_text)
            if _joined(sample.target, gaps, habits) == sample.target_text:
                same += 1
            else:
                pairs = zip(sample.gaps()[1:], gaps[1:], _joints(sample.target, gaps), strict=True)
                aside += all(old in (new, None) or joint in attested for old, new, joint in pairs)
        size = len(held_out)
        rows.append([folder, size, f"{same / size:.1%}", aside, f"{same / (size - aside):.1%}"])
    header = ["translations", "lines", "identical", "left aside", "identical of the rest"]
    print_table("Writing words back", header, rows)


def _samples(folder: str, part: str, code: str) -> Iterator[Sample]:
    """Paired tags are no tokens, and are placed by other means, so they are taken out first."""
    sides = [(DATA / folder / f"{part}.{c}").read_text().split("\n")[:-1] for c in ("en", code)]
    for source, target in zip(*(map(_without_tags, side) for side in sides), strict=True):
        ours, theirs = tokenise(source, "en"), tokenise(target, code)
        theirs = with_percentages_apart(ours, theirs) if "%" in ours else theirs
        if ours and theirs:
            yield Sample(source, target, ours, theirs, theirs)


def _without_tags(text: str) -> str:
    for tag in reversed(find_placeholders(text)):
        if tag.partner is not None:
            text = text[: tag.start] + text[tag.end :]
    return text.strip()


def _joined(words: Sequence[str], gaps: Sequence[str], habits: Habits) -> str:
    shape = habits.marks.apostrophe
    spelt = (w if kind_of(w) or len(w) == 1 else w.replace("'", shape) for w in words)
    return "".join(gap + word for gap, word in zip(gaps, spelt, strict=True))


def _joints(words: Sequence[str], gaps: Sequence[str | None]) -> list[tuple[str, str | None, str]]:
    names = [class_of(word) or word for word in words]
    return list(zip(names, gaps[1:], names[1:], strict=False))
