"""Changing one part of a compound: `Filtermodus` becomes `Kameramodus`."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ebmt_tsc.memory.difference import Hunk
from ebmt_tsc.memory.edits import Edit, NewWord
from ebmt_tsc.memory.match import Match
from ebmt_tsc.memory.options import Engine, Option
from ebmt_tsc.result import Method
from ebmt_tsc.store.glosses import Glosses

_SHORTEST_PART = 4


def in_compounds(
    match: Match, hunk: Hunk, engine: Engine, taken: Collection[int], glosses: Glosses
) -> Iterator[Option]:
    """Yield such edits for a hunk in which one word took another's place."""
    pair, same = match.pair, match.difference.same
    old = [i for i in hunk.stored if i not in same]
    new = [j for j in hunk.given if j not in same.values()]
    if len(old) != 1 or len(new) != 1:
        return
    key = pair.keys[old[0]]
    for j in pair.linked[old[0]]:
        word, lower = pair.plain[j], pair.plain[j].lower()
        known = [
            part
            for part in (key, *glosses.of(key).translations)
            if _SHORTEST_PART <= len(part) <= len(lower) - _SHORTEST_PART
            and (lower.startswith(part) or lower.endswith(part))
        ]
        if j in taken or not known or len(pair.sources[j]) < 2 or len(lower) != len(word):
            continue
        sources = (new[0], *(same[i] for i in pair.sources[j] if i in same))
        for found in engine.part(new[0], new[0] + 1):
            if len(found.words) == 1 and found.words[0].text.isalpha():
                writer = found.steps[found.words[0].step]
                text = _joined(word, known[0], found.words[0].text, writer.method is Method.COPY)
                yield Option(Edit((j,), j, (NewWord(text, sources, writer),)), 1, True, True)


def absorbing(match: Match, edit: Edit, taken: Collection[int]) -> Edit:
    """Take out what a new compound holds, or `Gatter` would stay in `Hauptgatter-Gatter`."""
    pair, same = match.pair, match.difference.same
    hyphens = [k for k in range(1, len(pair.plain) - 1) if pair.plain[k] == "-" and k not in taken]
    gone = set(edit.removed)
    joined = [2 * k - j for k in hyphens for j in (k - 1, k + 1) if j in gone]
    for word in edit.words:
        shared = (j for i in same if same[i] in word.sources for j in pair.linked[i])
        gone.update(
            j
            for j in (*joined, *shared)
            if j not in taken
            and _SHORTEST_PART <= len(pair.plain[j]) <= len(word.text) - _SHORTEST_PART
            and pair.plain[j].lower() in word.text.lower()
        )
    if len(gone) == len(edit.removed):
        return edit
    gone.update([k for k in hyphens if {k - 1, k + 1} <= gone])
    return edit._replace(removed=tuple(sorted(gone)))


def _joined(compound: str, old: str, new: str, is_foreign: bool) -> str:
    """A word that was only copied is set off by a hyphen."""
    case = str.capitalize if compound[0].isupper() else str.lower
    if compound.lower().startswith(old):
        first, last = case(new), compound[len(old) :]
    else:
        first, last = compound[: -len(old)], new
    if is_foreign or "-" in (first[-1], last[0]):
        return f"{first.rstrip('-')}-{case(last.lstrip('-'))}"
    return first + last.lower()
