import math

import pytest
from playwright.sync_api import expect

from tests.browser.networks import boundary, expect_solved, network, open_network, orifice_flow
from tests.browser.support import assert_usable, button, field, number_in

HOLE = {"id": "hole", "type": "orifice", "from": "bleed", "to": "bay", "diameter": 0.004, "cd": 0.7}
IDLE = {"name": "idle", "values": {"bleed.pressure": 9e5}}


def test_a_hole_is_sized_for_its_worst_case_and_a_miss_is_never_shown_as_a_pass(page):
    content = network([boundary("bleed", 10), boundary("bay", 8)], [HOLE]) | {"cases": [IDLE]}
    open_network(page, content, "/sizing")
    field(page, "Vary Diameter of hole").check()
    limit = page.get_by_role("group", name="Add a limit")
    field(limit, "Node or element").select_option("hole")
    button(limit, "Add a limit").click()
    field(page, "hole: Mass flow, at least").fill("20")
    field(page, "Minimize").select_option("bleed.mass_flow")
    field(page, "In the case").select_option("As drawn")
    assert_usable(page)
    button(page, "Size the network").click()

    needed = 1e3 * math.sqrt(4 / math.pi * 0.020 / orifice_flow(9, 8, 0.7, area=1))
    sized = page.get_by_role("table", name="Variables").locator("strong")
    assert number_in(sized) == pytest.approx(needed, rel=1e-3)
    first = page.get_by_role("table", name="Limits, case by case").locator("tbody tr").first
    expect(first).to_contain_text("idle")
    expect(first).to_contain_text("Binds")
    assert_usable(page)

    button(page, "Run again with changes").click()
    field(page, "Greatest Diameter of hole").fill(f"{needed * (1 - 2e-5):.5f}")
    button(page, "Size the network").click()
    alert = page.get_by_role("alert")
    expect(alert).to_contain_text(
        "hole: Mass flow in “idle” is 19.999\xa0g/s, below its least of 20"
    )
    expect(page.locator(".callout.good")).to_have_count(0)
    button(page, "Open it in Network").click()
    expect_solved(page)
    expect(page.get_by_role("heading", level=1)).to_contain_text("not feasible")
