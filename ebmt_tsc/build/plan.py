"""What each stage reads and writes, and whether it is stale. Uses the standard library alone."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from ebmt_tsc.config import Config
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.folders import corpus_files
from ebmt_tsc.languages.records import language
from ebmt_tsc.syntax.parser import COMPACT_FILES, COMPACT_PARSER, has_parser

STAGE_NAMES = ("tokens", "background", "trees", "links", "words", "lm", "store")
STAGES_FOLDER = "stages"
_REVISION = 5
"""Raise this when a stage would make something else of the same inputs."""


@dataclass(frozen=True)
class StageFiles:
    """The files that the stages of one model write."""

    folder: Path
    source: Path
    target: Path
    pairs: Path
    trees: Path
    target_trees: Path
    parses: Path
    links: Path
    words: Path
    lm: Path
    tables: Path
    manifest: Path

    @classmethod
    def of(cls, config: Config, *, background: bool = False) -> StageFiles:
        """Return the paths under the model folder of `config`: the memory's or the background's."""
        folder = config.model_folder / STAGES_FOLDER / ("background" if background else "")
        return cls(
            folder=folder,
            source=folder / "source.tok",
            target=folder / "target.tok",
            pairs=folder / "pairs.jsonl",
            trees=folder / "source.trees",
            target_trees=folder / "target.trees",
            parses=folder / "parses",
            links=folder / "links.align",
            words=folder / "words.tsv",
            lm=folder / ("lm.imported" if config.lm.file else "lm.arpa"),
            tables=folder / "lm-tables",
            manifest=config.model_folder / "manifest.json",
        )


@dataclass(frozen=True)
class Stage:
    """Makes `outputs`, the first being Make's target, from `given` and `earlier` stages' files."""

    name: str
    outputs: tuple[Path, ...]
    given: tuple[Path | None, ...]
    earlier: tuple[Stage, ...]
    settings: tuple[object, ...]
    record: Path

    def inputs(self) -> list[Path]:
        """Return every file that the stage reads."""
        return [*filter(None, self.given), *(f for stage in self.earlier for f in stage.outputs)]

    def fingerprint(self) -> str:
        """Return a hash of the settings and of the inputs' contents."""
        digests = [file and _digest(file) for file in self.given]
        digests += [_output_digest(file) for stage in self.earlier for file in stage.outputs]
        described = json.dumps([_REVISION, self.settings, digests], default=str)
        return hashlib.sha256(described.encode()).hexdigest()[:16]

    def own_fingerprint(self) -> str:
        """Return the same without what earlier stages made."""
        return replace(self, earlier=()).fingerprint()

    def is_current(self) -> bool:
        """Return whether the outputs were made from exactly the present inputs."""
        files = (self.record, *self.outputs, *self.inputs())
        return all(f.exists() for f in files) and self.record.read_bytes() == self.receipt(
            self.fingerprint()
        )

    def receipt(self, fingerprint: str) -> bytes:
        """Return what `record` holds once the stage has run on inputs with that `fingerprint`."""
        return (" ".join([fingerprint, *map(_output_digest, self.outputs)]) + "\n").encode()


def plan(config: Config) -> list[Stage]:
    """Return the stages, with those that check the user's files before the slow ones."""
    corpus, files = config.corpus, StageFiles.of(config)
    if not corpus.paths():
        raise EbmtError("no corpus is named; give its files, or [corpus] in the config")
    named = corpus_files(corpus.paths(), (config.source_lang, config.target_lang))
    if not (config.source_lang and config.target_lang):
        raise EbmtError("the languages are not named; give --source-lang and --target-lang")
    languages = language(config.source_lang).code, language(config.target_lang).code

    def stage(
        name: str,
        outputs: tuple[Path, ...],
        given: tuple[Path | None, ...],
        earlier: tuple[Stage, ...],
        *settings: object,
    ) -> Stage:
        settings = (config.source_lang, config.target_lang, corpus.encoding, *settings)
        return Stage(name, outputs, given, earlier, settings, files.folder / f"{name}.done")

    of_target = (corpus.target_trees,) if corpus.target_trees else ()
    guides = () if corpus.tokenized else (corpus.trees, corpus.alignments, *of_target)
    tokens = stage(
        "tokens",
        (files.source, files.target, files.pairs),
        (*(path for path, _ in named), *guides),
        (),
        corpus.tokenized,
        corpus.is_cut_elsewhere(),
        [name for _, name in named],
    )
    background: tuple[Stage, ...] = ()
    if corpus.background:
        general = corpus_files(corpus.background, (config.source_lang, config.target_lang))
        own, (paths, names) = StageFiles.of(config, background=True), zip(*general, strict=True)
        made = own.words, own.links, own.source, own.target, own.pairs
        background = (stage("background", made, paths, (), corpus.tokenized, names),)
    weights: tuple[Path, ...] = ()
    if config.parser.models == "compact" and has_parser(config.parser, languages[0]):
        weights = tuple((config.parser.folder or COMPACT_PARSER) / name for name in COMPACT_FILES)
    parsed_by = (corpus.trees,) if corpus.trees else weights
    written = files.trees, *[files.target_trees] * len(of_target)
    trees = stage("trees", written, (*parsed_by, *of_target), (tokens,), config.parser)
    links = stage("links", (files.links,), (corpus.alignments,), (tokens, *background), "by stems")
    words = stage("words", (files.words,), (corpus.dictionary,), (tokens, links))
    lm = stage(
        "lm",
        (files.lm, files.tables),
        (config.lm.file, *config.lm.text),
        (tokens,),
        config.lm.order,
    )
    slow = (links, words, trees) if corpus.alignments else (trees, links, words)
    earlier = (tokens, *background, lm, *slow)
    copied = weights if config.parser.folder else ()
    settings = config.parser, corpus.is_cut_elsewhere()
    return [*earlier, stage("store", (files.manifest,), copied, earlier, *settings)]


def _output_digest(path: Path) -> str:
    return "".join(map(_digest, sorted(path.iterdir()))) if path.is_dir() else _digest(path)


def _digest(file: Path) -> str:
    try:
        if file.exists() and not (file.is_file() or file.is_dir()):
            raise EbmtError.at(file, None, "is a pipe, but is read more than once; save it first")
        status = file.stat()
        return _digest_of(file, status.st_ino, status.st_size, status.st_ctime_ns)
    except OSError as error:
        raise EbmtError.at(file, None, f"cannot be read ({error.strerror})") from None


@lru_cache(maxsize=256)
def _digest_of(file: Path, *version: int) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "blake2b").hexdigest()[:16]
