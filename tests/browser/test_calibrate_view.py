import pytest
from playwright.sync_api import expect

from tests.browser.networks import boundary, drop, network, open_network, orifice, orifice_flow
from tests.browser.support import (
    MARKUP,
    assert_usable,
    button,
    export,
    field,
    number_in,
    stat,
    unfold,
)

# One orifice with a meter, and two in series that have no tap between them.
RIG = network(
    [boundary("bleed", 10), {"id": "gap"}, boundary("exit", 5)],
    [orifice("hole", "bleed", "exit"), orifice("a", "bleed", "gap"), orifice("b", "gap", "exit")],
)
TRUE_CD = 0.62


def rig_file():
    """As a German rig writes it, with gauge pressures over 1 bar and its own name for a meter."""
    lines = ["Prüfstand 4", "", f"Zeit;Bleed.Pressure [barg];exit.presure [bar];{MARKUP}"]
    for minute, bar in enumerate((7, 8, 9, 10, 11.5)):
        grams = 1000 * orifice_flow(bar, 5, TRUE_CD)
        lines.append(f"12:0{minute};{bar - 1};5;{grams:.4f}".replace(".", ","))
    return "\r\n".join([*lines, "12:05;9;5;#NV", ""]).encode("cp1252")


def test_a_rigs_file_is_mapped_fitted_and_saved(page, service, watch):
    watch.allow(422)
    open_network(page, RIG, "/calibrate")
    drop(page, "Drop a measurement file", "empty.csv", b"\n")
    expect(page.get_by_role("alert")).to_contain_text("The file is empty")
    drop(page, "Drop a measurement file", "rig.csv", rig_file())
    columns = page.get_by_role("table", name="Columns of the file")
    expect(columns).to_contain_text("no ambient pressure is stated")
    expect(page.get_by_text("header in row 3 · semicolons, decimal")).to_be_visible()
    expect(button(page, "Calibrate")).to_be_disabled()
    assert_usable(page)

    field(page, "Ambient pressure").fill("1")
    expect(columns).to_contain_text("7 to 11.5\xa0bar absolute")
    button(page, "Use exit.pressure?").click()
    field(page, f"Read {MARKUP} as").select_option("hole.mass_flow")
    field(page, f"Unit of {MARKUP}").select_option("g/s")
    expect(columns).to_contain_text("g/s · Sensor · 1 blank skipped")
    field(page, "Scatter of hole.mass_flow").fill("0,5")
    field(page, "Fit Cd of hole").check()
    field(page, "Fit Cd of a").check()

    least = field(page, "Least Cd of hole")
    least.fill("5")
    button(page, "Calibrate").click()
    expect(least).to_have_attribute("aria-invalid", "true")
    least.fill("0,3")
    page.reload()
    button(page, "Calibrate").click()

    page.wait_for_url("**/jobs/*")
    expect(stat(page, "Parameters determined")).to_have_text("1 of 2")
    request = service.job(page.url.rpartition("/")[2])["request"]
    assert request["sigma"] == {"hole.mass_flow": 0.0005}
    page.reload()
    fitted = page.get_by_role("table", name="Coefficients").locator("tr", has_text="hole.cd")
    assert number_in(fitted.locator("strong")) == pytest.approx(TRUE_CD, rel=1e-3)
    expect(page.get_by_text("Sound: no check finds fault")).to_be_visible()
    expect(page.get_by_role("table", name="Sensors to add")).to_contain_text("a.cd")
    undetermined = page.get_by_role("region", name="What the data cannot determine")
    expect(undetermined).to_contain_text("a.cd moves no sensor")

    button(page, "Save the calibrated network").click()
    button(page, "Save network").click()
    link = page.get_by_role("link", name="Calibrated network")
    saved = service.api.get(link.get_attribute("href")).json()
    assert saved["network"]["elements"][0]["cd"] == pytest.approx(TRUE_CD, rel=1e-3)


