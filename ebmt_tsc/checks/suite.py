"""All the checks. A new one is a module, and a line in one of these lists."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from importlib import import_module

from ebmt_tsc.checks.invention import check_invention
from ebmt_tsc.checks.markers import Markers, count_markers
from ebmt_tsc.checks.negation import check_negation
from ebmt_tsc.checks.omission import check_omission
from ebmt_tsc.checks.subject import Evidence, Subject
from ebmt_tsc.checks.terms import check_forbidden, forbidden_in
from ebmt_tsc.languages.records import language
from ebmt_tsc.lexicon.occurrence import holds_phrase
from ebmt_tsc.result import Doubt, Example
from ebmt_tsc.store.glosses import Glosses
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.paragraphs import Piece, sentence_pairs

Check = Callable[[Subject, Evidence], Iterator[Doubt]]


def _imported(*names: str) -> Sequence[Check]:
    """Return the checks that are named as `module.function`."""
    parts = (name.split(".") for name in names)
    return [getattr(import_module(f"{__package__}.{module}"), name) for module, name in parts]


OF_MEANING = _imported(
    "negation.check_negation",
    "omission.check_omission",
    "invention.check_invention",
    "untranslated.check_untranslated",
    "numbers.check_numbers",
)
"""For one sentence. They judge by what the memory shows, and so never judge the memory itself."""
OF_FORM = _imported("slots.check_slots", "terms.check_terms", "terms.check_forbidden")
"""For a whole segment, whoever wrote it."""

MARKERS = "markers"
_COSTS = {"negation": 8.0, "omission": 2.0, "invention": 5.0, "forbidden": 1000.0}
_SAMPLE_OF_AN_OLD_MODEL = 10_000


class Checks:
    """The checks, with one model's evidence."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self.glosses = Glosses(model.store, language(model.text.source_lang))
        self.evidence = Evidence(model.text, cache(partial(_markers, model)), self.glosses)
        if model.has(MARKERS):  # a rebuild would take its files away
            self.evidence.markers()

    def cost_of_faults(self, subject: Subject) -> float:
        """Return how much of its score a search should give up to avoid a draft's faults."""
        found = self.run(
            (check_negation, check_omission, check_invention, check_forbidden), subject
        )
        return sum(_COSTS[doubt.kind] for doubt in found)

    def grave_faults(self, subject: Subject) -> int:
        """Count the faults that rule a draft out if another is without them."""
        return len(self.run((check_negation, check_forbidden), subject))

    def is_reversed(self, source: str, target: str) -> bool:
        """Return whether just one of two texts is negated."""
        return any(check_negation(Subject(source, (), target), self.evidence))

    def forbidden(self, subject: Subject) -> list[Example]:
        """Return the forbidden terms that a translation has."""
        return forbidden_in(subject, self._model.text.target_lang)

    def shares_a_word(self, text: str, phrase: str) -> bool:
        """Return whether a text has some form of a word of `phrase`."""
        settings = self._model.text
        return any(
            holds_phrase(text, word, settings.target_lang, strictly=True)
            for word in (phrase, *settings.target_words(phrase))
        )

    def run(self, checks: Sequence[Check], subject: Subject) -> list[Doubt]:
        """Return what some checks find."""
        return [doubt for check in checks for doubt in check(subject, self.evidence)]

    def of_a_translator(self, subject: Subject) -> list[Doubt]:
        """Run them all on a person's translation.

        Its sentences are judged one by one, unless it has moved words from one to another.
        """
        target = Piece(subject.target, self.evidence.text.target_words(subject.target))
        found = self.run(OF_MEANING, subject)
        if len(pairs := sentence_pairs(Piece(subject.source, subject.words), target)) > 1:
            own = [Subject(*ours, theirs.text, subject.terms) for ours, theirs in pairs]
            negations = [doubt for each in own for doubt in self.run([check_negation], each)]
            found += negations if len(set(negations)) == 1 else []
        return list(dict.fromkeys(found + self.run(OF_FORM, subject)))


def _markers(model: Model) -> Markers:
    if model.has(MARKERS):
        return model.part(Markers, MARKERS)
    origins, text = model.store.origins, model.text
    numbers = range(0, len(origins.line), 1 + len(origins.line) // _SAMPLE_OF_AN_OLD_MODEL)
    pairs = [(example.source, example.target) for example in map(origins.example, numbers)]
    return count_markers(pairs, language(text.source_lang), language(text.target_lang))
