"""TermBase eXchange, versions 2 and 3."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import OTHER_LANGUAGES, UNTRANSLATED, Entry, Languages
from ebmt_tsc.formats.xml import Element, XmlFile
from ebmt_tsc.text.languages import best_labels

_GROUPS = ("tig", "ntig", "termSec")
_STATUS_FIELD = re.compile(r"(status|normativeauthori[sz]ation|usage|^)$")
_BARRED = re.compile(
    r"(deprecated|superseded|forbidden|prohibited|notrecommended|obsolete|donotuse|rejected)"
)


class _Status(IntEnum):
    PREFERRED, ADMITTED, FORBIDDEN = range(3)


def read_tbx(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield each source term with its concept's best target term, and with each forbidden one.

    A deprecated source term still occurs in texts. It comes after the others, so that a concept
    that allows it takes it first.
    """
    root = XmlFile(path, encoding).root
    if root.name.lower() not in ("martif", "tbx"):
        raise EbmtError.at(path, root.line, f"is not TBX: its root is <{root.tag}>")
    concepts = [(e.line, _terms(e)) for e in root.walk() if e.name in ("termEntry", "conceptEntry")]
    labels = sorted({label for _, terms in concepts for label in terms})
    choices = best_labels(labels, *languages), best_labels(labels, *languages[::-1])
    found: list[tuple[bool, Entry]] = []
    for line, terms in concepts:
        sources, targets = (
            next((terms[label] for label in wanted if label in terms), {}) for wanted in choices
        )
        if not (sources and targets):
            others = f"{OTHER_LANGUAGES} ({', '.join(labels[:12])})"
            yield Entry(line, skipped=UNTRANSLATED if all(choices) else others)
            continue
        if len(sources) * len(targets) > 10_000:
            raise EbmtError.at(path, line, "has a concept with over 10,000 pairs of terms")
        best = min(targets, key=targets.__getitem__)
        found += [
            (own == _Status.FORBIDDEN, Entry(line, source, target, is_forbidden=is_forbidden))
            for source, own in sources.items()
            for target, status in targets.items()
            if (is_forbidden := status == _Status.FORBIDDEN) or target == best
        ]
    yield from (entry for _, entry in sorted(found, key=lambda item: item[0]))


def _terms(concept: Element) -> dict[str, dict[str, _Status]]:
    """Return each language's terms, from all its sections."""
    found: dict[str, dict[str, _Status]] = defaultdict(dict)
    is_flagged = "forbidden" in concept.attributes.get("weblate-flags", "")
    for section in (c for c in concept.children() if c.name in ("langSet", "langSec")):
        shared = _status([c for c in section.children() if c.name not in _GROUPS], _Status.ADMITTED)
        for group in section.children():
            status = _Status.FORBIDDEN if is_flagged else _status([group], shared)
            for term in (" ".join(e.text().split()) for e in group.walk() if e.name == "term"):
                if term:
                    found[section.attribute("lang")].setdefault(term, status)
    return found


def _status(elements: list[Element], default: _Status) -> _Status:
    """Return what the fields for a status say. Free notes may mention any word."""
    values = []
    for note in (e for element in elements for e in element.walk() if not e.children()):
        is_field = note.name in ("termNote", "descrip", "admin")
        kind, value = (
            re.sub("[^a-z]", "", text.lower())
            for text in (note.attributes.get("type", "") if is_field else note.name, note.text())
        )
        if _STATUS_FIELD.search(kind):
            values.append(value)
        elif is_field and value in ("true", "yes"):
            values.append(kind)
    if any(map(_BARRED.match, values)):
        return _Status.FORBIDDEN
    return _Status.PREFERRED if any(v.startswith("preferred") for v in values) else default
