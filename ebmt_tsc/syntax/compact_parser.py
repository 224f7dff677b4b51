"""Greedy decoding with the compact constituency network.

The network, its in-order transitions and their conditions are Stanza's. Its own loop keeps a small
tensor for every stack entry of every sentence; here they are rows of one table, and the steps run
in NumPy, whose calls cost a fraction of torch's when there is one sentence. A test holds the two
equal.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import torch
from stanza.models.common.vocab import UNK_ID
from stanza.models.constituency.parse_transitions import CloseConstituent, Shift
from torch import Tensor

from ebmt_tsc.syntax.parser_network import Floats, Network
from ebmt_tsc.syntax.tree import MAX_DEPTH, ROOT, Tree, flat_tree

Tagged = Sequence[tuple[str, str]]

_MOST_STEPS_A_WORD = 20


class _Entry(NamedTuple):
    """A constituent on the stack, or an open bracket if it has no tree."""

    category: str
    tree: Tree | None
    vector: int
    state: int
    only_children: int
    depth: int


class _Table:
    """Vectors that are added in batches and found by their row."""

    def __init__(self, first: Floats) -> None:
        self.rows, self._count = first, len(first)

    def add(self, vectors: Floats) -> range:
        start, self._count = self._count, self._count + len(vectors)
        if self._count > len(self.rows):
            room = np.empty((2 * self._count, *vectors.shape[1:]), np.float32)
            self.rows = np.concatenate([self.rows[:start], room])
        self.rows[start : self._count] = vectors
        return range(start, self._count)


class _State:
    """One sentence's parse in progress."""

    def __init__(self, words: Tagged, first_vector: int) -> None:
        self.words, self.position, self.first_vector = words, 0, first_vector
        self.stack = [_Entry("", None, 0, 0, 0, 0)]
        self.opens = self.steps = 0

    def allows(self, action: str, unary_limit: int) -> bool:
        """`action` is a category to open, `(` to shift or `)` to close."""
        top, is_read = self.stack[-1], self.position == len(self.words)
        if action == "(":
            return not is_read and (self.opens > 0 or len(self.stack) == 1)
        if action == ")":
            is_free = (
                top.tree
                or self.opens != 1
                or is_read
                or self.stack[-2].only_children <= unary_limit
            )
            return self.opens > 0 and bool(is_free)
        if not top.tree or self.opens > len(self.words) + 10:
            return False
        if action == ROOT:
            return not self.opens and is_read
        return not (self.opens or is_read) or top.only_children <= unary_limit

    def shift(self) -> _Entry:
        word, tag = self.words[self.position]
        self.position += 1
        return _Entry(tag, Tree(tag, word), self.first_vector + self.position - 1, 0, 1, 1)

    def close(self) -> tuple[_Entry, list[int]]:
        """Pop a constituent's parts; return it, and its children's vectors."""
        children = []
        while (entry := self.stack.pop()).tree:
            children.append(entry)
        children = [self.stack.pop(), *reversed(children)]
        self.opens -= 1
        tree = Tree(entry.category, "", tuple([c.tree for c in children if c.tree]))
        chain = children[0].only_children + 1 if len(children) == 1 else 0
        depth = 1 + max([child.depth for child in children])
        return _Entry(entry.category, tree, 0, 0, chain, depth), [c.vector for c in children]

    def result(self) -> Tree | None:
        """Return the tree once it is whole; a flat one if the parse runs away."""
        top = self.stack[-1]
        if top.depth >= MAX_DEPTH or self.steps > _MOST_STEPS_A_WORD * (len(self.words) + 2):
            return flat_tree(self.words)
        return top.tree if top.category == ROOT else None