def test_a_differential_gauge_is_mapped_and_a_wild_row_is_left_out(page, service):
    lines = ["bleed.pressure [bar],PDT-12 [mbar],hole.mass_flow [g/s]"]
    for row, bar in enumerate((6, 7, 8, 9, 10, 11, 12, 13), 2):
        grams = 1000 * orifice_flow(bar, 5, TRUE_CD) * (1.3 if row == 5 else 1)
        lines.append(f"{bar},{1000 * (bar - 5)},{grams:.3f}")
    open_network(page, RIG, "/calibrate")
    drop(page, "Drop a measurement file", "rig.csv", "\n".join(lines).encode())
    field(page, "Read PDT-12 [mbar] as").select_option("hole.pressure_drop")
    field(page, "Scatter of hole.pressure_drop").fill("10 mbar")
    field(page, "Fit Cd of hole").check()
    button(page, "Calibrate").click()
    expect(page.get_by_role("list", name="Reasons for doubt")).to_contain_text("in row 5")
    button(page, "Leave out row 5").click()
    expect(field(page, "Rows to leave out")).to_have_value("5")
    button(page, "Calibrate").click()
    expect(page.get_by_text("Sound: no check finds fault")).to_be_visible()
    request = service.job(page.url.rpartition("/")[2])["request"]
    assert (request["sigma"], request["exclude_rows"]) == ({"hole.pressure_drop": 1000}, [5])


def test_a_logs_stretches_are_corrected_and_its_rig_is_saved(page, service):
    page.goto("/calibrate")
    button(page, "Load a synthetic log").click()
    expect(page.get_by_role("img", name="with 6 steady stretches shaded")).to_be_visible()
    unfold(page, "Correct the stretches")
    button(page, "Remove stretch 6").click()
    field(page, "End of stretch 1, s").fill("25")
    expect(page.get_by_role("img", name="with 5 steady stretches shaded")).to_be_visible()
    field(page, "Gain error of All mass flow columns (3)").fill("1")
    button(page, "Save as a rig").click()
    button(page, "Save rig").click()
    expect(page.get_by_text("Revision 1.")).to_be_visible()
    unfold(page, "Flows, temperatures and backflow margins at other conditions")
    button(page, "Add a load case").click()
    assert_usable(page)
    button(page, "Calibrate").click()

    expect(page.get_by_text("Rig: Vane rig, revision 1")).to_be_visible()
    for table in ("Uncertainty budget", "Fixed errors", "Predictions"):
        expect(page.get_by_role("table", name=table)).to_contain_text("mass_flow")
    assert_usable(page)
    result = service.job(page.url.rpartition("/")[2])["result"]
    assert (result["points"], result["log"]["stretches"][0]["end"]) == (5, 25)
    (rig,) = service.api.get("/rigs").json()["items"]
    saved = service.api.get(f"/rigs/{rig['id']}").json()
    assert saved["bias"]["supply.mass_flow"]["relative"] == 0.01
    assert saved["table"]["columns"]["PT102"] == "bleed.pressure"


def test_the_example_runs_and_can_be_run_again_with_a_group(page, service):
    page.goto("/calibrate")
    button(page, "Load the example").click()
    button(page, "Calibrate").click()
    # The example's noise is that of its stated accuracies.
    assert number_in(stat(page, "Reduced chi-square")) == pytest.approx(1, abs=0.2)
    first = service.job(page.url.rpartition("/")[2])
    expect(
        page.get_by_role("img", name="Predicted against measured, before and after")
    ).to_be_visible()
    rows = page.get_by_role("table", name="Residuals by sensor").locator("tbody tr")
    expect(rows).to_have_count(len(first["request"]["sigma"]))
    field(page, "Sensors shown").select_option("All mass flow sensors")
    expect(page.get_by_text("Predicted (g/s)", exact=True)).to_be_visible()
    assert_usable(page)
    assert "Example calibration" in export(page, "Printable report").path().read_text("utf-8")

    button(page, "Run again with changes").click()
    field(page, "Filter the parameters").fill("jet plate")
    page.get_by_role("button", name="with one multiplier").click()
    button(page, "Calibrate").click()
    expect(page.get_by_role("table", name="Coefficients")).to_contain_text("and 1 more")
    second = service.job(page.url.rpartition("/")[2])["request"]
    assert second["sigma"] == first["request"]["sigma"]
    assert len(second["parameters"]) == len(first["request"]["parameters"]) - 1
