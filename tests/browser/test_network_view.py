import json

import pytest
from playwright.sync_api import expect

from tests.browser.networks import (
    boundary,
    box,
    drop,
    expect_solved,
    network,
    open_network,
    orifice,
    orifice_flow,
    panel,
    paste,
    turbine,
)
from tests.browser.support import MARKUP, assert_usable, button, export, field, number_in, stat

# `back` is drawn against its flow, and `leak` is past the critical pressure ratio.
FLAGGED = network(
    [boundary("bleed", 10), boundary("exit", 8), boundary("bay", 2)],
    [orifice("back", "exit", "bleed"), orifice("leak", "bleed", "bay")],
)


def grams(page, id):
    return number_in(
        page.get_by_role("table", name="Flows").locator("tr", has_text=id).locator("td").nth(3)
    )


def test_an_example_is_solved_and_drawn_without_storing_anything(page, service):
    stored = service.api.get("/flows").json()["items"]
    example = service.api.get("/examples").json()["networks"][0]
    page.goto("/network")
    choice = page.get_by_role("button", name=example["title"]).first
    expect(choice).to_be_visible()
    assert_usable(page)
    choice.click()
    expect_solved(page)
    expect(page.locator(".react-flow__node.element")).to_have_count(
        len(example["network"]["elements"])
    )
    assert_usable(page)
    assert service.api.get("/flows").json()["items"] == stored


def test_the_diagram_marks_choked_and_reversed_elements_and_a_link_survives_a_reload(page):
    open_network(page, FLAGGED)
    expect_solved(page)
    expect(box(page, "bleed")).to_contain_text("10\xa0bar")
    expect(box(page, "leak").locator("em")).to_have_text("choked")
    expect(box(page, "back").locator("em")).to_have_text("reversed")
    assert grams(page, "leak") == pytest.approx(1000 * orifice_flow(10, 2, 0.7), rel=1e-3)
    assert grams(page, "back") == pytest.approx(-1000 * orifice_flow(10, 8, 0.7), rel=1e-3)

    button(page, "Get a link").click()
    page.wait_for_url("**/flows/*")
    page.reload()
    expect(box(page, "leak")).to_contain_text("choked")
    assert "mass_flow [g/s]" in export(page, "Results as text").path().read_text()
    assert "<svg" in export(page, "Printable report").path().read_text()
    button(page, "Run again with changes").click()
    expect(field(page, "Kind of bay")).to_be_visible()


def middle(locator):
    bounds = locator.bounding_box()
    return bounds["x"] + bounds["width"] / 2, bounds["y"] + bounds["height"] / 2


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    page.mouse.up()


def saved_network(service, name):
    (summary,) = service.api.get("/networks", params={"q": name}).json()["items"]
    return summary["id"], service.api.get(f"/networks/{summary['id']}").json()["network"]


