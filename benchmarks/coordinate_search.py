"""Fitting a few constants that have no gradient, one at a time."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from benchmarks.measure import print_table

_LEAST_GAIN = 0.2
"""In BLEU. On a few hundred lines, a smaller gain is noise."""


def coordinate_search(
    title: str,
    in_use: Mapping[str, float],
    others: Mapping[str, Sequence[float]],
    bleu: Callable[[Mapping[str, float], bool], float],
) -> None:
    """Try each constant's `others` in turn, keep what gains, and print the values and scores.

    `bleu(values, is_held_out)` scores one of two sets of lines. The search never sees the held-out
    one, which shows whether its result is really better than the values `in_use`.
    """
    values, rows = dict(in_use), []
    start = best = bleu(values, False)
    for name, choices in others.items():
        scores = {value: bleu(values | {name: value}, False) for value in choices}
        tried = ", ".join(f"{value:g}: {score - best:+.2f}" for value, score in scores.items())
        if max(scores.values()) >= best + _LEAST_GAIN:
            values[name], best = max(scores.items(), key=lambda item: item[1])
        rows.append([name, f"{in_use[name]:g}", tried, f"{values[name]:g}"])
    print_table(title, ["constant", "in use", "BLEU gained by other values", "fitted"], rows)
    before = bleu(in_use, True)
    after = before if values == in_use else bleu(values, True)
    rows = [["in use", f"{start:.2f}", f"{before:.2f}"], ["fitted", f"{best:.2f}", f"{after:.2f}"]]
    print_table(f"{title}: BLEU", ["values", "lines searched", "lines held out"], rows)
