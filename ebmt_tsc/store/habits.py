"""The writing habits as a part of a model."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from ebmt_tsc.languages.habits.counting import Habits, count_habits
from ebmt_tsc.languages.habits.sample import Sample
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.store.manifest import TextSettings
from ebmt_tsc.store.origins import Origins

HABITS = "habits"
_SAMPLE, _SAMPLE_OF_AN_OLD_MODEL = 12_000, 2000


@dataclass(frozen=True)
class StoredHabits:
    """One line of JSON."""

    json: Vocabulary

    def habits(self) -> Habits:
        """Return them ready for use."""
        return Habits.from_json(self.json.words[0])


def make_habits(
    origins: Origins,
    sources: Packed[str],
    targets: Packed[str],
    truecased: Packed[str],
    codes: tuple[str, str],
) -> StoredHabits:
    """Count them in examples from all over a corpus."""
    step = 1 + len(sources) // _SAMPLE
    words = (text.every(step) for text in (sources, targets, truecased))
    samples = [Sample(*pair, *own) for pair, *own in zip(origins.every(step), *words, strict=True)]
    habits = count_habits(samples, Counter(sources.counts()), codes)
    return StoredHabits(Vocabulary([habits.to_json()]))


def habits_of_an_old_model(origins: Origins, text: TextSettings) -> Habits:
    """Count them now, in few examples, for a model that was built without."""
    size = len(origins.line)
    samples = []
    for example in map(origins.example, range(0, size, 1 + size // _SAMPLE_OF_AN_OLD_MODEL)):
        source, target = text.source_words(example.source), text.target_words(example.target)
        if source and target:
            samples.append(Sample(example.source, example.target, source, target, target))
    return count_habits(samples, Counter(w for s in samples for w in s.source), text.codes)
