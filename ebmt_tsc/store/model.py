"""A model folder: a manifest that names the current data, and that data."""

from __future__ import annotations

import shutil
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.languages.habits.counting import Habits
from ebmt_tsc.lexicon.dictionary import Dictionary
from ebmt_tsc.lm.model import LanguageModel
from ebmt_tsc.lm.scorer import Scorer
from ebmt_tsc.store import arrays
from ebmt_tsc.store.background import BACKGROUND, Background
from ebmt_tsc.store.examples import Store
from ebmt_tsc.store.habits import HABITS, StoredHabits, habits_of_an_old_model
from ebmt_tsc.store.integrity import checksum_of, file_checksum, unreadable, verify
from ebmt_tsc.store.manifest import (
    DATA_NAME,
    MANIFEST,
    Manifest,
    TextSettings,
    read_manifest,
    write_manifest,
)
from ebmt_tsc.store.noun_joints import NounJoints
from ebmt_tsc.text.writing import make_durable

_LANGUAGE_MODEL = "language-model"
_PARSER = "parser"
_T = TypeVar("_T")


@dataclass(frozen=True)
class Model:
    """An open model."""

    folder: Path
    text: TextSettings
    store: Store
    language_model: Path
    parts: frozenset[str] = frozenset()

    def has(self, name: str) -> bool:
        """Return whether it has a part that models of format 1 lack."""
        return name in self.parts

    def part(self, kind: type[_T], name: str) -> _T:
        """Return a part that `save_model` was given."""
        return arrays.load(kind, self.language_model.parent, f"{name}.")

    @cached_property
    def habits(self) -> Habits:
        """How the memory's translators write."""
        if self.has(HABITS):
            return self.part(StoredHabits, HABITS).habits()
        return habits_of_an_old_model(self.store.origins, self.text)

    @cached_property
    def noun_joints(self) -> NounJoints:
        """How the memory's translators make compounds."""
        return NounJoints(self.store)

    @cached_property
    def background(self) -> Background | None:
        """What a background corpus added to the word table, if there was one."""
        return self.part(Background, BACKGROUND) if self.has(BACKGROUND) else None

    def dictionary(self) -> Dictionary:
        """Return the word table, ready for look-ups."""
        store = self.store
        return Dictionary(
            store.word_rows, store.source_words, store.target_words, self.text.source_lang
        )

    def scorer(self) -> Scorer:
        """Return the language model: our own table of it, or KenLM if the user gave the model."""
        table = self.store.models.tables.words
        if table.shape[0]:
            return Scorer(table)
        own = LanguageModel(self.language_model)
        return Scorer(table, own.by_ids(self.store.target_words.words), own.order)


def save_model(
    folder: Path, name: str, text: TextSettings, store: Store, lm: Path, parts: Mapping[str, object]
) -> None:
    """Write the data under the hexadecimal `name`, then switch the manifest to it in one step.

    `parts` are further dataclasses of arrays, by name.
    A retrained compact parser is copied in, so that the folder can be moved.
    """
    partial = folder / ".data.part"
    shutil.rmtree(partial, ignore_errors=True)
    partial.mkdir()
    try:
        arrays.save(store, partial)
        for prefix, part in parts.items():
            arrays.save(part, partial, f"{prefix}.")
        shutil.copyfile(lm, partial / _LANGUAGE_MODEL)
        text = replace(text, parser=replace(text.parser, folder=_kept_parser(text, partial)))
        files = {
            f.relative_to(partial).as_posix(): f for f in sorted(partial.rglob("*")) if f.is_file()
        }
        sizes = {key: file.stat().st_size for key, file in files.items()}
        checksums = {key: file_checksum(file) for key, file in files.items()}
        make_durable(*files.values(), partial)
        data = folder / f"data-{name}{checksum_of([repr(checksums).encode()])}"
        if not _is_sound(data, sizes, checksums):  # a sound one may be in use, and is the same
            shutil.rmtree(data, ignore_errors=True)
            partial.rename(data)
    finally:
        shutil.rmtree(partial, ignore_errors=True)
    write_manifest(folder, Manifest(text, len(store.origins.line), data.name, sizes, checksums))
    for old in folder.iterdir():
        if old != data and DATA_NAME.fullmatch(old.name):
            shutil.rmtree(old, ignore_errors=True)


def open_model(folder: Path) -> Model:
    """Open a model, or say why it cannot be."""
    manifest = read_manifest(folder)
    data = folder / manifest.data
    try:
        verify(data, manifest.sizes, manifest.checksums)
        parts = frozenset(name.split(".")[0] for name in manifest.sizes)
        return Model(folder, manifest.text, arrays.load(Store, data), data / _LANGUAGE_MODEL, parts)
    except (
        EbmtError,
        OSError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        EOFError,
    ) as error:
        if read_manifest(folder) != manifest:  # a build has just replaced it
            return open_model(folder)
        if isinstance(error, EbmtError):
            raise
        raise unreadable(folder / MANIFEST, error) from None


def _kept_parser(text: TextSettings, data: Path) -> Path | None:
    """Return where the manifest should look for the parser, relative to the data folder."""
    if not text.parser.folder:
        return None
    if text.parser.models != "compact":
        return text.parser.folder.resolve()
    (data / _PARSER).mkdir()
    for file in text.parser.folder.glob("*.pt"):
        shutil.copyfile(file, data / _PARSER / file.name)
    return Path(_PARSER)


def _is_sound(data: Path, sizes: dict[str, int], checksums: dict[str, str]) -> bool:
    try:
        verify(data, sizes, checksums)
    except EbmtError:
        return False
    return True
