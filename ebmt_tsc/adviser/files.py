"""A model's files, in a folder or on the Hugging Face hub. None of them is code or a pickle."""

from __future__ import annotations

import json
import logging
import re
from pathlib import Path
from typing import Any

from ebmt_tsc.errors import EbmtError

WEIGHTS = "model.safetensors"
_ON_THE_HUB = re.compile(r"(\w[\w.-]*(?:/\w[\w.-]*)?)(?:@([\w./-]+))?")


class Files:
    """`name` is a folder, or else `OWNER/MODEL` with an optional `@REVISION`."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._folder = Path(name).expanduser()
        self._on_the_hub = None if self._folder.is_dir() else _ON_THE_HUB.fullmatch(name)
        if not (self._on_the_hub or self._folder.is_dir()):
            raise self.error("is neither a folder nor a name such as google-t5/t5-small")

    def path(self, file: str) -> Path:
        """Return a file, from the hub's cache if it is there, so that no network is needed."""
        path = self._fetched(file) if self._on_the_hub else self._folder / file
        if path and path.is_file():
            return path
        if file == WEIGHTS:
            raise self.error(
                f"has no {file}, and other formats can run code when loaded; name a revision that "
                "has one as MODEL@REVISION, or a folder written by transformers' save_pretrained"
            )
        raise self.error(f"has no {file}; is it a T5 or Marian model for transformers?")

    def table(self, file: str) -> dict[str, Any]:
        """Return a JSON file's object."""
        path = self.path(file)
        try:
            table = json.loads(path.read_bytes())
        except (OSError, ValueError) as error:
            raise EbmtError.at(path, None, f"cannot be read ({error})") from None
        if not isinstance(table, dict):
            raise EbmtError.at(path, None, "must hold a JSON object")
        return table

    def error(self, cause: str) -> EbmtError:
        """Return an error about this model."""
        return EbmtError(f"the adviser {self.name} {cause}")

    def _fetched(self, file: str) -> Path | None:
        from huggingface_hub import errors, hf_hub_download, try_to_load_from_cache

        assert self._on_the_hub
        repository, revision = self._on_the_hub.groups()
        try:
            if isinstance(kept := try_to_load_from_cache(repository, file, revision=revision), str):
                return Path(kept)
            logging.getLogger(__name__).info("downloading %s of %s", file, self.name)
            return Path(hf_hub_download(repository, file, revision=revision))
        except errors.LocalEntryNotFoundError as error:
            if isinstance(error.__cause__, errors.HfHubHTTPError):
                status = error.__cause__.response.status_code
                raise self.error(f"cannot be downloaded: the hub answered {status}") from None
            cause = "cannot be downloaded, as the Hugging Face hub is out of reach"
            raise self.error(f"{cause}; connect once, or name a folder that holds it") from None
        except errors.EntryNotFoundError:
            return None
        except (errors.RepositoryNotFoundError, errors.RevisionNotFoundError):
            raise self.error("is no folder, and no public model on the Hugging Face hub") from None
        except Exception as error:  # each version of the hub's client has other HTTP errors
            raise self.error(f"cannot be downloaded ({' '.join(str(error).split())})") from None
