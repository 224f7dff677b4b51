"""A memory's decimal and thousands marks, its digits, and the side of its percent sign."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

from ebmt_tsc.languages.habits.sample import Sample
from ebmt_tsc.languages.locales import Conventions
from ebmt_tsc.languages.records import Language
from ebmt_tsc.markup.placeholders import kind_of

_MEASURE, _BARE, _GROUP = "measure", "bare", "group"
_SEPARATOR = "([.,'’ \u00a0\u202f\u2009٫٬]?)"
_OF_CODE = frozenset("=<>\"'`[#§_/\\+*")
_PAIRS_FOR_AN_OVERSIGHT = 500
_LISTING = frozenset({",", "-", "–", "/"})


@dataclass(frozen=True)
class Numbers:
    """`given` has the source language's decimal and thousands marks.

    `marks` has the memory's for thousands, for the fraction of a measure (`2.5 seconds`), and for
    that of a bare number, which in a technical text is often a version or a literal.
    """

    given: str = ".,"
    marks: dict[str, str] = field(default_factory=dict)
    zero: str = "0"
    percent_leads: bool = False

    def written(self, source: Sequence[str], position: int, language: Language) -> str:
        """Return the number at a position of a source, which is in `language`, for the target."""
        number = source[position]
        sign = number[0] * (number[0] in "-−")
        parts = _quantity(self.given).fullmatch(number, len(sign))
        if not (parts and self.marks) or is_a_name(source, position, language):
            return number
        whole, fraction = parts[1].replace(self.given[1], self.marks[_GROUP]), parts[2]
        if fraction:
            is_grouped = self.given[1] in parts[1]
            decimal = self.marks[_MEASURE if is_grouped else _use(source, position, language)]
            if is_grouped and decimal == self.marks[_GROUP]:
                decimal = "," if decimal == "." else "."
            whole += decimal + fraction
        return sign + "".join(chr(ord(self.zero) + int(c)) if c.isdigit() else c for c in whole)


def count_numbers(
    samples: Sequence[Sample], language: Language, given: Conventions, usual: Conventions
) -> Numbers:
    """`language` and `given` are of the source. What CLDR says is `usual` counts as half a vote.

    A few marks left as the source had them may be oversights, the more so in a large memory.
    """
    separators = given.decimal + given.group
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    zeros, leads = Counter({"0": 1}), Counter({usual.percentage[0] == "%": 1})
    for sample in samples:
        for n, word in enumerate(source := sample.source):
            parts = word[0].isdigit() and _quantity(separators).fullmatch(word)
            if not parts or is_a_name(source, n, language):
                continue
            text = sample.target_text
            runs = re.findall("[0-9]+", word)
            latin = re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), text)
            if not (found := re.search(rf"(?<!\d){_SEPARATOR.join(runs)}(?!\d)", latin)):
                continue
            zeros[chr(ord(text[found.start()]) - int(word[0]))] += 2
            marks = list(found.groups())
            if parts[2] and (decimal := marks.pop()):
                votes[_MEASURE if marks else _use(source, n, language)][decimal] += 2
            for mark in marks[:1]:
                votes[_GROUP][mark] += 2
            if "%" in source[n + 1 : n + 2]:
                leads[True] += 2 * ("%" in text[: found.start()][-2:])
                leads[False] += 2 * ("%" in text[found.end() :][:2])
    for use, copied in ((_MEASURE, given.decimal), (_GROUP, given.group)):
        votes[use] -= Counter({copied: 2 * (len(samples) // _PAIRS_FOR_AN_OVERSIGHT)})
    votes[_GROUP][usual.group] += 1
    changed = [mark for mark, _ in votes[_BARE].most_common(1) if mark != given.decimal]
    votes[_MEASURE][[*changed, usual.decimal][0]] += 1
    votes[_BARE][votes[_MEASURE].most_common(1)[0][0]] += 1
    best = {use: own.most_common(1)[0][0] for use, own in sorted(votes.items())}
    if best[_GROUP] == best[_MEASURE] and votes[_GROUP].total() == 1:
        best[_GROUP] = "," if best[_MEASURE] == "." else "."
    return Numbers(separators, best, zeros.most_common(1)[0][0], leads[True] > leads[False])


def digits_of(text: str) -> str:
    """Return a number without its decimal and thousands marks; nothing, if it is no number."""
    if text[:1] in ("-", "−"):
        return (digits := digits_of(text[1:])) and f"-{digits}"
    bare = re.sub(_SEPARATOR, "", text) if text[:1].isdigit() and text[-1].isdigit() else ""
    return "".join([str(unicodedata.decimal(c)) for c in bare]) if bare.isdecimal() else ""


def is_a_name(source: Sequence[str], position: int, language: Language) -> bool:
    """Return whether a number is a version, a section or code: `Python 3.10`, `x = 0.5`."""
    while position > 1 and kind_of(source[position - 2]) == "number":  # `3.9 or 3.10`
        between = source[position - 1]
        if between not in _LISTING and between not in _words(language.function_words):
            break
        position -= 2
    if not position:
        return False
    before = source[position - 1]
    is_name = before[1:] != before[1:].lower() or (
        position > 1 and before[0].isupper() and not language.no_nouns
    )
    return (
        (is_name and before.lower() not in _words(language.function_words) and not kind_of(before))
        or before in _OF_CODE
        or before.lower() in _words(language.version_words)
    )


def _use(source: Sequence[str], position: int, language: Language) -> str:
    after = "".join(source[position + 1 : position + 2])
    is_unit = after.isalpha() and after.lower() not in _words(language.function_words)
    return _MEASURE if is_unit else _BARE


@cache
def _quantity(separators: str) -> re.Pattern[str]:
    """Its groups are the whole part and the fraction. Dates, times and addresses do not match."""
    decimal, group = map(re.escape, separators)
    return re.compile(rf"([1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+|[0-9]+)(?:{decimal}([0-9]+))?")


@cache
def _words(listed: str) -> frozenset[str]:
    return frozenset(listed.split())
