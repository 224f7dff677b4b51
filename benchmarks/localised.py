"""The data sets of a localiser's job, and our models of them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from benchmarks.measure import EBMT, run_command
from benchmarks.systems import DATA, SCRATCH
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.writing import write_lines

_HELD_OUT = 9


@dataclass(frozen=True)
class DataSet:
    """A memory from English, with `dev` and `test`."""

    name: str
    language: str

    @property
    def folder(self) -> Path:
        return DATA / self.name

    @property
    def scratch(self) -> Path:
        (folder := SCRATCH / self.name.replace("/", "-")).mkdir(parents=True, exist_ok=True)
        return folder

    def part(self, name: str) -> tuple[list[str], list[str]]:
        """Return the sources and the translations of `train`, `dev` or `test`."""
        sources, targets = (read_lines(self.folder / f"{name}.{c}") for c in ("en", self.language))
        return sources, targets

    def memory(self) -> list[Path]:
        """Return the files that a model is built from."""
        catalogue = self.folder / "memory.po"
        sides = [self.folder / f"train.{code}" for code in ("en", self.language)]
        return [catalogue] if catalogue.exists() else sides

    @cache  # noqa: B019
    def model(self, *options: str | Path) -> Path:
        """Return an untuned model that is up to date."""
        return self._built(self.memory(), f"model-{len(options)}", options)

    @cache  # noqa: B019
    def larger_dev(self) -> tuple[Path, list[str], list[str]]:
        """Return a model and its dev set. Godot's are small, and gain every ninth stored pair."""
        dev = self.part("dev")
        if not self.name.startswith("godot"):
            return self.model(), *dev
        files = self.kept()
        for file, lines, own in zip(files, self.part("train"), dev, strict=True):
            write_lines(file, (line for n, line in enumerate(lines) if n % _HELD_OUT))
            own += lines[::_HELD_OUT]
        return self._built(files, "model-kept", ()), *dev

    def kept(self) -> list[Path]:
        """Return the files of the stored pairs that `larger_dev` leaves in the memory."""
        return [self.scratch / f"kept.{code}" for code in ("en", self.language)]

    def _built(self, files: list[Path], name: str, options: tuple[str | Path, ...]) -> Path:
        languages = "--source-lang", "en", "--target-lang", self.language
        run_command([*EBMT, "build", *files, "--model", self.scratch / name, *languages, *options])
        return self.scratch / name


GODOT = [DataSet(f"godot-editor/{code}", code) for code in ("de", "pl", "ja", "tr", "th")]
PYTHON_DOCS = DataSet("python-docs-fr", "fr")
TATOEBA_DE, TATOEBA_ZH = DataSet("tatoeba-en-de", "de"), DataSet("tatoeba-en-zh", "zh")
