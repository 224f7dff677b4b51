"""TermBase eXchange, versions 2 and 3."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import OTHER_LANGUAGES, UNTRANSLATED, Entry, Languages
from ebmt_tsc.formats.xml import Element, XmlFile
from ebmt_tsc.text.languages import best_labels

_BARRED = ("deprecated", "superseded", "forbidden", "notrecommended", "not recommended", "obsolete")


def read_tbx(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield each source term of a concept with its preferred target term, or else its first."""
    root = XmlFile(path, encoding).root
    if root.name.lower() not in ("martif", "tbx"):
        raise EbmtError.at(path, root.line, f"is not TBX: its root is <{root.tag}>")
    concepts = [e for e in root.walk() if e.name in ("termEntry", "conceptEntry")]
    labels = sorted({label for concept in concepts for label in _sections(concept)})
    choices = best_labels(labels, *languages), best_labels(labels, *languages[::-1])
    for concept in concepts:
        sections = _sections(concept)
        sources, targets = (
            next((_terms(sections[label]) for label in wanted if label in sections), [])
            for wanted in choices
        )
        allowed = [term for term in targets if not any(word in term[1] for word in _BARRED)]
        if sources and allowed:
            target, _ = max(allowed, key=lambda term: "preferred" in term[1])
            yield from (Entry(concept.line, source, target) for source, _ in sources)
        else:
            reason = (
                UNTRANSLATED if all(choices) else f"{OTHER_LANGUAGES} ({', '.join(labels[:12])})"
            )
            yield Entry(concept.line, skipped=reason)


def _sections(concept: Element) -> dict[str, Element]:
    return {
        section.attributes.get("xml:lang") or section.attributes.get("lang", ""): section
        for section in concept.children()
        if section.name in ("langSet", "langSec")
    }


def _terms(section: Element) -> list[tuple[str, str]]:
    """Return each term with the text of its notes on status."""
    found = []
    for group in section.children():
        terms = [e.text() for e in group.walk() if e.name == "term"]
        notes = [e.text() for e in group.walk() if e.name in ("termNote", "administrativeStatus")]
        found += [(term, " ".join(notes).lower()) for term in terms if term.strip()]
    return found
