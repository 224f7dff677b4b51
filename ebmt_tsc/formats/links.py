"""Word links as Pharaoh (`0-1 2-0`) or GIZA++ A3 files."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.text.lines import iter_lines
from ebmt_tsc.text.tokenise import split_tokens, word_key

Links = Sequence[tuple[int, int]]
"""Pairs of a source and a target position, from 0."""

_LINK = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
_A3_WORD = re.compile(r"([^ \t]+) \(\{((?: [0-9]{1,9})*) \}\)(?: +|$)")
_REMEDY = "was the text tokenised differently?"


@dataclass(frozen=True, slots=True)
class LinkRecord:
    """One pair's links as a file gives them; A3 also gives the words that they refer to."""

    line: int
    links: Links
    words: tuple[Sequence[str], Sequence[str]] | None = None

    def oriented(self, source: Sequence[str], target: Sequence[str]) -> LinkRecord:
        """An A3 file may have been made in either direction; its words tell which."""
        if not self.words:
            return self
        first, second = self.words
        as_given = _agreement(first, source) + _agreement(second, target)
        if as_given >= _agreement(first, target) + _agreement(second, source):
            return self
        return LinkRecord(self.line, [(j, i) for i, j in self.links], (second, first))

    def checked(self, source: Sequence[str], target: Sequence[str], file: Path) -> Links:
        """Return the links from source to target, having checked them against the tokens."""
        record = self.oriented(source, target)
        if record.words and list(map(len, record.words)) != [len(source), len(target)]:
            cause = (
                f"has {len(record.words[0])} source and {len(record.words[1])} target words, but "
                f"the corpus has {len(source)} and {len(target)}; {_REMEDY}"
            )
            raise EbmtError.at(file, self.line, cause)
        for i, j in record.links:
            if i >= len(source) or j >= len(target):
                side, words = ("source", source) if i >= len(source) else ("target", target)
                cause = f"link {i}-{j} is past the {side}'s {len(words)} words; {_REMEDY}"
                raise EbmtError.at(file, self.line, cause)
        return sorted(set(record.links))


def read_links(path: Path, encoding: str | None = None) -> Iterator[LinkRecord]:
    """Yield a record for each sentence pair. A blank Pharaoh line is a pair with no links."""
    lines = enumerate(iter_lines(path, encoding), 1)
    if next(filter(str.strip, iter_lines(path, encoding)), "").startswith("#"):
        return _parse_a3(lines, path)
    return (LinkRecord(n, parse_pharaoh(line, path, n)) for n, line in lines)


def parse_pharaoh(line: str, file: Path, number: int) -> Links:
    """Return the links on one line."""
    try:
        return list(map(_link, line.split()))
    except ValueError as error:
        raise EbmtError.at(
            file, number, f"{error} is not a link; expected the form 0-1 2-0"
        ) from None


@lru_cache(maxsize=1 << 16)
def _link(item: str) -> tuple[int, int]:
    if not (match := _LINK.fullmatch(item)):
        raise ValueError(repr(item[:40]))
    return int(match[1]), int(match[2])


def format_pharaoh(links: Iterable[tuple[int, int]]) -> str:
    """Return one pair's links as a line."""
    return " ".join([f"{i}-{j}" for i, j in links])


def _parse_a3(lines: Iterator[tuple[int, str]], path: Path) -> Iterator[LinkRecord]:
    for number, line in lines:
        if not line.strip():
            continue
        more = [split_tokens(text) for _, text in islice(lines, 2)]
        if not line.startswith("#") or len(more) < 2:
            cause = "expected an A3 record: a '# Sentence pair' line and two more"
            raise EbmtError.at(path, number, cause)
        second, listing, start = more[0], " ".join(more[1]), number + 2
        entries = _A3_WORD.findall(listing)
        if not listing.startswith("NULL ({") or _A3_WORD.sub("", listing):
            raise EbmtError.at(path, start, "expected the form NULL ({ }) word ({ 1 2 }) ...")
        links = [(i, int(j) - 1) for i, (_, js) in enumerate(entries[1:]) for j in js.split()]
        if any(not 0 <= j < len(second) for _, j in links):
            cause = f"a position is outside 1 to {len(second)}, the words of the line above"
            raise EbmtError.at(path, start, cause)
        yield LinkRecord(start, links, ([word for word, _ in entries[1:]], second))


def _agreement(a: Sequence[str], b: Sequence[str]) -> int:
    same = sum(word_key(x) == word_key(y) for x, y in zip(a, b, strict=False))
    return same + (len(a) == len(b))
