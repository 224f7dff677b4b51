"""The work of `decode` on a folder."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from ebmt_tsc.cli.decode_counts import Tally
from ebmt_tsc.cli.decode_documents import decode_documents, open_document, write_document
from ebmt_tsc.cli.decode_lines import Task, decode_lines
from ebmt_tsc.config import primary_language
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Document, OtherLanguages
from ebmt_tsc.formats.folders import files_below, without_language, words_of
from ebmt_tsc.formats.language_names import coded_language
from ebmt_tsc.formats.registry import TEXT, Format, named_format
from ebmt_tsc.store.manifest import read_manifest
from ebmt_tsc.text.writing import require_not_overwritten, write_lines

_log = logging.getLogger(__name__)
_SETTINGS = {
    *("package.json", "package-lock.json", "tsconfig.json", "composer.json", "pubspec.yaml"),
    *("gradle.properties", "requirements.txt", "robots.txt", "CMakeLists.txt"),
}


def decode_folder(
    task: Task, folder: Path, output: Path, given: Format | None, encoding: str | None, tally: Tally
) -> None:
    """Write each file's translation under the same name below `output`, going on past bad ones."""
    chosen = dict(_chosen(task, folder, output, given))
    if not chosen:
        raise EbmtError.at(folder, None, "holds no file to translate; name their --format")
    targets = {path: output / path.relative_to(folder) for path in chosen}
    sources = {path.resolve(): path for path, found in chosen.items() if found.kind != "bilingual"}
    for target in (target for target in targets.values() if target.resolve() in sources):
        require_not_overwritten(sources[target.resolve()], target)
    documents: dict[str, Document] = {}
    failed = foreign = 0
    for path, found in chosen.items():
        try:
            if found is TEXT:
                batches = decode_lines(task, path, encoding, tally, is_plain=bool(given))
                targets[path].parent.mkdir(parents=True, exist_ok=True)
                write_lines(targets[path], chain.from_iterable(batches))
            else:
                documents[str(path)] = open_document(task, path, found, encoding)
        except OtherLanguages as error:
            _log.info("passed over %s", error)
            foreign += 1
        except EbmtError as error:
            _log.error("%s", error)
            failed += 1
    for name, data in zip(documents, decode_documents(task, documents, tally), strict=True):
        targets[Path(name)].parent.mkdir(parents=True, exist_ok=True)
        write_document(targets[Path(name)], data)
    if failed or foreign == len(chosen):
        cause = f"{failed or foreign} of {len(chosen)} files were not translated"
        raise EbmtError.at(folder, None, cause)


def _chosen(
    task: Task, folder: Path, output: Path, given: Format | None
) -> Iterator[tuple[Path, Format]]:
    """A `given` format picks the files with its endings, or applies to all if none has one."""
    is_inside = folder.resolve() in output.resolve().parents
    formats = {
        path: named_format(path)
        for path in files_below(folder)
        if not (is_inside and output.resolve() in path.resolve().parents)
    }
    if given and given not in formats.values():
        formats = dict.fromkeys(formats, given)
    source = primary_language(read_manifest(task.model).text.codes[0])
    translations = set(_translations(folder, list(formats), source))
    for path, found in formats.items():
        if not (found and found.is_translatable() and given in (None, found)):
            _log.info(
                "passed over %s: %s", path, f"is {found.title}" if found else "unknown ending"
            )
        elif path.name in _SETTINGS:
            _log.info("passed over %s: holds a tool's settings", path)
        elif path in translations and found.kind != "bilingual":
            _log.info("passed over %s: is a translation of another file", path)
        else:
            yield path, found


def _translations(folder: Path, files: list[Path], source: str) -> Iterator[Path]:
    """Yield the files named for another language than the source's, if their original is there."""
    variants: dict[tuple[str, ...], dict[Path, str]] = defaultdict(dict)
    for path in files:
        name = path.relative_to(folder).as_posix()
        variants[words_of(name)][path] = source
        for code, words in without_language(name, rf"[a-z]{{2}}|{source}|base(?=\.lproj)"):
            is_source = code.partition("-")[0] in (source, "base")
            variants[words][path] = source if is_source else coded_language(code)
    for group in (group for group in variants.values() if source in group.values()):
        yield from (path for path, language in group.items() if language not in ("", source))
