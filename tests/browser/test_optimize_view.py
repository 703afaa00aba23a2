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

STALE = "This run is not for the inputs now shown"


def run(page, service, action):
    """Press a task's button, and return its job once the page shows it as finished."""
    with page.expect_response(lambda r: r.request.method == "POST" and r.status == 202) as posted:
        button(page, action).click()
    id = posted.value.json()["id"]
    page.wait_for_url(f"**job={id}")
    expect(page.locator(".page-header")).to_contain_text("Finished")
    expect(page.get_by_text("Loading…")).to_have_count(0)
    expect(page.get_by_text(STALE)).to_have_count(0)
    return service.job(id)


def test_a_newcomer_picks_the_industrial_case_and_sees_the_best_plate(page, service):
    open_case(page, "Industrial", view="/")
    job = run(page, service, "Optimize")
    page.reload()
    # The best with even pitch, found by enumeration with a separate program.
    assert number_in(stat(page, "Heat transfer")) == pytest.approx(2284.5, rel=0.01)
    both = page.get_by_role("region", name="Start and result")
    expect(both.get_by_role("img", name="The plate to scale")).to_have_count(2)
    hottest = job["result"]["simulation"]["wall_temperature_max"] - 273.15
    expect(both.locator(".hottest").last).to_have_text(f"hottest {hottest:.4g} °C")
    course = page.get_by_role("img", name="Convergence")
    expect(course).to_be_visible()
    expect(course.locator("circle")).to_have_count(2)  # The start, and the best.
    assert_usable(page)
    assert b"CIRCLE" in export(page, "Drawing for CAD").path().read_bytes()

    button(page, "Adopt alternative 1").click()
    expect(expect_current(page)).to_have_text("Meets every limit")
    alternative = job["result"]["alternatives"][0]
    assert number_in(stat(page, "Heat transfer")) == round(alternative["htc_rms"])


def test_least_coolant_with_drills_bounds_and_reliability_is_adopted_at_its_flow(
    page, service, watch
):
    watch.allow(422)
    open_case(page, "Industrial", view="/optimize")
    field(page, "Least coolant").check()
    unfold(page, "Drills")
    field(page, "Drill sizes").fill("0,5 0,6; 0.8")
    unfold(page, "Reliability")
    field(page, "Allow for tolerances").check()
    field(page, "Chance to meet limits").fill("80")
    field(page, "Correlation\u2019s scatter, \u03c3").fill("1")
    unfold(page, "Bounds")
    field(page, "Gap zn, least").fill("3")
    field(page, "Gap zn, greatest").fill("1,5")
    button(page, "Optimize").click()
    expect(page.locator(".field-grid .field-error")).to_contain_text("is above the high end")
    field(page, "Gap zn, least").fill("")

    job = run(page, service, "Optimize")
    assert job["request"]["drills"] == [0.0005, 0.0006, 0.0008]
    assert job["request"]["bounds"]["zn"] == [None, 0.0015]
    assert job["request"]["reliability"]["probability"] == 0.8
    assert job["request"]["reliability"]["tolerances"]["nusselt_factor"] == 0.01
    button(page, "Adopt this design").click()
    expect(expect_current(page)).to_contain_text("over the limit")  # The limit is on the RMS.
    flow = job["result"]["simulation"]["mass_flow"]
    assert float(field(page, "Mass flow").input_value()) == pytest.approx(flow * 1000, rel=1e-6)
    assert flow != 0.01


def test_a_search_with_nothing_feasible_says_so_and_is_marked_once_inputs_move_on(page, service):
    open_case(page, "Industrial", view="/optimize")
    unfold(page, "Limits")
    field(page, "Wall temperature").fill("520")
    run(page, service, "Optimize")
    expect(page.get_by_role("alert")).to_contain_text("No design within the bounds is feasible")
    expect(page.get_by_role("alert")).to_contain_text("against a limit of 520 °C")
    expect(page.get_by_role("heading", name="Nearest design")).to_be_visible()

    field(page, "Wall temperature").fill("800")
    expect(page.get_by_text(STALE)).to_be_visible()
    button(page, "Restore its inputs").click()
    expect(field(page, "Wall temperature")).to_have_value("520")
    expect(page.get_by_text(STALE)).to_have_count(0)


def test_a_running_search_is_watched_as_it_converges_and_can_be_cancelled(page, service):
    # A long plate with a demand on its reliability keeps the search busy.
    open_case(page, "Industrial", view="/optimize")
    field(page, "Least coolant").check()
    field(page, "Method").select_option("penalty-bfo")
    field(page, "Pitch").select_option("free")
    unfold(page, "Plate and wall")
    field(page, "Plate length").fill("1500")
    unfold(page, "Bounds")
    field(page, "Row pitch xn, greatest").fill("5")
    unfold(page, "Reliability")
    field(page, "Allow for tolerances").check()
    field(page, "Chance to meet limits").fill("99,9")
    with page.expect_request("**/events"):
        button(page, "Optimize").click()
    running = page.get_by_role("region", name="Running")
    expect(running).to_contain_text("Best so far")
    expect(running.get_by_role("img", name="Convergence: Mass flow")).to_be_visible()
    button(page, "Cancel").click()
    expect(page.get_by_text("The job was cancelled")).to_be_visible()
    assert service.job(page.url.rpartition("=")[2])["status"] == "cancelled"


