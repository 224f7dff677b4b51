"""The round trip: a memory's held-out translations, cut into words and written back."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from benchmarks.measure import print_table
from benchmarks.systems import DATA
from ebmt_tsc.languages.habits.counting import Habits, count_habits
from ebmt_tsc.languages.habits.sample import Sample
from ebmt_tsc.languages.habits.shapes import shape_of
from ebmt_tsc.languages.records import language
from ebmt_tsc.lexicon.classing import with_percentages_apart
from ebmt_tsc.markup.placeholders import class_of, find_placeholders, kind_of
from ebmt_tsc.text.tokenise import tokenise

_LEAST_SHARE = 0.1
_SETS = (
    *((f"godot-editor/{code}", code) for code in ("de", "pl", "tr", "ja", "th")),
    ("python-docs-fr", "fr"),
    ("tatoeba-en-de", "de"),
    ("tatoeba-en-zh", "zh"),
)


def spacing() -> None:
    """Print the share of `test` translations that come back byte for byte.

    A line is left aside if the translators are inconsistent wherever it differs: the memory has
    the same two tokens spaced as we spaced them; or it has such a pair of scripts or slots, as kana
    and Latin, both with and without a space, each a tenth of the time or more; or the line has a
    double space, or the apostrophe that the memory uses less.
    """
    rows = []
    for folder, code in _SETS:
        memory, held_out = (list(_samples(folder, part, code)) for part in ("train", "test"))
        counts = Counter(word for sample in memory for word in sample.source)
        habits = count_habits(memory, counts, ("en", code))
        attested = set(chain.from_iterable(_joints(s.target, s.gaps()) for s in memory))
        unsettled = _unsettled(memory)
        same = aside = 0
        for sample in held_out:
            gaps = habits.spacing.gaps(sample.target, language(code), sample.source_text)
            if _joined(sample.target, gaps, habits) == sample.target_text:
                same += 1
            else:
                joints, kinds = _joints(sample.target, gaps), _kinds(sample.target)
                aside += all(
                    old in (joint[1], None) or joint in attested or kind in unsettled
                    for old, joint, kind in zip(sample.gaps()[1:], joints, kinds, strict=True)
                )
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


def _kinds(words: Sequence[str]) -> list[tuple[str, str] | None]:
    """Marks have no kind here, so their spacing is never excused in this way."""
    shapes = pairwise(map(shape_of, words))
    return [None if a.is_mark or b.is_mark else (a.end, b.start) for a, b in shapes]


def _unsettled(memory: Sequence[Sample]) -> set[tuple[str, str]]:
    seen: dict[tuple[str, str], Counter[bool]] = defaultdict(Counter)
    for sample in memory:
        for kind, gap in zip(_kinds(sample.target), sample.gaps()[1:], strict=True):
            if kind and gap is not None:
                seen[kind][bool(gap)] += 1
    return {k for k, n in seen.items() if min(n[True], n[False]) >= _LEAST_SHARE * n.total()}
