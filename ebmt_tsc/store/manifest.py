"""The one file that says what a model folder's current model is."""

from __future__ import annotations

import json
import logging
import multiprocessing
import re
from collections.abc import Container
from dataclasses import asdict, dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from ebmt_tsc.config import ParserSettings, primary_language
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.languages.records import language
from ebmt_tsc.store.integrity import checksum_of, unreadable
from ebmt_tsc.text.tokenise import REVISION, tokenise
from ebmt_tsc.text.writing import write_lines

FORMAT_VERSION = 2
"""Format 1 lacks the memory as written and what the checks count, but still opens."""
MANIFEST = "manifest.json"
DATA_NAME = re.compile(r"data-[0-9a-f]+")

_FILE_NAME = re.compile(r"(parser/)?\w[\w.-]*")


class NewerFormat(EbmtError):
    """The model is sound, but from a later release."""


@dataclass(frozen=True)
class TextSettings:
    """How the corpus was tokenised and parsed, and so how input must be."""

    codes: tuple[str, str]
    """The two languages as the user named them."""
    tokenized: bool
    capitalises: bool
    """Whether the target's sentences begin with capitals."""
    parser: ParserSettings
    tokeniser: int = REVISION

    @cached_property
    def source_lang(self) -> str:
        """The source language without its region or script."""
        return self._code(self.codes[0])

    @cached_property
    def target_lang(self) -> str:
        """The target language without its region or script."""
        return self._code(self.codes[1])

    def source_words(self, text: str, keep: Container[str] = ()) -> list[str]:
        """Cut a text as the corpus's sources were."""
        return tokenise(text, self.source_lang, keep, self.tokeniser)

    def target_words(self, text: str, keep: Container[str] = ()) -> list[str]:
        """Cut a text as the corpus's translations were."""
        return tokenise(text, self.target_lang, keep, self.tokeniser)

    def _code(self, given: str) -> str:
        """With the first tokeniser, `eng` was not English, and its text was not parsed."""
        return primary_language(given) if self.tokeniser == 1 else language(given).code


@dataclass(frozen=True)
class Manifest:
    """`sizes` and `checksums` are of the files in the `data` folder. Checksums are optional."""

    text: TextSettings
    examples: int
    data: str
    sizes: dict[str, int]
    checksums: dict[str, str]
    format_version: int = FORMAT_VERSION


def write_manifest(folder: Path, manifest: Manifest) -> None:
    """Make `manifest` the folder's, in one step."""
    fields = asdict(manifest)
    fields = {"format_version": fields.pop("format_version"), **fields.pop("text"), **fields}
    fields["parser"]["folder"] = (own := manifest.text.parser.folder) and str(own)
    fields["own_checksum"] = _own_checksum(fields)
    write_lines(folder / MANIFEST, [json.dumps(fields, indent=2)])


def read_manifest(folder: Path) -> Manifest:
    """Read a folder's manifest, or say why it cannot be."""
    path = folder / MANIFEST
    if not path.is_file():
        raise EbmtError.at(folder, None, "is not a model; make one with `ebmt-tsc build`")
    try:
        fields = json.loads(path.read_bytes())
        if fields["format_version"] not in range(1, FORMAT_VERSION + 1):
            cause = f"has format {fields['format_version']}; upgrade ebmt-tsc to open it"
            raise NewerFormat.at(path, None, cause)
        if "checksums" in fields and fields.pop("own_checksum") != _own_checksum(fields):
            raise EbmtError.at(path, None, "has been altered; build the model again")
        names = [*fields["sizes"], *fields.get("checksums", ())]
        if not (DATA_NAME.fullmatch(fields["data"]) and all(map(_FILE_NAME.fullmatch, names))):
            raise ValueError("it names files outside the model")
        parser, (source, target) = fields["parser"], fields["codes"]
        own = parser["folder"] and folder / fields["data"] / parser["folder"]
        text = TextSettings(
            (str(source), str(target)),
            fields["tokenized"],
            fields["capitalises"],
            ParserSettings(parser["models"], parser["package"], own, parser.get("language", "")),
            fields.get("tokeniser", 1),
        )
        return Manifest(
            text,
            fields["examples"],
            fields["data"],
            fields["sizes"],
            fields.get("checksums", {}),
            fields["format_version"],
        )
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise unreadable(path, error) from None


@cache
def advise_rebuild(folder: Path) -> None:
    """Say once, and in no worker process, what a model of format 1 is missing."""
    if multiprocessing.parent_process() is None:
        logging.getLogger(__name__).warning(
            "%s has format 1; a rebuild brings exact recall: stored translations byte for byte, "
            "with their contexts and plural forms. Corrections and terms are kept",
            folder,
        )


def _own_checksum(fields: dict[str, Any]) -> str:
    return checksum_of([json.dumps(fields, sort_keys=True).encode()])
