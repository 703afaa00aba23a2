"""The manual in the page. Its links from views are checked in frontend/src/help/manual.test.ts."""

import ast
import re

from playwright.sync_api import expect

from tests.browser.networks import boundary, expect_solved, network, open_network, orifice
from tests.browser.support import ROOT, assert_usable, field

CODE = re.compile(r"[a-z]+(_[a-z0-9]+)*")


def is_message(node):
    if isinstance(node, ast.Constant):
        return isinstance(node.value, str) and node.value.count(" ") > 2
    return isinstance(node, ast.JoinedStr) or getattr(node, "id", "") == "message"


def possible_codes(node):
    """What stands where a warning's code does: as `code=`, or paired with a message."""
    match node:
        case ast.keyword(arg="code", value=code) | ast.Call(
            ast.Attribute(attr="notice"), [code, *_]
        ):
            return [code]
        case ast.Yield(ast.Tuple([code, _])):
            return [code]
        case ast.Assign([ast.Subscript(ast.Name("messages"), code)]):
            return [code]
        case ast.Tuple([code, text]):
            return [code] if is_message(text) else []
        case ast.Assign([ast.Name(name)], ast.Dict(codes)) if re.search("messages|WARNINGS", name):
            return codes
    return []


def warning_codes(source):
    found = (code for node in ast.walk(ast.parse(source)) for code in possible_codes(node))
    return {code.value for code in found if CODE.fullmatch(str(getattr(code, "value", "")))}


def test_the_manual_explains_each_warning_of_the_library():
    manual = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    tables = "".join(re.findall(r"^\| Warning \|.*\n((?:\|.*\n)+)", manual, re.MULTILINE))
    explained = re.findall(r"`(\w+)`", "".join(re.findall(r"^\|[^|]*", tables, re.MULTILINE)))
    given = {}
    for path in (ROOT / "nozzle").rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        if re.search(r"\b[Nn]otice\(|WARNINGS|Iterator\[tuple\[str, str\]\]", source):
            given |= dict.fromkeys(warning_codes(source), str(path.relative_to(ROOT)))
    assert {"hot_gas_ingestion", "outside_table", "choked", "poor_fit"} <= given.keys()
    assert {code: path for code, path in given.items() if code not in explained} == {}


def test_the_image_is_built_with_the_manual():
    kept = (ROOT / ".dockerignore").read_text(encoding="utf-8").split()
    assert {"!README.md", "!docs"} <= set(kept)


def test_a_warning_leads_to_its_row_and_the_manual_can_be_searched(page):
    nodes = [boundary("bleed", 10), boundary("exit", 8), {"id": "pocket"}]
    open_network(
        page, network(nodes, [orifice("a", "bleed", "exit"), orifice("b", "bleed", "pocket")])
    )
    expect_solved(page)
    # The canvas loads later and moves the link, which a click can then miss.
    expect(page.locator(".react-flow__node").first).to_be_visible()
    with page.expect_popup() as opening:
        page.get_by_role("link", name="Help on this warning").press("Enter")
    manual = opening.value
    expect(manual.locator("tr:has(.sought)")).to_contain_text("stagnant")
    expect(manual.locator(".sought")).to_be_in_viewport()
    assert_usable(manual)

    field(manual, "Search the manual").fill("numbers units")
    manual.get_by_role("link", name="Numbers and units").click()
    expect(manual.get_by_role("heading", name="Numbers and units")).to_be_in_viewport()
    assert manual.locator(".prose img").evaluate("image => image.decode().then(() => true)")
