"""Greedy in-order parsing (Liu and Zhang 2017), with Stanza's network and its conditions.

All the sentences take a transition together, so that each layer is one matrix product. No product
is taken twice: a stack state's share of the gates above it serves every constituent that is
pushed there, and the shares of brackets and transitions are tables.
"""

cimport cython
from libcpp.vector cimport vector

from ebmt_tsc.syntax.layers cimport Linear, Row, cell

import numpy as np

from ebmt_tsc.syntax.layers import aligned
from ebmt_tsc.syntax.tree import MAX_DEPTH, ROOT, Tree, flat_tree

cdef enum:
    SHIFT = 0
    CLOSE = 1
    FIRST_OPEN = 2
    NONE = -1
    MOST_STEPS_A_WORD = 20
    SPARE_OPENS = 10
    BLOCKS_AT_ONCE = 64


cdef struct Push:
    const float* input  # NULL if `projected` is given
    const float* projected
    float* below
    bint is_below_ready  # whether something has been pushed on `below` before
    float* state


cdef struct Entry:
    # A constituent on the stack; or an open bracket, whose depth is 0.
    float* state
    const float* vector
    bint is_ready
    int only_children
    int depth


cdef cppclass Parse:
    vector[Entry] stack
    vector[int] transitions
    float* history
    int first_word
    int length
    int position
    int opens
    bint is_whole


@cython.final
cdef class Pool:
    """Blocks of floats, which are lent and taken back. They last as long as the pool."""

    cdef list arrays
    cdef vector[float*] spare
    cdef int size

    def __init__(self, size):
        self.arrays, self.size = [], size

    cdef float* take(self) except NULL:
        cdef float[:, ::1] blocks
        cdef int n
        if self.spare.empty():
            blocks = aligned(BLOCKS_AT_ONCE, self.size)
            self.arrays.append(blocks)
            for n in range(BLOCKS_AT_ONCE):
                self.spare.push_back(&blocks[n, 0])
        cdef float* block = self.spare.back()
        self.spare.pop_back()
        return block


@cython.final
cdef class StackLstm:
    """An LSTM over a stack. For each layer, a state holds the output, the cell, and the output's
    share of the gates of whatever is pushed on it."""

    cdef list own, recurrent
    cdef int size, state_size, top
    cdef float[:, ::1] empty
    cdef const float[:, ::1] table

    def __init__(self, weights, name, embeddings):
        """`embeddings` are the inputs whose projections are kept in `table`."""
        self.own, self.recurrent = [], []
        self.size = weights[f"{name}.lstm.weight_hh_l0"].shape[1]
        while f"{name}.lstm.weight_hh_l{len(self.own)}" in weights:
            own, recurrent, bias, other_bias = [
                weights[f"{name}.lstm.{part}_l{len(self.own)}"]
                for part in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
            ]
            inputs = self.size if self.own else embeddings.shape[1]
            if (own.shape, recurrent.shape) != ((4 * self.size, inputs), (4 * self.size, self.size)):
                raise ValueError(f"the parts of {name} do not fit together")
            self.own.append(Linear(own, bias + other_bias))
            self.recurrent.append(Linear(recurrent))
        self.state_size = 6 * self.size * len(self.own)
        self.top = self.state_size - 6 * self.size
        self.table = self.own[0](np.array(embeddings, np.float32, order="C"))
        cdef const float[:, ::1] start = self.own[0](
            np.array([weights[f"{name}.start_embedding"]], np.float32)
        )
        self.empty = np.zeros((2, self.state_size), np.float32)
        cdef vector[Push] pushes
        pushes.push_back(Push(NULL, &start[0, 0], &self.empty[1, 0], True, &self.empty[0, 0]))
        self.advance(pushes)
        # Pushing on the empty stack once makes it ready, and from then on it is only read.
        pushes.push_back(Push(NULL, &start[0, 0], &self.empty[0, 0], False, &self.empty[1, 0]))
        self.advance(pushes)

    cdef int advance(self, vector[Push]& pushes) except -1:
        """Fill in the states of `pushes`, and empty it."""
        cdef vector[Row] own_rows, recurrent_rows
        cdef Push push
        cdef Linear own
        cdef int layer, size = self.size, output, memory, gates
        for layer in range(len(self.own)):
            own, output = self.own[layer], 6 * size * layer
            memory, gates = output + size, output + 2 * size
            # A new state's room for gates is free as yet, and holds its own input's share.
            for push in pushes:
                if layer:
                    own_rows.push_back(Row(push.state + output - 6 * size, push.state + gates))
                elif push.input:
                    own_rows.push_back(Row(push.input, push.state + gates))
                if not push.is_below_ready:
                    recurrent_rows.push_back(Row(push.below + output, push.below + gates))
            own.apply(own_rows)
            (<Linear>self.recurrent[layer]).apply(recurrent_rows)
            for push in pushes:
                cell(
                    own.instructions,
                    size,
                    <const float*>push.state + gates if layer or push.input else push.projected,
                    push.below + gates,
                    push.below + memory,
                    push.state + memory,
                    push.state + output,
                )
        pushes.clear()
        return 0