def test_a_network_is_drawn_with_the_mouse_and_keeps_its_layout(page, service, watch):
    watch.allow(422)
    page.goto("/network")
    page.get_by_role("button", name="Build a new network").click()
    x, y = middle(box(page, "orifice1"))
    field(page, "Join nodes with").select_option(label="Labyrinth seal")
    drag(page, middle(box(page, "supply").locator(".source")), (x, y + 110))
    field(panel(page), "Clearance").fill("0,25")
    field(page, "Join nodes with").select_option(label="Orifice")
    drag(page, middle(box(page, "chamber1").locator(".source")), middle(box(page, "exit")))
    field(panel(page), "Diameter").fill("8")
    expect(field(panel(page), "Area")).to_have_value("")
    cd = field(panel(page), "Cd")
    cd.fill("70")
    expect(cd).to_have_accessible_description("Enter a value from 0.001 to 2")
    assert_usable(page)

    box(page, "chamber1").click()
    name = field(panel(page), "Name")
    name.fill("exit")
    name.press("Tab")
    expect(name).to_have_accessible_description("“exit” is in use. It is still called “chamber1”.")
    name.fill(MARKUP)
    name.press("Enter")
    button(page, "Show").click()
    expect(cd).to_be_focused()
    cd.fill("0,6")

    button(page, "Add an exit").drag_to(
        page.locator(".canvas"), target_position={"x": 600, "y": 60}
    )
    field(panel(page), "Pressure").fill("9")
    field(panel(page), "Temperature").fill("900")
    box(page, "orifice1").click()
    drag(page, middle(box(page, "orifice1").locator(".source")), middle(box(page, "exit1")))
    x, y = middle(box(page, "orifice1"))
    drag(page, (x, y), (x, y - 90))
    expect_solved(page)
    button(page, "Save").click()
    field(page.get_by_role("dialog"), "Name").fill(MARKUP)
    button(page, "Save network").click()
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)

    id, saved = saved_network(service, MARKUP)
    first, seal, hole = saved["elements"]
    assert (seal["to"], seal["clearance"], first["to"]) == (MARKUP, 0.00025, "exit1")
    assert (hole["from"], hole["diameter"], hole["cd"]) == (MARKUP, 0.008, 0.6)
    page.goto(f"/networks/{id}")
    expect(box(page, "orifice2")).to_contain_text("g/s")
    heights = [middle(box(page, name))[1] for name in ("orifice1", "supply", MARKUP)]
    assert heights[0] + 30 < heights[1] < heights[2] - 30


def test_the_diagram_is_worked_by_keyboard_and_each_step_can_be_undone(page, watch):
    watch.allow(422)
    open_network(page, network(FLAGGED["nodes"][:2], [orifice("film", "bleed", "exit")]))
    expect_solved(page)
    button(page, "Full screen").press("Enter")
    expect(button(page, "Save")).to_be_hidden()
    canvas = page.get_by_role("application")
    canvas.press("ArrowRight")
    canvas.press("ArrowRight")
    expect(panel(page).get_by_role("heading")).to_have_text("film Orifice")
    canvas.press("Enter")
    expect(field(panel(page), "Name")).to_be_focused()
    field(panel(page), "Cd").select_text()
    page.keyboard.type("0.35")
    half = f"{1000 * orifice_flow(10, 8, 0.35):.3g}\xa0g/s"
    expect(box(page, "film")).to_contain_text(half)

    canvas.press("ControlOrMeta+d")
    field(panel(page), "Shut").press("Space")
    expect(box(page, "film1")).to_contain_text("0\xa0g/sshut")
    canvas.press("Delete")
    expect(box(page, "film1")).to_have_count(0)
    for _ in range(4):
        canvas.press("ControlOrMeta+z")
    expect(box(page, "film")).to_contain_text(f"{1000 * orifice_flow(10, 8, 0.7):.3g}\xa0g/s")
    expect(button(page, "Undo the last step")).to_be_disabled()
    canvas.press("ControlOrMeta+y")
    expect(box(page, "film")).to_contain_text(half)
    button(page, "Leave full screen").press("Enter")
    expect(button(page, "Save")).to_be_visible()


