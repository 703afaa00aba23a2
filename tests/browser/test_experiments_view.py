import pytest
from playwright.sync_api import expect

from tests.browser.support import MARKUP, assert_usable, button, export, field, number_in, stat


def stored(page, service):
    return service.api.get(f"/experiments/{page.url.rpartition('/')[2]}").json()


def test_a_plates_trials_are_asked_typed_in_uploaded_and_corrected(page, service, watch):
    watch.allow(422)
    page.goto("/experiments")
    page.get_by_role("link", name="New experiment").click()
    button(page, "Industrial").click()
    field(page, "Name of the experiment").fill(MARKUP)
    assert_usable(page)
    button(page, "Begin the experiment").click()
    expect(page.get_by_role("heading", name=MARKUP)).to_be_visible()
    field(page, "Trials to ask for").select_option("4")
    button(page, "Ask for 4 trials").click()

    button(page, "Enter results of trial 1").click()
    dialog = page.get_by_role("dialog")
    field(dialog, "Heat transfer, RMS").fill("3300")
    button(dialog, "Save the results").click()
    expect(field(dialog, "Pressure drop")).to_have_attribute("aria-invalid", "true")
    assert_usable(page)
    field(dialog, "Pressure drop").fill("0.39")
    field(dialog, "Hot wall, RMS").fill("700")
    button(dialog, "Save the results").click()
    expect(page.get_by_role("heading", name="The best so far: trial 1")).to_be_visible()
    told = {"htc_rms": 3300, "pressure_drop": 39_000, "wall_temperature_rms": 973.15}
    assert stored(page, service)["best"]["outputs"] == pytest.approx(told)

    def drop(rows):
        sheet = f"trial;htc_rms;pressure_drop [bar];failed\n{rows}".encode()
        file = {"name": "runs.csv", "mimeType": "text/csv", "buffer": sheet}
        page.locator("input[type=file]").set_input_files(file)

    drop("2;3400;0,45;\n9;3000;0,3;\n")
    expect(page.get_by_role("alert")).to_contain_text("there is no trial 9")
    drop(f"2;3400;0,45;\n3;;;{MARKUP}\n")
    results = page.get_by_role("table", name="Results")
    expect(results).to_contain_text("Breaks Pressure drop")
    expect(results).to_contain_text(MARKUP)
    assert number_in(stat(page, "best run")) == 3300
    expect(page.get_by_role("img", name="against what was predicted")).to_be_visible()
    assert_usable(page)

    button(page, "Correct results of trial 2").click()
    field(dialog, "Pressure drop").fill("0.35")
    button(dialog, "Replace the results").click()
    expect(page.get_by_role("heading", name="The best so far: trial 2")).to_be_visible()
    button(page, "Abandon trial 4").click()
    expect(results).to_contain_text("Abandoned")
    assert len(export(page, "Trials as text").path().read_text("utf-8").splitlines()) == 5
    diameter = stored(page, service)["best"]["design"]["d"]
    button(page, "Adopt this design").click()
    assert float(field(page, "Hole diameter d").input_value()) == pytest.approx(1000 * diameter)


def test_a_problem_is_declared_and_takes_a_point_of_the_users(page, service, watch):
    watch.allow(422)
    page.goto("/experiments/new/variables")
    field(page, "Objective").fill("loss")
    button(page, "Add a variable").click()
    button(page, "Add a limit").click()
    field(page.get_by_role("group", name="variable 2"), "Kind").select_option("choice")
    for group, entries in {
        "variable 1": {"Name": "angle", "Least": "60", "Greatest": "20"},
        "variable 2": {"Name": "shape", "Choices, with commas between": "round, fan"},
        "limit 1": {"Output": "stress", "At most": "300"},
    }.items():
        for label, text in entries.items():
            field(page.get_by_role("group", name=group), label).fill(text)
    button(page, "Begin the experiment").click()
    expect(page.get_by_text("must be below the high end")).to_be_visible()
    assert_usable(page)
    field(page, "Greatest").fill("90")
    button(page, "Begin the experiment").click()

    button(page, "Add your own").click()
    field(page, "angle").fill("72.5")
    field(page, "shape").select_option("fan")
    button(page, "Add the trial").click()
    button(page, "Enter results of trial 1").click()
    field(page, "loss").fill("-0.25")
    field(page, "stress").fill("280")
    button(page, "Save the results").click()
    expect(page.get_by_role("heading", name="The best so far: trial 1")).to_be_visible()
    best = stored(page, service)["best"]
    assert (best["point"], best["objective"]) == ({"angle": 72.5, "shape": "fan"}, -0.25)
    page.goto("/experiments")
    expect(page.get_by_role("table")).to_contain_text("loss: \u22120.25")
    assert_usable(page)
