"""The training loop of both networks."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import torch

from ebmt_tsc.syntax.tree import Tree

Groups = Sequence[Sequence[Tree]]

_WARM_UP = 0.02
_GROUPS_PER_STEP = 3


class Schedule:
    """AdamW with a short warm-up, then a learning rate that falls linearly to zero."""

    def __init__(self, model: torch.nn.Module, peak_rate: float, epochs: int) -> None:
        self._model = model
        self._parameters = [p for p in model.parameters() if p.requires_grad]
        self._peak_rate = peak_rate
        self._epochs = epochs
        self._done = 0
        self._optimiser = torch.optim.AdamW(
            self._parameters, betas=(0.9, 0.98), weight_decay=0.03, fused=True
        )

    def run_epoch(
        self, groups: Groups, scores: Callable[[Groups], tuple[torch.Tensor, torch.Tensor]]
    ) -> None:
        """Pass once over `groups`; `scores` gives a batch's class scores and targets."""
        self._model.train()
        for start in range(0, len(groups), _GROUPS_PER_STEP):
            progress = (self._done + (start + 1) / (len(groups) + 1)) / self._epochs
            for settings in self._optimiser.param_groups:
                settings["lr"] = self._peak_rate * min(progress / _WARM_UP, 1 - progress)
            self._optimiser.zero_grad()
            found, gold = scores(groups[start : start + _GROUPS_PER_STEP])
            torch.autograd.backward(torch.nn.functional.cross_entropy(found, gold))
            torch.nn.utils.clip_grad_norm_(self._parameters, 2.0)
            self._optimiser.step()
        self._done += 1
