"""Reading a dev or test set."""

from __future__ import annotations

from ebmt_tsc.config import HeldOutSettings
from ebmt_tsc.decoding.reading import BATCH_LINES, Line, conllu_as_trees, parse_together, read_line
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.evaluation.metrics import read_parallel
from ebmt_tsc.parallel.shards import shards_of
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.lines import read_lines


def read_held_out(
    model: Model, held_out: HeldOutSettings, section: str, encoding: str | None
) -> tuple[list[Line], list[list[str]]]:
    """Return each source line, and each complete set of references."""
    if not (held_out.source and held_out.references):
        raise EbmtError(f"the config has no [{section}] with a source and references")
    lines = read_lines(held_out.source, encoding)
    input_format = held_out.input_format
    if input_format == "conllu":
        lines = [tree for trees in conllu_as_trees([lines], str(held_out.source)) for tree in trees]
        input_format = "trees"
    references = read_parallel(held_out.references, len(lines), held_out.source, encoding)
    name = str(held_out.source)
    read = [read_line(model, line, input_format, name, n) for n, line in enumerate(lines, 1)]
    for batch in shards_of(read, BATCH_LINES):
        parse_together(model, (sentence for line in batch for sentence in line.sentences))
    return read, references
