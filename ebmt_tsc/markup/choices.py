"""Messages that choose among branches, as ICU's do.

The text around a choice is moved into each branch, so that whole sentences are translated. What
the translations then begin and end with alike is moved out again.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from ebmt_tsc.markup.placeholders import find_placeholders
from ebmt_tsc.markup.plurals import CATEGORIES, categories, ordinal_pattern
from ebmt_tsc.markup.syntax import Message, Pair, Setting
from ebmt_tsc.segment import PluralForm, Segment

COUNT = "{#}"
"""The slot for ICU's `#`."""
_ENGLISH_ORDINAL = re.compile(r"\{#\}(?:st|nd|rd|th)\b")
_ORDINAL = re.compile(r"\{(\w+):ordinal\}")
MOST_NESTED = 8
MOST_BRANCHES = 1000


class Choice(NamedTuple):
    """`head` is what is written before the branches. A key such as `=0` is for that count."""

    head: str
    variable: str
    kind: Literal["plural", "selectordinal", "select"]
    branches: Mapping[str, Nodes]
    offset: int = 0


Nodes = Sequence[str | Choice]
_Path = tuple[str, ...]
_Translate = Callable[[_Path, str, PluralForm | None], str]


def message_of(
    segment: Segment, nodes: Nodes, setting: Setting, write: Callable[[Nodes], str]
) -> Message:
    """Return a part for each sentence of the translation, which has the target's categories."""
    parts = _parts(nodes, setting)

    def ordinal(slot: re.Match[str]) -> str:
        return ordinal_pattern(setting.target_lang, slot[1]).format(COUNT)

    def join(translations: Sequence[str]) -> str:
        done = {
            path: _ORDINAL.sub(ordinal, text)
            for path, text in zip(parts, translations, strict=True)
        }
        return write(_translated(nodes, setting, lambda path, text, form: done.get(path, text)))

    own = [
        segment._replace(text=part.text, form=part.form, singular=part.singular)
        if part.form
        else segment._replace(text=part.text)
        for part in parts.values()
    ]
    return Message(own, join)


def pairs_of(source: Nodes, target: Nodes, setting: Setting) -> list[Pair]:
    """Return the sentences of a stored message, each with its translation."""
    theirs = _parts(target, None)
    return [
        Pair(part.text.strip(), theirs[path].text.strip(), part.form, part.singular)
        for path, part in _parts(source, setting).items()
        if path in theirs
    ]


def size(nodes: Nodes) -> int:
    """Return the most sentences that a message can come to, in a language with six categories."""
    choices = [node for node in nodes if isinstance(node, Choice)]
    sizes = [(own, list(map(size, own.branches.values()))) for own in choices]
    return max(1, sum(sum(each) + (own.kind != "select") * 5 * max(each) for own, each in sizes))


def _parts(nodes: Nodes, setting: Setting | None) -> dict[_Path, Segment]:
    """Branches that differ only in their category are the forms of one message."""
    parts: dict[_Path, Segment] = {}
    singulars: dict[_Path, str] = {}

    def message(path: _Path) -> _Path:
        return tuple(key for key in path if key not in CATEGORIES)

    def note(path: _Path, text: str, form: PluralForm | None) -> str:
        if text.strip():
            parts[path] = Segment(text, form=form)
        if form and form.takes(1):
            singulars[message(path)] = text.strip()
        return text

    _translated(nodes, setting, note)
    return {
        path: part._replace(singular=singulars.get(message(path), "")) if part.form else part
        for path, part in parts.items()
    }


def _translated(
    nodes: Nodes,
    setting: Setting | None,
    translate: _Translate,
    path: _Path = (),
    form: PluralForm | None = None,
) -> Nodes:
    """Without a `setting`, each choice keeps the branches that it has."""
    places = [n for n, node in enumerate(nodes) if isinstance(node, Choice)]
    text = "".join(node for node in nodes if isinstance(node, str))
    if not places:
        return [translate(path, text, form)]

    def each_branch(choice: Choice, name: str, before: Nodes = (), after: Nodes = ()) -> Choice:
        branches = {
            key: _translated(
                [*before, *branch, *after], setting, translate, (*path, name, key), own or form
            )
            for key, (branch, own) in _wanted(choice, setting).items()
        }
        return choice._replace(branches=branches)

    first = nodes[places[0]]
    is_counted = COUNT in text or _ORDINAL.search(text)  # an inner choice has a count of its own
    if len(places) == 1 and not is_counted and isinstance(first, Choice):
        whole = each_branch(first, first.variable, nodes[: places[0]], nodes[places[0] + 1 :])
        return _factored(whole) if text else [whole]
    # Several choices in one sentence would multiply, so each is a slot in it.
    seen: Counter[str] = Counter()
    inner, frame = {}, []
    for node in nodes:
        if isinstance(node, Choice):
            variable = re.sub(r"\W", "", node.variable)[:60]
            seen[variable] += 1
            name = f"{{{variable}:choice{seen[variable]}}}"
            inner[name] = each_branch(node, name)
        frame.append(node if isinstance(node, str) else name)
    pieces = re.split(r"(\{\w*:choice[0-9]+\})", translate(path, "".join(frame), form))
    return [inner.get(piece, piece) for piece in pieces if piece]