@cython.final
cdef class TransitionNetwork:
    """The layers of Stanza's `LSTMModel` that run at each transition.

    The transitions are shift, close, and then one that opens each of `categories`, whose
    embeddings are the rows `brackets`.
    """

    cdef StackLstm constituents, history
    cdef Linear compose, from_word, from_stacks, score
    cdef list categories
    cdef int root, unary_limit, size

    def __init__(self, weights, categories, brackets, unary_limit):
        self.categories, self.unary_limit = list(categories), unary_limit
        self.root = FIRST_OPEN + self.categories.index(ROOT)
        opens = weights["constituent_open_embedding.weight"][list(brackets)]
        self.constituents = StackLstm(weights, "constituent_stack", opens)
        self.history = StackLstm(weights, "transition_stack", weights["transition_embedding.weight"])
        self.compose = Linear(weights["reduce_linear.weight"], weights["reduce_linear.bias"])
        self.size = self.compose.inputs
        hidden = weights["output_layers.0.weight"]
        self.from_word = Linear(hidden[:, : self.size], weights["output_layers.0.bias"])
        self.from_stacks = Linear(hidden[:, self.size :])
        self.score = Linear(weights["output_layers.1.weight"], weights["output_layers.1.bias"])
        if not (
            self.size == self.compose.outputs == opens.shape[1]
            and self.from_stacks.inputs == self.history.size + self.constituents.size
            and self.score.inputs == len(hidden)
            and self.score.outputs == self.history.table.shape[0] == FIRST_OPEN + len(opens)
            and len(opens) == len(self.categories)
            and "output_layers.2.weight" not in weights
        ):
            raise ValueError("the parser's layers do not fit together")

    def parse(self, vectors, sentences, tags):
        """Return each sentence's tree; a flat one if its parse runs away.

        `vectors` has rows for each sentence's start, words and end. No sentence is empty.
        """
        cdef Batch batch = Batch(self, vectors, [len(words) for words in sentences])
        batch.run()
        return [
            self.tree(batch.parses[n].transitions, sentences[n], tags[n])
            if batch.parses[n].is_whole
            else flat_tree(list(zip(sentences[n], tags[n])))
            for n in range(len(sentences))
        ]

    cdef tree(self, vector[int]& transitions, words, tags):
        cdef list stack = [], opened = []
        cdef vector[Py_ssize_t] starts
        cdef int transition
        leaves = zip(words, tags)
        for transition in transitions:
            if transition == SHIFT:
                word, tag = next(leaves)
                stack.append(tuple.__new__(Tree, (tag, word, (), ())))
            elif transition == CLOSE:
                children = tuple(stack[starts.back() :])
                del stack[starts.back() :]
                starts.pop_back()
                stack.append(tuple.__new__(Tree, (opened.pop(), "", children, ())))
            else:
                opened.append(self.categories[transition - FIRST_OPEN])
                starts.push_back(len(stack) - 1)
        return Tree(ROOT, "", tuple(stack))

    cdef bint allows(self, Parse* parse, int transition) noexcept:
        cdef Entry* top = &parse.stack.back()
        cdef bint is_read = parse.position == parse.length
        if transition == SHIFT:
            return not is_read and (parse.opens > 0 or parse.stack.size() == 1)
        if transition == CLOSE:
            return parse.opens > 0 and (
                top.depth > 0
                or parse.opens != 1
                or is_read
                or (top - 1).only_children <= self.unary_limit
            )
        if top.depth == 0 or parse.opens > parse.length + SPARE_OPENS:
            return False
        if transition == self.root:
            return parse.opens == 0 and is_read
        return not (parse.opens or is_read) or top.only_children <= self.unary_limit


