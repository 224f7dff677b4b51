import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from libretranslatepy import LibreTranslateAPI

from ebmt_tsc import Translator
from ebmt_tsc.server.access import Access
from ebmt_tsc.server.language_codes import codes_of, names
from tests import farm
from tests.serving import serving

LINE, DRAFT = "Lena likes honey.", "莉娜喜欢蜂蜜。"
ASKED = {"q": LINE, "source": "en", "target": "zh"}
SUGGESTED = ASKED | {"s": "莉娜喜欢蜜糖。"}


def test_the_command_serves_a_real_libretranslate_client(farm_model, monkeypatch):
    monkeypatch.setenv("EBMT_TSC_API_KEY", "sesame")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    command = [sys.executable, "-m", "ebmt_tsc", "serve", "--model", farm_model, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/", process.stderr.readline())[0]
            client = LibreTranslateAPI(url, "sesame")
            assert [language["code"] for language in client.languages()] == ["en", "zh", "zh-Hans"]
            assert client.translate(LINE, "en", "zh") == DRAFT
        finally:
            process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read()


def test_translating_as_weblate_asks(server):
    batch = {
        "api_key": None,
        "q": [LINE, "", "The barn is heavy."],
        "source": "en",
        "target": "zh-Hans",
    }
    assert server.post("/translate", json=batch).json() == {
        "translatedText": [DRAFT, "", "谷仓很重。"]
    }
    assert server.post("/translate", json=ASKED | {"q": [LINE]}).json() == {
        "translatedText": [DRAFT]
    }
    assert server.post("/translate", data=ASKED).json() == {"translatedText": DRAFT}
    parts = {name: (None, value) for name, value in ASKED.items()}
    assert server.post("/translate", files=parts).json() == {"translatedText": DRAFT}
    more = server.post("/translate", json=ASKED | {"source": "auto", "alternatives": 2}).json()
    assert (more["detectedLanguage"]["language"], len(more["alternatives"])) == ("en", 2)


def test_code_in_html_is_not_translated(server):
    code = "<script>let goat = 1;</script>", "<CODE class='x'>honey</code>"
    asked = ASKED | {"q": f"{code[0]}<p>Lena likes honey.</p> {code[1]}", "format": "html"}
    text = server.post("/translate", json=asked).json()["translatedText"]
    assert [part in text for part in (*code, "蜂蜜")] == [True] * 3


@pytest.mark.parametrize("pair", ["en|zh", "en_US|zh_CN", "eng|zho", "en|zh_Hans"])
def test_translating_as_omegat_asks(server, pair):
    answer = server.get(
        f"/translate?q=Lena+likes+honey.&markUnknown=no&langpair={pair}&key="
    ).json()
    assert (answer["responseStatus"], answer["responseData"]) == (200, {"translatedText": DRAFT})
    listed = server.get("/listPairs").json()["responseData"]
    assert {"sourceLanguage": "en", "targetLanguage": "zh"} in listed


def test_a_suggestion_is_learnt(server, farm_model):
    assert server.post("/suggest", data=SUGGESTED).json() == {"success": True}
    other = server.post("/translate", json=ASKED | {"q": "My aunt likes honey."})
    assert other.json() == {"translatedText": "我姑姑喜欢蜜糖。"}
    assert len(Translator.load(farm_model).corrections()) == 1


def test_errors_come_in_each_apis_own_form(server):
    as_json = {"content-type": "application/json"}
    for path, request, status, cause in [
        ("/translate", {"json": {"source": "en"}}, 400, "missing q parameter"),
        ("/translate", {"json": ASKED | {"q": [1]}}, 400, "q must be text"),
        ("/translate", {"json": ASKED | {"target": "zh-Hant"}}, 400, "zh-Hant is not supported"),
        ("/translate", {"json": ASKED | {"alternatives": "many"}}, 400, "must be a number"),
        ("/translate", {"json": ASKED | {"q": "a" * 100_001}}, 413, "over 100000 characters"),
        ("/translate", {"content": b"[" * 9999, "headers": as_json}, 400, "not a JSON object"),
        ("/translate", {"content": b'{"q": "\\ud800"}', "headers": as_json}, 400, "must be text"),
        ("/translate", {"content": b"q=%ff"}, 400, "not UTF-8"),
        ("/translate", {"content": iter([b"q" * 600_000] * 2)}, 413, "over 1048576 bytes"),
        ("/suggest", {"json": SUGGESTED | {"s": " "}}, 400, "the translation has no words"),
        ("/detect", {}, 404, "Not Found"),
    ]:
        response = server.post(path, **request)
        assert (response.status_code, list(response.json())) == (status, ["error"])
        assert cause in response.json()["error"]
    for query, cause in [("q=a&langpair=en|de", "not installed"), ("q=a", "missing langpair")]:
        answer = server.get(f"/translate?{query}").json()
        assert (answer["status"], answer["code"], answer["responseStatus"]) == ("error", 400, 400)
        assert cause in answer["explanation"] == answer["responseDetails"]


@pytest.mark.parametrize("path", ["/suggest", "/api/learn"])
def test_writes_from_other_origins_and_unknown_hosts_are_refused(server, farm_model, path):
    for headers in [
        {"origin": "http://other.example"},
        {"origin": "null"},
        {"origin": "http://127.0.0.1:1"},
        {"sec-fetch-site": "cross-site"},
        {"host": "other.example", "origin": "http://other.example"},
    ]:
        assert server.post(path, json=SUGGESTED, headers=headers).status_code == 403
    assert server.get(path, params=SUGGESTED).status_code == 405
    assert Translator.load(farm_model).corrections() == []
    own = {"origin": str(server.base_url).rstrip("/")}
    assert server.post(path, json=SUGGESTED, headers=own).status_code == 200


def test_any_other_address_needs_a_key(cli, farm_model, monkeypatch):
    monkeypatch.delenv("EBMT_TSC_API_KEY", raising=False)
    refused = cli("serve", "--model", farm_model, "--host", "0.0.0.0", status=1)
    assert "needs an API key; set EBMT_TSC_API_KEY" in refused.output
    with serving(farm_model, Access("0.0.0.0", "a+b", ("mt.example",))) as server:
        for path in ("/translate", "/suggest", "/api/explain", "/api/learn", "/api/search"):
            assert server.post(path, json=SUGGESTED).json() == {"error": "Invalid API key"}
            assert server.post(path, json=SUGGESTED | {"api_key": "钥"}).status_code == 403
            assert server.post(path, json=SUGGESTED | {"api_key": "a+b"}).status_code == 200
        assert server.get("/translate?q=a&langpair=en|zh").json()["responseStatus"] == 403
        assert server.get("/translate?q=a&langpair=en|zh&key=a+b").json()["responseStatus"] == 200
        assert server.get("/languages", headers={"host": "MT.example:80"}).status_code == 200
        assert server.get("/languages", headers={"host": "other.example"}).status_code == 403


def test_eight_clients_lose_no_correction(server, farm_model):
    def client(name):
        with httpx.Client(base_url=server.base_url, trust_env=False, timeout=60) as own:
            for letter in "abcde":
                pair = {"q": f"Lena likes zo{name}{letter}.", "s": f"莉娜喜欢{name}{letter}。"}
                own.post("/suggest", json=ASKED | pair).raise_for_status()
                assert (
                    own.post("/translate", json=ASKED | pair).json()["translatedText"] == pair["s"]
                )

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(client, "klmnpqrs"))
    assert len(Translator.load(farm_model).corrections()) == 40


