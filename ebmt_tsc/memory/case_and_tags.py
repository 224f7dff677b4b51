"""Giving a stored translation the capitals and the paired tags of a new source."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence

from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.decoding.writing import capitalised
from ebmt_tsc.languages.letters import capital, lower
from ebmt_tsc.languages.records import Language, language
from ebmt_tsc.languages.styles import capitals_in, heading_style, is_shouted_pair
from ebmt_tsc.markup.placeholders import Placeholder, find_placeholders, kind_of
from ebmt_tsc.memory.match import Match
from ebmt_tsc.memory.safe_edits import Plan
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.token_spans import locate


def with_case_followed(match: Match, found: Rendition, model: Model) -> Rendition:
    """Take off the capitals that only the stored source called for, and put on the input's.

    ALL CAPITALS are put on later, as for any translation.
    """
    pair, target = match.pair, language(model.text.target_lang)
    old_style, new_style = heading_style(pair.source), heading_style(match.words)
    was_shouted = is_shouted_pair(pair.source, [word.text for word in pair.target])
    old, new = (_first_letter(side) for side in (pair.source, match.words))
    if (was_shouted and not capitals_in(match.words)) or (old_style == "title" and not new_style):
        found = capitalised(model, _truecased(match, found, target, was_shouted), match.words)
        old = new
    if new_style != old_style and new_style in model.habits.capitals.titled:
        is_raised = model.habits.capitals.is_raised
        found = _respelt(found, lambda w: capital(w, target) if is_raised(w) else w)
    words = list(found.words)
    if old.islower() and new.isupper():
        return capitalised(model, found, match.words)
    if old.isupper() and new.islower() and words and words[0].text == pair.target[0].text:
        words[0] = words[0]._replace(text=pair.plain[0])
    return found._replace(words=words)


def with_tags_followed(match: Match, plan: Plan, found: Rendition) -> Rendition:
    """Keep the translator's tags if the source has its own around the same words; else drop them.

    They are then placed as in any new translation.
    """
    pair, example = match.pair, match.pair.stored.example
    ours, theirs, written = map(_paired, (match.text, example.source, example.target))
    if not (ours or written):
        return found._replace(margins=pair.margins)
    renamed = {old.text: new.text for old, new in zip(theirs, ours, strict=False)}
    held = "".join([*pair.margins, *(word.gap or "" for word in found.words)])
    is_kept = (
        [renamed.get(tag.text) for tag in theirs] == [tag.text for tag in ours]
        and all(held.count(t.text) == example.target.count(t.text) for t in written)
        and _stand_alike(match, plan, theirs, ours)
    )
    tags = re.compile("|".join(re.escape(tag.text) for tag in written) or "(?!)")

    def followed(gap: str) -> str:
        new = tags.sub(lambda tag: renamed.get(tag[0], tag[0]) if is_kept else "", gap)
        return new if is_kept or new == gap else new[:1]

    return found._replace(
        words=[w._replace(gap=followed(w.gap)) if w.gap else w for w in found.words],
        margins=(followed(pair.margins[0]), followed(pair.margins[1])) if is_kept else ("", ""),
        has_tags=is_kept,
    )


def _truecased(match: Match, found: Rendition, target: Language, was_shouted: bool) -> Rendition:
    """The words of a model from before such truecasing are still in capitals."""
    pair = match.pair
    plain = {word.text: form for word, form in zip(pair.target, pair.plain, strict=True)}
    typed = {word.upper(): word for word in match.words} if was_shouted else {}

    def calm(word: str) -> str:
        form = plain.get(word, word).replace("'", "’" if "’" in word else "'")
        is_left = was_shouted and word in plain and form.isupper()
        return typed.get(word, lower(word, target)) if is_left else form

    return _respelt(found, calm)


def _respelt(found: Rendition, change: Callable[[str], str]) -> Rendition:
    words = [w if kind_of(w.text) else w._replace(text=change(w.text)) for w in found.words]
    return found._replace(words=words)


def _first_letter(words: Sequence[str]) -> str:
    return next((w[0] if not kind_of(w) else "" for w in words if kind_of(w) or w[0].isalnum()), "")


def _paired(text: str) -> list[Placeholder]:
    return [tag for tag in find_placeholders(text) if tag.partner is not None]


def _stand_alike(
    match: Match, plan: Plan, theirs: Sequence[Placeholder], ours: Sequence[Placeholder]
) -> bool:
    """Return whether each tag has the same word before it or after it in both sources."""
    old_starts = [start for start, _ in match.pair.spans]
    new_starts = [start for start, _ in locate(match.text, match.words)]
    for old, new in zip(theirs, ours, strict=True):
        i, j = bisect_left(old_starts, old.start), bisect_left(new_starts, new.start)
        at_an_end = (i, j) in ((0, 0), (len(old_starts), len(new_starts)))
        if not (at_an_end or j in plan.places.get(i, ()) or j - 1 in plan.places.get(i - 1, ())):
            return False
    return True
