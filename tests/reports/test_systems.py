"""Exports in the page's units. Factors are those of NIST Special Publication 811."""

import csv
import io

import openpyxl
import pytest

from nozzle import InputError
from nozzle.reports import result_csv, result_xlsx
from nozzle.reports.grid import measured, table
from nozzle.reports.pages import _environment, shown_in
from nozzle.tables.systems import _SYSTEMS
from nozzle.tables.units import parse_unit, quantity_of


def first_row(result, **keywords):
    return next(csv.DictReader(io.StringIO(result_csv(result, **keywords).decode("utf-8-sig"))))


def test_a_table_is_converted_and_a_difference_has_no_offset(simulation):
    row = first_row(simulation, units="us", revision=3)
    expected = {
        "design.d [in]": simulation.design.d / 0.0254,
        "pressure_drop [psi]": simulation.pressure_drop / 6894.757,
        "htc_rms [Btu/h·ft²·°F]": simulation.htc_rms / 5.678263,
        "wall_temperature_max [°F]": 1.8 * simulation.wall_temperature_max - 459.67,
        "wall_temperature_difference_max [°F]": 1.8 * simulation.wall_temperature_difference_max,
        "revision": 3,
    }
    assert {name: float(row[name]) for name in expected} == pytest.approx(expected, rel=1e-6)


def test_a_workbook_in_chosen_units_is_headed_in_words(simulation):
    book = openpyxl.load_workbook(io.BytesIO(result_xlsx(simulation, units="celsius")))
    summary = {label: (value, unit) for label, value, unit, _ in book["Summary"].values}
    assert summary["Design: Hole diameter d"] == (1000 * simulation.design.d, "mm")
    assert summary["Across the wall, RMS"] == (
        pytest.approx(simulation.wall_temperature_difference_rms),
        "K",
    )
    assert "Wall, hot side [°C]" in next(book["Rows"].values)


def test_a_row_with_its_own_unit_converts_only_the_cells_that_are_in_it():
    row = measured({"a": 300.0, "b": 5.0, "c": 2.0}, "K", levels="a", spreads="b")
    assert table([row], "us")[1] == [[80.33, 9, 2, "°F"]]
    assert table([row])[1] == [[300, 5, 2, "K"]]


def test_every_unit_that_is_written_is_read_back():
    for system in _SYSTEMS.values():
        for si, shown in system.items():
            unit = parse_unit(shown.symbol, quantity_of(si) or "temperature_difference")
            assert shown.from_si(7 * unit.scale + unit.offset) == pytest.approx(7), shown


def test_a_template_follows_the_units_of_each_report_and_not_of_the_first():
    template = _environment().from_string('{{ "Pa" | shown }}, {{ 300 | amount("K") }}')
    assert template.render() == "kPa, 300 K"
    with shown_in("us"):
        assert template.render() == "psi, 80.33 °F"


def test_an_unknown_system_is_refused(simulation):
    with pytest.raises(InputError, match="choose from celsius, kelvin, us"):
        result_csv(simulation, units="imperial")
