import json

import pytest

from ebmt_tsc import Translator

LINE = "My aunt borrowed a zither from the miller."


@pytest.mark.parametrize("preset", ["default", "paper"])
def test_every_word_has_its_span_and_its_example(built_farm, preset):
    result = Translator.load(built_farm, preset=preset).translate(LINE)
    spans, corpus = result.spans, (built_farm.parent / "farm.zh").read_text("utf-8").splitlines()
    assert sorted(i for span in spans for i in span.covered) == list(range(9))
    assert sorted(link for span in spans for link in span.links) == list(result.links)
    assert [(span.source, span.method) for span in spans if span.fell_back] == [("zither", "copy")]
    assert all("total" in span.scores for span in spans)
    for word in result.words:
        span = spans[word.step]
        assert (word.text in span.boundary_words) == word.is_boundary_word
        assert span.examples or span.method == "copy"
        for example in span.examples:
            assert example.file == "farm.en"
            assert word.text in corpus[example.line - 1].split()


def test_confidence_falls_with_the_examples_support(built_farm):
    lines = [
        "The barn is quiet.",
        "My aunt sold a goat.",
        "Quarterly zither tariffs astonish economists.",
    ]
    stored, near, far = (r.confidence for r in Translator.load(built_farm).translate_all(lines))
    assert 1 > stored > near > far > 0


def test_the_forest_in_a_terminal_and_as_json(cli, built_farm):
    printed = cli("explain", LINE, "--model", built_farm).stdout
    assert "zither  →  zither    (fell back on a copy)" in printed
    assert "from farm.en:7  Lena borrowed a ladder from the miller." in printed
    document = json.loads(cli("explain", LINE, "--model", built_farm, "--json").stdout)
    assert document["text"] == printed.splitlines()[1]
    leaf = next(node for node in document["nodes"] if (node["start"], node["end"]) == (4, 5))
    assert document["spans"][leaf["step"]]["method"] == "copy"
    assert "has no words" in cli("explain", " ", "--model", built_farm, status=1).output
