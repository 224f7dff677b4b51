"""The recipe for the shipped WordNet table, from the files of Debian's wordnet-base."""

from __future__ import annotations

import io
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import nltk
import numpy as np
from nltk.corpus.reader.wordnet import WordNetCorpusReader

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.writing import replacing

_FILE_SUFFIXES = {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}
_LEXICOGRAPHER_FILES = 45


class _Reader(WordNetCorpusReader):  # type: ignore[misc]
    """NLTK's reader, without the two files that Debian lacks and the table has no use for."""

    def open(self, file: str) -> Any:
        if file == "lexnames":
            return io.StringIO("".join(f"{n} file{n} 0\n" for n in range(_LEXICOGRAPHER_FILES)))
        return super().open(file)

    def map_wn(self, version: str = "wordnet") -> None:
        return None


def open_wordnet(folder: Path) -> Any:
    """Return NLTK's reader for the WordNet database in `folder`."""
    if not (folder / "cntlist.rev").is_file():
        raise EbmtError.at(
            folder, None, "holds no WordNet; install it with: apt install wordnet-base"
        )
    nltk.data.path.append(str(folder.resolve()))
    return _Reader(str(folder.resolve()), omw_reader=False)


def concept_counts(wordnet: Any, folder: Path) -> dict[str, dict[int, float]]:
    """Return counts in the form of NLTK's information content files: by offset, the total at 0.

    A concept counts its senses' tagged occurrences plus one, and all that it subsumes. Ready-made
    files will not do, because Debian numbers its verbs differently from Princeton.
    """
    tagged: Counter[str] = Counter()
    for line in read_lines(folder / "cntlist.rev"):
        key, _, count = line.split()
        tagged[key] += int(count)
    counts: dict[str, dict[int, float]] = {"n": defaultdict(float), "v": defaultdict(float)}
    for pos, table in counts.items():
        for synset in wordnet.all_synsets(pos):
            own = 1 + sum(tagged[key] for key in {lemma.key() for lemma in synset.lemmas()})
            for offset in {
                0,
                *(s.offset() for level in synset._iter_hypernym_lists() for s in level),
            }:
                table[offset] += own
    return counts


def make_wordnet_table(folder: Path, output: Path) -> None:
    """Write the arrays of `lexicon.wordnet.WordNet`. Only lemmas of one word are kept."""
    wordnet = open_wordnet(folder)
    counts = concept_counts(wordnet, folder)
    synsets = [synset for pos in "nv" for synset in wordnet.all_synsets(pos)]
    numbers = {(synset.pos(), synset.offset()): n for n, synset in enumerate(synsets)}
    hypernyms = [
        sorted(
            numbers[s.pos(), s.offset()] for s in synset.hypernyms() + synset.instance_hypernyms()
        )
        for synset in synsets
    ]
    lemmas = sorted(
        (f"{pos}:{lemma}", [numbers[pos, offset] for offset in offsets] if pos in counts else [])
        for lemma, by_pos in wordnet._lemma_pos_offset_map.items()
        for pos, offsets in by_pos.items()
        if pos in _FILE_SUFFIXES and "_" not in lemma
    )
    irregular = sorted(
        (f"{pos}:{form}", lemma)
        for pos in _FILE_SUFFIXES
        for form, bases in wordnet._exception_map[pos].items()
        for lemma in bases
        if "_" not in form
    )
    shares = [counts[synset.pos()][synset.offset()] / counts[synset.pos()][0] for synset in synsets]
    with replacing(output) as temporary, temporary.open("wb") as file:
        np.savez_compressed(
            file,
            lemma_keys=np.array([key for key, _ in lemmas], np.bytes_),
            sense_start=np.cumsum([0, *(len(senses) for _, senses in lemmas)], dtype=np.int32),
            senses=np.array([sense for _, senses in lemmas for sense in senses], np.int32),
            irregular_keys=np.array([key for key, _ in irregular], np.bytes_),
            irregular_lemmas=np.array([lemma for _, lemma in irregular], np.bytes_),
            hypernym_start=np.cumsum([0, *map(len, hypernyms)], dtype=np.int32),
            hypernyms=np.array([parent for parents in hypernyms for parent in parents], np.int32),
            information=-np.log(shares).astype(np.float32),
        )
