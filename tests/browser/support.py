"""What the browser tests share."""

import re
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
LAPTOP = {"width": 1280, "height": 800}
TABLET = {"width": 768, "height": 1024}
MARKUP = "<img src=x onerror=alert(1)>"

_AXE = ROOT / "frontend" / "node_modules" / "axe-core" / "axe.min.js"


class Watch:
    """Collects console errors, uncaught exceptions, alerts and requests to other hosts."""

    def __init__(self, origin):
        self.faults = []
        self._origin = origin
        self._allowed = []

    def attach(self, context):
        context.on("console", self._on_console)
        context.on("weberror", lambda event: self.faults.append(f"uncaught: {event.error}"))
        context.on("dialog", self._on_dialog)
        context.on("request", self._on_request)

    def allow(self, *failures):
        """Chromium logs every refused request. Name those that a test provokes: 422, "ERR_"."""
        self._allowed += map(str, failures)

    def _on_console(self, message):
        provoked = message.text.startswith("Failed to load resource") and any(
            failure in message.text for failure in self._allowed
        )
        if message.type == "error" and not provoked:
            self.faults.append(f"console: {message.text} at {message.location['url']}")

    def _on_dialog(self, dialog):
        self.faults.append(f"a script opened a dialog: {dialog.message}")
        dialog.dismiss()

    def _on_request(self, request):
        if not request.url.removeprefix("blob:").startswith(f"{self._origin}/"):
            self.faults.append(f"request to another host: {request.url}")


def assert_usable(page):
    """The view has no serious finding of axe, and fits both a laptop and a tablet."""
    expect(page.get_by_text("Loading…")).to_have_count(0)
    if not page.evaluate("'axe' in window"):
        page.evaluate(_AXE.read_text(encoding="utf-8"))
    report = page.evaluate("axe.run({resultTypes: ['violations'], preload: false})")
    findings = [
        f"{violation['id']}: {node['html'][:200]}"
        for violation in report["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]
    assert findings == [], findings
    for size in (TABLET, LAPTOP):
        page.set_viewport_size(size)
        overflow = page.evaluate(_OVERFLOW_ONCE_REDRAWN)
        assert overflow <= 0, f"{overflow} pixels too wide at {size['width']}"


_OVERFLOW_ONCE_REDRAWN = """async () => {
    const overflow = () => document.documentElement.scrollWidth - innerWidth;
    for (let frame = 0; frame < 60 && overflow() > 0; frame++) {
        await new Promise(requestAnimationFrame);
    }
    return overflow();
}"""


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def field(scope, label):
    return scope.get_by_label(label, exact=True)


def stat(scope, label):
    """The value of a headline figure, with its unit."""
    return scope.locator(".stat", has_text=label).locator(".stat-value").first


def number_in(locator):
    """The first number in an element's text."""
    text = locator.inner_text().replace("\u202f", "").replace("\u2212", "-")
    return float(re.search(r"-?\d+(\.\d+)?", text)[0])


def unfold(page, title):
    page.locator("summary", has_text=re.compile(f"^{title}")).click()


def export(page, label, menu="Export"):
    """The file that an entry of a menu downloads."""
    button(page, menu).click()
    with page.expect_download() as download:
        page.get_by_role("button", name=label).click()
    return download.value


def open_case(page, name, view="/plate"):
    page.goto(view)
    button(page, name).click()
    expect(button(page, name)).to_have_attribute("aria-pressed", "true")


def expect_current(page):
    """Wait until the Plate view shows the result of what has been typed."""
    verdict = page.locator(".page-header").get_by_role("status")
    expect(verdict).to_have_text(re.compile("Meets every limit|[Oo]ver the limit|Breaks|Choked"))
    return verdict
