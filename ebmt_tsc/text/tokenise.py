"""Text to words."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Container
from functools import cache, lru_cache, partial

from ebmt_tsc.text.scripts import UNSPACED, UNSPACED_LANGUAGES

_GIVEN_TOKEN = re.compile(r"[^\x00-\x20]+")
_CHUNK = re.compile(r"[^\s\x00-\x1f\x7f-\x9f\u200b\ufeff]+")
_STRAIGHT_QUOTES = str.maketrans("‘’“”", "''\"\"")
_MARKS = (
    "\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u0610-\u065f\u0900-\u0963\u0966-\u0eff\u200c\u200d"
)
_LETTER = rf"(?:(?![{UNSPACED}])[\w{_MARKS}])"
_WORD = re.compile(
    rf"\d+(?:[.,:]\d+)+|{_LETTER}+(?:['’-]{_LETTER}+)*|\.\.\.|.[\ufe0f\U0001f3fb-\U0001f3ff]*"
)
_ADDRESS = re.compile(r"((?:https?://|www\.)\S*[\w/]|[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+)")
_ABBREVIATION = re.compile(
    r"[(\[]?(?:(?:[A-Za-z]\.){2,}|[A-HJ-Z]\.|(?i:mrs?|ms|dr|prof|st|mt|jr|sr|vs|etc|inc|ltd)\.)"
)
_APART = re.compile(r'("|``|\'\'|-+|—|–|…)')


def split_tokens(line: str) -> list[str]:
    """Return the tokens of text that is tokenised already.

    Only ASCII spaces and control characters separate them, as in GIZA++ and fast_align: a
    no-break space does not.
    """
    return _GIVEN_TOKEN.findall(unicodedata.normalize("NFC", line))


def tokenise(line: str, language: str, keep: Container[str] = ()) -> list[str]:
    """Return the words of ordinary text. Spaced-off chunks whose `word_key` is in `keep` stay."""
    split = _splitter(language)
    words = []
    for chunk in _CHUNK.findall(unicodedata.normalize("NFC", line)):
        if word_key(chunk) in keep:
            words.append(chunk)
        elif language in UNSPACED_LANGUAGES or chunk.isalpha():
            words += split(chunk)
        else:
            for n, part in enumerate(_ADDRESS.split(chunk)):
                words += [part] if n % 2 else split(part)
    return words


def word_key(word: str) -> str:
    """Return the form under which a source word is matched: lower case, straight quotes."""
    if word in ("``", "''"):
        return '"'
    return word.lower() if word.isascii() else word.lower().translate(_STRAIGHT_QUOTES)


@cache
def _splitter(language: str) -> Callable[[str], list[str]]:
    if language == "en":
        return _english_splitter()
    if language in UNSPACED_LANGUAGES and language != "ja":
        import rjieba

        cut: Callable[[str], list[str]] = partial(
            rjieba.cut, hmm=False
        )  # guessed words make data sparse
        return cut
    return _WORD.findall


def _english_splitter() -> Callable[[str], list[str]]:
    """Penn Treebank words, with hyphens apart and quotes as they were typed."""

    from nltk.tokenize import NLTKWordTokenizer

    penn = NLTKWordTokenizer()

    @lru_cache(maxsize=1 << 16)
    def split(chunk: str) -> list[str]:
        words = []
        for n, part in enumerate(_APART.split(chunk.translate(_STRAIGHT_QUOTES))):
            if n % 2:
                words.append(part)
            else:
                # NLTK takes the last full stop for the sentence's; a word after it prevents that.
                abbreviated = _ABBREVIATION.fullmatch(part)
                words += penn.tokenize(f"{part} x")[:-1] if abbreviated else penn.tokenize(part)
        return words

    return split
