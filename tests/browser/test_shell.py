import re

import pytest
from playwright.sync_api import expect

from tests.browser.support import (
    Watch,
    assert_usable,
    button,
    expect_current,
    export,
    field,
    open_case,
    stat,
)
from tests.servers.service import Service

TRANSFERRED = """() => [
    ...performance.getEntriesByType('navigation'), ...performance.getEntriesByType('resource')
].reduce((sum, entry) => sum + entry.encodedBodySize, 0)"""


def test_the_first_load_is_under_300_kb_with_its_charts_and_fonts(page):
    page.goto("/")
    expect(page.get_by_role("img", name="Heat transfer along the plate")).to_be_visible()
    page.evaluate("document.fonts.ready")
    assert 100_000 < page.evaluate(TRANSFERRED) < 300_000


def tab_to(page, target):
    for _ in range(80):
        page.keyboard.press("Tab")
        if target.evaluate("element => element === document.activeElement"):
            return
    pytest.fail(f"Tab never reaches {target}")


def test_a_plate_is_designed_and_exported_by_keyboard_alone(page):
    page.goto("/")
    expect_current(page)
    tab_to(page, button(page, "Industrial"))
    page.keyboard.press("Enter")
    tab_to(page, field(page, "Hole diameter d"))
    page.keyboard.type("0,9")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowLeft")
    expect(page.get_by_text(re.compile(r"holes, inline.* d\s0\.9 mm"))).to_be_visible()

    tab_to(page, button(page, "Save"))
    page.keyboard.press("Enter")
    expect(field(page, "Name")).to_be_focused()
    page.keyboard.press("Escape")
    expect(button(page, "Save")).to_be_focused()
    tab_to(page, button(page, "Export"))
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert download.value.suggested_filename.endswith(".dxf")


def test_a_number_with_two_meanings_is_asked_about(page):
    open_case(page, "Industrial")
    field(page, "Mass flow").fill("12,500")
    expect(page.get_by_text("Is 12,500 meant as 12500 or as 12.5?")).to_be_in_viewport()
    button(page, "12.5").click()
    expect(stat(page, "Coolant flow")).to_have_text("12.5 g/s")


def test_the_page_works_behind_a_proxy_that_strips_a_sub_path(page, service):
    root, strays = f"{service.url}/tools/nozzle", []

    def strip(route):
        url = route.request.url
        strays.extend([] if url.startswith(root) else [url])
        route.continue_(url=url.replace(root, service.url))

    page.route("**/*", strip)
    page.goto(f"{root}/help/workbench")
    page.get_by_role("link", name="Plate", exact=True).click()
    expect_current(page)
    assert page.url == f"{root}/plate"
    assert export(page, "Drawing for CAD").suggested_filename.endswith(".dxf")
    assert strays == []


def test_an_address_that_leads_nowhere_says_so(page, watch):
    watch.allow(404)
    page.goto("/nowhere")
    expect(page.get_by_text("There is nothing at this address")).to_be_visible()
    page.goto(f"/jobs/{'0' * 32}")
    expect(page.get_by_role("heading", name="Not found")).to_be_visible()


def test_the_watch_notices_a_console_error_and_a_request_to_another_origin(browser, service):
    watch = Watch("http://127.0.0.1:1")
    with browser.new_context() as context:
        watch.attach(context)
        page = context.new_page()
        page.goto(f"{service.url}/api/v1/health")
        with page.expect_console_message(lambda message: message.text == "broken"):
            page.evaluate("console.error('broken')")
    assert any("another host" in fault for fault in watch.faults)
    assert any("console: broken" in fault for fault in watch.faults)


class TestSharedServer:
    @pytest.fixture
    def service(self, chromium_path, tmp_path):
        service = Service(tmp_path, workers=0, require_keys=True)
        self.key = service.create_key("design office")
        with service:
            yield service

    def test_signing_in_losing_the_service_and_signing_out(self, page, watch):
        watch.allow(401, "ERR_")
        page.goto("/plate")
        field(page, "API key").fill("wrong")
        button(page, "Sign in").click()
        expect(field(page, "API key")).to_have_attribute("aria-invalid", "true")
        assert_usable(page)
        field(page, "API key").fill(self.key)
        button(page, "Sign in").click()
        expect_current(page)
        kept = page.evaluate("JSON.stringify([localStorage, sessionStorage]) + document.cookie")
        assert self.key not in kept

        page.goto("/jobs")
        expect(page.get_by_text("No jobs yet")).to_be_visible()
        open_case(page, "Industrial", view="/optimize")
        button(page, "Optimize").click()
        expect(page.get_by_role("region", name="Waiting for a worker")).to_be_visible()

        page.get_by_role("link", name="Plate", exact=True).click()
        expect_current(page)
        page.context.set_offline(True)
        field(page, "Mass flow").fill("13")
        expect(page.get_by_text("Disconnected from the service")).to_be_visible()
        expect(page.get_by_text("These results are for earlier inputs")).to_be_visible()
        page.context.set_offline(False)
        expect(stat(page, "Coolant flow")).to_have_text("13 g/s")
        expect(page.get_by_text("Disconnected from the service")).to_have_count(0)

        button(page, "Sign out").click()
        expect(field(page, "API key")).to_be_visible()
