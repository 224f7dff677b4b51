"""Putting a term, a corrected phrase or a plural form into a stored translation."""

from __future__ import annotations

from collections.abc import Sequence

from ebmt_tsc.decoding.derivation import Preference
from ebmt_tsc.decoding.masking import unmet
from ebmt_tsc.languages.records import language
from ebmt_tsc.lexicon.occurrence import holds_phrase
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.memory.edits import Edit, NewWord
from ebmt_tsc.memory.match import Match
from ebmt_tsc.memory.safe_edits import Plan
from ebmt_tsc.result import Method
from ebmt_tsc.store.glosses import Gloss, Glosses
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.text.scripts import shared_start

_STEM = 4


def unmet_in(
    words: Sequence[str], enforced: Sequence[Preference], model: Model
) -> list[Preference]:
    """Return the constraints that a translation does not meet. An inflected term is the term."""
    code = model.text.target_lang
    return [
        p
        for p in unmet(enforced, words)
        if not (
            p.method is Method.TERM
            and holds_phrase(detokenise(words, code), p.example.target, code)
        )
    ]


def put_in(
    match: Match, plan: Plan, lacking: Sequence[Preference], glosses: Glosses, model: Model
) -> None:
    """Plan an edit for each constraint whose words have a translation all to themselves.

    A term has just one form, so it takes the place only of words that seem uninflected too.
    """
    pair = match.pair
    for wanted in lacking:
        span = range(wanted.start, wanted.end)
        stored = [i for i, places in plan.places.items() if any(j in span for j in places)]
        own = sorted({j for i in stored for j in pair.linked[i]})
        if not own or len(stored) != len(span) or not all(pair.linked[i] for i in stored):
            continue
        removed = range(own[0], own[-1] + 1)
        known = [glosses.of(pair.keys[i]) for i in stored]
        is_clean = (
            len(removed) <= len(own) + len(span) - 1
            and plan.taken().isdisjoint(removed)
            and not any(
                g.shows_in(word.lower())
                for g in known
                for word in (*pair.plain[: removed.start], *pair.plain[removed.stop :])
            )
            and all(set(pair.sources[j]) <= set(stored) for j in removed)
            and not any(kind_of(pair.plain[j]) for j in removed)
            and all(
                any(gloss.shows_in(pair.plain[j].lower()) for gloss in known)
                or len(pair.plain[j]) < 3
                for j in own
            )
        )
        if (
            is_clean
            and wanted.method is Method.TERM
            and not language(model.text.target_lang).is_unspaced
        ):
            typed = "".join(match.words[span.start : span.stop]).lower()
            is_clean = typed == wanted.example.source.lower().replace(" ", "") and not any(
                _is_inflected(pair.plain[j].lower(), gloss) for j in own for gloss in known
            )
        if is_clean:
            writer = wanted.filled("", ())
            words = tuple(NewWord(word.text, word.sources, writer) for word in wanted.words())
            plan.edits.append(Edit(tuple(removed), removed.start, words))
            plan.changes_words = True


def _is_inflected(word: str, gloss: Gloss) -> bool:
    """Return whether the same word has a shorter form, or one as short that is no rarer."""
    share = gloss.translations.get(word, 0)
    return any(
        other != word
        and shared_start(other, word) >= max(min(_STEM, len(other)), len(other) - 2)
        and (len(other), -theirs) <= (len(word), -share)
        for other, theirs in gloss.translations.items()
    )
