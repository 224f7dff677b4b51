"""A model folder: a manifest that names the current data, and that data."""

from __future__ import annotations

import json
import re
import shutil
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ebmt_tsc.config import ParserSettings, primary_language
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.lexicon.dictionary import Dictionary
from ebmt_tsc.store import arrays
from ebmt_tsc.store.examples import Store
from ebmt_tsc.text.writing import write_lines

FORMAT_VERSION = 1
MANIFEST = "manifest.json"

_LANGUAGE_MODEL = "language-model"
_PARSER = "parser"
_DATA_NAME = re.compile(r"data-[0-9a-f]+")


@dataclass(frozen=True)
class TextSettings:
    """How the corpus was tokenised and parsed, and so how input must be."""

    codes: tuple[str, str]
    """The two languages as the user named them."""
    tokenized: bool
    capitalises: bool
    """Whether the target's sentences begin with capitals."""
    parser: ParserSettings

    @cached_property
    def source_lang(self) -> str:
        """The source language without its region or script."""
        return primary_language(self.codes[0])

    @cached_property
    def target_lang(self) -> str:
        """The target language without its region or script."""
        return primary_language(self.codes[1])


@dataclass(frozen=True)
class Model:
    """An open model."""

    folder: Path
    text: TextSettings
    store: Store
    language_model: Path

    def dictionary(self) -> Dictionary:
        """Return the word table, ready for look-ups."""
        store = self.store
        return Dictionary(
            store.word_rows, store.source_words, store.target_words, self.text.source_lang
        )


def save_model(
    folder: Path, name: str, text: TextSettings, store: Store, language_model: Path
) -> None:
    """Write the data under the hexadecimal `name`, then switch the manifest to it in one step.

    A retrained compact parser is copied in, so that the folder can be moved.
    """
    data, partial = folder / f"data-{name}", folder / ".data.part"
    shutil.rmtree(partial, ignore_errors=True)
    partial.mkdir()
    arrays.save(store, partial)
    shutil.copyfile(language_model, partial / _LANGUAGE_MODEL)
    parser: dict[str, Any] = asdict(text.parser)
    if text.parser.folder and text.parser.models == "compact":
        (partial / _PARSER).mkdir()
        for file in text.parser.folder.glob("*.pt"):
            shutil.copyfile(file, partial / _PARSER / file.name)
        parser["folder"] = _PARSER
    elif text.parser.folder:
        parser["folder"] = str(text.parser.folder.resolve())
    sizes = {file.name: file.stat().st_size for file in sorted(partial.iterdir()) if file.is_file()}
    shutil.rmtree(data, ignore_errors=True)
    partial.rename(data)
    manifest = {"format_version": FORMAT_VERSION, **asdict(text), "parser": parser}
    manifest |= {"examples": len(store.origins.line), "data": data.name, "sizes": sizes}
    write_lines(folder / MANIFEST, [json.dumps(manifest, indent=2)])
    for old in folder.iterdir():
        if old != data and _DATA_NAME.fullmatch(old.name):
            shutil.rmtree(old, ignore_errors=True)


def open_model(folder: Path) -> Model:
    """Open a model, or say why it cannot be."""
    path = folder / MANIFEST
    if not path.is_file():
        raise EbmtError.at(folder, None, "is not a model; make one with `ebmt-tsc build`")
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["format_version"] != FORMAT_VERSION:
            cause = f"has format {manifest['format_version']}; upgrade ebmt-tsc to open it"
            raise EbmtError.at(path, None, cause)
        data = folder / manifest["data"]
        for name, size in manifest["sizes"].items():
            if not (data / name).is_file() or (data / name).stat().st_size != size:
                raise EbmtError.at(
                    data / name, None, "is missing or cut off; build the model again"
                )
        parser = manifest["parser"]
        text = TextSettings(
            (str(manifest["codes"][0]), str(manifest["codes"][1])),
            manifest["tokenized"],
            manifest["capitalises"],
            ParserSettings(
                parser["models"], parser["package"], parser["folder"] and data / parser["folder"]
            ),
        )
        return Model(folder, text, arrays.load(Store, data), data / _LANGUAGE_MODEL)
    except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
        cause = f"the model is damaged ({error!r}); build it again"
        raise EbmtError.at(path, None, cause) from None
