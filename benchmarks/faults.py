"""How often a draft drops, invents or merely copies a content word, judged by its reference.

Only texts are compared, so the same count serves for any system's output.
"""

from __future__ import annotations

from collections.abc import Sequence

from benchmarks.localised import GODOT
from benchmarks.measure import EBMT, print_table, run_decoder
from ebmt_tsc.checks.suite import Checks
from ebmt_tsc.store.model import Model, open_model
from ebmt_tsc.text.tokenise import matching_key

_WELL_KNOWN, _STEM = 3, 5


def faults() -> None:
    """Print the share of each Godot dev set's lines that have each fault."""
    rows = []
    for data in GODOT[:4]:
        folder, sources, references = data.larger_dev()
        drafts = run_decoder([*EBMT, "decode", "--model", folder], sources).lines
        shares = fault_shares(open_model(folder), sources, drafts, references)
        rows.append([data.name, *(f"{share:.1%}" for share in shares)])
    print_table("Faults", ["dev set", "dropped", "invented", "copied"], rows)


def fault_shares(
    model: Model, sources: Sequence[str], drafts: Sequence[str], references: Sequence[str]
) -> list[float]:
    """Return the shares of lines with each of three faults, none of which the reference has.

    Dropped: no likely translation of a well-known content word shows. Invented: a content word is
    no likely translation of any source word. Copied: a content word stands as in the source.
    """
    glosses, found = Checks(model).glosses, []
    for source, draft, reference in zip(sources, drafts, references, strict=True):
        keys = list(map(matching_key, model.text.source_words(source)))
        own, ours, theirs = list(map(glosses.of, keys)), draft.lower(), reference.lower()
        dropped = any(
            g.must_show and g.frequency >= _WELL_KNOWN and g.shows_in(theirs) > g.shows_in(ours)
            for g in own
        )
        words = [w for w in model.text.target_words(draft) if w.lower()[:_STEM] not in theirs]
        invented = any(
            (glosses.needs_a_source(word) or glosses.needs_a_source(word.lower()))
            and not any(gloss.shows_in(word.lower()) for gloss in own)
            for word in words
        )
        copied = any(w.lower() in keys and glosses.is_content(w.lower()) for w in words)
        found.append((dropped, invented, copied))
    return [sum(column) / len(found) for column in zip(*found, strict=True)]
