"""Greedy decoding with the compact constituency network.

The network, its in-order transitions and their conditions are Stanza's. Its own loop keeps a small
tensor for every stack entry of every sentence; here they are rows of one table, which is about
twice as fast. A test holds the two equal.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

import torch
from stanza.models.common.vocab import UNK_ID
from stanza.models.constituency.parse_transitions import CloseConstituent, Shift
from torch import Tensor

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

    def __init__(self, first: Tensor) -> None:
        self.rows, self._count = first, len(first)

    def add(self, vectors: Tensor) -> range:
        start, self._count = self._count, self._count + len(vectors)
        if self._count > len(self.rows):
            self.rows = torch.cat(
                [self.rows[:start], self.rows.new_empty(2 * self._count, *vectors.shape[1:])]
            )
        self.rows[start : self._count] = vectors
        return range(start, self._count)

    def at(self, rows: Sequence[int]) -> Tensor:
        return self.rows.index_select(0, torch.tensor(rows))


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


def compose(model: Any, children: Tensor, counts: Sequence[int]) -> Tensor:
    """Return the vectors of constituents, given all their children's and how many each has."""
    pooled = torch.segment_reduce(children, "max", lengths=torch.tensor(counts))
    result: Tensor = model.nonlinearity(model.reduce_linear(model.lstm_input_dropout(pooled)))
    return result


def parse_greedily(model: Any, sentences: Sequence[Tagged]) -> list[Tree]:
    """Parse sentences of (word, tag). Fastest when they are sorted by length."""
    actions = [
        "(" if isinstance(t, Shift) else ")" if isinstance(t, CloseConstituent) else t.top_label
        for t in model.transitions
    ]
    vectors, states = _Table(model.constituent_open_embedding.weight), []
    for length, alike in groupby(sentences, key=len):
        rows = vectors.add(word_vectors(model, group := list(alike)).flatten(0, 1))
        states += [
            _State(words, row + 1) for words, row in zip(group, rows[:: length + 2], strict=True)
        ]
    stacks = _Table(_advance(model.constituent_stack, None, None))
    history = _advance(model.transition_stack, None, None).expand(len(states), -1, -1, -1)
    trees: dict[_State, Tree] = {}
    live = states
    while live:
        hidden = torch.cat(
            [
                vectors.at([s.first_vector + s.position for s in live]),
                history[:, -1, 0],
                stacks.rows[:, -1, 0].index_select(
                    0, torch.tensor([s.stack[-1].state for s in live])
                ),
            ],
            dim=1,
        )
        for layer in model.output_layers:
            hidden = layer(model.nonlinearity(hidden))
        chosen = hidden.argmax(1).tolist()
        for n, state in enumerate(live):
            if not state.allows(actions[chosen[n]], model.unary_limit):
                ranked = hidden[n].argsort(descending=True).tolist()
                chosen[n] = next(a for a in ranked if state.allows(actions[a], model.unary_limit))
        _apply(model, live, [actions[a] for a in chosen], vectors, stacks)
        history = _advance(
            model.transition_stack, model.transition_embedding(torch.tensor(chosen)), history
        )
        trees |= {state: tree for state in live if (tree := state.result())}
        going_on = [n for n, state in enumerate(live) if state not in trees]
        live, history = [live[n] for n in going_on], history[going_on]
    return [trees[state] for state in states]


def _apply(
    model: Any, states: list[_State], actions: list[str], vectors: _Table, stacks: _Table
) -> None:
    entries, closed = [], {}
    for n, (state, action) in enumerate(zip(states, actions, strict=True)):
        state.steps += 1
        if action == "(":
            entry = state.shift()
        elif action == ")":
            entry, closed[n] = state.close()
        else:
            entry = _Entry(action, None, model.constituent_open_map[action,], 0, 0, 0)
            state.opens += 1
        entries.append(entry)
    rows = [entry.vector for entry in entries]
    if closed:
        children = vectors.at([row for some in closed.values() for row in some])
        added = vectors.add(compose(model, children, list(map(len, closed.values()))))
        for n, row in zip(closed, added, strict=True):
            rows[n] = row
    below = stacks.at([state.stack[-1].state for state in states])
    pushed = stacks.add(_advance(model.constituent_stack, vectors.at(rows), below))
    for state, (category, tree, _, _, chain, depth), row, top in zip(
        states, entries, rows, pushed, strict=True
    ):
        state.stack.append(_Entry(category, tree, row, top, chain, depth))


def _advance(stack: Any, inputs: Tensor | None, before: Tensor | None) -> Tensor:
    """Step an LSTM whose states are sentence x layer x (output, cell) x hidden; None starts it."""
    if inputs is None or before is None:
        inputs = stack.start_embedding[None]
        before = torch.zeros(1, stack.lstm.num_layers, 2, stack.lstm.hidden_size)
    after = torch.empty(before.shape)
    for layer, weights in enumerate(stack.lstm.all_weights):
        inputs, cell = torch.lstm_cell(inputs, before[:, layer].unbind(1), *weights)
        after[:, layer, 0], after[:, layer, 1] = inputs, cell
    return after
