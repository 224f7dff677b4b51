"""A T5 or Marian model, ready for one pair of languages."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from babel import Locale
from babel.core import get_global
from safetensors import SafetensorError, safe_open

from ebmt_tsc.adviser.architectures import ARCHITECTURES
from ebmt_tsc.adviser.files import WEIGHTS, Files
from ebmt_tsc.adviser.network import Decoding, Floats, Network
from ebmt_tsc.adviser.pieces import Pieces
from ebmt_tsc.config import primary_language

_T5_TASK = re.compile(r"translation_([a-z]+)_to_([a-z]+)")
_MARIAN_TARGET = re.compile(r">>(\w+)<<")


@dataclass(frozen=True)
class NeuralModel:
    """`prompt` goes before each source, to ask for the target language."""

    name: str
    network: Network
    source: Pieces
    target: Pieces
    prompt: tuple[str, ...]

    def decoding(self, pieces: list[str]) -> Decoding:
        """Encode a source."""
        numbers = [self.source.number(piece) for piece in (*self.prompt, *pieces)]
        return Decoding(self.network, [*numbers, self.network.end])


def load(name: str, source_lang: str, target_lang: str) -> NeuralModel:
    """Open a model. Its weights are not fetched unless it knows the pair."""
    files, pair = Files(name), (primary_language(source_lang), primary_language(target_lang))
    config = files.table("config.json")
    if (kind := str(config.get("model_type"))) not in ARCHITECTURES:
        raise files.error(f"is a model of type {kind}; only T5 and Marian (OPUS-MT) can advise")
    try:
        text = (_t5_text if kind == "t5" else _marian_text)(files, config, pair)
        model = NeuralModel(name, _network(files, config), *text)
        logits, _ = model.decoding([]).step([0], [model.network.start])
        if max(model.target.spelt) >= logits.shape[1] or not np.isfinite(logits).all():
            raise ValueError("its weights do not fit its vocabulary, or are not numbers")
    except KeyError as error:
        raise files.error(
            f"is incomplete or of an unknown kind: nothing is named {error}"
        ) from None
    except (
        SafetensorError,
        OSError,
        RuntimeError,
        ValueError,
        TypeError,
        AttributeError,
        IndexError,
    ) as error:
        raise files.error(f"cannot be loaded ({error}); fetch or save it again") from None
    return model


def _network(files: Files, config: Mapping[str, Any]) -> Network:
    with safe_open(files.path(WEIGHTS), framework="np") as file:
        present = set(file.keys())

        def weights(*names: str) -> Floats:
            if not (found := [name for name in names if name in present]):
                raise KeyError(names[0])
            return np.asarray(file.get_tensor(found[0]), np.float32)

        return ARCHITECTURES[config["model_type"]](config, weights)


def _t5_text(
    files: Files, config: Mapping[str, Any], pair: tuple[str, str]
) -> tuple[Pieces, Pieces, tuple[str, ...]]:
    tasks = config.get("task_specific_params") or {}
    prompts = {(m[1], m[2]): tasks[m[0]]["prefix"] for m in map(_T5_TASK.fullmatch, tasks) if m}
    if pair not in prompts:
        known = ", ".join(map(" to ".join, prompts)) or "no pair"
        raise files.error(f"does not translate {' to '.join(pair)}; it knows {known}")
    pieces = Pieces(files.path("spiece.model"))
    return pieces, pieces, tuple(pieces.of(prompts[pair]))


def _marian_text(
    files: Files, _: Mapping[str, Any], pair: tuple[str, str]
) -> tuple[Pieces, Pieces, tuple[str, ...]]:
    """A model has a piece for each of several targets, but does not list several sources."""
    settings, numbers = files.table("tokenizer_config.json"), files.table("vocab.json")
    source, target = (str(settings.get(f"{side}_lang") or "?") for side in ("source", "target"))
    targets = sorted((m[1] for m in map(_MARIAN_TARGET.fullmatch, numbers) if m), key=len)
    fitting = [code for code in targets or [target] if pair[1] in _languages(code)]
    is_family = source != "?" and not _languages(source) & set(Locale("en").languages) - {"mul"}
    if not (fitting and (is_family or pair[0] in _languages(source))):
        known = f"{source} to {', '.join(targets) or target}"
        raise files.error(f"does not translate {' to '.join(pair)}; it knows {known}")
    of_target = files.table("target_vocab.json") if settings.get("separate_vocabs") else numbers
    return (
        Pieces(files.path("source.spm"), numbers),
        Pieces(files.path("target.spm"), of_target),
        (f">>{fitting[0]}<<",) if targets else (),
    )


def _languages(codes: str) -> set[str]:
    """Return `de` for `deu`, `zh` for `cmn_Hans`, and both for `de+zh`."""
    aliases = get_global("language_aliases")
    plain = {code.lower().replace("-", "_").split("_")[0] for code in codes.split("+")}
    return plain | {aliases.get(code, code).split("_")[0] for code in plain}
