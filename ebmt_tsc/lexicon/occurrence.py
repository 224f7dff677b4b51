"""Whether a text holds a phrase, in any of its forms, without a dictionary of the language."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache, partial
from itertools import accumulate

from ebmt_tsc.languages import records
from ebmt_tsc.text.scripts import IN_PHRASES, UNSPACED, shared_start, squeezed
from ebmt_tsc.text.tokenise import tokenise

_IS_UNSPACED = re.compile(f"[{UNSPACED}{IN_PHRASES}]").search
_HAN = re.compile("[\u3400-\u9fff]+")
_ACCENTS = re.compile("[\u0300-\u036f]")
_VOWELS = re.compile("[aeiouyаеиоуыэюяіь]")
_CLITICS = re.compile("^(?:[وفبكل]?ال|لل|[וש]?[הבלמ])")
_COMPOUND_PART, _ENDING = 5, 3


def holds_phrase(text: str, phrase: str, language: str, *, strictly: bool = False) -> bool:
    """Each word of `phrase` may have another ending or, unless `strictly`, be in a compound.

    In a script without spaces it must begin and end where words do, since `パス` is no part of
    `パスワード`. Han characters are cut less surely, and must only not lie inside one longer word.
    """
    record, words = records.language(language), _words(text, language)
    if _HAN.fullmatch(phrase):
        return text.count(phrase) > sum(w.count(phrase) for w in words if w != phrase)
    if record.endings and not phrase.isascii():
        endings = "|".join(map(re.escape, record.endings.split()))
        spaced = r"\s*".join(map(re.escape, phrase.split()))
        return bool(re.search(rf"(?<![가-힣]){spaced}(?:(?![가-힣])|{endings})", text))
    if _IS_UNSPACED(phrase) or not any(map(str.isalpha, phrase)):
        spelt, wanted = "".join(words), _folded(phrase).replace("-", "")
        bounds = {0, *accumulate(map(len, words))}
        return any(spelt.startswith(wanted, n) and n + len(wanted) in bounds for n in bounds)
    parts = _words(phrase, language)
    is_form = partial(_is_form, strictly=strictly, compounds=record.compounds)
    places = [[n for n, w in enumerate(words) if is_form(w, part)] for part in parts]
    reach = len(parts) + (not strictly)
    return any(
        all(any(abs(n - first) <= reach for n in others) for others in places)
        for first in places[0]
    )


@lru_cache(maxsize=1 << 12)
def _words(text: str, language: str) -> list[str]:
    return [
        part
        for word in tokenise(text, language)
        for part in re.split("(?<=.)['’-](?=.)", _folded(word))
        if part != "-"
    ]


def _folded(word: str) -> str:
    bare = _ACCENTS.sub("", unicodedata.normalize("NFD", squeezed(word)))
    return unicodedata.normalize("NFC", bare).replace("ı", "i")


def _is_form(word: str, listed: str, *, strictly: bool, compounds: bool) -> bool:
    """`ошибок` is a form of `ошибка`, and `окон` of `окно`; `Tabelle` is none of `Tab`."""
    if listed in (word, _CLITICS.sub("", word)):
        return True
    if len(listed) < 3 or not listed[-1].isalpha():
        return False
    shared = shared_start(word, listed)
    if strictly:
        return shared >= len(listed.rstrip("aeoаеояь")) > 3 and len(word) - shared <= 2
    stem = max(min(len(listed), 4) - bool(_VOWELS.match(listed[-1])), len(listed) - 2, 3)
    is_whole = shared >= (_COMPOUND_PART - compounds if shared == len(listed) else _COMPOUND_PART)
    if shared >= stem and (len(word) - shared <= _ENDING or is_whole):
        return True
    if compounds and len(listed) >= _COMPOUND_PART - 1 and listed[:stem] in word[3:]:
        return True
    skeleton = _VOWELS.sub("", listed)
    return shared > 1 and len(skeleton) > 1 and skeleton == _VOWELS.sub("", word)
