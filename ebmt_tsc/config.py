"""Settings; a build's are read from TOML. Uses the standard library alone, for Make's sake."""

from __future__ import annotations

import dataclasses
import os
import re
import tomllib
import types
import typing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from ebmt_tsc.errors import EbmtError

InputFormat = Literal["text", "tokens", "trees", "forest", "conllu"]
Preset = Literal["default", "paper"]
Engine = Literal["tsc", "transfer"]
LM_ORDERS = range(2, 7)
"""What KenLM's Python package can load."""


@dataclass(frozen=True)
class Search:
    """Which decoder to use, and how hard."""

    preset: Preset = "default"
    beam: int | None = None
    engine: Engine = "tsc"
    rules: Path | None = None
    adviser: str | None = None

    def __post_init__(self) -> None:
        require_one_of("preset", self.preset, Preset)
        require_one_of("engine", self.engine, Engine)
        if self.beam is not None and self.beam < 1:
            raise EbmtError(f"beam must be 1 or more, not {self.beam}")
        if self.engine == "transfer" and self.preset != "default":
            raise EbmtError("presets are for the tsc engine; the transfer engine has none")
        if self.rules and self.engine != "transfer":
            raise EbmtError("rules are for the transfer engine; add --engine transfer")


@dataclass(frozen=True)
class CorpusSettings:
    """The training pairs, and whatever has been made for them elsewhere."""

    source: Path | None = None
    target: Path | None = None
    encoding: str | None = None
    tokenized: bool = False
    trees: Path | None = None
    alignments: Path | None = None
    dictionary: Path | None = None
    files: tuple[Path, ...] = ()
    target_trees: Path | None = None
    background: tuple[Path, ...] = ()

    def paths(self) -> list[Path]:
        """Return the line-aligned pair, if there is one, and the other files and folders."""
        return [*filter(None, (self.source, self.target)), *self.files]

    def is_cut_elsewhere(self) -> bool:
        """Return whether the words are another tokeniser's, as imported trees' and links' are."""
        return bool(self.tokenized or self.trees or self.alignments or self.target_trees)


@dataclass(frozen=True)
class ParserSettings:
    """Our compact parser, or Stanza's own `package`; either is read from `folder` if given.

    `language` chooses among Stanza's models. Unless set, it is the source's code, script and all.
    """

    models: Literal["compact", "stanza"] = "compact"
    package: str = "default"
    folder: Path | None = None
    language: str = ""


@dataclass(frozen=True)
class LmSettings:
    """A model to estimate from the corpus and further `text`, or a ready `file`."""

    order: int = 3
    text: tuple[Path, ...] = ()
    file: Path | None = None


@dataclass(frozen=True)
class HeldOutSettings:
    """Sentences that are not in the corpus, with their reference translations."""

    source: Path | None = None
    references: tuple[Path, ...] = ()
    input_format: InputFormat = "text"


@dataclass(frozen=True)
class Config:
    """One configuration file."""

    model: Path | None = None
    source_lang: str = ""
    target_lang: str = ""
    corpus: CorpusSettings = CorpusSettings()
    parser: ParserSettings = ParserSettings()
    lm: LmSettings = LmSettings()
    dev: HeldOutSettings = HeldOutSettings()
    test: HeldOutSettings = HeldOutSettings()
    scheduler: str | None = None
    adviser: str | None = None

    @property
    def model_folder(self) -> Path:
        """The model's folder, which must have been named."""
        if self.model is None:
            raise EbmtError("no model folder is named; give --model, or `model` in the config")
        return self.model

    def of_background(self) -> Config:
        """Return the settings by which the background is read and aligned as a corpus itself."""
        own = self.corpus
        corpus = CorpusSettings(
            encoding=own.encoding, tokenized=own.tokenized, files=own.background
        )
        return dataclasses.replace(self, corpus=corpus)


def require_one_of(name: str, value: str, literal: object) -> None:
    """Refuse a value that a `Literal` type does not list."""
    if value not in (allowed := typing.get_args(literal)):
        raise EbmtError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")


