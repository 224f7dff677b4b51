"""Text to a model's SentencePiece pieces."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path

from sentencepiece import SentencePieceProcessor

SPACE = "▁"
_NO_TEXT = ("<>", "><")
"""How `<pad>` and `>>fra<<` begin and end."""


class Pieces:
    """One side's vocabulary. Marian's `numbers` differ from SentencePiece's own."""

    def __init__(self, file: Path, numbers: Mapping[str, int] | None = None) -> None:
        self._model = model = SentencePieceProcessor(model_file=str(file))
        own = model.id_to_piece(list(range(model.get_piece_size())))
        self.numbers = numbers or {piece: n for n, piece in enumerate(own)}
        self.unknown = self.numbers["<unk>"]
        self.spelt = {
            n: piece.replace("’", "'")
            for piece, n in self.numbers.items()
            if len(piece) < 3 or piece[0] + piece[-1] not in _NO_TEXT
        }
        """The pieces that are text, by number. How an apostrophe looks is the memory's affair."""
        self.of_a_chunk = lru_cache(maxsize=1 << 14)(self._of_a_chunk)

    def of(self, text: str) -> list[str]:
        """Return a text's pieces. Characters outside the vocabulary stay, as their own pieces."""
        return [piece for chunk in text.split() for piece in self.of_a_chunk(chunk)]

    def number(self, piece: str) -> int:
        """Return what the network is shown for a piece."""
        return self.numbers.get(piece, self.unknown)

    def can_spell(self, word: str) -> bool:
        """Return whether all of a word's characters are in the vocabulary."""
        pieces = self.of(word)
        return bool(text_of(pieces)) and all(piece in self.numbers for piece in pieces)

    def _of_a_chunk(self, chunk: str) -> tuple[str, ...]:
        return tuple(self._model.encode(chunk.replace("’", "'"), out_type=str))


def text_of(pieces: Sequence[str]) -> str:
    """Undo `Pieces.of`."""
    return " ".join("".join(pieces).replace(SPACE, " ").split())
