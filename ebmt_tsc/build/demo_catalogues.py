"""`make demo-ui`'s files, taken from the gettext catalogues in two releases of a package."""

from __future__ import annotations

import io
import zipfile
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from ebmt_tsc.errors import EbmtError


def write_demo_catalogues(old: Path, new: Path, folder: Path, language: str) -> tuple[int, int]:
    """Write the `old` wheel's translations as memory.po, and return the size of each file.

    messages.po gets the `new` wheel's messages, without their translations.
    """
    memory, messages = _merged(old, language), _merged(new, language)
    for message in list(messages)[1:]:  # the first is the header
        message.string = ("",) * messages.num_plurals if message.pluralizable else ""
    folder.mkdir(parents=True, exist_ok=True)
    for name, catalogue in (("memory.po", memory), ("messages.po", messages)):
        with (folder / name).open("wb") as file:
            write_po(file, catalogue, width=0)
    return len(memory), len(messages)


def _merged(wheel: Path, language: str) -> Catalog:
    """Of a message that is in several catalogues, the first is kept."""
    project, _, rest = wheel.name.partition("-")
    merged = Catalog(language, None, "", project, rest.partition("-")[0], fuzzy=False)
    try:
        with zipfile.ZipFile(wheel) as archive:
            for name in sorted(archive.namelist()):
                if f"/{language}/LC_MESSAGES/" in name and name.endswith(".po"):
                    for message in read_po(io.BytesIO(archive.read(name))):
                        if message.id:
                            merged[message.id] = message
    except (OSError, zipfile.BadZipFile) as error:
        raise EbmtError(f"{wheel}: cannot be read ({error}); delete it and try again") from None
    if not len(merged):
        raise EbmtError(f"{wheel}: holds no PO catalogue for {language}")
    return merged
