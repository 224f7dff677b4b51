"""Stanza's published models for a language."""

from __future__ import annotations

import logging
from importlib.util import find_spec
from pathlib import Path

from stanza.resources import common

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.syntax.stanza_packages import Choice, parsers_in


def download_parser(
    language: str, package: str, folder: Path | None, mirror: str | None
) -> tuple[Path, Choice]:
    """Fetch just what `syntax.stanza_models` would load; return the folder and what that is.

    Stanza checks each file against its listed checksum, and keeps those that it has already.
    """
    logging.getLogger("stanza").setLevel(logging.CRITICAL)
    folder = folder or Path(common.DEFAULT_MODEL_DIR)
    listing, models = common.DEFAULT_RESOURCES_URL, common.DEFAULT_MODEL_URL
    if mirror:
        listing, models = mirror.rstrip("/"), mirror.rstrip("/") + "/{lang}/{filename}"
    fresh = folder / "resources.new"  # a bad answer must not replace a good listing
    try:
        folder.mkdir(parents=True, exist_ok=True)
        common.download_resources_json(str(folder), listing, resources_filepath=str(fresh))
        resources = common.load_resources_json(str(folder), str(fresh))
        choice = parsers_in(resources, language, package)[0]
        _require_runnable(choice)
        fresh.replace(folder / "resources.json")
        common.download(
            choice.language,
            str(folder),
            package=None,
            processors=choice.files(),
            model_url=models,
            download_json=False,
        )
    except EbmtError:
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:300]
        raise EbmtError(
            f"Stanza's models for {language!r} did not arrive whole ({cause}); try again"
        ) from None
    finally:
        if fresh.is_file():
            fresh.unlink()
    return folder, choice


def _require_runnable(choice: Choice) -> None:
    if not choice.needs_transformers():
        return
    names = ", ".join(dict.fromkeys(choice.models.values()))
    cause = f"this parser ({names}) runs on a transformer, which is not fetched with it"
    if not find_spec("transformers"):
        raise EbmtError(
            f"{cause}; choose another --package, or install `transformers` and that model yourself"
        )
    logging.getLogger(__name__).warning("%s: it must be in Hugging Face's cache", cause)
