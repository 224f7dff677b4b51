"""The layers that the compact parser runs at every transition, in NumPy on torch's own weights."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]


class StackLstm:
    """An LSTM, a step at a time. Its states are sentence x layer x (output, cell) x hidden."""

    def __init__(self, stack: Any) -> None:
        self._first = _array(stack.start_embedding)[None]
        self._size: int = stack.lstm.hidden_size
        self._layers = [
            (_array(own).T, _array(recurrent).T, _array(bias) + _array(other_bias))
            for own, recurrent, bias, other_bias in stack.lstm.all_weights
        ]

    def start(self) -> Floats:
        """Return the state of one empty stack."""
        shape = 1, len(self._layers), 2, self._size
        return self.advance(self._first, np.zeros(shape, np.float32))

    def advance(self, inputs: Floats, before: Floats) -> Floats:
        """Return the states after `inputs`."""
        after, size = np.empty_like(before), self._size
        for layer, (own, recurrent, bias) in enumerate(self._layers):
            gates = inputs @ own + before[:, layer, 0] @ recurrent + bias
            opened = np.tanh(gates * 0.5) * 0.5 + 0.5  # the logistic function, without overflow
            cell = opened[:, size : 2 * size] * before[:, layer, 1]
            cell += opened[:, :size] * np.tanh(gates[:, 2 * size : 3 * size])
            inputs = opened[:, 3 * size :] * np.tanh(cell)
            after[:, layer, 0], after[:, layer, 1] = inputs, cell
        return after


class Network:
    """A view of Stanza's `LSTMModel`, whose nonlinearity must be ReLU."""

    def __init__(self, model: Any) -> None:
        self.constituents = StackLstm(model.constituent_stack)
        self.history = StackLstm(model.transition_stack)
        self.transitions = _array(model.transition_embedding.weight)
        self.open_brackets = _array(model.constituent_open_embedding.weight)
        self.bracket_rows: dict[tuple[str], int] = model.constituent_open_map
        self._reduce, *self._output = (
            (_array(layer.weight).T, _array(layer.bias))
            for layer in (model.reduce_linear, *model.output_layers)
        )

    def composed(self, pooled: Floats) -> Floats:
        """Return the vectors of constituents, given the maximum over each one's children."""
        weight, bias = self._reduce
        return np.maximum(pooled @ weight + bias, 0)

    def scores(self, word: Floats, history: Floats, stack: Floats) -> Floats:
        """Return each sentence's score for each transition."""
        hidden = np.concatenate([word, history, stack], axis=1)
        for weight, bias in self._output:
            hidden = np.maximum(hidden, 0) @ weight + bias
        return hidden


def _array(parameter: Any) -> Floats:
    array: Floats = parameter.detach().numpy()
    return array
