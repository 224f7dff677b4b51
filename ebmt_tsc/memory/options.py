"""Candidate edits of a stored translation, for one changed span of the source."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.memory.difference import Hunk
from ebmt_tsc.memory.edits import Edit, NewWord
from ebmt_tsc.memory.loose_keys import is_mark
from ebmt_tsc.memory.match import Match
from ebmt_tsc.memory.pairs import AlignedPair
from ebmt_tsc.text.token_spans import locate

_REACH = 2
"""A target word pulls in the other source words that it translates, if they are this near."""
_MOST_RUNS = 2
_Words = tuple[NewWord, ...]


class Engine(NamedTuple):
    """The engine's best translations of the `whole` sentence, and a search for a `part` of it.

    `tags` are the parts of speech that the parser gave its words.
    """

    whole: Sequence[Rendition]
    part: Callable[[int, int], Sequence[Rendition]]
    tags: Sequence[str]


class Option(NamedTuple):
    """An edit, and in how many ways it came about. It `is_narrow` if it took in no neighbour."""

    edit: Edit
    votes: int
    is_narrow: bool
    is_in_a_compound: bool = False


def closed(match: Match, hunks: Sequence[Hunk]) -> list[Hunk]:
    """Widen each hunk to the words that share its translation, and join those that then touch."""
    done: list[Hunk] = []
    for hunk in hunks:
        hunk = _closure(match, hunk)
        while done and done[-1].stored.stop >= hunk.stored.start:
            hunk = hunk.joined(done.pop())
        done.append(hunk)
    return done


def options(match: Match, hunk: Hunk, engine: Engine, taken: Collection[int]) -> list[Option]:
    """Translate the hunk alone, and with the unchanged word before it, after it, or both."""
    same, pair = match.difference.same, match.pair
    votes: Counter[tuple[object, ...]] = Counter()
    found: dict[tuple[object, ...], tuple[Edit, bool]] = {}
    lefts = [0, 1][: 1 + (same.get(hunk.stored.start - 1) == hunk.given.start - 1)]
    rights = [0, 1][: 1 + (same.get(hunk.stored.stop) == hunk.given.stop)]
    clings_at = _after_its_word(match, hunk)
    for left, right in product(lefts, rights) if clings_at is None else [(0, 0)]:
        wide = Hunk(*(range(side.start - left, side.stop + right) for side in hunk))
        wordings = list(_wordings(wide.given, engine))
        spots = places(pair, wide.stored) if clings_at is None else [((), clings_at)]
        for (removed, at), words in product(spots, wordings):
            edit = _trimmed(pair, Edit(removed, at, words))
            if (edit.removed or edit.words) and not any(j in taken for j in edit.removed):
                key = edit.removed, edit.at * bool(edit.words), *(w.text for w in edit.words)
                votes[key] += 1
                found.setdefault(key, (edit, not (left or right)))
    return [Option(edit, votes[key], is_narrow) for key, (edit, is_narrow) in found.items()]


def places(pair: AlignedPair, stored: range) -> Iterator[tuple[tuple[int, ...], int]]:
    """Yield what to remove for some source words, and where their successors could go."""
    own = sorted({j for i in stored for j in pair.linked[i]})
    if not own:
        before = next(filter(None, pair.linked[: stored.start][::-1]), [-1])
        after = next(filter(None, pair.linked[stored.stop :]), [len(pair.plain)])
        spots = {
            max(before) + 1,
            min(after),
            max(min(before), 0),
            min(max(after) + 1, len(pair.plain)),
        }
        yield from (((), at) for at in sorted(spots))
        return
    runs = [[own[0]]]
    for j in own[1:]:
        between = range(runs[-1][-1] + 1, j)
        if len(between) > _REACH or any(pair.sources[k] for k in between):
            runs.append([j])
        else:
            runs[-1] += [*between, j]
    removed = tuple(j for run in runs for j in run)
    for run in sorted(runs, key=lambda run: -sum(len(pair.plain[j]) for j in run))[:_MOST_RUNS]:
        yield removed, run[0]
        if len(runs) > 1:
            yield tuple(run), run[0]
        for j in (run[0] - 1, run[-1] + 1):
            if 0 <= j < len(pair.plain) and not pair.sources[j] and not is_mark(pair.plain[j]):
                yield tuple(sorted((*removed, j))), min(j, run[0])


def _after_its_word(match: Match, hunk: Hunk) -> int | None:
    """Return the one place for what was added to the end of a word, as in `file(s)`."""
    if hunk.stored or not hunk.stored.start or match.words[hunk.given.start][0] not in "([":
        return None
    (_, end), (start, _) = locate(match.text, match.words)[hunk.given.start - 1 :][:2]
    own = match.pair.linked[hunk.stored.start - 1]
    return max(own) + 1 if own and match.text and start == end else None


def _closure(match: Match, hunk: Hunk) -> Hunk:
    pair, same = match.pair, match.difference.same
    sharing = {k for i in hunk.stored for j in pair.linked[i] for k in pair.sources[j]}
    for i in sorted(sharing.intersection(same)):
        if hunk.stored.start - _REACH <= i < hunk.stored.stop + _REACH:
            hunk = hunk.joined(Hunk(range(i, i + 1), range(same[i], same[i] + 1)))
    return hunk


def _wordings(given: range, engine: Engine) -> Iterator[_Words]:
    """Yield what the whole translations have for some words, and their translations alone."""
    if not given:
        yield ()
        return
    for whole in engine.whole:
        words = whole.words
        own = [n for n, word in enumerate(words) if any(i in given for i in word.sources)]
        if not own:
            yield ()
            continue
        kept = [n for n in range(own[0], own[-1] + 1) if n in own or not words[n].sources]
        yield _taken_from(whole, kept)
        if own[0] and not words[own[0] - 1].sources:
            yield _taken_from(whole, [own[0] - 1, *kept])
        if own[-1] + 1 < len(words) and not words[own[-1] + 1].sources:
            yield _taken_from(whole, [*kept, own[-1] + 1])
    for part in engine.part(given.start, given.stop):
        inner = [n for n, w in enumerate(part.words) if w.sources or not is_mark(w.text)]
        yield _taken_from(part, inner)


def _taken_from(found: Rendition, positions: Sequence[int]) -> _Words:
    words = (found.words[n] for n in positions)
    return tuple(NewWord(word.text, word.sources, found.steps[word.step]) for word in words)


def _trimmed(pair: AlignedPair, edit: Edit) -> Edit:
    """Leave in place the words that would be put back just as they were."""
    removed, at, words = list(edit.removed), edit.at, list(edit.words)
    while words and at in removed and pair.plain[at].lower() == words[0].text.lower():
        removed.remove(at)
        del words[0]
        at += 1
    end = at
    while end in removed:
        end += 1
    while words and end > at and pair.plain[end - 1].lower() == words[-1].text.lower():
        end -= 1
        removed.remove(end)
        words.pop()
    return Edit(tuple(removed), at, tuple(words))
