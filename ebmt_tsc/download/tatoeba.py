"""A Tatoeba language pair from OPUS, split and ready to build."""

from __future__ import annotations

import http.client
import io
import shutil
import tempfile
import urllib.error
import urllib.request
import zipfile
import zlib
from pathlib import Path
from typing import IO

from ebmt_tsc.build.splitting import write_split
from ebmt_tsc.config import primary_language
from ebmt_tsc.download.opus_codes import opus_code
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.text.encodings import MAX_FILE_BYTES
from ebmt_tsc.text.lines import stream_batches
from ebmt_tsc.text.writing import write_lines

OPUS = "https://object.pouta.csc.fi/OPUS-Tatoeba/v2023-04-12/moses"

_MOST_HELD_OUT, _LEAST_PAIRS = 1000, 20
_PATIENCE = 60
_CREDIT = (
    "The sentences are by the contributors of tatoeba.org, under CC BY 2.0 FR, as packaged by OPUS."
)
_CONFIG = """\
# {credit}
model = "../../models/{name}"
source_lang = "{source}"
target_lang = "{target}"

[corpus]
source = "train.{source}"
target = "train.{target}"

[dev]
source = "dev.{source}"
references = ["dev.{target}"]

[test]
source = "test.{source}"
references = ["test.{target}"]"""


def download_tatoeba(
    source: str, target: str, folder: Path | None, base: str
) -> tuple[Path, dict[str, int]]:
    """Write the split and a config for it; return the config and the parts' sizes.

    Nothing is written unless the whole archive has arrived and is sound.
    """
    codes = [opus_code(source), opus_code(target)]
    source, target = primary_language(source), primary_language(target)
    if codes[0] == codes[1]:
        raise EbmtError("the two languages must differ")
    name = f"tatoeba-{source}-{target}"
    folder = folder or Path("corpora") / name
    if folder.exists() and any(folder.iterdir()) and not _is_ours(folder):
        raise EbmtError.at(folder, None, "holds other files; name a new folder with --output")
    url = f"{base.rstrip('/')}/{'-'.join(sorted(codes))}.txt.zip"
    with tempfile.TemporaryFile() as archive:
        _fetch(url, archive)
        sides = [_lines(archive, code, url) for code in codes]
    if len(sides[0]) != len(sides[1]):
        raise EbmtError.at(url, None, "its two sides differ in length")
    pairs = [p for p in dict.fromkeys(zip(*sides, strict=True)) if all(map(str.strip, p))]
    if len(pairs) < _LEAST_PAIRS:
        raise EbmtError.at(url, None, f"has only {len(pairs)} pairs, too few to split")
    folder.mkdir(parents=True, exist_ok=True)
    config = folder / "config.toml"
    write_lines(config, [_CONFIG.format(credit=_CREDIT, name=name, source=source, target=target)])
    return config, write_split(
        pairs, folder, (source, target), min(_MOST_HELD_OUT, len(pairs) // 10)
    )


def _is_ours(folder: Path) -> bool:
    config = folder / "config.toml"
    return config.is_file() and _CREDIT.encode() in config.read_bytes()


def _fetch(url: str, file: IO[bytes]) -> None:
    if not url.startswith(("http://", "https://")):
        raise EbmtError.at(url, None, "is not an http or https address")
    try:
        with urllib.request.urlopen(url, timeout=_PATIENCE) as response:
            shutil.copyfileobj(response, file)
            if response.length:
                raise http.client.IncompleteRead(b"", response.length)
    except urllib.error.HTTPError as error:
        hint = "; OPUS may have no such pair, or other codes for it" * (error.code == 404)
        raise EbmtError.at(url, None, f"the server answered {error.code}{hint}") from None
    except http.client.IncompleteRead:
        raise EbmtError.at(url, None, "the download was cut off; try again") from None
    except (OSError, http.client.HTTPException, ValueError) as error:
        cause = f"cannot be fetched ({getattr(error, 'reason', error)}); is the network up?"
        raise EbmtError.at(url, None, cause) from None


def _lines(archive: IO[bytes], code: str, url: str) -> list[str]:
    try:
        with zipfile.ZipFile(archive) as members:
            member = next(m for m in members.infolist() if m.filename.endswith(f".{code}"))
            if member.file_size > MAX_FILE_BYTES:
                raise zipfile.BadZipFile("it is too large")
            data = io.BytesIO(members.read(member))
    except StopIteration:
        raise EbmtError.at(url, None, f"has no file that ends in .{code}") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise EbmtError.at(url, None, f"is not a whole ZIP file ({error}); try again") from None
    return [line for batch in stream_batches(data, member.filename, None) for line in batch]