@cython.final
cdef class Batch:
    """Sentences that are being parsed together."""

    cdef TransitionNetwork network
    cdef vector[Parse] parses
    cdef const float[:, ::1] words, word_shares
    cdef float[:, ::1] features, hidden, scores, pooled
    cdef Pool states, histories
    cdef vector[Row] rows
    cdef vector[Push] pushes, history_pushes
    cdef vector[float*] old_histories

    def __init__(self, TransitionNetwork network, vectors, list lengths):
        if len(vectors) != sum(lengths) + 2 * len(lengths) or 0 in lengths:
            raise ValueError("the vectors do not fit the sentences")
        self.network, self.words, self.word_shares = network, vectors, network.from_word(vectors)
        self.features = aligned(len(lengths), network.from_stacks.inputs)
        self.hidden = aligned(len(lengths), network.score.inputs)
        self.scores = aligned(len(lengths), network.score.outputs)
        self.pooled = aligned(len(lengths), network.size)
        # A closed constituent's vector is kept after its state.
        self.states = Pool(network.constituents.state_size + network.size)
        self.histories = Pool(network.history.state_size)
        self.parses.resize(len(lengths))
        cdef Parse* parse
        cdef int n, row = 0
        for n in range(len(lengths)):
            parse = &self.parses[n]
            parse.stack.push_back(Entry(&network.constituents.empty[0, 0], NULL, True, 0, 0))
            parse.history = &network.history.empty[0, 0]
            parse.first_word, parse.length = row + 1, lengths[n]
            parse.position = parse.opens = parse.is_whole = 0
            row += parse.length + 2

    cdef int run(self) except -1:
        cdef vector[Parse*] live, going_on
        cdef Parse* parse
        cdef size_t n
        cdef int transition, deepest = MAX_DEPTH
        for n in range(self.parses.size()):
            live.push_back(&self.parses[n])
            self.take(live[n], SHIFT, n)
        while not live.empty():
            self.advance()
            self.fill_scores(live)
            for n in range(live.size()):
                parse = live[n]
                transition = self.best(parse, &self.scores[n, 0])
                if transition == self.network.root:
                    parse.is_whole = parse.stack.back().depth + 1 < deepest
                elif (
                    transition != NONE
                    and parse.stack.back().depth < deepest
                    and <int>parse.transitions.size() < MOST_STEPS_A_WORD * (parse.length + 2)
                ):
                    self.take(parse, transition, n)
                    going_on.push_back(parse)
            live.swap(going_on)
            going_on.clear()
        return 0

    cdef int fill_scores(self, vector[Parse*]& live) except -1:
        cdef TransitionNetwork network = self.network
        cdef int recalled = network.history.size, i
        cdef size_t n
        cdef float* row
        cdef const float* share
        for n in range(live.size()):
            row = &self.features[n, 0]
            rectify(live[n].history + network.history.top, row, recalled)
            rectify(
                live[n].stack.back().state + network.constituents.top,
                row + recalled,
                network.constituents.size,
            )
            self.rows.push_back(Row(row, &self.hidden[n, 0]))
        network.from_stacks.apply(self.rows)
        for n in range(live.size()):
            row = &self.hidden[n, 0]
            share = &self.word_shares[live[n].first_word + live[n].position, 0]
            for i in range(network.score.inputs):
                row[i] = max(row[i] + share[i], <float>0)
            self.rows.push_back(Row(row, &self.scores[n, 0]))
        return network.score.apply(self.rows)

    cdef int best(self, Parse* parse, const float* scores) noexcept:
        """Return the allowed transition with the highest score."""
        cdef int transition, found = NONE
        for transition in range(self.network.score.outputs):
            if found == NONE or scores[transition] > scores[found]:
                if self.network.allows(parse, transition):
                    found = transition
        return found

    cdef int take(self, Parse* parse, int transition, size_t slot) except -1:
        """Change the stack, and note the vectors and states that `advance` must work out."""
        cdef Entry entry = Entry(self.states.take(), NULL, False, 0, 0)
        cdef const float* projected = NULL
        if transition == SHIFT:
            entry.vector = &self.words[parse.first_word + parse.position, 0]
            entry.only_children = entry.depth = 1
            parse.position += 1
        elif transition == CLOSE:
            self.close(parse, &entry, &self.pooled[slot, 0])
        else:
            projected = &self.network.constituents.table[transition - FIRST_OPEN, 0]
            parse.opens += 1
        cdef Entry* below = &parse.stack.back()
        self.pushes.push_back(Push(entry.vector, projected, below.state, below.is_ready, entry.state))
        below.is_ready = True
        parse.stack.push_back(entry)

        cdef bint is_first = parse.transitions.empty()
        cdef float* history = self.histories.take()
        projected = &self.network.history.table[transition, 0]
        self.history_pushes.push_back(Push(NULL, projected, parse.history, is_first, history))
        if not is_first:
            self.old_histories.push_back(parse.history)
        parse.history = history
        parse.transitions.push_back(transition)
        return 0

    cdef int close(self, Parse* parse, Entry* closed, float* pooled) except -1:
        """Pop the last open bracket, the child before it and those after it."""
        cdef size_t n, bracket = parse.stack.size() - 1
        cdef int i, size = self.network.size
        cdef Entry* child
        while parse.stack[bracket].depth:
            bracket -= 1
        for i in range(size):
            pooled[i] = 0  # no vector has a negative part
        for n in range(bracket - 1, parse.stack.size()):
            child = &parse.stack[n]
            self.states.spare.push_back(child.state)
            if n != bracket:
                closed.depth = max(closed.depth, child.depth + 1)
                for i in range(size):
                    pooled[i] = max(pooled[i], child.vector[i])
        if bracket == parse.stack.size() - 1:
            closed.only_children = parse.stack[bracket - 1].only_children + 1
        parse.stack.resize(bracket - 1)
        parse.opens -= 1
        closed.vector = closed.state + self.network.constituents.state_size
        self.rows.push_back(Row(pooled, <float*>closed.vector))
        return 0

    cdef int advance(self) except -1:
        cdef vector[Row] composed = self.rows
        cdef Row row
        cdef float* history
        self.network.compose.apply(self.rows)
        for row in composed:
            rectify(row.output, row.output, self.network.size)
        self.network.constituents.advance(self.pushes)
        self.network.history.advance(self.history_pushes)
        for history in self.old_histories:
            self.histories.spare.push_back(history)
        self.old_histories.clear()
        return 0


cdef inline void rectify(const float* values, float* into, int size) noexcept:
    cdef int i
    for i in range(size):
        into[i] = max(values[i], <float>0)
