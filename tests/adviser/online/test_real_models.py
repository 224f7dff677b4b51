"""Needs `transformers`, and downloads t5-small (242 MB) once. The sentences are model-written."""

import numpy as np
import pytest
import torch
import transformers

from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.adviser.loading import load
from tests import advisers

T5 = "google-t5/t5-small"
SOURCE, TARGET = (
    "Lena paints the old boat behind the house today.",
    "Lena streicht heute das alte Boot.",
)


def assert_alike(ours, theirs, tokeniser, prompt=""):
    """Both cut the texts alike, and give nearly the same logits at each step."""
    given = tokeniser(prompt + SOURCE, text_target=TARGET, return_tensors="pt")
    source, labels = ours.source.of(SOURCE), given["labels"][0].tolist()
    assert (
        list(map(ours.source.number, [*ours.prompt, *source]))
        == given["input_ids"][0, :-1].tolist()
    )
    assert [*map(ours.target.number, ours.target.of(TARGET)), ours.network.end] == labels
    with torch.no_grad():
        wanted = theirs.eval()(**given).logits[0].numpy()
    decoding = ours.decoding(source)
    found = np.concatenate([decoding.step([0], [n])[0] for n in [ours.network.start, *labels[:-1]]])
    assert (found - wanted).std() < 0.04 * wanted.std()


def shaken(model):
    """Fresh biases are 0 and fresh gains 1, which would hide a mistake."""
    torch.manual_seed(0)
    for name, tensor in model.state_dict().items():
        if tensor.dim() == 1 or name == "final_logits_bias":
            tensor += 0.2 * torch.randn_like(tensor)
    return model


@pytest.mark.parametrize("more", [[], [">>deu<<", ">>nld<<"]])
def test_a_tiny_marian_model_agrees_with_transformers(tmp_path, more):
    size = len(advisers.write_marian_text(tmp_path, more=more))
    tokeniser = transformers.MarianTokenizer.from_pretrained(tmp_path)
    sizes = {"layers": 2, "attention_heads": 4, "ffn_dim": 48}
    torch.manual_seed(0)
    config = transformers.MarianConfig(
        vocab_size=size,
        d_model=32,
        activation_function="swish",
        scale_embedding=True,
        init_std=0.15,
        pad_token_id=size - 1,
        decoder_start_token_id=size - 1,
        **{f"{side}_{name}": n for side in ("encoder", "decoder") for name, n in sizes.items()},
    )
    theirs = shaken(transformers.MarianMTModel(config))
    theirs.save_pretrained(tmp_path)
    tokeniser.save_pretrained(tmp_path)
    assert_alike(load(str(tmp_path), "en", "de"), theirs, tokeniser, "".join(more[:1]))


def test_t5_small_agrees_with_transformers():
    ours = load(T5, "en", "de")
    theirs = transformers.T5ForConditionalGeneration.from_pretrained(T5, use_safetensors=True)
    tokeniser = transformers.AutoTokenizer.from_pretrained(T5)
    assert_alike(ours, theirs, tokeniser, "translate English to German: ")


def test_t5_small_fills_what_the_memory_lacks_and_keeps_its_wording(german):
    translator = Translator.load(german, adviser=T5)
    result = translator.translate("The gate is closed in winter.")
    assert result.text == "Das Gatter ist im Winter geschlossen."
    assert "geschlossen" in result.adviser_words and "Gatter" not in result.adviser_words
    translator.add_term("folder", "Mappe")
    text = translator.translate("The folder <b>%s</b> contains 3 pictures.").text
    assert "Mappe <b>%s</b> enthält 3 Bilder" in text


def test_t5_small_knows_no_chinese(toy_model):
    with pytest.raises(EbmtError, match="does not translate en to zh; it knows en to de"):
        Translator.load(toy_model, adviser=T5)
