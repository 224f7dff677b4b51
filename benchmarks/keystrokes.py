"""A simulated translator types each reference, and accepts whatever is offered rightly."""

from __future__ import annotations

import random
import re
import time
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from benchmarks.localised import GODOT, TATOEBA_DE
from benchmarks.measure import print_table
from ebmt_tsc import Translator

_SENTENCES = 200
_WORD = re.compile(r"\s*(?:\w+|\S)")
HEADER = ["data", "sentences", "first draft", "its words", "`complete`"]
HEADER += ["search, ms", "keystroke: median", "99th percentile", "most"]


def keystrokes() -> None:
    """Print the share of keystrokes saved on a sample of `test`, and the CPU time of each."""
    rows = []
    for data in (GODOT[0], TATOEBA_DE):
        pairs = list(zip(*data.part("test"), strict=True))
        sample = random.Random(1).sample(pairs, min(_SENTENCES, len(pairs)))
        rows.append([data.name, *simulated(Translator.load(data.model()), sample)])
    print_table("Keystrokes saved", HEADER, rows)


def simulated(translator: Translator, pairs: Sequence[tuple[str, str]]) -> list[object]:
    """Return a row of the table."""
    searches, times, pressed = list[float](), list[float](), np.zeros(3)

    def timed(log: list[float], source: str, prefix: str) -> str:
        started = time.process_time()
        text = translator.complete(source, prefix).text
        log.append(1000 * (time.process_time() - started))
        if not text.startswith(prefix):
            raise SystemExit(f"{text!r} does not start with {prefix!r}")
        return text

    translator.complete("a b", "")
    for source, reference in pairs:
        draft = timed(searches, source, "")
        ways = partial(_draft, draft), partial(_resumed, draft), partial(timed, times, source)
        pressed += [keys_pressed(reference, way) for way in ways]
    saved = 1 - pressed / sum(len(reference) for _, reference in pairs)
    waits = np.median(searches), *np.percentile(times, [50, 99, 100])
    return [len(pairs), *(f"{share:.1%}" for share in saved), *(f"{ms:.1f}" for ms in waits)]


def keys_pressed(reference: str, complete: Callable[[str], str]) -> int:
    """One key accepts all that is offered, or its next word, or types one character."""
    done = keys = 0
    while done < len(reference):
        offered = complete(reference[:done])[done:]
        word = _WORD.match(offered)
        choices = offered, word[0] if word else "", reference[done]
        done += max(len(own) for own in choices if reference.startswith(own, done))
        keys += 1
    return keys


def _draft(draft: str, prefix: str) -> str:
    return draft if draft.startswith(prefix) else prefix


def _resumed(draft: str, prefix: str) -> str:
    """Go on from wherever the draft has the word being typed, or else the last whole word."""
    if draft.startswith(prefix):
        return draft
    last = re.search(r"\S*\s*$", prefix)[0]
    found = re.search(rf"(?<!\S){re.escape(last)}", draft)
    return prefix + draft[found.end() :] if found else prefix
