"""Cutting pairs into train, dev and test."""

from __future__ import annotations

import random
from collections.abc import Sequence
from pathlib import Path

from ebmt_tsc.text.writing import write_lines


def write_split(
    pairs: Sequence[tuple[str, str]], folder: Path, languages: tuple[str, str], held_out: int
) -> dict[str, int]:
    """Write each part's two files, and return the parts' sizes.

    No sentence of dev or test, in either language, is in train. The same pairs give the same split.
    """
    shuffled = list(pairs)
    random.Random(1).shuffle(shuffled)
    parts = {"test": shuffled[:held_out], "dev": shuffled[held_out : 2 * held_out]}
    unseen = {text for pair in shuffled[: 2 * held_out] for text in pair}
    parts["train"] = [pair for pair in shuffled if unseen.isdisjoint(pair)]
    for name, part in parts.items():
        for side, language in enumerate(languages):
            write_lines(
                folder / f"{name}.{language}", (" ".join(pair[side].split()) for pair in part)
            )
    return {name: len(part) for name, part in parts.items()}