def test_the_server_answers_throughout_a_rebuild_and_then_uses_it(tmp_path):
    with serving(farm.build_model(tmp_path)) as server:
        server.post("/suggest", json=SUGGESTED | {"q": "Ho.", "s": "嗬。"})
        rebuilt = farm.PAIRS.replace("蜂蜜", "花蜜")
        rebuild, answers = (
            threading.Thread(target=farm.build_model, args=(tmp_path, rebuilt)),
            set(),
        )
        rebuild.start()
        while rebuild.is_alive():
            answers.add(server.post("/translate", json=ASKED).json()["translatedText"])
        assert DRAFT in answers <= {DRAFT, "莉娜喜欢花蜜。"}
        after = server.post("/translate", json=ASKED | {"q": [LINE, "Ho."]}).json()
        assert after == {"translatedText": ["莉娜喜欢花蜜。", "嗬。"]}


def test_weblates_probe_is_answered_with_nothing_and_german_is_still_refused(server):
    probe = {"q": ["test"], "source": "en", "target": "de"}
    assert server.post("/translate", json=probe).json() == {"translatedText": [""]}
    assert server.post("/translate", json=probe | {"q": "test"}).json() == {"translatedText": ""}
    for other in {"q": [LINE]}, {"q": ["test", LINE]}, {"target": "fr"}:
        assert server.post("/translate", json=probe | other).status_code == 400


def test_doubled_slashes_and_a_content_type_without_a_body(server):
    doubled = f"{str(server.base_url).rstrip('/')}//translate"
    assert server.post(doubled, json=ASKED).json() == {"translatedText": DRAFT}
    for url in doubled, "/translate/":
        answer = server.get(
            url,
            params={"q": LINE, "langpair": "en|zh"},
            headers={"content-type": "application/json"},
        )
        assert answer.json()["responseData"] == {"translatedText": DRAFT}


def test_weblate_is_offered_no_code_that_would_serve_for_another_script(server):
    weblate = {"user-agent": "Weblate/2026.10.1"}
    listed = server.get("/languages", headers=weblate).json()
    assert [language["code"] for language in listed] == ["en", "zh-Hans"]
    pairs = server.get("/listPairs", headers=weblate).json()["responseData"]
    assert pairs == [{"sourceLanguage": "en", "targetLanguage": "zh_Hans"}]
    assert codes_of("sr_Latn_RS", falls_back=True) == ["sr-Latn"]
    assert codes_of("pt_BR", falls_back=True) == ["pt", "pt-BR"]
    assert [names(asked, "sr-Latn") for asked in ("sr_Latn", "sr-Cyrl")] == [True, False]
