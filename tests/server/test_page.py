"""The pages in headless Chromium. With SCREENSHOTS=DIR, pictures of them are left there."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from ebmt_tsc.server.access import Access
from tests import farm
from tests.serving import serving

SCRIPT = "</script><script>window.ran=1</script><img/src=x/onerror=window.ran=1>"


@pytest.fixture
def page(browser):
    page, faults = browser.new_page(viewport={"width": 1180, "height": 560}), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    page.on(
        "request", lambda r: r.url.startswith(("http://127.0.0.1:", "file:")) or faults.append(r)
    )
    yield page
    assert page.evaluate("window.ran") is None
    page.close()
    assert faults == []


def enter(page, box, text):
    page.fill(box, text)
    page.press(box, "Enter")


def photograph(page, name):
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)


def test_the_match_its_difference_and_the_warnings_are_shown(page, server):
    page.goto(str(server.base_url))
    enter(page, "#source", "The ladder is wobbly.")
    expect(page.locator("#match")).to_have_text("match 80%")
    expect(page.locator(".near mark").first).to_have_text("wobbly")
    expect(page.locator("#warnings")).to_contain_text("wobbly")


def test_translating_pointing_correcting_and_searching(page, server):
    page.goto(str(server.base_url))
    enter(page, "#source", "Our neighbour borrowed a wooden ladder from my aunt.")
    expect(page.locator("#translation")).to_contain_text("我们的邻居向我姑姑借了")
    assert len({node.get_attribute("class") for node in page.locator("rect.node").all()}) > 2
    page.locator("#translation .word", has_text="姑姑").hover()
    expect(page.locator("#detail mark", has_text="aunt").first).to_be_visible()
    page.locator("svg .source", has_text="borrowed").hover()
    expect(page.locator("#detail")).to_contain_text("Lena borrowed a ladder from the miller.")
    enter(page, "#query", "fence")
    expect(page.locator("#hits mark")).to_have_text(["fence", "篱笆"] * 2)
    photograph(page, "explanation")

    enter(page, "#correction", page.input_value("#correction").replace("梯子", "扶梯"))
    expect(page.locator("#learnt code")).to_have_text(["ladder → 扶梯"])
    enter(page, "#source", "My aunt sold a ladder.")
    expect(page.locator("#translation")).to_have_text("我姑姑卖了一架扶梯。")
    expect(page.locator("#detail")).to_contain_text("(corrections):1")
    alternative = page.locator("#alternatives button").first.text_content()
    page.locator("#alternatives button").first.click()
    expect(page.locator("#translation")).to_have_text(alternative)
    expect(page.locator("#learnt del")).to_have_text("我姑姑卖了一架扶梯。")
    enter(page, "#query", "wooden ladder")
    expect(page.locator("#hits .origin")).to_have_text(["(corrections):1", "farm.en:9"])
    photograph(page, "corrected")
    enter(page, "#query", "(NP")
    expect(page.locator("#error")).to_contain_text("bracket")


def test_grey_text_is_accepted_by_the_word_or_whole(page, built_german):
    with serving(built_german) as server:
        page.goto(str(server.base_url))
        page.fill("#source", "The door is not new.")
        page.locator("#correction").press_sequentially("Diese T")
        expect(page.locator("#offered")).to_have_text("ür ist nicht neu.")
        page.press("#correction", "Control+ArrowRight")
        expect(page.locator("#correction")).to_have_value("Diese Tür")
        page.press("#correction", "Tab")
        expect(page.locator("#correction")).to_have_value("Diese Tür ist nicht neu.")
        page.fill("#correction", "Die")
        expect(page.locator("#offered")).to_contain_text("Tür")
        page.press("#correction", "Escape")
        page.press("#correction", "Tab")
        expect(page.locator("#correct button")).to_be_focused()
        expect(page.locator("#correction")).to_have_value("Die")
        assert server.post("/complete", json={"q": "Open"}).status_code == 400
        assert server.post("/complete", json={"q": "Open", "prefix": "Ö"}).json() == {
            "translatedText": "Öffnen",
            "completion": "ffnen",
        }


def test_markup_in_the_corpus_stays_text(page, tmp_path, cli):
    model = farm.build_model(
        tmp_path,
        f"{farm.PAIRS}Lena likes zithers {SCRIPT} | 莉娜 喜欢 古筝 {SCRIPT} | 0-0 1-1 2-2 3-3",
    )
    with serving(model, Access("127.0.0.1", "sesame")) as server:
        page.goto(str(server.base_url))
        enter(page, "#source", "My aunt likes zithers.")
        expect(page.locator("#error")).to_have_text("Invalid API key")
        page.fill("#key", "sesame")
        enter(page, "#source", "My aunt likes zithers.")
        page.locator("#translation .word", has_text="古筝").hover()
        expect(page.locator("#detail")).to_contain_text(SCRIPT)
        enter(page, "#query", "zithers")
        expect(page.locator("#hits")).to_contain_text(SCRIPT)
        assert page.evaluate("window.ran") is None
    cli(
        "explain",
        f"My aunt likes zithers {SCRIPT}",
        "--model",
        model,
        "--html",
        tmp_path / "why.html",
    )
    page.goto((tmp_path / "why.html").as_uri())
    expect(page.locator(".steps")).to_contain_text(SCRIPT)
    expect(page.locator("img")).to_have_count(0)
    photograph(page, "file")
