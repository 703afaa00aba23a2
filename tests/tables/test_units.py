"""Factors are those of NIST Special Publication 811, appendix B."""

import re
from pathlib import Path

import pytest

from nozzle import InputError
from nozzle.tables.units import UNITS, parse_unit
from tests.tables.files import codes, read

PSI, POUND = 6894.757, 0.45359237
CASES = [
    ("pressure", "bar|BAR|bara|bar(a)|bar abs|Bar (abs)", 2, 2e5),
    ("pressure", "mbar|MBAR|hPa", 2000, 2e5),
    ("pressure", "kPa|KPA|kpa|kPaa|kN/m²", 200, 2e5),
    ("pressure", "MPa|mpa|MPA|Mpa|N/mm2", 2, 2e6),
    ("pressure", "Pa|PA|N/m^2", 2e5, 2e5),
    ("pressure", "psi|psia|PSIA|lbf/in2", 30, 30 * PSI),
    ("pressure", "inHg|in Hg", 30, 30 * 3386.389),
    ("pressure", "kgf/cm2|kg/cm²", 2, 196133),
    ("pressure", "atm", 2, 202650),
    ("pressure", "torr|mmHg|mm Hg", 900, 900 * 133.3224),
    ("pressure", "cmHg", 90, 90 * 1333.224),
    ("pressure", "ksi", 1, 1000 * PSI),
    ("pressure", "psf|PSFA|lbf/ft2", 4000, 4000 * 47.88026),
    ("pressure_difference", "inH2O|in H₂O|inWC|in. w.c.|inches of water|inH2O@4C", 2, 2 * 249.082),
    ("pressure_difference", "inH2O@60F|inH2O (60 °F)", 2, 2 * 248.84),
    ("pressure_difference", "inH2O@68F|inWC at 20 degC", 2, 2 * 248.64),
    ("pressure_difference", "ftH2O", 2, 2 * 2988.98),
    ("pressure_difference", "mmH2O|mmWS|mm WC", 2, 2 * 9.80665),
    ("pressure_difference", "cmH2O", 2, 2 * 98.0665),
    ("pressure_difference", "mH2O|mWS", 2, 2 * 9806.65),
    ("pressure", "barg|BARG|bar(g)|bar g|bar gauge|barü", 2, 3e5),
    ("pressure", "psig|PSIG", -3, 1e5 - 3 * PSI),
    ("pressure", "kPag|kPa (g)", 0, 1e5),
    (
        "temperature",
        "degC|DEGC|°C|°c|ºC|℃|C|deg C|deg. C|oC|Celsius|degrees Celsius|Â°C",
        20,
        293.15,
    ),
    ("temperature", "degF|°F|F|deg F|Fahrenheit", 212, 373.15),
    ("temperature", "degR|°R|R", 900, 500),
    ("temperature", "K|k|kelvin|degK|K abs", 300, 300),
    ("temperature_difference", "degC|K", 60, 60),
    ("temperature_difference", "degF", 90, 50),
    ("pressure_difference", "psid|psi|psig", 2, 2 * PSI),
    ("mass_flow", "g/s|G/S|g/sec|g s-1|g·s⁻¹", 12, 0.012),
    ("mass_flow", "kg/h|KG/H|kg/hr", 36, 0.01),
    ("mass_flow", "lb/s|lbm/s|LB/S|pps|lbs/sec", 2, 2 * POUND),
    ("mass_flow", "kg/s|kgps|kg_s", 2, 2),
    ("mass_flow", "kg/min", 6, 0.1),
    ("mass_flow", "g/min", 6, 1e-4),
    ("mass_flow", "t/h", 3.6, 1),
    ("mass_flow", "lb/min", 60, POUND),
    ("mass_flow", "lb/h|pph", 3600, POUND),
    ("power", "W", 2, 2),
    ("power", "kW|KW", 2, 2000),
    ("power", "Btu/h", 2, 2 * 0.2930711),
    ("area", "in²", 1, 6.4516e-4),
    ("conductivity", "Btu/h·ft·°F", 1, 1.730735),
    ("length", "mm|MM", 5, 0.005),
    ("length", "µm|um", 5, 5e-6),
    ("length", "in|inch", 2, 0.0508),
    ("area", "mm2|mm²|mm^2", 5, 5e-6),
    ("htc", "W/m2K|W/(m2 K)|W/m²/K|W/(m^2*K)|W/m2-K|W m-2 K-1|W/m2°C", 50, 50),
    ("htc", "Btu/hr-ft2-F|Btu/h·ft²·°F|Btu/(h ft2 degF)", 1, 5.678263),
    ("conductivity", "W/mK|W/(m K)|W/m.K", 20, 20),
    ("rotational_speed", "rpm|RPM|1/min", 60, 6.283185),
    ("number", "%", 85, 0.85),
]


