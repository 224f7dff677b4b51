"""What a file asks to have translated, and the draft that it gets back."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from ebmt_tsc.result import Doubt

_COUNTS = (*range(1, 201), 0, 1000, 1_000_000)


class PluralForm(NamedTuple):
    """Form number `index` under gettext's C expression `rule`, such as `n!=1`.

    Files may number one language's forms differently, so forms are compared by their counts.
    """

    rule: str
    index: int  # type: ignore[assignment]

    @classmethod
    def for_count(cls, count: int) -> PluralForm:
        """Return a form that stands for just one count."""
        return cls(f"n=={count}", 1)

    def takes(self, count: int) -> bool:
        """Return whether a program would choose this form for `count`."""
        return _compiled(self.rule)(count) == self.index

    def counts(self) -> tuple[int, ...]:
        """Return some counts that choose this form. One for fractions has none."""
        return _counts(self)

    def answers(self, wanted: PluralForm) -> bool:
        """Return whether a translation in this form is one in the `wanted` form."""
        if self.rule == wanted.rule:
            return self.index == wanted.index
        return self.takes((*wanted.counts(), 5)[0])


class Segment(NamedTuple):
    """A text and what tells it from others that are spelt alike.

    `context` is a PO `msgctxt`, an XLIFF `resname` or a key. One `form` of a plural message is a
    segment of its own, and `singular` is then that message's singular source. `syntax` names, in
    lower case, what the file says of its messages: PO flags such as `c-format` or `no-c-format`,
    or `qt`, `android`, `icu`, `i18next`, `fluent`, `markdown`, `html`, `resx` and the like.
    """

    text: str
    context: str = ""
    form: PluralForm | None = None
    singular: str = ""
    syntax: tuple[str, ...] = ()


class Draft(NamedTuple):
    """A translation as a file records it. Unless it `is_accepted`, it is marked for review.

    A PO message with more or fewer forms than its header says keeps that number only if the
    `match` of each is 100 or more, which should mean that this very form is stored.
    """

    text: str
    match: int
    warnings: tuple[Doubt, ...] = ()
    is_accepted: bool = False
    adviser_words: tuple[str, ...] | None = None


@lru_cache(maxsize=256)
def _counts(form: PluralForm) -> tuple[int, ...]:
    return tuple(filter(form.takes, _COUNTS))


@lru_cache(maxsize=256)
def _compiled(rule: str) -> Callable[[int], int]:
    """A rule that is no valid expression, or that divides by zero, is taken as English's."""
    import gettext

    try:
        chosen = gettext.c2py(rule)
    except ValueError:
        return _compiled("n!=1")

    def form_of(count: int) -> int:
        try:
            return int(chosen(count))
        except ZeroDivisionError:
            return int(count != 1)

    return form_of
