"""Finding what must come through translation unchanged.

A slot is one token, which is matched and learnt by its class. The marks of a pair are no tokens
at all: they are taken out before translation and put back around the translation of their words.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ebmt_tsc.markup.syntax import Mark, Syntax
from ebmt_tsc.markup.table import LONGEST_REMEMBERED, hinted

# No token can hold a control character, so these names are no one's word.
VALUE, CODE, TAG, BREAK = CLASSES = ("\x1avalue", "\x1acode", "\x1atag", "\x1abreak")
STAND_INS = {VALUE: "2", CODE: "Smith", TAG: "Smith", BREAK: "."}
"""What a parser or an outside language model is shown for each class."""

_CLASS_OF = {
    "newline": BREAK,
    "code": CODE,
    "emphasis": CODE,
    "tag": TAG,
    "variable": VALUE,
    "number": VALUE,
}
_MOST_NESTED = 50


class Placeholder(NamedTuple):
    """Where a slot or a mark is in its text. A mark has the `start` of its `partner`."""

    start: int
    end: int
    text: str
    partner: int | None = None

    def opens(self) -> bool:
        """Return whether it is the first mark of a pair."""
        return self.partner is not None and self.partner > self.start


def find_placeholders(text: str) -> list[Placeholder]:
    """Return the slots and the paired marks of `text`, in order. Pairs nest."""
    if not hinted(text):
        return []
    return list(_find(text) if len(text) <= LONGEST_REMEMBERED else _find.__wrapped__(text))


def split_at_placeholders(text: str) -> Iterator[tuple[str, Placeholder | None]]:
    """Yield each stretch of ordinary text with the placeholder after it; None after the last."""
    position = 0
    for placeholder in find_placeholders(text):
        yield text[position : placeholder.start], placeholder
        position = placeholder.end
    yield text[position:], None


def without_placeholders(text: str) -> str:
    """Return `text` with a NUL for each character of a placeholder."""
    if not hinted(text):
        return text
    return "".join(
        plain + "\0" * len(found.text if found else "")
        for plain, found in split_at_placeholders(text)
    )


@lru_cache(maxsize=1 << 16)
def kind_of(token: str) -> str | None:
    """Return the `Kind` of a token that is a slot."""
    for syntax in hinted(token):
        if syntax.slots and (match := _pattern(syntax).fullmatch(token)) and match.lastgroup:
            return match.lastgroup
    return None


def class_of(token: str) -> str | None:
    """Return the class of a token that is a slot."""
    kind = kind_of(token)
    return _CLASS_OF[kind] if kind else None


@lru_cache(maxsize=1 << 12)
def ordered_slots(placeholder: str) -> tuple[str, ...]:
    """Return the variables that are known by their place alone in a slot or a mark.

    That is `%s` for `%s` itself, and also for `<a href="%s">`.
    """
    if kind_of(placeholder) == "variable":
        own = (s.ordered and re.fullmatch(s.ordered, placeholder) for s in hinted(placeholder))
        return (placeholder,) if any(own) else ()
    inside = (re.finditer(s.ordered, placeholder) for s in hinted(placeholder) if s.ordered)
    return tuple(match[0] for matches in inside for match in matches)


def keeps_its_order(token: str) -> bool:
    """Return whether a slot may not change places, as `%s`, `{}` and lone tags may not."""
    kind = kind_of(token)
    return kind == "tag" or bool(kind and ordered_slots(token))


@lru_cache(maxsize=256)
def _find(text: str) -> Sequence[Placeholder]:
    ahead = {s: match for s in hinted(text) if (match := _pattern(s).search(text))}
    found: list[Placeholder] = []
    unclosed: list[tuple[str, int]] = []
    unpaired: set[int] = set()
    while ahead:
        syntax, match = min(ahead.items(), key=lambda entry: entry[1].start())
        start, end = match.span()
        partner, is_text = None, False
        if syntax.read_mark and (match.lastgroup in (None, "tag")):
            mark = syntax.read_mark(match)
            if _closes_two(mark, unclosed):
                mark, end = mark._replace(name=unclosed[-1][0]), start + len(unclosed[-1][0])
            depths = [depth for depth, entry in enumerate(unclosed) if entry[0] == mark.name]
            if mark.closes and depths:
                opening, unclosed = unclosed[depths[-1]][1], unclosed[: depths[-1]]
                found[opening] = found[opening]._replace(partner=start)
                partner = found[opening].start
                unpaired.discard(opening)
            elif mark.opens:
                unclosed = [*unclosed[1 - _MOST_NESTED :], (mark.name, len(found))]
            is_text = partner is None and not (match.lastgroup or mark.opens)
            if partner is None and not match.lastgroup and mark.opens:
                unpaired.add(len(found))
        if not is_text:
            found.append(Placeholder(start, end, text[start:end], partner))
        behind = [s for s, waiting in ahead.items() if waiting.start() < end]
        for passed in [syntax] if is_text else behind:
            if later := _pattern(passed).search(text, end):
                ahead[passed] = later
            else:
                del ahead[passed]
    return [placeholder for n, placeholder in enumerate(found) if n not in unpaired]


def _closes_two(mark: Mark, unclosed: Sequence[tuple[str, int]]) -> bool:
    """As the last three stars of `**bold *both***` do."""
    return mark.closes and len(unclosed) > 1 and mark.name == unclosed[-2][0] + unclosed[-1][0]


@cache
def _pattern(syntax: Syntax) -> re.Pattern[str]:
    """A match's `lastgroup` is its kind, or None for a mark."""
    choices = [f"(?P<{kind}>{pattern})" for kind, pattern in syntax.slots.items()]
    return re.compile("|".join(filter(None, [*choices, syntax.marks])) or "(?!)")