@pytest.mark.parametrize(("quantity", "spellings", "given", "si"), CASES)
def test_units_are_read_as_rigs_spell_them(quantity, spellings, given, si):
    for unit in spellings.split("|"):
        for header in (f"a [{unit}]", f"a ({unit})", f"a\tb\n{unit}\t"):
            text = f"{header}\n{given}\t1\n" if "\t" in header else f"{header}\tb\n{given}\t1\n"
            found = read(text, {"a": quantity}, ambient_pressure=1e5)
            assert found.values["a"][0] == pytest.approx(si, rel=1e-6), header


@pytest.mark.parametrize(
    ("unit", "words"),
    [
        ("mPa", "write MPa"),
        ("psid", "difference"),
        ("kg/s", "not a unit of pressure"),
        ("9**9", ""),
    ],
)
def test_a_doubtful_unit_is_refused(unit, words):
    with pytest.raises(InputError, match=f"row 1, column 1.*{words}"):
        read(f"bleed.pressure [{unit}]\n2\n")


GAUGE = "bleed.pressure [barg];exit.pressure [bar]\n2,5;3\n"


@pytest.mark.parametrize(
    "title",
    [
        "Ambient pressure: 990 mbar",
        "# p_amb = 0,990 bar",
        "Ambient temperature: 21 °C, ambient pressure [kPa]: 99",
        "Ambient pressure in bar: 0.99",
        "Barometer;99,0;kPa",
        "Gauge pressures, ambient 99000 Pa",
    ],
)
def test_gauge_pressure_takes_its_ambient_from_a_title(title):
    found = read(f"{title}\n{GAUGE}")
    assert found.values["bleed.pressure"][0] == pytest.approx(349000)
    assert found.values["exit.pressure"][0] == 3e5
    assert found.reading.ambient_pressure == pytest.approx(99000)


def test_gauge_pressure_takes_its_ambient_row_by_row_from_a_column():
    found = read("P_amb [mbar],bleed.pressure [barg]\n990,2\n1010,2\n")
    assert list(found.values) == ["bleed.pressure"]
    assert found.values["bleed.pressure"] == pytest.approx([299000, 301000])


def test_the_ambient_that_is_given_wins_over_the_files():
    found = read(f"Ambient: 990 mbar\n{GAUGE}", ambient_pressure=95000)
    assert found.values["bleed.pressure"][0] == 345000


@pytest.mark.parametrize(
    ("title", "words"),
    [
        ("Ambient: 21 °C", "no ambient pressure is stated"),
        ("Ambient pressure: 1013", "state it with its unit"),
        ("Ambient: 990 mbar\nAmbient: 1010 mbar", "rows 1 and 2 state different"),
    ],
)
def test_gauge_pressure_without_one_clear_ambient_is_refused(title, words):
    with pytest.raises(InputError, match=words) as caught:
        read(f"{title}\n{GAUGE}")
    assert caught.value.field == "table.ambient_pressure"


def test_gauge_may_stand_in_a_bracket_of_its_own():
    found = read("bleed.pressure (gauge) [bar]\n2\n", ambient_pressure=1e5)
    assert found.values["bleed.pressure"][0] == 3e5


def test_talk_of_gauge_pressure_without_a_gauge_unit_is_pointed_out():
    assert codes(read("All pressures gauge\nbleed.pressure [bar]\n2\n")) == {"no_gauge_unit"}
    assert codes(read("bleed.pressure [bar]\n2\n", ambient_pressure=1e5)) == {"no_gauge_unit"}


def test_a_column_with_no_unit_among_others_is_pointed_out():
    assert codes(read("bleed.pressure [bar],bleed.temperature\n2,350\n")) == {"unit_assumed"}


def test_every_unit_of_the_manual_and_of_the_messages_is_known():
    manual = (Path(__file__).parents[2] / "docs/measurement-files.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (?:Pressure|Temperature|Mass flow|Heat) \| (.*) \|$", manual, re.M)
    tested = {unit for _, spellings, *_ in CASES for unit in spellings.split("|")}
    assert len(rows) == 4
    assert {unit for row in rows for unit in row.split(", ")} <= tested
    assert all(parse_unit(unit, kind).scale > 0 for kind in UNITS for unit in UNITS[kind])


