"""Tells the Makefile a config's files and stale stages.

Uses the standard library alone, so that `make -n` works before anything is installed. Prints
Make statements with `;;` for line ends, which `$(shell)` would lose.
"""

from __future__ import annotations

import re
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path

from ebmt_tsc.build.plan import Stage, plan
from ebmt_tsc.config import load_config, overridden
from ebmt_tsc.errors import EbmtError

_PATHS = ("config", "model", "source", "target", "alignments")


def statements(given: dict[str, str]) -> Iterator[str]:
    """Yield the variables for the settings `given` on Make's command line."""
    paths = {name: Path(given[name]) for name in _PATHS if name in given}
    if ("source" in paths) != ("target" in paths):
        raise EbmtError("SOURCE and TARGET go together")
    config = load_config(paths.get("config"))
    if "source" in paths:
        given.setdefault("model", "models/" + re.sub(r"[^\w-]", "_", paths["source"].stem))
        paths["model"] = Path(given["model"])
        for side, named, usual in (
            ("source", config.source_lang, "en"),
            ("target", config.target_lang, "zh"),
        ):
            suffix = re.search(r"\.([a-z]{2})(\.gz)?$", given[side])
            given.setdefault(f"{side}_lang", named or (suffix[1] if suffix else usual))
    paths.pop("config", None)
    try:
        background = tuple(map(Path, shlex.split(given.pop("background", ""))))
    except ValueError as error:
        raise EbmtError(f"BACKGROUND is not a list of files: {error}") from None
    languages = {name: given.get(name) for name in ("source_lang", "target_lang")}
    config = overridden(config, None, background=background, **languages, **paths)
    if re.search(r"[^\w ./+,@~-]", str(config.model_folder)):
        raise EbmtError(f"Make cannot name files in {config.model_folder}; use `ebmt-tsc build`")
    stages = plan(config)
    flags = [*given.items(), *(("background", path) for path in background)]
    yield _shell("SETTINGS", *(f"--{name.replace('_', '-')}={value}" for name, value in flags))
    yield _shell("MODEL_DIR", config.model_folder)
    yield _shell("OUTPUT_LANG", config.target_lang)
    yield _shell(
        "ENCODING_OPTION", *[f"--encoding={config.corpus.encoding}"] * bool(config.corpus.encoding)
    )
    yield _shell("ADVISER_OPTION", *[f"--adviser={config.adviser}"] * bool(config.adviser))
    for name, held_out in (("DEV", config.dev), ("TEST", config.test)):
        source = [held_out.source, f"--input-format={held_out.input_format}"]
        yield _shell(f"{name}_SOURCE", *source * bool(held_out.source and held_out.references))
        yield _shell(f"{name}_REFERENCES", *held_out.references)
    for stage in stages:
        yield f"{stage.name.upper()}_FILE := {_target(stage)}"
        needs = [*map(_target, stage.earlier), *["FORCE"] * _is_stale(stage)]
        yield f"{stage.name.upper()}_NEEDS := {' '.join(needs)}"
    if (
        config.corpus.source
        and config.corpus.source.resolve().parent == Path("corpora/demo").resolve()
    ):
        yield "TOKENS_NEEDS += corpora/demo/train.zh"


def _is_stale(stage: Stage) -> bool:
    if not stage.is_current():
        return True
    made = stage.outputs[0].stat().st_mtime
    return any(file.stat().st_mtime > made for file in stage.given if file)


def _target(stage: Stage) -> str:
    return str(stage.outputs[0]).replace(" ", "\\ ")


def _shell(name: str, *words: object) -> str:
    return f"{name} := {_literal(shlex.join(map(str, words)))}"


def _literal(text: str) -> str:
    return text.replace("$", "$$").replace("#", "\\#").replace(";", "$(SEMICOLON)")


def _main() -> None:
    settings = dict(argument.split("=", 1) for argument in sys.argv[1:])
    try:
        lines = list(statements({name: value for name, value in settings.items() if value}))
    except EbmtError as error:
        lines = [f"FAULT := {_literal(str(error))}"]
    print(";;".join(lines))


if __name__ == "__main__":
    _main()
