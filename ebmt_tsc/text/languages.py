"""Matching the language codes and names in people's files to the ones asked for."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache

from ebmt_tsc.languages.records import Language, language

_CODE = re.compile(r"([a-z]{2,3})((?:[-_@.][a-z0-9]{1,8})*)")
_TRADITIONAL = re.compile(r"hant|traditional|繁|正體|(?<!hans-)\b(tw|hk|mo)\b")


def likeness(label: str, wanted: str) -> int:
    """Return how well a file's language `label` answers to the code `wanted`; 0 if not at all.

    `EN-GB`, `en_US`, `eng` and `English (UK)` are all `en`, and the same region is the better.
    Chinese in another script is a match only where no script was asked for.
    """
    label, wanted = (text.strip().casefold().replace("_", "-") for text in (label, wanted))
    primary = re.split("[-@]", wanted)[0]
    record = language(primary) if re.fullmatch("[a-z]{2,3}", primary) else Language(primary)
    code, words = _CODE.fullmatch(label), set(re.findall(r"\w+", label))
    names, aliases = _names(record)
    named = bool(words & names) or primary in re.findall(r"[(\[]([a-z]{2})\b", label)
    if not (code[1] in aliases if code and label not in names else named):
        return 0
    if record.has_two_scripts and bool(_TRADITIONAL.search(label)) != bool(
        _TRADITIONAL.search(wanted)
    ):
        return int(primary in (label, wanted))
    return 4 if label == wanted else 3 if label == primary else 2


def best_labels(labels: Iterable[str], wanted: str, other: str) -> list[str]:
    """Return the labels for `wanted`, the best first, without those that suit `other` better."""
    ranked = sorted(((likeness(x, wanted), x) for x in dict.fromkeys(labels)), key=lambda r: -r[0])
    least = min(2, ranked[0][0]) if ranked else 0
    return [x for rank, x in ranked if rank >= max(least, 1, likeness(x, other))]


@cache
def _names(record: Language) -> tuple[set[str], set[str]]:
    """Return a language's names in English, Chinese and itself, and its codes."""
    from babel import Locale, localedata
    from babel.core import get_global

    primary = record.code
    spoken = [code for code in ("en", "zh", primary) if localedata.exists(code)]
    names = {str(Locale(code).languages.get(primary, primary)).casefold() for code in spoken}
    names |= {name.replace("语", "文") for name in names} | (
        {"简体中文", "繁體中文", "汉语"} if record.has_two_scripts else set()
    )
    aliases = get_global("language_aliases")
    return names, {
        primary,
        *record.aliases.split(),
        *(code for code, meant in aliases.items() if meant == primary),
    }
