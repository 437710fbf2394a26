"""The HTML in Chromium."""

import json
import shutil
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from reportgen.examples import catalogue
from tests.support import squeezed

pytestmark = pytest.mark.slow
DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)


@pytest.fixture
def visit(browser):
    """Opens a file. Any error, or a request for anything but that file, fails the test."""
    contexts, faults = [], []

    def page_of(path, viewport=DESKTOP, **options):
        contexts.append(browser.new_context(viewport=viewport, offline=True, **options))
        page = contexts[-1].new_page()
        page.on("request", lambda sent: sent.url.startswith(("data:", path.as_uri())) or faults.append(sent.url))
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.goto(path.as_uri())
        return page

    yield page_of
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture(scope="module")
def report(rendered):
    return rendered("igniter").path("-report.html")


def violations(page):
    found = Axe().run(page).response["violations"]
    return [(each["id"], each["nodes"][0]["html"][:200]) for each in found]


@pytest.mark.parametrize("name", catalogue())
def test_axe_finds_nothing_and_a_phone_needs_no_sideways_scrolling(name, visit, rendered):
    for path in map(rendered(name).path, ("-plan.html", "-report.html")):
        page = visit(path, PHONE)
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
        assert violations(page) == []


def test_axe_finds_nothing_on_a_desktop_unless_there_is_something_to_find(visit, report):
    page = visit(report)
    assert violations(page) == []
    page.evaluate("document.images[0].removeAttribute('alt')")
    assert [name for name, _ in violations(page)] == ["image-alt"]


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE])
@pytest.mark.parametrize("scripts", [True, False])
def test_the_page_shows_what_the_json_says(viewport, scripts, visit, report):
    page = visit(report, viewport, java_script_enabled=scripts)
    result = json.loads(report.with_suffix(".json").read_text(encoding="utf-8"))
    shown = squeezed(page.locator(".first-page").inner_text())
    assert all(squeezed(sentence) in shown for sentence in result["first_page"])
    assert page.locator(".verdict .word").text_content().lower() == result["verdict"]
    rows = len(catalogue()["igniter"].logs["firing"].read_text(encoding="utf-8").splitlines()) - 1
    assert page.locator(".exhibit.log").first.locator("tbody tr:visible").count() == rows
    assert (page.locator("input").count() > 0) == scripts


def test_the_log_is_filtered_from_the_keyboard_and_printed_whole(visit, report):
    page = visit(report)
    log = page.locator(".exhibit.log").first
    rows = log.locator("tbody tr:visible")
    everything = rows.count()
    log.get_by_label("Filter the rows").focus()
    page.keyboard.type("misfire")
    expected = catalogue()["igniter"].logs["firing"].read_text(encoding="utf-8").count("misfire")
    assert rows.count() == expected > 0
    assert log.locator("output").inner_text() == f"{expected} of {everything} rows"
    page.emulate_media(media="print")
    assert rows.count() == everything
    assert page.locator("input:visible").count() == 0


def test_values_are_read_off_the_oc_curve_by_key_and_by_pointer(visit, report):
    page = visit(report)
    figure = page.locator("figure[data-readout]").first
    texts = [text for _, text in json.loads(figure.get_attribute("data-readout"))]
    figure.get_by_label("Read values off the curve").focus()
    page.keyboard.press("Home")
    page.keyboard.press("ArrowRight")
    assert figure.locator("output").text_content() == texts[1]
    plot = figure.locator(".plot")
    plot.hover(position={"x": plot.bounding_box()["width"] - 2, "y": 50})
    assert figure.locator("output").text_content() == texts[-1]


def test_every_link_of_the_contents_leads_to_its_heading(visit, report):
    page = visit(report)
    links = page.locator("nav.contents a").all()
    assert len(links) > 5
    for link in links:
        assert squeezed(page.locator(link.get_attribute("href")).text_content()) in squeezed(link.text_content())


def test_the_validation_record_is_accessible(visit, run):
    run("selftest", "--format", "html")
    assert violations(visit(Path("reportgen-selftest.html").resolve(), PHONE)) == []
