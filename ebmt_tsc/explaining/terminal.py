"""The TSC forest as indented text."""

from __future__ import annotations

from collections.abc import Iterator

from ebmt_tsc.result import Method, Span, Translation
from ebmt_tsc.text.token_spans import for_terminal

_METHODS = {
    Method.MEMORY: "stored whole",
    Method.NEAR: "near match",
    Method.TSC: "TSC",
    Method.LEAF: "the word's own translation",
    Method.RELAXED: "TSC with another headword",
    Method.JOIN: "joined without an example",
    Method.DICTIONARY: "fell back on the dictionary",
    Method.BACKGROUND: "from the background corpus",
    Method.INFERRED: "inferred from known words",
    Method.COPY: "fell back on a copy",
    Method.CORRECTION: "learnt from a correction",
    Method.TERM: "term",
    Method.RULE: "transfer rule",
    Method.GLUING: "glued",
    Method.ADVISED: "chosen and ordered by the adviser",
    Method.ADVISER: "from the adviser alone",
}
_WITH_A_REASON = Method.INFERRED, Method.ADVISED, Method.BACKGROUND
_DEEPEST_INDENT = 12
_MAIN_SCORES = (
    "similarity",
    "total",
    "examples",
    "forward",
    "matching_score",
    "distance",
    "cover_cost",
    "preference",
)


def explanation_lines(translation: Translation, *, all_scores: bool = False) -> Iterator[str]:
    """Yield the translation, then each step under the one into which it was substituted."""
    yield for_terminal(" ".join(translation.source_words))
    yield for_terminal(translation.text)
    sureness, score = translation.confidence, translation.score
    yield f"confidence {sureness:.2f}, score {score:.2f}, match {translation.match}"
    yield from (for_terminal(f"warning: {d.kind}: {d.message}") for d in translation.warnings)
    spans, below = translation.spans, dict[int | None, list[int]]()
    for n, step in enumerate(translation.steps):
        below.setdefault(step.parent, []).append(n)
    pending = [(n, 0) for n in reversed(below.get(None, []))]
    while pending:
        n, depth = pending.pop()
        pending += [(inner, depth + 1) for inner in reversed(below.get(n, []))]
        indent = "│   " * min(depth, _DEEPEST_INDENT)
        heading, *details = _described(translation, spans[n], all_scores)
        yield indent.rstrip()
        yield for_terminal(indent + heading)
        yield from (for_terminal(f"{indent}│ {detail}") for detail in details)


def _described(translation: Translation, span: Span, all_scores: bool) -> Iterator[str]:
    category = translation.steps[span.step].category
    name = " ".join(filter(None, (f"[{span.step}]", category)))
    yield f"{name}  {span.source or '∅'}  →  {span.target or '∅'}    ({_METHODS[span.method]})"
    if rule := translation.steps[span.step].rule:
        yield rule if span.method in _WITH_A_REASON else f"rule {rule}"
    if span.examples:
        best, *others = span.examples
        yield f"from {best.file}:{best.line}  {best.source}  =  {best.target}"
        if others:
            yield "also " + ", ".join(f"{example.file}:{example.line}" for example in others)
    if span.links:
        pairs = (
            f"{translation.source_words[i]}={translation.words[j].text}" for i, j in span.links
        )
        yield "links " + "  ".join(pairs)
    if span.boundary_words:
        yield "boundary words " + " ".join(span.boundary_words)
    shown = [name for name in span.scores if all_scores or name in _MAIN_SCORES]
    if shown:
        yield "scores " + ", ".join(f"{name} {span.scores[name]:.3g}" for name in shown)
