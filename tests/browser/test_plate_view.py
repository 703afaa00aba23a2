import io
import json
import shlex

import ezdxf
import pytest
from playwright.sync_api import expect

from tests.browser.support import (
    assert_usable,
    button,
    expect_current,
    export,
    field,
    number_in,
    open_case,
    stat,
    unfold,
)


def copied_request(page):
    button(page, "Copy as curl").click()
    expect(page.get_by_role("dialog", name="Copied to the clipboard")).to_be_visible()
    command = page.evaluate("navigator.clipboard.readText()")
    page.keyboard.press("Escape")
    return json.loads(shlex.split(command)[-1])


def test_results_follow_the_typing_and_nothing_is_stored(page, service):
    stored = service.api.get("/simulations").json()["items"]
    open_case(page, "Industrial")
    expect_current(page)
    # The published value for the industrial start, in Cocchi et al. (2025).
    assert number_in(stat(page, "Heat transfer")) == pytest.approx(1008, rel=0.005)
    margins = page.get_by_role("table", name="Margins")
    expect(margins.locator(".margin-bar")).to_have_count(11)
    expect(page.get_by_role("img", name="Wall temperature along the plate")).to_contain_text(
        "Limit on the RMS"
    )
    assert_usable(page)

    field(page, "Row pitch xn").fill("13,5")
    expect(page.get_by_role("img", name="The plate to scale: 3 rows of 12 holes")).to_be_visible()
    # 3 * 13.5 by 12 * 4 mm of 50 by 50 leaves 22 %.
    expect(page.get_by_text("The hatched 22 % has no holes")).to_be_visible()
    expect(page.locator(".uncovered")).to_be_visible()
    expect(page.get_by_text("The holes cover 77.7 % of the plate")).to_be_visible()
    button(page, "Spread over the plate").click()
    expect(field(page, "Row pitch xn")).to_have_value("16.666")
    expect(page.locator(".uncovered")).to_have_count(0)
    assert service.api.get("/simulations").json()["items"] == stored


def test_units_change_what_is_shown_and_never_the_request(page):
    open_case(page, "Industrial")
    field(page, "Row pitch xn").fill("4,1670")
    field(page, "Coolant temperature").fill("500")
    before = copied_request(page)
    assert before["design"]["xn"] == 0.004167
    assert before["conditions"]["coolant_temperature"] == 773.15

    page.get_by_role("radio", name="US units").check()
    expect(field(page, "Coolant temperature")).to_have_value("932")
    expect(field(page, "Difference across wall")).to_have_value("108")  # 60 K
    expect(stat(page, "Pressure drop")).to_contain_text("psi")
    for label in ("Row pitch xn", "Inlet pressure, abs.", "Mass flow"):
        field(page, label).focus()
    page.get_by_role("radio", name="K", exact=True).check()
    expect(field(page, "Coolant temperature")).to_have_value("773.15")
    assert copied_request(page) == before


def test_an_error_stands_beside_its_field_and_the_old_result_is_marked(page, watch):
    watch.allow(422)
    open_case(page, "Industrial")
    expect_current(page)
    diameter = field(page, "Hole diameter d")
    for typed, message in [
        ("abc", "Enter a number, such as"),
        ("", "Enter a number"),
        ("4,5", "Holes of 4.5 mm overlap"),
        ("500", "Enter a value from 0.01 to 80 mm"),
    ]:
        diameter.fill(typed)
        expect(page.locator(".field", has=diameter)).to_contain_text(message)
        expect(diameter).to_have_attribute("aria-invalid", "true")
        expect(page.get_by_text("These results are for earlier inputs")).to_be_visible()
        expect(button(page, "Export")).to_be_disabled()

    diameter.fill("1")
    expect_current(page)
    expect(page.get_by_text("earlier inputs")).to_have_count(0)


def test_the_form_outlives_navigation_and_reload_and_a_replaced_one_comes_back(page):
    open_case(page, "Industrial")
    field(page, "Gap zn").fill("2.75")
    page.get_by_role("link", name="Jobs").click()
    page.get_by_role("link", name="Plate", exact=True).click()
    page.reload()
    expect(field(page, "Gap zn")).to_have_value("2.75")

    button(page, "Laboratory").click()
    expect(field(page, "Gap zn")).to_have_value("6.3")
    button(page, "Undo").click()
    expect(field(page, "Gap zn")).to_have_value("2.75")


def test_every_option_of_the_model_reaches_the_request(page, service):
    open_case(page, "Industrial")
    expect_current(page)
    page.get_by_role("radio", name="Outlet pressure given").check()
    expect_current(page)
    expect(stat(page, "Coolant flow")).to_have_text("10 g/s")

    field(page, "Temperature varies along the plate").check()
    page.evaluate("navigator.clipboard.writeText('0\\t900\\r\\n20,5\\t1100\\r\\n50\\t950\\r\\n')")
    field(page, "Gas temperature, position 1").press("ControlOrMeta+v")
    field(page, "Wall model").select_option("local")
    field(page, "Temperature limit on").select_option("hottest_row")
    field(page, "Keep to the tested Reynolds numbers").check()
    field(page, "Keep to the tested crossflow ratios").check()
    expect(page.get_by_role("img", name="Gas temperature along the plate")).to_be_visible()
    expect(page.locator(".margin-bar")).to_have_count(14)
    expect_current(page)

    request = copied_request(page)
    assert request["conditions"]["mass_flow"] is None
    assert request["conditions"]["gas_temperature"] == {
        "x": [0, 0.0205, 0.05],
        "values": [1173.15, 1373.15, 1223.15],
    }
    assert request["wall_model"] == "local"
    hottest = service.api.post("/simulations/preview", json=request).json()["wall_temperature_max"]
    assert number_in(stat(page, "Hot wall, hottest")) == pytest.approx(hottest - 273.15, abs=0.06)


