import os
import shutil
from pathlib import Path

import pytest

from proofs_checks import check

SITE = Path(__file__).parents[3] / "build/site/index.html"
CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="there is no chromium on PATH")

# Every element's right edge and every cell's content, with all folds open.
OVERFLOWING = """() => {
    document.querySelectorAll("details").forEach(fold => fold.open = true);
    const width = document.documentElement.clientWidth;
    const spills = each => each.getBoundingClientRect().right > width + 1
        || (each.tagName == "TD" && each.scrollWidth > each.clientWidth + 1);
    const found = [...document.querySelectorAll("body *:not(svg *)")].filter(spills);
    if (document.documentElement.scrollWidth > width) found.push(document.body);
    // A number that wraps reads as another number.
    for (const each of document.querySelectorAll("td.ratio, td summary")) {
        const text = document.createRange();
        text.selectNode(each.firstChild);
        if (text.getClientRects().length > 1) found.push(each);
    }
    return found.map(each => each.outerHTML.slice(0, 80));
}"""


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        # Without the sandbox, which cannot start as root, Playwright passes --no-sandbox.
        opened = playwright.chromium.launch(
            executable_path=CHROMIUM,
            chromium_sandbox=not root,
            args=["--disable-quic"],
            timeout=900_000,
        )
        yield opened
        opened.close()


@pytest.fixture(scope="module")
def parted_report():
    return check("hilbert:n=20,d=14", ["leverage.sum", "leverage.volume", "leverage.integer-gram"])


@pytest.mark.parametrize("name", ["parted_report", "violated_report", "hostile_report"])
def test_the_page_is_quiet_and_fits(browser, name, request, tmp_path):
    report, path = request.getfixturevalue(name), tmp_path / "report.html"
    path.write_text(report.to_html(), "utf-8")
    for width in (1280, 360):
        page, complaints, requests = browser.new_page(), [], []
        page.set_default_timeout(900_000)
        page.set_viewport_size({"width": width, "height": 800})
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what, heard=complaints: heard.append(what))
        page.on("request", lambda asked, seen=requests: seen.append(asked.url))
        page.goto(path.as_uri())
        assert page.evaluate(OVERFLOWING) == []
        assert complaints == []
        assert requests == [path.as_uri()]
        assert page.locator(".formula:has(svg)").count() == len(report.claims)
        assert all(column in page.inner_text("body") for column in report.input["column_names"])
        page.close()


def test_the_lemmas_are_folded_on_screen_and_open_on_paper(browser):
    page = browser.new_page()
    page.set_content(check([[2, 0], [0, 2], [1, 1]], "coreset").to_html(), timeout=900_000)
    visible = "[...document.querySelectorAll('.fold article')].map(each => each.checkVisibility())"
    assert set(page.evaluate(visible)) == {False}
    page.emulate_media(media="print")
    assert set(page.evaluate(visible)) == {True}
    page.close()


@pytest.mark.skipif(not SITE.exists(), reason="`make site` has not built the manual")
def test_the_manual_can_be_searched_from_disk(browser):
    page, requests = browser.new_page(), []
    page.set_default_timeout(120_000)
    page.on("request", lambda asked: requests.append(asked.url))
    page.route("http*://**", lambda route: route.abort())
    page.goto(SITE.as_uri())
    page.click(".md-search__input")
    page.keyboard.type("pseudodeterminant")
    page.wait_for_selector(".md-search-result__link[href*=glossary]", state="attached")
    assert [url for url in requests if not url.startswith("file:")] == []
    page.close()
