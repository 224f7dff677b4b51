"""The messages and plurals of nested keys, which JSON and YAML share."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from ebmt_tsc.formats.monolingual.resource import MAX_KEY, Message, PlainFile, Plural
from ebmt_tsc.markup.plurals import CATEGORIES

_FORM = re.compile(rf"(?:(.+)(?<!_ordinal)_)?({'|'.join(CATEGORIES)})", re.DOTALL)


@dataclass(slots=True)
class Node:
    """A value, and its key's `name`, which is written in the range `key`. In a list it has none."""

    name: str = ""
    key: range = range(0)
    message: Message | None = None
    children: list[Node] = field(default_factory=list)
    has_commas: bool = True

    def names(self) -> set[str]:
        """Return the keys directly below."""
        return {child.name for child in self.children}


def collect(file: PlainFile, roots: Sequence[Node]) -> tuple[list[Message], list[Plural]]:
    """Return the messages with their keys, such as `menu.items[0]`, and the plurals among them."""
    messages, plurals = [], []

    def visit(node: Node, key: str, category: str) -> None:
        if len(key) > MAX_KEY:
            raise file.fault(node.key.start, f"has a key of over {MAX_KEY} characters")
        if node.message:
            messages.append(node.message._replace(key=key or "[0]", category=category))
        forms: dict[int, tuple[str, str]] = {}
        for stem, group in _plural_groups(node).items():
            forms |= {id(child): (stem, name) for name, child in group.items()}
            plurals.extend(_plural(file, group, node.has_commas))
        for n, child in enumerate(node.children):
            name, category = forms.get(id(child), (child.name, ""))
            visit(
                child, ".".join(filter(None, (key, name))) if child.key else f"{key}[{n}]", category
            )

    for root in roots:
        visit(root, "", "")
    return messages, plurals


def _plural_groups(node: Node) -> dict[str, dict[str, Node]]:
    """Find Rails's `one:` and `other:`, and i18next's `item_one` and `item_other`.

    `other` alone is a plural only if it mentions the count: it is also a common label.
    """
    groups: dict[str, dict[str, Node]] = defaultdict(dict)
    for child in node.children:
        if child.message and (found := _FORM.fullmatch(child.name)):
            groups[found[1] or ""][found[2]] = child
    return {
        stem: group
        for stem, group in groups.items()
        if "other" in group
        and (stem or len(group) == len(node.children))
        and (other := group["other"].message)
        and (len(group) > 1 or re.search(r"\bcount\b", other.text))
    }


def _plural(file: PlainFile, group: dict[str, Node], has_commas: bool) -> list[Plural]:
    key, message = group["other"].key, group["other"].message
    prefix, found, _ = file.markup(key.start, key.stop).rpartition("other")
    if not (found and message):
        return []
    separator = "," * has_commas + file.separator(key.start)
    start = key.start + len(prefix + found)
    return [Plural(frozenset(group), key.start, prefix, start, message.end, separator)]
