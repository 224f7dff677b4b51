"""A monolingual file as segments to translate, and the file again in the target language."""

from __future__ import annotations

import logging
import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Document, Languages
from ebmt_tsc.formats.gettext_plurals import has_as_many_values
from ebmt_tsc.formats.monolingual.categories import category_forms, form_of
from ebmt_tsc.formats.monolingual.resource import Message, Resource, Written
from ebmt_tsc.formats.remarks import report_warnings
from ebmt_tsc.formats.splicing import Cut, Edit, spliced
from ebmt_tsc.segment import Draft, Segment

_log = logging.getLogger(__name__)
_COLOUR = re.compile(r"#(?:[0-9A-Fa-f]{3,4}){1,2}")


def has_words(text: str) -> bool:
    """Return whether a message has anything to translate."""
    return any(map(str.isalpha, text)) and not _COLOUR.fullmatch(text)


class Segmenter:
    """Makes the segment of each of a file's messages, in any plural category."""

    def __init__(self, messages: Sequence[Message], language: str) -> None:
        self._forms = {(m.key, m.category): m for m in messages if m.category}
        self._language = language

    def source(self, message: Message, category: str) -> Message:
        """Return the message to translate. Where `one` is also for 21, it needs the number."""
        other = self._forms.get((message.key, "other"))
        form = form_of(category, self._language)
        if other and category == "one" and form and max(form.counts(), default=0) > 1:
            return message if has_as_many_values(message.text, other.text) else other
        return message

    def segment(self, message: Message, category: str) -> Segment:
        """Return what is asked of the memory, without the white space at its ends."""
        source = self.source(message, category)
        form = form_of(category, self._language) if category else None
        singular = self._forms.get((message.key, "one"), message).text.strip() if form else ""
        return Segment(source.text.strip(), message.key, form, singular, source.syntax)


def open_resource(resource: Resource, path: Path, languages: Languages) -> Document:
    """Return every message, and each of the target language's plural forms that is missing."""
    if not languages.admit("", resource.language):
        languages.require(resource.language, "", path)
    messages = sorted((m for m in resource.messages if has_words(m.text)), key=lambda m: m.start)
    starts = [message.start for message in messages]
    segmenter = Segmenter(messages, languages.target)
    added = [
        (
            plural,
            name,
            messages[bisect_left(starts, plural.start) : bisect_left(starts, plural.end)],
        )
        for plural in resource.plurals
        for name in category_forms(languages.target)
        if name not in plural.present
    ]
    wanted = [[(message, message.category) for message in messages]]
    wanted += [
        [(m, name if m.category == "other" else m.category) for m in copies]
        for _, name, copies in added
    ]

    def filled(drafts: Sequence[Draft | None]) -> bytes:
        cut, waiting = resource.file.markup, iter(drafts)
        own, *copied = (
            [
                (message.start, message.end, written)
                for message, category in group
                if (draft := next(waiting))
                and (written := _written(segmenter.source(message, category), message, draft, path))
            ]
            for group in wanted
        )
        edits = list(_flattened(cut, own))
        for (plural, name, _), changes in zip(added, copied, strict=True):
            form = spliced(cut, _flattened(cut, changes), plural.start, plural.end)
            edits.append((plural.at, plural.at, plural.prefix + name + form + plural.separator))
        return resource.file.edited([*edits, *resource.relabelling])

    return Document([segmenter.segment(*job) for group in wanted for job in group], filled)


def _written(source: Message, place: Message, draft: Draft, path: Path) -> Written:
    report_warnings(path, place.line, draft)
    text = source.text.replace(source.text.strip(), draft.text.strip(), 1)
    if text == place.text or not draft.text.strip():
        return None
    if (written := source.write(text)) is None:
        cause = "left untranslated, since its draft would break the markup"
        _log.warning("%s", EbmtError.at(path, place.line, cause))
    return written


def _flattened(
    cut: Cut, changes: Sequence[tuple[int, int, str | Sequence[str | range]]]
) -> Iterator[Edit]:
    """Yield the outermost changes, with the others made in the ranges that those copy."""
    ordered = sorted(changes, key=lambda change: (change[0], -change[1]))
    starts = [change[0] for change in ordered]

    def within(low: int, high: int, n: int) -> Iterator[Edit]:
        while (n := bisect_left(starts, low, n)) < len(starts) and starts[n] < high:
            start, low, written = ordered[n]
            n += 1
            pieces = [written] if isinstance(written, str) else written
            yield start, low, "".join(text(piece, n) for piece in pieces)

    def text(piece: str | range, n: int) -> str:
        if isinstance(piece, str):
            return piece
        return spliced(cut, within(piece.start, piece.stop, n), piece.start, piece.stop)

    return within(0, starts[-1] + 1 if starts else 0, 0)
