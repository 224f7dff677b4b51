"""Which words say enough to be learnt by themselves."""

from __future__ import annotations

from ebmt_tsc.store.examples import Store
from ebmt_tsc.text.placeholders import CLASSES, kind_of

_CLOSED = frozenset(
    "CC DT EX IN MD PDT POS PRP PRP$ RP TO WDT WP WP$ WRB ADP AUX CCONJ DET PART PRON SCONJ".split()  # noqa: SIM905
)
_AUXILIARIES = frozenset(
    "be am is are was were been being 's 're 'm have has had 've 'd do does did not n't".split()  # noqa: SIM905
)
_UNTAGGED = "W"
_COMMON_SHARE, _COMMON_COUNT = 0.005, 20


def is_content_word(store: Store, key: str, tag: str) -> bool:
    """Go by the tag, or where there is no tagger by frequency. A new word's tag is a guess."""
    if key in CLASSES or kind_of(key) or key in _AUXILIARIES or not any(map(str.isalnum, key)):
        return False
    count = store.frequency(key)
    if tag == _UNTAGGED:
        return count < max(_COMMON_COUNT, _COMMON_SHARE * len(store.source.word))
    return tag not in _CLOSED or (not count and len(key) > 4)
