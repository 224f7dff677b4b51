"""What `search` found, as text."""

from __future__ import annotations

import click

from ebmt_tsc.concordance.answers import Answer
from ebmt_tsc.concordance.concordancer import Hit
from ebmt_tsc.text.token_spans import for_terminal


def format_answer(answer: Answer) -> str:
    """Return the answer for a terminal, with the matched words in brackets and in bold."""
    if answer.maximal_treelets is None:
        return "\n".join([_occurrences(answer.count), *map(_hit, answer.examples)])
    lines = [
        f"The whole query has {_occurrences(answer.count)}.",
        f"Of its {answer.maximal_treelets} maximal treelets, the largest:",
    ]
    for found in answer.treelets:
        heading = f"{found.words}    {found.treelet}    {_occurrences(found.count)}"
        lines += ["", for_terminal(heading), *map(_hit, found.examples)]
    return "\n".join(lines)


def _occurrences(count: int) -> str:
    return f"{count} occurrence{'s' * (count != 1)}"


def _hit(hit: Hit) -> str:
    source, target = _marked(hit.source, hit.source_marks), _marked(hit.target, hit.target_marks)
    return f"  {for_terminal(hit.file)}:{hit.line}\n    {source}\n    {target}"


def _marked(text: str, marks: list[tuple[int, int]]) -> str:
    text = for_terminal(text)
    for start, end in reversed(marks):
        text = (
            text[:start] + click.style(f"[{text[start:end]}]", fg="yellow", bold=True) + text[end:]
        )
    return text