def _wanted(choice: Choice, setting: Setting | None) -> dict[str, tuple[Nodes, PluralForm | None]]:
    """Return the translation's keys, each with the branch to translate and its plural form."""
    branches = choice.branches
    if choice.kind == "select" or not setting:
        return {key: (branch, None) for key, branch in branches.items()}
    ordinal = choice.kind == "selectordinal"
    ours = categories(setting.source_lang, ordinal=ordinal)
    theirs = categories(setting.target_lang, ordinal=ordinal)
    wanted: dict[str, tuple[Nodes, PluralForm | None]] = {
        key: (branch, None) for key, branch in branches.items() if key[0] == "="
    }
    if "zero" in branches and "zero" not in {*ours, *theirs}:  # some libraries take it for =0
        wanted.setdefault("=0", (branches["zero"], None))
    other = branches["other"]
    for name, (counts, form) in theirs.items():
        left = [n for n in counts if choice.offset or f"={n}" not in wanted]
        if counts and not left and name not in (*branches, "other"):
            continue
        left = [n for n in left if n] or list(counts)
        keys = [next(key for key in ours if n in ours[key].counts) for n in left]
        key = name if name == "zero" and name in branches else keys[0] if keys else "other"
        branch = branches.get(key, other)
        # Russian's `one` is also for 21, which "a file" would not do for.
        if len(set(keys)) > 1 and (name == "other" or _slots(branch) < _slots(other)):
            branch = other
        wanted[name] = (_with_ordinals(branch, name), None) if ordinal else (branch, form)
    return wanted


def _with_ordinals(nodes: Nodes, category: str) -> Nodes:
    """Make `#th` one slot, which becomes the target's own way of writing an ordinal."""
    joined: list[str | Choice] = []
    slot = f"{{{category}:ordinal}}"
    for is_text, group in groupby(nodes, lambda node: isinstance(node, str)):
        run = list(group)
        joined += [_ENGLISH_ORDINAL.sub(slot, "".join(map(str, run)))] if is_text else run
    return joined


def _slots(nodes: Nodes) -> int:
    return sum(len(find_placeholders(node)) for node in nodes if isinstance(node, str))


def _factored(choice: Choice) -> Nodes:
    """Move out the words that all branches begin or end with. Each keeps at least one."""
    rows = [
        [unit for node in branch for unit in _units(node)] for branch in choice.branches.values()
    ]
    room = min(map(len, rows)) - 1
    if len(rows) < 2 or room < 1:
        return [choice]
    start = _shared(rows, room)
    end = _shared([row[::-1] for row in rows], room - start)
    kept = {
        key: row[start : len(row) - end] for key, row in zip(choice.branches, rows, strict=True)
    }
    return [*rows[0][:start], choice._replace(branches=kept), *rows[0][len(rows[0]) - end :]]


def _shared(rows: Sequence[Nodes], most: int) -> int:
    """Return how many units, up to a space, begin every row and can stand outside a choice."""
    count = 0
    for n, unit in enumerate(rows[0][:most]):
        if isinstance(unit, Choice) or COUNT in unit or any(row[n] != unit for row in rows):
            break
        count = n + 1 if unit.isspace() else count
    return count


def _units(node: str | Choice) -> Nodes:
    """Cut text into words and spaces, but not inside a slot or a pair."""
    if isinstance(node, Choice):
        return [node]
    hidden, depth, position = [], 0, 0
    for found in find_placeholders(node):
        plain = node[position : found.start]
        hidden.append(("\0" * len(plain) if depth else plain) + "\0" * len(found.text))
        depth += 0 if found.partner is None else 1 if found.opens() else -1
        position = found.end
    units = re.finditer(" +|[^ ]+", "".join(hidden) + node[position:])
    return [node[unit.start() : unit.end()] for unit in units]