# For each hole of the DXF: is the page's drawing a hole just inside its rim, and metal outside?
PROBE = """([holes, length]) => {
    const scale = document.querySelector('.plate-drawing .outline').width.baseVal.value / length;
    const rows = [...document.querySelectorAll('.plate-drawing .holes path')];
    const open = (x, y) => rows.some(r => r.isPointInStroke(new DOMPoint(x * scale, y * scale)));
    const around = (x, y, r) => [open(x + r, y), open(x - r, y), open(x, y + r), open(x, y - r)];
    return holes.filter(([x, y, r]) =>
        around(x, y, 0.9 * r).every(Boolean) && !around(x, y, 1.1 * r).some(Boolean)).length;
}"""


def test_the_drawn_holes_are_those_of_the_dxf(page):
    open_case(page, "Industrial")
    field(page, "Plate width").fill("40")
    field(page, "Row pitch xn").fill("9")
    field(page, "Hole pitch yn").fill("7")
    # The widest holes leave no room for half a pitch of stagger.
    for layout, diameter in [("Inline", "1.5"), ("Staggered", "1.5"), ("Staggered", "5")]:
        field(page, "Hole diameter d").fill(diameter)
        field(page, layout).check()
        expect_current(page)
        drawing = export(page, "Drawing for CAD").path().read_text()
        circles = ezdxf.read(io.StringIO(drawing)).modelspace().query("CIRCLE")
        holes = [(c.dxf.center.x, c.dxf.center.y, c.dxf.radius) for c in circles]
        assert page.evaluate(PROBE, [holes, 50]) == len(holes) == 5 * 5, (layout, diameter)


def test_a_result_gets_an_address_that_survives_a_reload(page):
    open_case(page, "Industrial")
    expect_current(page)
    shown = stat(page, "Heat transfer").inner_text()
    button(page, "Get a link").click()
    page.wait_for_url("**/simulations/*")
    page.evaluate("localStorage.clear(); sessionStorage.clear()")
    page.reload()
    expect(stat(page, "Heat transfer")).to_have_text(shown)

    button(page, "Run again with changes").click()
    expect(field(page, "Plate length")).to_have_value("50")


def test_a_case_keeps_the_rms_and_says_so_and_the_users_own_problem_does_not(page):
    open_case(page, "Industrial")
    expect(page.get_by_text("its limits are on the RMS")).to_be_visible()
    expect(page.get_by_text("3.9 % high on average")).to_be_visible()
    verdict = page.locator(".page-header").get_by_role("status")
    # The figures on show are the last case's until this one's arrive.
    expect(verdict).to_contain_text("over the limit")
    rms = page.request.post("/api/v1/simulations/preview", data=copied_request(page)).json()[
        "wall_temperature_rms"
    ]
    field(page, "Wall temperature").fill(f"{rms + 1:.1f} K")
    expect(verdict).to_contain_text("over the limit")
    expect(page.get_by_text("Meets every limit")).to_have_count(0)

    field(page, "Gas temperature").fill("997")
    expect(field(page, "Temperature limit on")).to_have_value("hottest_row")
    expect(verdict).to_have_text("Breaks 1 limit")
    peak = page.request.post("/api/v1/simulations/preview", data=copied_request(page)).json()
    field(page, "Wall temperature").fill(f"{peak['wall_temperature_max'] - 0.0001:.5f} K")
    line = page.get_by_role("table", name="Margins").locator("tbody tr").first
    expect(line.locator(".margin-bar")).to_have_text("broken")
    value, limit = (number_in(line.locator("td, th").nth(i)) for i in (1, 2))
    assert value > limit


def test_a_zoned_coated_plate_in_crossflow_is_edited_drawn_and_saved(page, watch):
    watch.allow(422)
    page.goto("/plate")
    button(page, "New part").click()
    field(page, "In zones").check()
    second = page.get_by_role("group", name="Zone 2", exact=True)
    field(second, "Row pitch xn").fill("6")
    expect(page.get_by_text("In zone 2, the rows end at")).to_be_visible()
    field(second, "Rows").fill("4")
    unfold(page, "Coating and film")
    field(page, "Coating thickness").fill("0.3")
    field(page, "Coating conductivity").fill("1.2")
    field(page, "Film effectiveness").fill("0.2")
    unfold(page, "Air from upstream")
    field(page, "Initial crossflow").fill("2")
    expect(
        page.get_by_role("img", name="9 rows of 12 holes, staggered, in 2 zones")
    ).to_be_visible()
    expect(page.get_by_text("taken to be as cold as the jets")).to_be_visible()
    expect(page.get_by_text("No measurement of a zoned plate")).to_be_visible()
    request = copied_request(page)
    assert request["conditions"]["initial_crossflow"] == 0.002
    result = page.request.post("/api/v1/simulations/preview", data=request).json()
    shown = number_in(stat(page, "Coating\u2019s surface"))
    assert shown == pytest.approx(result["coating_surface_temperature"] - 273.15, abs=0.06)
    assert_usable(page)

    button(page, "Save").click()
    field(page.get_by_role("dialog"), "Name").fill("Zoned liner")
    button(page, "Save design").click()
    expect(page.get_by_text("last saved as revision 1")).to_be_visible()
    assert b"Zoned liner, Rev. 1" in export(page, "Drawing as a picture").path().read_bytes()
    field(page, "Gap zn").fill("2.5")
    assert b"Rev." not in export(page, "Drawing as a picture").path().read_bytes()