P, M = "bleed.pressure", "feed.mass_flow"


@pytest.mark.parametrize(
    ("head", "options"),
    [
        ("t,Feed gauge pressure [bar]", {}),
        ("t,PT1_barg", {}),
        ("t,GaugePressure_bar", {}),
        ("t,P1barg", {}),
        ("All pressures are in bar, gauge\nt,PT1 [bar]", {}),
        ("t,PT1_bar_g", {}),
        ("t,PT1_gauge_bar", {}),
        ("t,p (g) [bar]", {}),
        ("t,p_rel / bar", {}),
        (f"t,{P} gauge [bar]", {}),
        ("t,PT1 [bar]\n,barg", {}),
        ("t,PT1 (gauge)\ns,bar", {}),
        ("Tag,PT1\nUnit,bar\nType,Gauge", {}),
        ("# PT1: feed, gauge, bar\nt,PT1", {}),
        ("t,PT1 gauge", {"units": {"#2": "bar"}}),
        ("t,PT1 [psig]", {"units": {"#2": "bar"}}),
    ],
)
def test_the_word_gauge_counts_wherever_it_stands(head, options):
    found = read(f"{head}\n0,2\n", columns={"#2": P}, ambient_pressure=1e5, **options)
    assert found.values[P][0] == 3e5


def test_an_absolute_unit_that_the_user_gives_overrides_the_word():
    found = read("Pressure gauge 3\n2\n", columns={"#1": P}, units={"#1": "bara"})
    assert found.values[P][0] == 2e5


@pytest.mark.parametrize("tag", ["FT-3", "FT2", "M-2", "N2", "m2", "G", "ft-1", "W"])
def test_a_tag_is_not_taken_for_a_unit(tag):
    assert read(f"{tag},t\nkg/h,s\n36,0\n", columns={tag: M}).values[M][0] == pytest.approx(0.01)


def test_an_id_is_not_searched_for_units():
    known = {"gauge_bar.pressure": "pressure"}
    assert read("gauge_bar.pressure\n2e5\n", known).values["gauge_bar.pressure"][0] == 2e5


@pytest.mark.parametrize(
    ("head", "name", "words"),
    [
        ("Pressure gauge 3 [bar]", P, "may mean the instrument"),
        ("p gauge [bara]", P, "both gauge and absolute"),
        ("PT1_kPa [bar]", P, "says 'kPa'"),
        ("PT1_kPa\nbar", P, "row of units says 'bar'"),
        ("PT1_mA", P, "'mA' is not a unit of pressure"),
        ("FT1_kPa", M, "'kPa' is not a unit of mass flow"),
        ("FT1_slpm", M, "needs a reference density"),
        ("FT1 [m3/h]", M, "if it is at standard conditions"),
    ],
)
def test_a_unit_that_cannot_hold_is_never_passed_over(head, name, words):
    with pytest.raises(InputError, match=words):
        read(f"{head}\n2\n", columns={"#1": name}, ambient_pressure=1e5)


def test_a_lone_letter_after_a_tag_is_a_unit_only_for_want_of_another():
    mapping = {"#1": "bleed.temperature"}
    assert read("TC_K\ndegC\n20\n", columns=mapping).values["bleed.temperature"][0] == 293.15
    found = read("T1_C\n20\n", columns=mapping)
    assert (found.values["bleed.temperature"][0], codes(found)) == (293.15, {"unit_inferred"})


@pytest.mark.parametrize(
    ("head", "options", "flow"),
    [
        # Dry air weighs 1.2923 kg/m3 at 0 degC and 1.2041 at 20 degC, as an ideal gas.
        (f"{M} [Nm³/h]", {"standard_conditions": {"temperature": 273.15}}, 1.2923 / 3600),
        (f"{M} [slpm @ 20 °C, 1013.25 mbar]", {}, 1.2041 / 60_000),
        (f"Reference: DIN 1343\n{M} [ln/min]", {}, 1.2923 / 60_000),
        (f"Standard conditions: 68 degF, 14.696 psia\n{M}_scfm", {}, 1.2041 * 4.719474e-4),
    ],
)
def test_a_standard_volume_flow_is_weighed_at_its_stated_reference(head, options, flow):
    found = read(f"{head}\tt\n1\t0\n", **options)
    assert found.values[M][0] == pytest.approx(flow, rel=1e-4)
    assert "standard_volume_flow" in codes(found)
