"""Access keys: `&File`, `Sa&ve`, `_Open` and `(&F)`. They are placed as the memory places them."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ebmt_tsc.markup.placeholders import without_placeholders
from ebmt_tsc.markup.stand_ins import replaced
from ebmt_tsc.markup.syntax import Message, Pair, Setting, Syntax
from ebmt_tsc.segment import Segment

_DECLARED = {"&": {"qt", "qt-format", "qt-plural-format", "kde-format"}, "_": set()}
_WITHOUT_KEYS = frozenset({"markdown", "html", "android"})
_LONGEST_LABEL = 160
_APPENDED = re.compile(r" ?[(（][&_]([A-Za-z0-9])[)）]")
_ENDING = re.compile(r"(?:\s*(?:\.\.\.|[…:：.。?？>]))*\s*\Z")
_WORD = re.compile(r"[^\W_]+")


class _Key(NamedTuple):
    """A label without its key. `word` had the key, before its letter number `at`.

    For a key in brackets, `appended` is how it was written, with `{}` for the sign and the letter.
    """

    sign: str
    letter: str
    label: str
    word: str = ""
    at: int = 0
    appended: str = ""

    def written(self) -> str:
        return f"{self.word[: self.at]}{self.sign}{self.word[self.at :]}"

    def is_sure(self) -> bool:
        """Return whether its shape shows it to be a key, as that of `_name` or `A&E` does not."""
        if self.appended or (self.sign == "&" and not self.at):
            return True
        if self.sign == "&":
            return self.letter.islower() and self.word.istitle()
        return not self.at and self.word.istitle()


@dataclass
class _Habit:
    """`styles` counts the ways of appending a key, with "" for a key inside a word."""

    styles: Counter[str] = field(default_factory=Counter)
    places: dict[str, Counter[int]] = field(default_factory=dict)
    lookalikes: int = 0
    letter_lead: int = 0
    """How much more often a key inside a word keeps its letter than moves to an initial."""


def _find(text: str, sign: str) -> _Key | None:
    """Return what could be the key of a label. It has just one."""
    if sign not in text or len(text) > _LONGEST_LABEL:
        return None
    plain = without_placeholders(text).replace("__", "\0\0")
    signs = list(re.finditer(rf"([^\W_]*){sign}([^\W_]+)", plain))
    if len(signs) != 1 or plain.count(sign) > 1 + plain.count(f" {sign} "):
        appended = _APPENDED.search(text)  # a digit in it is a placeholder
        if signs or not (appended and sign in appended[0]):
            return None
    if (appended := _APPENDED.search(text)) and sign in appended[0]:
        label = replaced(text, [(*appended.span(), "")])
        style = appended[0].replace(sign + appended[1], "{}")
        return _Key(sign, appended[1], label, appended=style) if label.strip() else None
    before, after = signs[0].groups()
    label = replaced(text, [(signs[0].end(1), signs[0].start(2), "")])
    return _Key(sign, after[0], label, before + after, len(before))


def _keys_of(source: str, target: str, sign: str) -> tuple[_Key, _Key | None] | None:
    """A name such as `snake_case` is known by being copied."""
    if not (ours := _find(source, sign)):
        return None
    theirs = _find(target, sign)
    is_copied = ours.written().casefold() in target.casefold()
    is_key = ours.is_sure() or (theirs and not is_copied and not ours.word.isupper())
    return (ours, theirs) if is_key or (theirs and theirs.appended) else None


def _count_habit(sign: str, pairs: Iterable[tuple[str, str]]) -> _Habit:
    habit = _Habit()
    for source, target in pairs:
        if not (keys := _keys_of(source, target, sign)):
            habit.lookalikes += bool((key := _find(source, sign)) and not key.at)
        elif theirs := keys[1]:
            habit.styles[theirs.appended] += 1
            habit.places.setdefault(theirs.word.lower(), Counter())[theirs.at] += 1
            letter = keys[0].letter.lower()
            if letter in theirs.label.lower() and not re.search(rf"(?i)\b{letter}", theirs.label):
                habit.letter_lead += 1 if theirs.letter.lower() == letter else -(not theirs.at)
    return habit


def _is_key(key: _Key, segment: Segment, setting: Setting) -> bool:
    if key.is_sure() or not _DECLARED[key.sign].isdisjoint(segment.syntax):
        return True
    word, head, tail = key.word.lower(), key.word[: key.at].lower(), key.word[key.at :].lower()
    if len(word) == 2 and key.at:  # R&D
        return key.word == "OK" or key.word.istitle()
    if key.at and key.letter.isupper() and not key.word.isupper():  # Drag&Drop
        return False
    is_compound = min(len(head), len(tail)) > 1 and setting.is_word(head) and setting.is_word(tail)
    if key.sign == "&":
        return setting.is_word(word) or not (is_compound or key.word.isupper() or len(head) > 3)
    habit = setting.habit(_count_habit, "_")
    is_usual = habit.styles.total() > habit.lookalikes
    if setting.is_word(key.written().lower()) and not is_usual:
        return False
    if key.at and key.word.istitle():  # E_xit
        return setting.is_word(word) or key.at == 1 or (is_usual and not is_compound)
    if not (key.at or is_usual):  # Save _as
        is_label = key.label[0].isupper() and key.label.count(" ") < 4 and key.label[-1] not in ".)"
        return is_label and setting.is_word(word)
    return is_usual and (not key.at or (setting.is_word(word) and not is_compound))


def _with_key(text: str, key: _Key, habit: _Habit) -> str:
    if (left := _find(text, key.sign)) and left.is_sure():  # from a model that kept its keys
        text = left.label
    if key.sign == "&" and " & " not in key.label:  # a lone one would take the key
        lone = re.finditer("&", without_placeholders(text))
        text = replaced(text, [(*found.span(), "&&") for found in lone])
    plain = without_placeholders(text)
    usual = habit.styles.most_common(1)[0][0] if habit.styles else key.appended
    words = [word for word in _WORD.finditer(plain) if _can_be_typed(word[0][0])]
    is_ideographic = any(unicodedata.east_asian_width(c) == "W" and c.isalpha() for c in plain)
    if usual or not words or (is_ideographic and not habit.styles):
        end = len(text) - len(_ENDING.findall(plain)[0])
        return text[:end] + (usual or "({})").format(key.sign + key.letter.upper()) + text[end:]
    place = _place(words, key.letter.lower(), habit)
    return text[:place] + key.sign + text[place:]


def _can_be_typed(letter: str) -> bool:
    return letter.isalpha() and unicodedata.east_asian_width(letter) != "W"


def _place(words: Sequence[re.Match[str]], letter: str, habit: _Habit) -> int:
    """The source's letter is preferred, since it clashes with no other key of its menu."""
    known = [
        (word[0][at : at + 1].lower() == letter, count, -word.start() - at)
        for word in words
        for at, count in habit.places.get(word[0].lower(), {}).items()
        if at < len(word[0])
    ]
    same = [
        (at > 0, word.start() + at)
        for word in words
        for at, own in enumerate(word[0])
        if own.lower() == letter and (not at or habit.letter_lead >= 0)
    ]
    if known and (max(known)[0] or len(words) == 1 or not same or min(same)[0]):
        return -max(known)[2]
    return min(same)[1] if same else words[0].start()


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    if not _WITHOUT_KEYS.isdisjoint(segment.syntax):
        return None
    keys = (_find(segment.text, sign) for sign in "&_")
    if not (key := next((key for key in keys if key and _is_key(key, segment, setting)), None)):
        return None
    habit = setting.habit(_count_habit, key.sign)
    if not habit.styles:
        habit = setting.habit(_count_habit, "_" if key.sign == "&" else "&")
    return Message([segment._replace(text=key.label)], lambda done: _with_key(done[0], key, habit))


def _take_pair_apart(pair: Pair, setting: Setting) -> Sequence[Pair] | None:
    for sign in "&_":
        if keys := _keys_of(pair.source, pair.target, sign):
            return pair.with_texts(keys[0].label, keys[1].label if keys[1] else pair.target)
    return None


SYNTAX = Syntax("[&_]", {"tag": "&&"}, take_apart=_take_apart, take_pair_apart=_take_pair_apart)