def test_pasted_rows_are_kept_as_a_draft_until_they_are_finished(page, service, watch):
    watch.allow(422)
    open_network(page, FLAGGED)
    page.get_by_role("radio", name="Orifices").check()
    cell = field(page, "From of leak")
    paste(cell, "Name\tFrom\tTo\tArea\nfeed\tbleed\tgap\t1,200\n")
    expect(page.get_by_role("alert")).to_contain_text("Row 2 of the block, Area: Is 1,200 meant")
    paste(cell, "Name\tFrom\tTo\tArea [cm2]\nfeed\tbleed\tgap\t12\nfilm\tgap\texit\t0,5\n")
    field(page, "Cd of feed").fill("?")
    button(page, "Save as a draft").click()
    field(page.get_by_role("dialog"), "Name").fill("Half a vane")
    button(page, "Save draft").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Half a vane")
    assert service.api.get("/networks", params={"q": "Half a vane"}).json()["items"] == []

    page.evaluate("localStorage.clear(), sessionStorage.clear()")
    page.reload()
    button(page, "Half a vane").click()
    page.get_by_role("radio", name="Orifices").check()
    paste(field(page, "Cd of feed"), "0.8\n0.75")
    expect_solved(page)

    table = page.get_by_role("table", name="Orifices")
    page.set_viewport_size({"width": 768, "height": 800})
    table.evaluate("table => table.parentElement.scrollBy(300, 0)")
    header, name = table.locator("th").first, table.locator("td").first
    assert header.bounding_box()["x"] == name.bounding_box()["x"] > table.bounding_box()["x"]

    button(page, "Save").click()
    with page.expect_response(lambda answer: answer.request.method == "DELETE"):
        button(page, "Save network").click()
    film = saved_network(service, "Half a vane")[1]["elements"][-1]
    assert (film["area"], film["cd"]) == (5e-5, 0.75)
    assert service.api.get("/network-drafts").json()["items"] == []


def test_load_cases_stand_side_by_side_and_the_verdict_is_that_of_the_worst(page):
    nodes = [boundary("bleed", 10), boundary("gas", 8, 1400) | {"role": "exit"}]
    open_network(page, network(nodes, [orifice("film", "bleed", "gas")]))
    page.get_by_role("radio", name="Load cases").check()
    button(page, "Add a load case").click()
    paste(field(page, "bleed: Pressure in case1"), "12\t7.6")
    verdict = page.locator(".page-header").get_by_role("status")
    expect(verdict).to_have_text("Solved: gas flows in at an exit in “case2”")
    flows = page.get_by_role("table", name="Mass flow in each load case").locator("td")
    expected = [orifice_flow(10, 8, 0.7), orifice_flow(12, 8, 0.7)]
    expected.append(-orifice_flow(8, 7.6, 0.7, kelvin=1400))
    found = [number_in(cell) / 1000 for cell in flows.all()[1:]]
    assert found == pytest.approx(expected, rel=1e-3)
    page.get_by_role("radio", name="case2").check()
    expect(box(page, "film").locator("em")).to_have_text("reversed")
    expect(stat(page, "Least backflow margin")).to_have_text("\u22125 %")
    assert_usable(page)


def test_a_file_that_is_no_network_is_refused_and_a_saved_file_opens_again(page):
    open_network(page, network(FLAGGED["nodes"], [{**FLAGGED["elements"][0], "Cd": 1}]))
    expect(page.get_by_role("alert")).to_contain_text("element “back” has the unknown field “Cd”")
    drop(page, "Drop a network file", "rig.json", json.dumps(FLAGGED).encode("utf-16"))
    expect_solved(page)
    assert json.loads(export(page, "JSON", "Network file").path().read_text()) == {
        "network": FLAGGED
    }

    workbook = export(page, "Workbook", "Network file").path().read_bytes()
    button(page, "Open").click()
    drop(page, "Drop a network file", "book.xlsx", workbook)
    expect(page.get_by_role("heading", level=1)).to_have_text("book")
    assert grams(page, "leak") == pytest.approx(1000 * orifice_flow(10, 2, 0.7), rel=1e-3)


def test_two_hundred_elements_open_in_view_and_can_be_found(page):
    open_network(page, turbine())
    expect_solved(page)
    expect(page.locator(".react-flow__node.element")).to_have_count(200)
    for corner in ("bleed", "gas", "film0_0", "leak9"):
        expect(box(page, corner)).to_be_in_viewport()

    field(page, "Find a node or element").fill("film9_4")
    expect(box(page, "film9_4").get_by_text("→ gas")).to_be_in_viewport()
    expect(field(panel(page), "From")).to_have_value("gap9_4")
    expect(field(page, "Cd of film9_4")).to_be_visible()
    button(page, "10 choked").click()
    expect(box(page, "leak0")).to_be_in_viewport()
