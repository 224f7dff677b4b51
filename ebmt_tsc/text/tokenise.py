"""Text to words."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Container
from functools import cache, lru_cache, partial

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.languages.records import language
from ebmt_tsc.markup.placeholders import class_of, split_at_placeholders
from ebmt_tsc.text.encodings import is_encodable
from ebmt_tsc.text.english import penn_words
from ebmt_tsc.text.scripts import UNSPACED

REVISION = 2
"""Revision 1 left hyphens and apostrophes in words, Thai uncut, and Japanese in characters."""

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
_WITH_AMPERSAND = re.compile(r"(?<![^\W_])([A-Za-z]{1,20}&[A-Za-z]{1,20})(?![^\W_])")
"""`R&D` is one word."""
_SPACES = re.compile(r"[\s\x00-\x1f]+")
_APOSTROPHE = re.compile(r"(?<=[A-Za-zÀ-ɏ])’(?=[A-Za-zÀ-ɏ])")
_SUFFIX = re.compile(r"['’]([^\W\d_]++)(?!['’])")
_SPELT = str.maketrans(" \n\r\t", "\x01\x02\x03\x04")
_TYPED = {code: white for white, code in _SPELT.items()}
_ABBREVIATION = re.compile(
    r"[(\[]?(?:(?:[A-Za-z]\.){2,}|[A-HJ-Z]\.|(?i:mrs?|ms|dr|prof|st|mt|jr|sr|vs|etc|inc|ltd)\.)"
)
_LONGEST_CHUNK = 200
_ACCENTED = re.compile("(?<![A-Za-z])([A-Za-z]*[À-ÖØ-öø-ԯ][A-Za-zÀ-ÖØ-öø-ԯ]*)")
_APART = re.compile(r'("|``|\'\'|-+|—|–|…)')
_APART_OR_PLURAL = re.compile(_APART.pattern[:-1] + r"|(?<=[A-Za-z])\((?i:e?s)\))")


def split_tokens(line: str) -> list[str]:
    """Return the tokens of text that is tokenised already.

    Only ASCII spaces and control characters separate them, as in GIZA++ and fast_align: a
    no-break space does not.
    """
    return _GIVEN_TOKEN.findall(unicodedata.normalize("NFC", line))


def tokenise(
    line: str, code: str, keep: Container[str] = (), revision: int = REVISION
) -> list[str]:
    """Return the words of ordinary text. Spaced-off chunks whose `word_key` is in `keep` stay.

    Each placeholder is one word, exactly as written; paired tags are left out.
    """
    split = _splitter(code, revision)
    takes_suffixes = revision > 1 and language(code).apostrophe == "begins a suffix"
    words: list[str] = []
    for text, placeholder in split_at_placeholders(line):
        plain = unicodedata.normalize("NFC", text)
        if takes_suffixes and words and (suffix := _SUFFIX.match(plain)):
            words.append("'" + suffix[1])
            plain = plain[suffix.end() :]
        for chunk in _CHUNK.findall(plain):
            if keep and word_key(chunk) in keep:
                words.append(chunk)
            elif "&" in chunk:
                parts = enumerate(_WITH_AMPERSAND.split(chunk))
                words += [word for n, part in parts for word in ([part] if n % 2 else split(part))]
            else:
                words += split(chunk)
        if placeholder and placeholder.partner is None:
            words.append(placeholder.text)
    return words


def tidy(text: str, code: str) -> str:
    """Return a corpus's text without the differences that saving or typing it makes."""
    pieces, is_penn = [], language(code).breaker == "penn"
    for plain, placeholder in split_at_placeholders(text.strip()):
        plain = _SPACES.sub(" ", unicodedata.normalize("NFC", plain))
        plain = plain.translate(_STRAIGHT_QUOTES) if is_penn else _APOSTROPHE.sub("'", plain)
        pieces += [plain, placeholder.text if placeholder else ""]
    return "".join(pieces).strip()


def storable(text: str, *, one_line: bool = False) -> str:
    """Return a user's correction or term, or refuse what no file could hold."""
    if not is_encodable(text):
        raise EbmtError(f"{text[:60]!r} has bytes that are not UTF-8")
    return re.sub(r"\s*[\r\n]\s*", " ", text) if one_line else text


@lru_cache(maxsize=1 << 16)
def matching_key(word: str) -> str:
    """Return what an input word is matched as: its class if it is a placeholder."""
    return class_of(word) or word_key(word)


@lru_cache(maxsize=1 << 16)
def literal_key(word: str) -> str:
    """Return what a source word is stored as, a placeholder as itself and not as its class."""
    return spelling(word_key(word))


def spelling(word: str) -> str:
    """Return a token for a file of tokens: white space in it becomes control characters."""
    return word.translate(_SPELT)


def as_typed(spelt: str) -> str:
    """Undo `spelling`."""
    return spelt if spelt.isprintable() else spelt.translate(_TYPED)


def word_key(word: str) -> str:
    """Return the form under which a source word is matched: lower case, straight quotes."""
    if word in ("``", "''"):
        return '"'
    return (
        word.lower()
        if word.isascii()
        else word.replace("İ", "i").lower().translate(_STRAIGHT_QUOTES)
    )


@cache
def _splitter(code: str, revision: int) -> Callable[[str], list[str]]:
    record = language(code)
    is_first = revision == 1
    if record.breaker == "penn" and (record.code == code or not is_first):
        return _english_splitter(_APART if is_first else _APART_OR_PLURAL)
    if record.breaker == "jieba" and (code in (record.code, "cmn") or not is_first):
        return _split_chinese
    if is_first:
        return lambda chunk: _WORD.findall(_APOSTROPHE.sub("'", chunk))
    from ebmt_tsc.text.words import split_words

    return lru_cache(maxsize=1 << 16)(partial(split_words, language=record))


def _split_chinese(chunk: str) -> list[str]:
    """Jieba's dictionary words; its guesses make data sparse, and it would spell out `déjà`."""
    import rjieba

    words: list[str] = []
    for n, part in enumerate(_ACCENTED.split(chunk)):
        words += [part] if n % 2 else rjieba.cut(part, hmm=False)
    return words


def _english_splitter(apart: re.Pattern[str]) -> Callable[[str], list[str]]:
    """Penn Treebank words, with hyphens apart and quotes as they were typed."""

    @lru_cache(maxsize=1 << 16)
    def split(chunk: str) -> list[str]:
        if len(chunk) > _LONGEST_CHUNK:
            return _WORD.findall(chunk)
        words: list[str] = []
        for n, part in enumerate(apart.split(chunk.translate(_STRAIGHT_QUOTES))):
            if n % 2:
                words.append(part)
            else:
                words += penn_words(part, is_abbreviation=bool(_ABBREVIATION.fullmatch(part)))
        return words

    return split