def test_a_design_is_picked_from_the_front(page, service):
    open_case(page, "Industrial", view="/optimize/front")
    field(page, "Designs, at most").fill("8")
    points = run(page, service, "Trace the front")["result"]["points"]
    assert_usable(page)

    chart = page.get_by_role("img", name="Trade-off front")
    marks = chart.locator("[aria-label=dot] > *")
    leftmost = min((mark.bounding_box() for mark in marks.all()), key=lambda box: box["x"])
    page.mouse.click(leftmost["x"] + 3, leftmost["y"] + 3)
    expect(page.get_by_text("Design 1", exact=True)).to_be_visible()
    button(page, "More pressure drop").click()
    page.reload()
    expect(stat(page, "Heat transfer")).to_contain_text(f"{points[1]['htc_rms']:.4g}")
    button(page, "Adopt this design").click()
    diameter = float(field(page, "Hole diameter d").input_value())
    assert diameter == pytest.approx(points[1]["design"]["d"] * 1000)


def test_a_sweep_is_shown_as_contours_or_as_a_curve(page, service):
    open_case(page, "Laboratory", view="/optimize/sweep")
    sweep = run(page, service, "Run the sweep")["result"]
    expect(page.get_by_text(f"{sweep['feasible_points']} of 1681 points meet")).to_be_visible()
    field(page, "Result shown").select_option("pressure_drop")
    contours = page.get_by_role("img", name="Contours of Pressure drop")
    assert contours.locator("[aria-label=geo] path").count() > 4
    contours.click()
    expect(page.get_by_role("region", name="The picked point")).to_be_visible()
    assert_usable(page)

    field(page, "Vary a second input, for contours").uncheck()
    field(page, "Input").select_option("conditions.mass_flow")
    field(page, "Spacing").select_option("list")
    field(page, "Values").fill("8 12,5 20")
    job = run(page, service, "Run the sweep")
    assert job["result"]["axes"][0]["values"] == [0.008, 0.0125, 0.02]
    expect(page.get_by_role("img", name="Heat transfer, RMS against Mass flow")).to_be_visible()
    unfold(page, "Table of points")
    button(page, "Pick").nth(1).click()
    button(page, "Adopt this design").click()
    expect(field(page, "Mass flow")).to_have_value("12.5")


def test_tolerances_are_shown_as_histograms_with_the_chance_of_each_limit(page, service):
    open_case(page, "Laboratory", view="/optimize/tolerances")
    field(page, "Gas temperature, \u03c3").fill("5")
    job = run(page, service, "Run the study")
    assert job["request"]["tolerances"]["gas_temperature"] == 5
    chance = number_in(stat(page, "Chance of meeting every limit"))
    assert chance == pytest.approx(100 * job["result"]["feasible_fraction"], abs=0.1)
    expect(page.get_by_role("img", name="Histogram of Pressure drop")).to_be_visible()
    assert_usable(page)


def test_a_zoned_optimum_names_its_default_bound_and_is_studied_in_one_click(page, service):
    page.goto("/optimize")
    button(page, "New part").click()
    field(page, "Least coolant").check()
    field(page, "Zones, at most").fill("2")
    unfold(page, "Hot gas")
    field(page, "Temperature varies along the plate").check()
    field(page, "Gas temperature, value 1").fill("1100")
    unfold(page, "Limits")
    field(page, "Wall temperature").fill("750")
    unfold(page, "Bounds")
    expect(field(page, "Hole diameter d, least")).to_have_attribute("placeholder", "0.5")
    job = run(page, service, "Optimize")
    assert job["name"].endswith("plate, gas at 1100 °C: least coolant, 2 zones")
    expect(page.get_by_role("table", name="Zones").locator("tbody tr")).to_have_count(2)
    expect(page.get_by_text("The default of 0.5 mm for the lower bound on hole")).to_be_visible()
    assert_usable(page)

    page.get_by_role("link", name="Tolerances", exact=True).click()
    expect(page.get_by_text("not the optimum that you last found")).to_be_visible()
    page.go_back()
    study = run(page, service, "Study its tolerances")
    assert study["request"]["design"] == job["result"]["design"]
    assert study["result"]["simulation"]["mass_flow"] == job["result"]["simulation"]["mass_flow"]
    expect(page.get_by_role("region", name="The plate studied")).to_contain_text("in 2 zones")
    page.get_by_role("link", name="Sweep", exact=True).click()
    swept = run(page, service, "Run the sweep")
    assert swept["request"]["axes"][0]["name"] == "design.zones.0.d"
    assert_usable(page)


def test_a_new_part_inherits_no_name_bounds_or_drills(page):
    open_case(page, "Industrial", view="/optimize")
    unfold(page, "Bounds")
    unfold(page, "Drills")
    typed = {"Name of the run": "Vane 7", "Hole diameter d, least": "0.7", "Drill sizes": "0.8"}
    for label, text in typed.items():
        field(page, label).fill(text)
    button(page, "New part").click()
    for label in typed:
        expect(field(page, label)).to_have_value("")
