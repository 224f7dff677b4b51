"""All of a memory's habits together."""

from __future__ import annotations

import json
import typing
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass

from ebmt_tsc.languages.habits.capitals import Capitals, count_capitals
from ebmt_tsc.languages.habits.elision import Elision, count_elision
from ebmt_tsc.languages.habits.marks import Marks, count_marks
from ebmt_tsc.languages.habits.numbers import Numbers, count_numbers
from ebmt_tsc.languages.habits.quotes import Quotes, count_quotes
from ebmt_tsc.languages.habits.sample import Sample
from ebmt_tsc.languages.habits.spacing import Spacing, count_spacing
from ebmt_tsc.languages.locales import conventions
from ebmt_tsc.languages.records import language


@dataclass(frozen=True)
class Habits:
    """Each part holds only what JSON can."""

    spacing: Spacing
    quotes: Quotes
    marks: Marks
    elision: Elision
    numbers: Numbers
    capitals: Capitals

    def to_json(self) -> str:
        """Return the stored form, which is one line."""
        return json.dumps(asdict(self), sort_keys=True)

    @classmethod
    def from_json(cls, text: str) -> Habits:
        """Undo `to_json`."""
        fields = json.loads(text)
        return cls(*(kind(**fields[name]) for name, kind in typing.get_type_hints(cls).items()))


def count_habits(
    samples: Sequence[Sample], source_words: Mapping[str, int], codes: tuple[str, str]
) -> Habits:
    """Count them in some pairs of a memory, in which each of `source_words` occurs so often."""
    source, target = map(language, codes)
    given, usual = map(conventions, codes)
    return Habits(
        count_spacing(samples, target, usual.percentage),
        count_quotes(samples),
        count_marks(samples, target),
        count_elision(samples, target),
        count_numbers(samples, source, given, usual),
        count_capitals(samples, source_words),
    )
