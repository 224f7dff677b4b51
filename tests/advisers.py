"""A model-written German memory, and advisers that need no download."""

import io
import json
from dataclasses import dataclass
from functools import cache

import numpy as np
from safetensors.numpy import save_file
from sentencepiece import SentencePieceTrainer

from ebmt_tsc.adviser.loading import NeuralModel
from ebmt_tsc.adviser.pieces import Pieces, text_of

PAIRS = """\
Open the barn door . | Öffne das Scheunentor . | 0-0 1-1 2-2 3-2 4-3
Open the gate . | Öffne das Gatter . | 0-0 1-1 2-2 3-3
Paint the gate . | Streiche das Gatter . | 0-0 1-1 2-2 3-3
The gate is heavy . | Das Gatter ist schwer . | 0-0 1-1 2-2 3-3 4-4
The boat is not heavy . | Das Boot ist nicht schwer . | 0-0 1-1 2-2 3-3 4-4 5-5
The boat is old . | Das Boot ist alt . | 0-0 1-1 2-2 3-3 4-4
The horse is not old . | Das Pferd ist nicht alt . | 0-0 1-1 2-2 3-3 4-4 5-5
Lena sold 12 goats . | Lena verkaufte 12 Ziegen . | 0-0 1-1 2-2 3-3 4-4
Lena paints the old boat behind the house today . | Lena streicht heute das alte Boot hinter dem Haus . | 0-0 1-1 2-3 3-4 4-5 5-6 6-7 7-8 8-2 9-9
"""
_LETTERS = "abcdefghijklmnopqrstuvwxyzäöüß"
_OTHER_TEXT = f"{_LETTERS} {_LETTERS.upper()} 0123456789 .,:!?()\"'-% жук"


@cache
def sentencepiece_model():
    """Its special pieces have T5's numbers."""
    lines = [side for line in PAIRS.splitlines() for side in line.split(" | ")[:2]]
    model = io.BytesIO()
    SentencePieceTrainer.train(
        sentence_iterator=iter([*lines, _OTHER_TEXT]),
        model_writer=model,
        vocab_size=140,
        hard_vocab_limit=False,
        character_coverage=1,
        pad_id=0,
        eos_id=1,
        unk_id=2,
        bos_id=-1,
        num_threads=1,
        minloglevel=2,
    )
    return model.getvalue()


def write_marian_text(folder, source="en", target="de", more=()):
    """Write the tokeniser's files, numbered as OPUS-MT's are; return the vocabulary."""
    folder.mkdir(exist_ok=True)
    for name in ("source.spm", "target.spm"):
        (folder / name).write_bytes(sentencepiece_model())
    own = sorted(Pieces(folder / "source.spm").spelt.values())
    numbers = {piece: n for n, piece in enumerate(["</s>", "<unk>", *own, *more, "<pad>"])}
    (folder / "vocab.json").write_text(json.dumps(numbers))
    languages = {"source_lang": source, "target_lang": target}
    (folder / "tokenizer_config.json").write_text(json.dumps(languages))
    return numbers


def write_marian(folder, **languages):
    """Write a Marian model of one layer with random weights."""
    size, width = len(write_marian_text(folder, **languages)), 16
    shapes = {"model.shared.weight": (size, width), "final_logits_bias": (1, size)}
    config = {"model_type": "marian", "d_model": width, "activation_function": "swish"}
    config |= {"max_position_embeddings": 128, "decoder_start_token_id": size - 1}
    for side, kinds in (("encoder", ["self_attn"]), ("decoder", ["self_attn", "encoder_attn"])):
        config |= {f"{side}_layers": 1, f"{side}_attention_heads": 2, "eos_token_id": 0}
        linear = ["fc1", "fc2", *(f"{k}.{p}_proj" for k in kinds for p in ("q", "k", "v", "out"))]
        for name in (*linear, *(f"{kind}_layer_norm" for kind in (*kinds, "final"))):
            shapes[f"model.{side}.layers.0.{name}.weight"] = (width,) * (1 + (name in linear))
            shapes[f"model.{side}.layers.0.{name}.bias"] = (width,)
    random = np.random.default_rng(0)
    weights = {name: random.standard_normal(shape, np.float32) for name, shape in shapes.items()}
    weights["model.shared.weight"] *= 0.2
    weights["final_logits_bias"][0, 0] = 5  # or it would never end
    save_file(weights, folder / "model.safetensors")
    (folder / "config.json").write_text(json.dumps(config))
    return folder


@dataclass(frozen=True)
class Scripted(NeuralModel):
    """A model that says `answers[source]`, and finds any other piece `firmness` nats less likely."""

    answers: dict
    asked: list
    firmness: list

    def decoding(self, pieces):
        self.asked.append(text_of(pieces))
        answer = [*map(self.target.number, self.target.of(self.answers[text_of(pieces)])), 0]
        return _Recital(answer, len(pieces) + 1, len(self.target.numbers), self.firmness[0])


class _Recital:
    """It attends to the source from left to right, at an even pace."""

    def __init__(self, answer, length, size, firmness):
        self.answer, self.length, self.size, self.firmness = answer, length, size, firmness
        self.rows = [()]

    def step(self, parents, pieces):
        self.rows = [(*self.rows[row], piece) for row, piece in zip(parents, pieces, strict=True)]
        logits = np.zeros((len(pieces), self.size), np.float32)
        attention = np.zeros((len(pieces), self.length), np.float32)
        for n, (_, *said) in enumerate(self.rows):
            done = min(len(said), len(self.answer) - 1)
            if said == self.answer[:done]:
                logits[n, self.answer[done]] = self.firmness
            attention[n, done * (self.length - 1) // len(self.answer)] = 1
        return logits, attention