def word_vectors(model: Any, group: Sequence[Tagged], unknown_rate: float = 0.0) -> Tensor:
    """Return sentence x (start, words, end) x hidden, for equally long sentences.

    `unknown_rate` is how often a word is hidden, in training.
    """
    lower, cased, tags = model.emb_vocab, model.delta_word_map, model.tag_map
    ids = torch.tensor(
        [
            [
                (lower.unit2id(w.lower()), cased.get(w, UNK_ID), tags.get(t, UNK_ID))
                for w, t in words
            ]
            for words in group
        ]
    )
    if unknown_rate:
        ids[..., :2].masked_fill_(torch.rand(*ids.shape[:2], 1) < unknown_rate, UNK_ID)
    tables = (model.embedding, model.delta_embedding, model.tag_embedding)
    words = torch.cat([table(ids[..., n]) for n, table in enumerate(tables)], dim=2)
    start = model.word_start_embedding.expand(len(group), 1, -1)
    end = model.word_end_embedding.expand(len(group), 1, -1)
    inputs = model.word_dropout(torch.cat([start, words, end], dim=1))
    output, _ = model.word_lstm(inputs.transpose(0, 1))
    result: Tensor = model.nonlinearity(model.word_to_constituent(output.transpose(0, 1)))
    return result


@np.errstate(invalid="ignore")  # some BLAS kernels raise this flag on sound input
def parse_greedily(model: Any, sentences: Sequence[Tagged]) -> list[Tree]:
    """Parse sentences of (word, tag). Fastest when they are sorted by length."""
    actions = [
        "(" if isinstance(t, Shift) else ")" if isinstance(t, CloseConstituent) else t.top_label
        for t in model.transitions
    ]
    network = Network(model)
    vectors, states = _Table(network.open_brackets), []
    for length, alike in groupby(sentences, key=len):
        rows = vectors.add(word_vectors(model, group := list(alike)).flatten(0, 1).detach().numpy())
        states += [
            _State(words, row + 1) for words, row in zip(group, rows[:: length + 2], strict=True)
        ]
    stacks = _Table(network.constituents.start())
    history = network.history.start().repeat(len(states), axis=0)
    trees: dict[_State, Tree] = {}
    live = states
    while live:
        scores = network.scores(
            vectors.rows[[s.first_vector + s.position for s in live]],
            history[:, -1, 0],
            stacks.rows[[s.stack[-1].state for s in live], -1, 0],
        )
        chosen = scores.argmax(1).tolist()
        for n, state in enumerate(live):
            if not state.allows(actions[chosen[n]], model.unary_limit):
                ranked = (-scores[n]).argsort(kind="stable").tolist()
                chosen[n] = next(a for a in ranked if state.allows(actions[a], model.unary_limit))
        _apply(network, live, [actions[a] for a in chosen], vectors, stacks)
        history = network.history.advance(network.transitions[chosen], history)
        trees |= {state: tree for state in live if (tree := state.result())}
        going_on = [n for n, state in enumerate(live) if state not in trees]
        if len(going_on) < len(live):
            live, history = [live[n] for n in going_on], history[going_on]
    return [trees[state] for state in states]


def _apply(
    network: Network, states: list[_State], actions: list[str], vectors: _Table, stacks: _Table
) -> None:
    entries, closed = [], {}
    for n, (state, action) in enumerate(zip(states, actions, strict=True)):
        state.steps += 1
        if action == "(":
            entry = state.shift()
        elif action == ")":
            entry, closed[n] = state.close()
        else:
            entry = _Entry(action, None, network.bracket_rows[action,], 0, 0, 0)
            state.opens += 1
        entries.append(entry)
    rows = [entry.vector for entry in entries]
    if closed:
        pooled = np.array([vectors.rows[children].max(axis=0) for children in closed.values()])
        for n, row in zip(closed, vectors.add(network.composed(pooled)), strict=True):
            rows[n] = row
    below = stacks.rows[[state.stack[-1].state for state in states]]
    pushed = stacks.add(network.constituents.advance(vectors.rows[rows], below))
    for state, (category, tree, _, _, chain, depth), row, top in zip(
        states, entries, rows, pushed, strict=True
    ):
        state.stack.append(_Entry(category, tree, row, top, chain, depth))