def load_config(path: Path | None) -> Config:
    """Read a configuration file. Paths in it are relative to its own folder."""
    if path is None:
        return Config()
    try:
        table = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise EbmtError.at(path, None, f"cannot be read ({error.strerror})") from None
    except UnicodeError:
        raise EbmtError.at(path, None, "is not UTF-8, as TOML must be; save it so") from None
    except tomllib.TOMLDecodeError as error:
        raise EbmtError.at(path, None, f"is not valid TOML: {error}") from None
    config: Config = _convert(table, Config, "", path)
    if config.adviser and (folder := path.parent / config.adviser).is_dir():
        config = dataclasses.replace(config, adviser=str(folder))
    if config.lm.order not in LM_ORDERS:
        raise EbmtError.at(path, None, f"lm.order must be from {LM_ORDERS[0]} to {LM_ORDERS[-1]}")
    return config


def overridden(config: Config, lm: Path | None = None, **values: Any) -> Config:
    """Return `config` with the top-level and corpus settings that a command line gave.

    Another corpus does not inherit the trees and links of the one that it replaces.
    """
    given = {name: value for name, value in values.items() if value}
    top: dict[str, Any] = {
        name: given.pop(name)
        for name in ("model", "scheduler", "source_lang", "target_lang")
        if name in given
    }
    models = given.pop("parser", config.parser.models)
    top["parser"] = config.parser if models == config.parser.models else ParserSettings(models)
    if models == "stanza" and not top["parser"].language:
        language = top.get("source_lang", config.source_lang)
        top["parser"] = dataclasses.replace(top["parser"], language=language)
    corpus = config.corpus
    named = CorpusSettings(
        given.get("source"), given.get("target"), files=given.get("files", ())
    ).paths()
    if named and corpus.paths() and named != corpus.paths():
        corpus = CorpusSettings(dictionary=corpus.dictionary, background=corpus.background)
    elif named:
        corpus = dataclasses.replace(corpus, source=None, target=None, files=())
    return dataclasses.replace(
        config,
        corpus=dataclasses.replace(corpus, **given),
        lm=dataclasses.replace(config.lm, file=lm or config.lm.file),
        **top,
    )


def is_named_conllu(path: Path) -> bool:
    """Return whether a file's name says that it holds dependency trees."""
    return path.name.lower().removesuffix(".gz").endswith(".conllu")


def primary_language(code: str) -> str:
    """Return `zh` for `zh_CN`, `ZH-Hans` and the like."""
    if not re.fullmatch(r"[A-Za-z]{2,3}([-_@][A-Za-z0-9]+)*", code):
        raise EbmtError(f"{code!r} is not a language code such as en, zh or pt-BR")
    return re.split("[-_@]", code)[0].lower()


def _convert(value: Any, kind: Any, key: str, file: Path) -> Any:
    """Return a TOML value as the annotated type `kind`, or say what is wrong with it."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin is types.UnionType:
        return _convert(value, arguments[0], key, file)
    if origin is tuple:
        items = value if isinstance(value, list) else [value]
        return tuple(_convert(item, arguments[0], key, file) for item in items)
    if origin is Literal:
        if value not in arguments:
            raise EbmtError.at(file, None, f"{key} must be one of {', '.join(arguments)}")
        return value
    is_table = isinstance(kind, type) and dataclasses.is_dataclass(kind)
    wanted: Any = dict if is_table else str if kind is Path else kind
    if not isinstance(value, wanted) or (isinstance(value, bool) and kind is int):
        names = {dict: "a [table]", str: "a quoted string", int: "a whole number"}
        raise EbmtError.at(file, None, f"{key} must be {names.get(wanted, 'true or false')}")
    if kind is Path:
        return Path(os.path.normpath(file.parent / os.path.expanduser(value)))  # noqa: PTH111
    if not is_table:
        return value
    hints, prefix = typing.get_type_hints(kind), f"{key}." if key else ""
    for name in value.keys() - hints.keys():
        raise EbmtError.at(file, None, f"unknown setting {prefix}{name}; known: {', '.join(hints)}")
    return kind(**{k: _convert(v, hints[k], prefix + k, file) for k, v in value.items()})
