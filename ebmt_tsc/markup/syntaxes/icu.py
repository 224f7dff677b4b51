"""ICU MessageFormat: `plural`, `select` and `selectordinal`; and Java's doubled apostrophes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from ebmt_tsc.markup.choices import (
    COUNT,
    MOST_BRANCHES,
    MOST_NESTED,
    Choice,
    Nodes,
    message_of,
    pairs_of,
    size,
)
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.markup.stand_ins import StandIns
from ebmt_tsc.markup.syntax import Message, Pair, Setting, Syntax
from ebmt_tsc.segment import Segment

_JAVA = frozenset({"java-format"})
_DECLARED = _JAVA | {"icu", "icu-message-format"}
_CHOICE = re.compile(
    r"\{\s*([^\s{},']{1,200})\s*,\s*(plural|selectordinal|select)\s*,(?:\s*offset\s*:\s*([0-9]{1,9}))?"
)
_KEY = re.compile(r"\s*([^\s{}]+)\s*\{")
_END = re.compile(r"\s*\}")
_ARGUMENT = r"\{[^{}]*+(?:\{[^{}]*+\}[^{}]*+)*+\}"
_QUOTED = r"'[{}%s](?:[^']|'')*+'?"
_TOKEN = {
    counted: re.compile(rf"''|{_QUOTED % ('#' * counted)}|{_ARGUMENT}|[^{{}}#']+|(?s:.)")
    for counted in (False, True)
}
_DOUBLED = re.compile(r"[^\W\d]''[^\W\d]|''\{\w+\}''")
_SLOT = re.compile(r"(\{[^{}]*\})")


class Malformed(Exception):
    """A message is not valid, or is beyond the limits."""


class IcuMessage:
    """A parsed message. Its `nodes` hold text without quoting, and `names` its arguments."""

    def __init__(self, text: str, *, doubles: bool = False) -> None:
        self._text, self._stand_ins = text, StandIns(text)
        self._doubles = doubles or bool(_DOUBLED.search(text))
        self._literals: set[str] = set()
        self._arguments = {COUNT: "#"}
        self.names: set[str] = set()
        self.nodes, end = self._read(0, 0, counted=False)
        if end < len(text):
            raise Malformed("a closing brace has no opening one")
        if size(self.nodes) > MOST_BRANCHES:
            raise Malformed(f"it has over {MOST_BRANCHES} branches")

    def originals(self) -> dict[str, str]:
        """Return what each stand-in stands for."""
        return {**self._stand_ins.originals, COUNT: "#"}

    def write(self, nodes: Nodes, *, counted: bool = False) -> str:
        """Return a translation's `nodes` in ICU's syntax."""
        pieces: list[tuple[bool, str]] = []
        for node in nodes:
            if isinstance(node, Choice):
                inner = counted or node.kind != "select"
                branches = (
                    f" {key} {{{self.write(branch, counted=inner)}}}"
                    for key, branch in node.branches.items()
                )
                pieces.append((True, f"{node.head}{''.join(branches)}}}"))
                continue
            for piece in filter(None, _SLOT.split(node)):
                if piece in self._literals:
                    pieces.append((False, self._stand_ins.originals[piece]))
                else:
                    pieces.append((piece in self._arguments, self._arguments.get(piece, piece)))
        runs = ((key, "".join(p[1] for p in run)) for key, run in groupby(pieces, lambda p: p[0]))
        return "".join(run if is_syntax else self._quoted(run, counted) for is_syntax, run in runs)

    def _quoted(self, text: str, counted: bool) -> str:
        """An apostrophe before a brace would begin a quotation, and so would the last one.

        Flutter would print a doubled one twice, so that of `l'{name}` is curled instead.
        """
        special = "{}#" if counted else "{}"
        apostrophes = "'" if self._doubles else rf"'+(?=[{special}]|\Z)|''+"

        def quote(match: re.Match[str]) -> str:
            if not self._doubles and match[0] == "'" and text[: match.start()][-1:].isalpha():
                return "’" if "'" not in text[: match.start()].split()[-1] else "''"
            doubled = match[0].replace("'", "''")
            return doubled if match[0][0] == "'" else f"'{doubled}'"

        return re.sub(rf"(?:\{{[^{{}}]*\}}|[{special}])[{special}']*|{apostrophes}", quote, text)

    def _read(self, position: int, depth: int, *, counted: bool) -> tuple[Nodes, int]:
        """Read up to a closing brace or the end, and return where that is."""
        nodes: list[str | Choice] = []
        while position < len(self._text) and self._text[position] != "}":
            if head := _CHOICE.match(self._text, position):
                choice, position = self._choice(head, depth + 1, counted)
                nodes.append(choice)
            elif token := _TOKEN[counted].match(self._text, position):
                nodes.append(self._plain(token[0], counted))
                position = token.end()
        return nodes, position

    def _plain(self, token: str, counted: bool) -> str:
        if token == "{":
            raise Malformed("a brace is never closed")
        if token[0] == "{":
            slot = token if kind_of(token) and _SLOT.fullmatch(token) else None
            slot = slot or self._stand_ins.slot(token)
            self._arguments[slot] = token
            self.names.add(token[1:-1].split(",")[0].strip())
            return slot
        if token[0] == "'" and token not in ("'", "''"):
            slot = self._stand_ins.slot(re.sub("'('?)", r"\1", token[1:]))
            self._literals.add(slot)
            return slot
        return "'" if token == "''" else COUNT if token == "#" and counted else token

    def _choice(self, head: re.Match[str], depth: int, counted: bool) -> tuple[Choice, int]:
        if depth > MOST_NESTED:
            raise Malformed(f"its choices are nested over {MOST_NESTED} deep")
        kind: Any = head[2]
        self.names.add(head[1])
        branches, position = {}, head.end()
        while key := _KEY.match(self._text, position):
            branches[key[1]], end = self._read(
                key.end(), depth, counted=counted or kind != "select"
            )
            position = end + 1
        if not (closing := _END.match(self._text, position)):
            raise Malformed(f"the choice by {head[1]} is never closed")
        if "other" not in branches:
            raise Malformed(f"the choice by {head[1]} has no branch for other")
        return Choice(head[0], head[1], kind, branches, offset=int(head[3] or 0)), closing.end()


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    text, chooses = segment.text, _CHOICE.search(segment.text)
    if not (chooses or _DECLARED.intersection(segment.syntax) or _DOUBLED.search(text)):
        return None
    try:
        parsed = IcuMessage(text, doubles=not _JAVA.isdisjoint(segment.syntax))
        message = message_of(segment, parsed.nodes, setting, parsed.write)
    except Malformed:  # it is copied, and the checks say why
        return Message([], lambda _: text) if chooses else None
    return message._replace(originals=parsed.originals())


def _take_pair_apart(pair: Pair, setting: Setting) -> Sequence[Pair] | None:
    if not (_CHOICE.search(pair.source) or _DOUBLED.search(pair.source)):
        return None
    try:
        parts = pairs_of(IcuMessage(pair.source).nodes, IcuMessage(pair.target).nodes, setting)
    except Malformed:
        return None
    return [part if part.form else pair.with_texts(*part[:2])[0] for part in parts]


def _faults(source: str, target: str) -> list[str] | None:
    """Each language has its own branches, so only the arguments' names are compared."""
    if not _CHOICE.search(source):
        return None
    names = []
    for side, text in (("source", source), ("translation", target)):
        try:
            names.append(IcuMessage(text).names)
        except Malformed as error:
            return [f"the {side} is no valid ICU message: {error}"]
    faults = [f"the translation lacks “{{{name}}}”" for name in sorted(names[0] - names[1])]
    return faults + [f"the source has no “{{{name}}}”" for name in sorted(names[1] - names[0])]


SYNTAX = Syntax(r"\{", take_apart=_take_apart, take_pair_apart=_take_pair_apart, faults=_faults)
