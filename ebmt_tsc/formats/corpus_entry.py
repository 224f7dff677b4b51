"""What every corpus reader yields, and what every document reader returns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.segment import Draft, PluralForm, Segment
from ebmt_tsc.text.languages import likeness

UNREVIEWED = "marked fuzzy or unreviewed"
UNTRANSLATED = "untranslated"
OTHER_LANGUAGES = "in other languages"


class OtherLanguages(EbmtError):
    """A sound file or sheet that is not for the languages asked for."""


class Entry(NamedTuple):
    """A pair and the line or row where it starts; or the reason why it is `skipped`.

    `context`, `form`, `singular` and `syntax` are as in a `Segment`. `date` is when it was last
    changed, as the number YYYYMMDDhhmmss in UTC, or 0. A pair that `is_local` holds only in its own
    context. One that `is_extra` is a plural form between a message's first and last: imported trees
    and links have no line for it. A glossary's term that `is_forbidden` must not be used.
    """

    line: int
    source: str = ""
    target: str = ""
    skipped: str = ""
    context: str = ""
    date: int = 0
    form: PluralForm | None = None
    singular: str = ""
    is_local: bool = False
    is_extra: bool = False
    syntax: tuple[str, ...] = ()
    is_forbidden: bool = False

    def segment(self) -> Segment:
        """Return what a file would ask to have translated, to get this pair's target."""
        return Segment(self.source, self.context, self.form, self.singular, self.syntax)


class Languages(NamedTuple):
    """The codes that were asked for."""

    source: str
    target: str

    def admit(self, source: str, target: str) -> bool:
        """Return whether a file's languages, either of which may be unstated, are these."""
        return all(
            not label or likeness(label, code)
            for label, code in zip((source, target), self, strict=True)
        )

    def require(self, source: str, target: str, path: Path) -> None:
        """Refuse to fill a document that is meant for other languages."""
        if not self.admit(source, target):
            theirs = f"{source} to {target or self.target}" if source else target
            raise OtherLanguages.at(
                path, None, f"is for {theirs}, but the model is for {self.source} to {self.target}"
            )

    def of_a_catalogue(self, labels: tuple[str, str], entries: Iterable[Entry]) -> Iterator[Entry]:
        """Yield `entry` of each, for a file that seldom states its source language.

        One for `en_GB` is not German turned round, unless its two sides have different words.
        """
        if not labels[0] and not self.admit(*labels) and self.admit(*labels[::-1]):
            entries = list(entries)
            sides = [(e.source.split(), set(e.target.split())) for e in entries if e.target]
            shared = sum(word in target for source, target in sides for word in source)
            if 2 * shared > sum(len(source) for source, _ in sides):
                labels = labels[1], labels[1]
        return (self.entry(labels, entry) for entry in entries)

    def entry(self, labels: tuple[str, str], entry: Entry) -> Entry:
        """Return a pair whose languages are `labels`, turned round if they are ours reversed."""
        if not (entry.skipped or entry.target.strip()):
            entry = entry._replace(skipped=UNTRANSLATED)
        if self.admit(*labels):
            return entry
        if self.admit(*labels[::-1]):
            return entry._replace(source=entry.target, target=entry.source, form=None, singular="")
        reason = f"{OTHER_LANGUAGES} ({' to '.join(x or '?' for x in labels)})"
        return Entry(entry.line, skipped=reason, is_extra=entry.is_extra)


@dataclass(frozen=True)
class Document:
    """The `segments` that a file lacks translations of, and the file again with their drafts.

    None in place of a draft leaves that target as it was.
    """

    segments: list[Segment]
    filled: Callable[[Sequence[Draft | None]], bytes]
