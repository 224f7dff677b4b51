"""The loss of Stanza's in-order parser on gold transitions, for a whole batch at once.

Stanza steps through a batch one transition at a time, in Python. When the transitions are known
beforehand, so is every stack state, and the same network can be run level by level instead:
constituents by height, stack states by depth. The weights stay Stanza's own, and a test holds the
two computations equal.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import torch
from stanza.models.common.vocab import UNK_ID
from stanza.models.constituency.parse_transitions import CloseConstituent, OpenConstituent, Shift
from torch import Tensor

from ebmt_tsc.syntax.stanza_models import Tagged
from ebmt_tsc.syntax.tree import Tree

_Place = tuple[int, int]
"""A level and an index within it."""


@dataclass
class _Plan:
    """Which vector feeds which. Height 0 holds the open-bracket vectors, then the words'."""

    children: list[list[list[_Place]]] = field(default_factory=lambda: [[]])
    pushes: list[list[tuple[int, _Place]]] = field(default_factory=lambda: [[]])
    transitions: list[list[int]] = field(default_factory=list)
    next_words: list[int] = field(default_factory=list)
    stack_tops: list[_Place] = field(default_factory=list)


def transition_scores(
    model: Any, groups: Sequence[Sequence[Tree]], unknown_rate: float = 0.0
) -> tuple[Tensor, Tensor]:
    """Return the network's scores before each gold transition, and those transitions.

    The sentences within a group are equally long. `unknown_rate` is how often a word is hidden.
    """
    vectors = [model.constituent_open_embedding.weight]
    plan = _Plan()
    first_word = len(vectors[0]) + 1
    for group in groups:
        words = _word_vectors(model, [tree.tagged() for tree in group], unknown_rate)
        vectors.append(words.flatten(0, 1))
        for tree in group:
            _plan_tree(model, tree, first_word, plan)
            first_word += words.shape[1]
    table, starts = _compose(model, torch.cat(vectors), plan)
    hidden = torch.cat(
        [
            table.index_select(0, torch.tensor(plan.next_words)),
            _transition_outputs(model, plan.transitions),
            _stack_outputs(model, table, starts, plan),
        ],
        dim=1,
    )
    for layer in model.output_layers:
        hidden = layer(model.nonlinearity(model.predict_dropout(hidden)))
    return hidden, torch.tensor([t for sequence in plan.transitions for t in sequence])


def _word_vectors(model: Any, group: Sequence[Tagged], unknown_rate: float) -> Tensor:
    """Return sentence x (start, words, end) x hidden, for equally long sentences.

    `unknown_rate` is how often a word is hidden.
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


def _plan_tree(model: Any, tree: Tree, word: int, plan: _Plan) -> None:
    shift, close = model.transition_map[Shift()], model.transition_map[CloseConstituent()]
    sequence: list[int] = []
    top: _Place = (0, 0)

    def push(transition: int, onto: _Place, value: _Place) -> None:
        nonlocal top
        sequence.append(transition)
        plan.next_words.append(word)
        plan.stack_tops.append(top)
        depth = onto[0] + 1
        if depth == len(plan.pushes):
            plan.pushes.append([])
        top = (depth, len(plan.pushes[depth]))
        plan.pushes[depth].append((onto[1], value))

    def visit(node: Tree) -> _Place:
        nonlocal word
        below = top
        if not node.children:
            push(shift, below, (0, word))
            word += 1
            return 0, word - 1
        children = [visit(node.children[0])]
        bracket = model.constituent_open_map[(node.category,)]
        push(model.transition_map[OpenConstituent(node.category)], top, (0, bracket))
        children.extend(map(visit, node.children[1:]))
        height = max(children)[0] + 1
        if height == len(plan.children):
            plan.children.append([])
        place = (height, len(plan.children[height]))
        plan.children[height].append(children)
        push(close, below, place)
        return place

    visit(tree)
    plan.transitions.append(sequence)


def _compose(model: Any, table: Tensor, plan: _Plan) -> tuple[Tensor, list[int]]:
    """Append each constituent's vector to `table`; also return where each height starts."""
    starts = [0]
    for level in plan.children[1:]:
        starts.append(len(table))
        rows = torch.tensor([starts[h] + n for children in level for h, n in children])
        composed = _pooled(model, table.index_select(0, rows), list(map(len, level)))
        table = torch.cat([table, composed])
    return table, starts


def _transition_outputs(model: Any, sequences: list[list[int]]) -> Tensor:
    stack, longest = model.transition_stack, max(map(len, sequences))
    ids = torch.tensor([s[:-1] + [0] * (longest - len(s)) for s in sequences]).T
    start = stack.start_embedding.expand(1, len(sequences), -1)
    output, _ = stack.lstm(torch.cat([start, model.transition_embedding(ids)]))
    rows = [t * len(sequences) + n for n, s in enumerate(sequences) for t in range(len(s))]
    result: Tensor = output.flatten(0, 1).index_select(0, torch.tensor(rows))
    return result


def _stack_outputs(model: Any, table: Tensor, starts: list[int], plan: _Plan) -> Tensor:
    stack = model.constituent_stack
    rows = torch.tensor([starts[h] + n for level in plan.pushes for _, (h, n) in level])
    inputs = torch.cat(
        [stack.start_embedding[None], stack.input_dropout(table.index_select(0, rows))]
    )
    sizes = [1, *map(len, plan.pushes[1:])]
    parents = [torch.tensor([parent for parent, _ in level]) for level in plan.pushes[1:]]
    for input_weight, state_weight, input_bias, state_bias in stack.lstm.all_weights:
        levels = torch.split(torch.addmm(input_bias + state_bias, inputs, input_weight.T), sizes)
        output, cell = _lstm_cell(levels[0], torch.zeros(1))
        outputs = [output]
        for gates, below in zip(levels[1:], parents, strict=True):
            gates = torch.addmm(gates, output.index_select(0, below), state_weight.T)
            output, cell = _lstm_cell(gates, cell.index_select(0, below))
            outputs.append(output)
        inputs = torch.cat(outputs)
    firsts = [sum(sizes[:depth]) for depth in range(len(sizes))]
    return inputs.index_select(0, torch.tensor([firsts[d] + n for d, n in plan.stack_tops]))


def _lstm_cell(gates: Tensor, cell: Tensor) -> tuple[Tensor, Tensor]:
    admit, forget, candidate, emit = gates.chunk(4, dim=1)
    cell = forget.sigmoid() * cell + admit.sigmoid() * candidate.tanh()
    return emit.sigmoid() * cell.tanh(), cell


def _pooled(model: Any, children: Tensor, counts: Sequence[int]) -> Tensor:
    """Return the vectors of constituents, given all their children's and how many each has."""
    pooled = torch.segment_reduce(children, "max", lengths=torch.tensor(counts))
    result: Tensor = model.nonlinearity(model.reduce_linear(model.lstm_input_dropout(pooled)))
    return result
