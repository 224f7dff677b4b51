"""Stanza's published models for a language."""

from __future__ import annotations

import logging
from pathlib import Path

from ebmt_tsc.errors import EbmtError

_CONSTITUENTS = "tokenize", "pos", "constituency"
_DEPENDENCIES = "tokenize", "pos", "lemma", "depparse"


def download_parser(
    language: str, package: str, folder: Path | None, mirror: str | None
) -> tuple[Path, str]:
    """Fetch just what `syntax.stanza_models` would load; return the folder and the parser's kind.

    Stanza checks each file against its listed checksum, and keeps those that it has already.
    """
    from stanza.resources import common

    logging.getLogger("stanza").setLevel(logging.CRITICAL)
    folder = folder or Path(common.DEFAULT_MODEL_DIR)
    listing, models = common.DEFAULT_RESOURCES_URL, common.DEFAULT_MODEL_URL
    if mirror:
        listing, models = mirror.rstrip("/"), mirror.rstrip("/") + "/{lang}/{filename}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        fresh = str(folder / "resources.new")  # a bad answer must not replace a good listing
        common.download_resources_json(str(folder), listing, resources_filepath=fresh)
        resources = common.load_resources_json(str(folder), fresh)
        Path(fresh).replace(folder / "resources.json")
        entry = resources.get(resources.get(language, {}).get("alias", language), {})
        wanted = _CONSTITUENTS if "constituency" in entry else _DEPENDENCIES
        if wanted[-1] not in entry:
            raise EbmtError(f"Stanza lists no parser for {language!r}")
        common.download(
            language,
            str(folder),
            package=None,
            processors={name: package for name in wanted if name in entry},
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
    return folder, "constituency" if wanted is _CONSTITUENTS else "dependency"
