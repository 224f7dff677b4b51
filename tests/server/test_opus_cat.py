"""Requests in the form that OPUS-CAT's plug-ins send. The plug-ins themselves are not run."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import Translator
from ebmt_tsc.result import Translation, Word
from ebmt_tsc.server.access import Access
from ebmt_tsc.server.piece_links import piece_links
from tests.serving import serving

PAIR = {"tokenCode": "0", "srcLangCode": "en", "trgLangCode": "zh", "modelTag": ""}
LINE, DRAFT = "Lena likes honey.", "莉娜喜欢蜂蜜。"
JOB = {
    "Input": [
        {"Source": "Lena likes  TAGPAIRSTART honey TAGPAIREND .", "Target": "莉娜喜欢蜜糖。"}
    ],
    "Validation": [{"Source": "Ho.", "Target": "嗬。"}, {"Source": "Hm.", "Target": " "}],
    "UniqueNewSegments": [LINE],
}


def get(server, route, **fields):
    headers = {"content-type": "application/json"}
    return server.get(f"/MtRestService/{route}", params=PAIR | fields, headers=headers)


def post(server, route, body, headers=None, **fields):
    return server.post(f"/MtRestService/{route}", params=PAIR | fields, json=body, headers=headers)


def test_what_the_settings_dialogues_ask(server):
    assert get(server, "ListSupportedLanguagePairs").json() == ["en-zh"]
    assert server.get("/MTRestService/ListSupportedLanguagePairs").json() == ["en-zh"]
    assert get(server, "GetLanguagePairModelTags").json() == []
    assert "ready to translate English to Chinese" in get(server, "CheckModelStatus").json()
    assert "No model" in get(server, "CheckModelStatus", trgLangCode="fi").json()


def test_memoqs_codes(server):
    asked = {"input": LINE, "srcLangCode": "eng-GB", "modelTag": '""'}
    assert (
        get(server, "TranslateJson", **asked, trgLangCode="zho-CN").json()["translation"] == DRAFT
    )
    for other in "zho-TW", "ger":
        assert get(server, "TranslateJson", **asked, trgLangCode=other).status_code == 400


@pytest.mark.parametrize("subject", ["Lena", "The miller"], ids=["new", "stored"])
def test_tradoss_tag_words_are_dropped_and_the_links_say_where_tags_go(server, subject):
    tagged = f" PLACEHOLDER {subject} likes  TAGPAIRSTART honey TAGPAIREND ."
    answer = get(server, "TranslateJson", input=tagged).json()
    sources, targets = answer["SegmentedSourceSentence"], answer["SegmentedTranslation"]
    assert "".join(sources).replace("▁", " ") == f"{subject} likes honey."
    assert "".join(targets) == answer["Translation"]
    assert answer["Translation"].endswith("喜欢蜂蜜。")
    linked = answer["SegmentedAlignmentSourceToTarget"][str(sources.index("▁honey"))]
    assert [targets[j] for j in linked] == ["蜂", "蜜"]


@given(st.text(), st.text(), st.lists(st.text(max_size=2), max_size=5))
def test_pieces_spell_both_texts_and_links_stay_inside_them(source, target, words):
    linked = tuple(Word(word, (n,), 0, False) for n, word in enumerate(words))
    sources, targets, links = piece_links(source, Translation(target, 0, tuple(words), linked))
    assert ("".join(sources), "".join(targets)) == (source, target)
    assert bool(links) == bool(source and target)
    assert all(i < len(sources) and j < len(targets) for i, j in links)


def test_fine_tuning_learns_and_pre_ordering_does_not(server, farm_model):
    assert post(server, "PreOrderBatch", [LINE]).status_code == 200
    assert post(server, "PreOrderBatch", []).status_code == 400
    assert post(server, "Customize", JOB, {"origin": "http://other.example"}).status_code == 403
    for bad in {}, {"Input": "a"}, {"Input": [1]}, {"Input": [{"Source": "a"}]}:
        assert post(server, "Customize", bad).status_code == 400
    assert Translator.load(farm_model).corrections() == []
    assert post(server, "Customize", JOB).json() == {"learnt": 2, "refused": 1}
    assert get(server, "TranslateJson", input=LINE).json()["translation"] == "莉娜喜欢蜜糖。"


def test_the_key_and_the_limits_hold(farm_model):
    with serving(farm_model, Access("127.0.0.1", "sesame")) as server:
        for token, status in ("0", 403), ("sesame", 200):
            for route in "TranslateJson", "CheckModelStatus", "GetLanguagePairModelTags":
                assert get(server, route, input=LINE, tokenCode=token).status_code == status
            for route, body in ("PreOrderBatch", [LINE]), ("Customize", JOB):
                assert post(server, route, body, tokenCode=token).status_code == status
        many = {"Input": JOB["Input"] * 1001}
        assert post(server, "Customize", many, tokenCode="sesame").status_code == 413
        assert (
            post(server, "PreOrderBatch", ["a" * (1 << 20)], tokenCode="sesame").status_code == 413
        )
