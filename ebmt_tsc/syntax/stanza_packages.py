"""Which of the models in Stanza's `resources.json` make up a language's parser."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from stanza.resources.default_packages import known_nicknames

from ebmt_tsc.config import primary_language
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.languages import records
from ebmt_tsc.text.languages import likeness

_KINDS = {
    "constituency": ("tokenize", "pos", "constituency"),
    "dependency": ("tokenize", "pos", "lemma", "depparse"),
}
_NO_MODEL = "identity"


class Choice(NamedTuple):
    """A parser: Stanza's name for its language, and the model for each of its processors."""

    language: str
    kind: str
    models: dict[str, str]

    def files(self) -> dict[str, str]:
        """Return the models that have to be downloaded."""
        return {processor: name for processor, name in self.models.items() if name != _NO_MODEL}

    def needs_transformers(self) -> bool:
        """Stanza names a model `TREEBANK_NICKNAME` after the transformer that it runs on."""
        parts = {part for name in self.models.values() for part in name.split("_")[1:]}
        return not parts.isdisjoint(known_nicknames())


def parsers_in(resources: Mapping[str, Any], code: str, package: str) -> list[Choice]:
    """Return the whole parsers that a package has for a language, constituents first."""
    language = _listed_language(resources, code)
    entry = resources.get(language, {})
    if found := _parsers(language, entry, package):
        return found
    if others := [name for name in entry.get("packages", ()) if _parsers(language, entry, name)]:
        raise EbmtError(
            f"Stanza's package {package!r} has no parser for {code!r}; "
            f"these have one: {', '.join(others)}"
        )
    raise EbmtError(f"Stanza lists no parser for {code!r}; a model can be built without one")


def _listed_language(resources: Mapping[str, Any], code: str) -> str:
    """Stanza tells scripts apart only for Chinese, and takes `zh` for Simplified."""
    name = primary_language(code)
    if records.language(code).has_two_scripts and likeness("zh-Hant", code) > 1:
        return "zh-hant"
    if not isinstance(resources.get(name), dict):
        listed = [key for key, entry in resources.items() if isinstance(entry, dict)]
        same = (key for key in listed if len(key) <= 3 and likeness(code, key))
        name = next(same, "")
    return str(resources.get(name, {}).get("alias", name))


def _parsers(language: str, entry: Mapping[str, Any], package: str) -> list[Choice]:
    listed = entry.get("packages", {}).get(package, {})
    named = listed.get("optional", {}) | listed

    def model(processor: str) -> str:
        known = entry.get(processor, {})
        name = package if package in known else str(named.get(processor, ""))
        return name if name in known or name == _NO_MODEL else ""

    choices = (Choice(language, kind, {p: model(p) for p in ps}) for kind, ps in _KINDS.items())
    return [choice for choice in choices if all(choice.models.values())]
