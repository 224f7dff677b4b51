"""Files through their formats, with a stand-in for the translator."""

import re

from ebmt_tsc.formats.corpus import read_corpus
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.opening import open_file
from ebmt_tsc.formats.registry import named_format
from ebmt_tsc.segment import Draft


def shouted(segment):
    """Upper case, except in tags, variables, code and addresses."""
    kept = r"<[^<>]*>|%\{?[\w$]+|\{[^{}]*\}|`[^`]*`|\]\([^()]*\)|\]\[[^\]]*\]|&\w+;"
    return re.sub(f"({kept})|\\w+", lambda m: m[1] or m[0].upper(), segment.text)


def save(folder, name, data):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return folder / name


def opened(folder, name, data, target="de"):
    path = save(folder, name, data)
    return open_file(path, named_format(path), Languages("en", target), None)


def translated(folder, name, data, translate=shouted, target="de", match=0, **state):
    """Return text for text, and bytes for bytes."""
    document = opened(folder, name, data, target)
    output = document.filled([Draft(translate(s), match, **state) for s in document.segments])
    return output.decode() if isinstance(data, str) else output


def learnt(folder, files, target="de"):
    paths = [save(folder, name, data) for name, data in files.items()]
    return [entry for _, entry in read_corpus(paths, Languages("en", target), None)]


def pairs(entries):
    return [(entry.source, entry.target) for entry in entries if not entry.skipped]
