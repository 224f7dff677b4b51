"""Word alignment: Thot's eflomal model in both directions, then grow-diag-final-and."""

from __future__ import annotations

from collections.abc import Sequence

from ebmt_tsc.formats.links import Links
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.parallel.progress import with_progress
from ebmt_tsc.parallel.shards import map_shards

_Sentences = Sequence[Sequence[str]]
_SEED = 1


def align(sources: _Sentences, targets: _Sentences, jobs: int) -> list[Links]:
    """Return each pair's links. The same pairs always get the same links."""
    from thot.common import WordAlignmentMatrix

    sources, targets = _as_numbers(sources), _as_numbers(targets)
    directions = [(sources, targets, True), (targets, sources, False)]
    forward, backward = map_shards(_align_one_way, directions, jobs)
    links: list[Links] = []
    for source, target, ones, others in zip(sources, targets, forward, backward, strict=True):
        one = WordAlignmentMatrix(len(source), len(target))
        other = WordAlignmentMatrix(len(target), len(source))
        one.put_list(ones)
        other.put_list(others)
        other.transpose()
        rows, columns = one.grow_diag_final_and(other).to_numpy().nonzero()
        links.append(list(zip(rows.tolist(), columns.tolist(), strict=True)))
    return links


def _as_numbers(sentences: _Sentences) -> _Sentences:
    """Thot reserves words such as NULL, so it gets none."""
    vocabulary = Vocabulary()
    return [[str(vocabulary.add(word.lower())) for word in words] for words in sentences]


def _align_one_way(task: tuple[_Sentences, _Sentences, bool]) -> list[list[int]]:
    """Return, for each target word of each pair, its source position from 1, or 0."""
    from thot.alignment import EflomalAlignmentModel

    sources, targets, shows_progress = task
    model = EflomalAlignmentModel()
    model.seed = _SEED
    model.deterministic = True
    model.emit_training_alignments = True
    for source, target in zip(sources, targets, strict=True):
        model.add_sentence_pair(source, target)
    model.start_training()
    rounds = range(model.scheduled_iterations)
    for _ in with_progress(rounds, len(rounds), "aligning") if shows_progress else rounds:
        model.train()
    model.end_training()
    return [model.get_training_alignment(n)[1].to_list() for n in range(len(sources))]
