"""An encoder-decoder Transformer (Vaswani et al. 2017), run one target piece at a time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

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
    gives what each head adds to its attention.
    """

    embed: Callable[[Sequence[int], Sequence[int]], Floats]
    bias: Callable[[NDArray[np.int64]], Floats | float]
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
        stack, positions = self.encoder, np.arange(len(source))
        x = stack.embed(source, range(len(source)))
        bias = stack.bias(positions[None, :] - positions[:, None])
        for own, feed_forward, _, _ in stack.layers:
            queries, keys, values = _by_head(own.enter(own.before(x)), 3, stack.heads)
            attention = _softmax(queries @ keys.transpose(0, 2, 1) + bias)
            x = _through(feed_forward, _added(own, x, (attention @ values).transpose(1, 0, 2)))
        return stack.finish(x)


class Decoding:
    """The state of some translations of one source, which all grow by a piece at each step."""

    def __init__(self, network: Network, source: Sequence[int]) -> None:
        self._stack = stack = network.decoder
        encoded = network.encode(source)
        self._of_source = [
            np.ascontiguousarray(_by_head(layer.of_source(encoded), 2, stack.heads))
            for layer in stack.layers
            if layer.of_source
        ]
        heads, size = stack.heads, self._of_source[0].shape[-1]
        self._past = [np.empty((1, 2, heads, 0, size), np.float32) for _ in stack.layers]

    def step(self, parents: Sequence[int], pieces: Sequence[int]) -> tuple[Floats, Floats]:
        """Extend these rows of the last step by these pieces.

        Return each new row's logits for its next piece, and its attention to the source.
        """
        stack, rows, position = self._stack, len(pieces), self._past[0].shape[3]
        x = stack.embed(pieces, [position] * rows)
        bias = stack.bias(np.arange(-position, 1)[None, :])
        attended = []
        for n, (own, feed_forward, cross, _) in enumerate(stack.layers):
            new = own.enter(own.before(x)).reshape(rows, 3, stack.heads, 1, -1)
            past = self._past[n] = np.concatenate([self._past[n][parents], new[:, 1:]], axis=3)
            scores = new[:, 0] @ past[:, 0].transpose(0, 1, 3, 2)
            scores += bias
            x = _added(own, x, _softmax(scores) @ past[:, 1])
            assert cross
            keys, values = self._of_source[n]
            (queries,) = _by_head(cross.enter(cross.before(x)), 1, stack.heads)
            attended.append(_softmax(queries @ keys.transpose(0, 2, 1)))
            x = _through(feed_forward, _added(cross, x, (attended[-1] @ values).transpose(1, 0, 2)))
        return stack.finish(x), np.mean(attended[len(attended) // 2 :], axis=(0, 1))


def _by_head(x: Floats, parts: int, heads: int) -> Floats:
    return x.reshape(len(x), parts, heads, -1).transpose(1, 2, 0, 3)


def _softmax(scores: Floats) -> Floats:
    shares: Floats = np.exp(scores - scores.max(axis=-1, keepdims=True))
    shares /= shares.sum(axis=-1, keepdims=True)
    return shares


def _added(block: Block, x: Floats, inner: Floats) -> Floats:
    return block.after(x + block.leave(inner.reshape(len(x), -1)))


def _through(block: Block, x: Floats) -> Floats:
    return _added(block, x, block.enter(block.before(x)))
