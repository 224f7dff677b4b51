"""Results as plain data, ready for JSON."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from ebmt_tsc.result import Translation
from ebmt_tsc.syntax.punctuation import raise_punctuation
from ebmt_tsc.syntax.tree import Tree


def translation_document(translation: Translation) -> dict[str, Any]:
    """Return every field and property of a result."""
    advised = translation.adviser_words
    return asdict(translation) | {
        **({} if advised is None else {"adviser_words": advised}),
        "links": translation.links,
        "examples": list(map(asdict, translation.examples)),
        "spans": list(map(asdict, translation.spans)),
    }


def explanation_document(translation: Translation, trees: Sequence[Tree]) -> dict[str, Any]:
    """Add the parse as `nodes` in preorder, each with its span, its parent and its step."""
    document = translation_document(translation)
    owners = {i: span["step"] for span in document["spans"] for i in span["covered"]}
    nodes: list[dict[str, Any]] = []

    def visit(tree: Tree, start: int, parent: int | None) -> int:
        node: dict[str, Any] = {"category": tree.category, "parent": parent, "start": start}
        number, end = len(nodes), start + (not tree.children)
        nodes.append(node)
        for child in tree.children:
            end = visit(child, end, number)
        around = (
            n
            for n, step in reversed(list(enumerate(translation.steps)))
            if step.start <= start and end <= step.end and not step.matched
        )
        node |= {"end": end, "step": next(around, 0) if tree.children else owners[start]}
        return end

    end = 0
    for tree in trees:
        end = visit(raise_punctuation(tree), end, None)
    return document | {"nodes": nodes}
