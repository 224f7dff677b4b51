"""T5's and Marian's weights, under the names that `transformers` gives them, as networks."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.adviser.network import Block, Floats, Function, Layer, Network, Stack
from ebmt_tsc.adviser.products import Linear, normalised

Weights = Callable[..., Floats]
"""Returns the first of some named tensors that the file has."""

_ACTIVATIONS: Mapping[str, Callable[[Floats], Any]] = {
    "relu": lambda x: np.maximum(x, 0),
    "swish": lambda x: x * (0.5 + 0.5 * np.tanh(0.5 * x)),
    "gelu": lambda x: x * (0.5 + 0.5 * np.tanh(0.7978846 * (x + 0.044715 * x * x * x))),
}
_SAME_AS = {"silu": "swish", "gelu_new": "gelu"}


def t5(config: Mapping[str, Any], weights: Weights) -> Network:
    """Raffel et al. (2020): normalised before each block, with relative positions."""
    table = weights("shared.weight", "encoder.embed_tokens.weight")
    *gated, name = config.get("feed_forward_proj", "relu").split("-")
    activation, epsilon = _activation(name), config.get("layer_norm_epsilon", 1e-6)

    def norm(name: str) -> Function:
        gain = weights(f"{name}.weight")
        return partial(normalised, gain=gain, epsilon=epsilon)

    def linear(prefix: str, *names: str) -> Linear:
        return Linear(np.concatenate([weights(f"{prefix}.{name}.weight") for name in names]))

    def attention(at: str, kind: str, *names: str) -> Block:
        enter, leave = linear(f"{at}.{kind}", *names), linear(f"{at}.{kind}", "o")
        return Block(norm(f"{at}.layer_norm"), enter, leave, _unchanged)

    def feed_forward(at: str) -> Block:
        inner = linear(f"{at}.DenseReluDense", *(("wi_0", "wi_1") if gated else ("wi",)))

        def enter(x: Floats) -> Floats:
            y = inner(x)
            half = y.shape[1] // 2
            return activation(y[:, :half]) * y[:, half:] if gated else activation(y)

        leave = linear(f"{at}.DenseReluDense", "wo")
        return Block(norm(f"{at}.layer_norm"), enter, leave, _unchanged)

    def layer(side: str, n: int) -> Layer:
        at = f"{side}.block.{n}.layer"
        own = attention(f"{at}.0", "SelfAttention", "q", "k", "v")
        if side == "encoder":
            return Layer(own, feed_forward(f"{at}.1"))
        cross = attention(f"{at}.1", "EncDecAttention", "q")
        return Layer(own, feed_forward(f"{at}.2"), cross, linear(f"{at}.1.EncDecAttention", *"kv"))

    def stack(side: str, depth: int, last: Function) -> Stack:
        biases = weights(f"{side}.block.0.layer.0.SelfAttention.relative_attention_bias.weight").T
        farthest = config.get("relative_attention_max_distance", 128)
        bucket = partial(_bucket, biases.shape[1], farthest, side == "encoder")
        final = norm(f"{side}.final_layer_norm")
        return Stack(
            lambda pieces, _: table[list(pieces)],
            lambda offsets: biases[:, bucket(offsets)].swapaxes(0, 1),
            config["num_heads"],
            [layer(side, n) for n in range(depth)],
            lambda x: last(final(x)),
        )

    is_scaled = config.get("scale_decoder_outputs", config.get("tie_word_embeddings", True))
    scale = table.shape[1] ** -0.5 if is_scaled else 1.0
    output = Linear(weights("lm_head.weight", "shared.weight", "encoder.embed_tokens.weight"))
    depth = config.get("num_decoder_layers") or config["num_layers"]
    return Network(
        stack("encoder", config["num_layers"], _unchanged),
        stack("decoder", depth, lambda x: output(x * scale)),
        config.get("decoder_start_token_id") or 0,
        config.get("eos_token_id", 1),
        config.get("n_positions", 512),
    )


def marian(config: Mapping[str, Any], weights: Weights) -> Network:
    """Junczys-Dowmunt et al. (2018): normalised after each block, with sinusoidal positions."""
    width, longest = config["d_model"], config["max_position_embeddings"]
    activation = _activation(config["activation_function"])
    angles = np.arange(longest)[:, None] / 10_000 ** (np.arange(0, width, 2) / width)
    waves = np.concatenate([np.sin(angles), np.cos(angles)], axis=1).astype(np.float32)
    scale = math.sqrt(width) if config.get("scale_embedding") else 1.0

    def norm(name: str) -> Function:
        gain, shift = weights(f"{name}.weight"), weights(f"{name}.bias")
        return lambda x: normalised(x - x.mean(axis=1, keepdims=True), gain, 1e-5) + shift

    def linear(prefix: str, *names: str, of_queries: float = 1.0) -> Linear:
        def joined(kind: str) -> Floats:
            first, *others = (weights(f"{prefix}.{name}.{kind}") for name in names)
            return np.concatenate([first * of_queries, *others])

        return Linear(joined("weight"), joined("bias"))

    def attention(at: str, heads: int, *names: str) -> Block:
        enter = linear(at, *names, of_queries=(width / heads) ** -0.5)
        return Block(_unchanged, enter, linear(at, "out_proj"), norm(f"{at}_layer_norm"))

    def layer(side: str, heads: int, n: int) -> Layer:
        at = f"model.{side}.layers.{n}"
        inner, final = linear(at, "fc1"), norm(f"{at}.final_layer_norm")
        feed_forward = Block(_unchanged, lambda x: activation(inner(x)), linear(at, "fc2"), final)
        own = attention(f"{at}.self_attn", heads, "q_proj", "k_proj", "v_proj")
        if side == "encoder":
            return Layer(own, feed_forward)
        cross = attention(f"{at}.encoder_attn", heads, "q_proj")
        return Layer(own, feed_forward, cross, linear(f"{at}.encoder_attn", "k_proj", "v_proj"))

    def names_of_table(side: str) -> tuple[str, ...]:
        return f"model.{side}.embed_tokens.weight", "model.shared.weight", "lm_head.weight"

    def stack(side: str, finish: Function) -> Stack:
        table, heads = weights(*names_of_table(side)), config[f"{side}_attention_heads"]

        def embed(pieces: Sequence[int], positions: Sequence[int]) -> Floats:
            return table[list(pieces)] * scale + waves[list(positions)]

        layers = [layer(side, heads, n) for n in range(config[f"{side}_layers"])]
        return Stack(embed, lambda _: 0.0, heads, layers, finish)

    table = weights("lm_head.weight", *names_of_table("decoder"))
    return Network(
        stack("encoder", _unchanged),
        stack("decoder", Linear(table, weights("final_logits_bias").ravel())),
        config["decoder_start_token_id"],
        config["eos_token_id"],
        longest,
    )


ARCHITECTURES = {"t5": t5, "marian": marian}


def _activation(name: str) -> Function:
    return _ACTIVATIONS[_SAME_AS.get(name, name)]


def _unchanged(x: Floats) -> Floats:
    return x


def _bucket(
    buckets: int, farthest: int, is_two_way: bool, offsets: NDArray[np.int32]
) -> NDArray[np.int64]:
    """Near offsets have a bucket each, and far ones share theirs on a logarithmic scale."""
    buckets //= 1 + is_two_way
    distance, exact = np.abs(offsets), buckets // 2
    share = np.log(np.maximum(distance, 1) / exact) / math.log(farthest / exact)
    far = np.minimum(exact + (share * (buckets - exact) + 1e-9).astype(np.int64), buckets - 1)
    result: NDArray[np.int64] = np.where(distance < exact, distance, far) + buckets * (offsets > 0)
    return result
