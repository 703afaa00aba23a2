import re
from concurrent.futures import ThreadPoolExecutor
from html.parser import HTMLParser

from nozzle import __version__
from nozzle.network import CalibrationRequest
from nozzle.plate import SimulationRequest, simulate
from nozzle.reports import calibration_report, design_report
from tests.plate.plates import REAL_PART, THREE_ZONES, plate
from tests.reports.inputs import CALIBRATION, HOSTILE, SIMULATION


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self._parts = [], [], []
        self.feed(html)
        self.text = " ".join(" ".join(self._parts).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]

    def handle_data(self, data):
        self._parts.append(data)


def self_contained(html):
    page = Page(html)
    assert not {"script", "img", "iframe"} & {*page.tags}
    assert all(link.startswith(("#", "data:")) for link in page.links)
    assert "http" not in html.replace("http-equiv", "")
    assert f"Nozzle {__version__}" in page.text
    return page


def test_a_design_report_has_inputs_plots_margins_and_warnings(simulation):
    page = self_contained(design_report(simulation, name=f"{HOSTILE}\x00"))
    assert page.tags.count("svg") == 2
    for words in (
        HOSTILE,
        "Row pitch, xn 13.5 mm",
        "Inlet pressure, absolute 1010 kPa",
        "Coolant temperature 773.0 K (499.9 °C)",
        "3 × 12 = 36",  # noqa: RUF001
        "Not feasible",
        *(constraint.label for constraint in simulation.constraints),
        *(notice.message for notice in simulation.warnings),
    ):
        assert words in page.text
    assert "\x00" not in page.text


def test_an_optimizations_report_adds_the_search(optimization):
    text = self_contained(design_report(optimization)).text
    assert "Feasible." in text
    assert "Method, pitch global, even" in text


def test_a_zoned_report_lists_the_zones_and_what_is_not_known():
    result = plate(design=THREE_ZONES, conditions=REAL_PART)
    assert "Hot side, K" in design_report(result)
    text = self_contained(design_report(result, name="Liner", units="us", revision=3)).text
    for words in (
        "Liner, Rev. 3",
        "2 0.3937008 3 × 10",  # noqa: RUF001
        "No measurement of a zoned plate",
        f"Coating's surface, hottest {result.coating_surface_temperature * 1.8 - 459.67:.1f} °F",
        "≤ 108 °F",
        "Hot side, °F",
        result.bias.message,
    ):
        assert words in text


def test_a_report_never_shows_a_pass_that_was_not_earned():
    rms = plate().wall_temperature_rms
    stored = plate(limits={"wall_temperature": rms + 1}).model_copy(update={"caveat": None})
    text = Page(design_report(stored)).text
    assert "every limit" not in text
    assert "But the hottest row is" in text
    text = Page(design_report(plate(limits={"wall_temperature": rms - 1e-4}))).text
    value, limit, margin = re.search(r"RMS ([\d.]+) K ≤ ([\d.]+) K (\S+) %", text).groups()
    assert float(value) > float(limit)
    assert float(margin) < 0


def test_a_choked_plate_under_varying_gas_is_reported():
    conditions = {"mass_flow": 0.5, "gas_temperature": [1200, 1400]}
    text = Page(
        design_report(simulate(SimulationRequest(**SIMULATION, conditions=conditions)))
    ).text
    assert "Pressure drop none: the jets choke" in text
    assert "Gas temperature varies" in text


def test_a_calibration_report_tells_what_the_data_cannot_determine(calibration):
    request = CalibrationRequest(**CALIBRATION)
    page = self_contained(calibration_report(calibration, request=request, name="Rig 4"))
    assert "svg" in page.tags
    assert "The data determine 0 of the 2 parameters" in page.text
    assert f"{HOSTILE}.cd cannot be separated from film.area" in page.text
    assert "film.area, mm² 100 " in page.text
    assert "film.mass_flow 3 1 g/s" in page.text


def test_a_fit_that_did_not_converge_says_so_first(calibration):
    text = Page(calibration_report(calibration.model_copy(update={"converged": False}))).text
    assert text.index("Not converged") < text.index("Chi-square")


def test_reports_made_at_the_same_time_are_like_one_made_alone(calibration):
    alone = calibration_report(calibration)
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(calibration_report, [calibration] * 3)) == [alone] * 3
