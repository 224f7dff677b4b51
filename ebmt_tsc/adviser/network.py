"""An encoder-decoder Transformer (Vaswani et al. 2017), run one target piece at a time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.adviser.attention import attend

_ROOM = 512

Floats = NDArray[np.float32]
Function = Callable[[Floats], Floats]


class Block(NamedTuple):
    """A residual block: `x` becomes `after(x + leave(... enter(before(x))))`."""

    before: Function
    enter: Function
    leave: Function
    after: Function


class Layer(NamedTuple):
    """`own.enter` gives queries, keys and values side by side, and `of_source` the last two.

    Queries are scaled already. Only a decoder's layer has `cross` and `of_source`.
    """

    own: Block
    feed_forward: Block
    cross: Block | None = None
    of_source: Function | None = None


class Stack(NamedTuple):
    """An encoder or a decoder.

    `embed` takes pieces and their positions. `bias` takes the offsets of keys from queries, and
    gives what is added to the attention, by query, head and key.
    """

    embed: Callable[[Sequence[int], Sequence[int]], Floats]
    bias: Callable[[NDArray[np.int32]], Floats | float]
    heads: int
    layers: Sequence[Layer]
    finish: Function


@dataclass(frozen=True)
class Network:
    """The decoder's `finish` gives logits. `longest` is the most pieces on either side."""

    encoder: Stack
    decoder: Stack
    start: int
    end: int
    longest: int

    def encode(self, source: Sequence[int]) -> Floats:
        """Return a vector for each piece of the source."""
        stack, positions = self.encoder, np.arange(len(source), dtype=np.int32)
        x, seen = stack.embed(source, range(len(source))), np.tile(positions, (len(source), 1))
        bias = stack.bias(positions[None, :] - positions[:, None])
        for own, feed_forward, _, _ in stack.layers:
            queries, memory = _queries_apart(own.enter(own.before(x)))
            mixed, _ = attend(queries, np.ascontiguousarray(memory), seen, stack.heads, bias)
            x = _through(feed_forward, _added(own, x, mixed))
        return stack.finish(x)


class Decoding:
    """The state of some translations of one source, which all grow by a piece at each step."""

    def __init__(self, network: Network, source: Sequence[int]) -> None:
        self._stack = stack = network.decoder
        encoded = network.encode(source)
        self._of_source = [layer.of_source(encoded) for layer in stack.layers if layer.of_source]
        self._source = np.arange(len(source), dtype=np.int32)
        self._past = np.empty((len(stack.layers), _ROOM, self._of_source[0].shape[1]), np.float32)
        """By layer, the keys and values of every row of every step so far."""
        self._used, self._ancestors = 0, np.empty((1, 0), np.int32)

    def step(self, parents: Sequence[int], pieces: Sequence[int]) -> tuple[Floats, Floats]:
        """Extend these rows of the last step by these pieces.

        Return each new row's logits for its next piece, and its attention to the source.
        """
        stack, rows, position = self._stack, len(pieces), self._ancestors.shape[1]
        first, end = self._used, self._used + rows
        while end > self._past.shape[1]:
            self._past = np.concatenate([self._past, self._past], axis=1)
        new, source = np.arange(first, end, dtype=np.int32), np.tile(self._source, (rows, 1))
        self._used, self._ancestors = end, np.column_stack([self._ancestors[parents], new])
        x = stack.embed(pieces, [position] * rows)
        bias = stack.bias(np.arange(-position, 1, dtype=np.int32)[None, :])
        attended = []
        for layer, past, of_source in zip(stack.layers, self._past, self._of_source, strict=True):
            own, feed_forward, cross, _ = layer
            assert cross
            queries, past[first:end] = _queries_apart(own.enter(own.before(x)))
            x = _added(own, x, attend(queries, past, self._ancestors, stack.heads, bias)[0])
            mixed, shares = attend(cross.enter(cross.before(x)), of_source, source, stack.heads, 0)
            attended.append(shares)
            x = _through(feed_forward, _added(cross, x, mixed))
        return stack.finish(x), np.mean(attended[len(attended) // 2 :], axis=(0, 2))


def _queries_apart(x: Floats) -> tuple[Floats, Floats]:
    return x[:, : x.shape[1] // 3], x[:, x.shape[1] // 3 :]


def _added(block: Block, x: Floats, inner: Floats) -> Floats:
    return block.after(x + block.leave(inner))


def _through(block: Block, x: Floats) -> Floats:
    return _added(block, x, block.enter(block.before(x)))
