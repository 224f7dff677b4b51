"""What `decode` counts, and reports at its end."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from ebmt_tsc.result import Method, Translation

_BANDS = {101: "101", 100: "100", 85: "85-99", 70: "70-84", 50: "50-69", 0: "under 50"}


@dataclass
class Tally:
    """How many lines were translated, in how long after loading, by what methods, and how well."""

    lines: int = 0
    seconds: float = 0.0
    steps: Counter[Method] = field(default_factory=Counter)
    lines_using: Counter[Method] = field(default_factory=Counter)
    matches: Counter[str] = field(default_factory=Counter)
    warned: int = 0
    left: int = 0

    def count(self, translation: Translation, *, is_left: bool) -> None:
        """Count one result in, unless it is of an empty line. It may be left untranslated."""
        methods = [step.method for step in translation.steps]
        self.steps.update(methods)
        self.lines_using.update(set(methods))
        if methods:
            self.matches[next(n for least, n in _BANDS.items() if translation.match >= least)] += 1
            self.warned += bool(translation.warnings) and not is_left
            self.left += is_left

    def add(self, other: Tally) -> None:
        """Count `other` in."""
        for name, value in vars(other).items():
            setattr(self, name, getattr(self, name) + value)

    def bands(self) -> str:
        """Return the count of segments by match, on one line."""
        counts = ", ".join(f"{name}: {self.matches[name]}" for name in _BANDS.values())
        left = f"; {self.left} left untranslated" * bool(self.left)
        return f"segments by match: {counts}; {self.warned} with warnings{left}"

    def report(self, *, is_parallel: bool) -> str:
        """Return the rate and a table of the methods."""
        rate = self.lines / max(self.seconds, 1e-9)
        methods = [m for m in Method if self.steps[m] or m not in (Method.ADVISED, Method.ADVISER)]
        rows = [f"{m.value:<12}{self.steps[m]:>8}{self.lines_using[m]:>8}" for m in methods]
        each = " in each process" * is_parallel
        head = f"{self.lines} lines, {rate:.1f} a second{each} after loading"
        return "\n".join([head, f"{'method':<12}{'steps':>8}{'lines':>8}", *rows])
