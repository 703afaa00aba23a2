"""What is wrong or ambiguous gets a message with its place, and the options put it right."""

import io
import zipfile
from datetime import datetime

import numpy as np
import openpyxl
import pytest
from pydantic import ValidationError

from nozzle import InputError
from nozzle.tables import ReadOptions, limits, preview_measurements, read_table
from tests.tables.files import KNOWN, codes, read, saved, workbook

P, M = "bleed.pressure", "feed.mass_flow"

REFUSED = [
    (f"Rig\n{P} [kPa]\t{M}\n900\t1\n1,234\t2\n", "row 4, column 1.*could be 1.234 or 1234"),
    (f"{P} [kPa];{M}\n1.234;2\n", "row 2, column 1.*could be 1.234 or 1234"),
    (f"{P} [bar];{M}\n1,25;2\n1.234;2\n1,3;2\n", "row 3, column 1.*could be"),
    (f"{P} [bar];{M}\n1,25;2\n1.5;2\n", "row 3, column 1.*'1,25' in row 2"),
    (f"{P} [bar],{M}\n10,5,0,3\n", "row 2, column 4.*semicolons"),
    (f"{M},{P}\n0.3,10.5\n", r"row 2, column 2.*looks like bar.*\[bar\]"),
    (f"{P}\n1051.1\n", "looks like kPa"),
    ("bleed.temperature\n25.5\n", "looks like degC"),
    (f"{P} [bar]\n1051122\n", "not a possible absolute pressure; check the unit"),
    (f"{P} [bar]\n2\n-0.1\n", "row 3.*gauge"),
    (f"{P} [bar]\n2\n3\n-1234\n", "row 4.*no reading"),
    (f"{P},{M}\n2e5,0.3\n2e5,O.4\n", "row 3, column 2.*'O.4' is not a number"),
    (f"{P},{M},BLEED.pressure [bar]\n2e5,1,2\n", "row 1, column 3.*column 1 holds"),
    (f"{P} [bar],{M}\nkPa,g/s\n2,3\n", "row of units says 'kPa'"),
    (f"{P},{M}\nbar,slpm\n2,3\n", "column 2.*'slpm' is not a unit of mass flow"),
    (f"{P},{M}\nbar,g/s\n2,3\n{P},{M}\nMPa,g/s\n2,3\n", "row 5, column 1"),
    (f"{P},exit.pressure\n2e5,1e5\nexit.pressure,{P}\n1e5,2e5\n", "row 3, column 1"),
    (f'{P},note\n2e5,"open\n3e5,b\n', "row 2 opens a quotation mark"),
    ("bleed.presure,t\n2e5,1\n", "did you mean 'bleed.pressure'"),
    (workbook(a=[[P], [2e5], [datetime(2024, 5, 1)], [3e5]]), "row 3, column 1.*2024-05-01"),
    (workbook(a=[[P, M], [2e5, "=A2/1e6"]]), "row 2, column 2.*formula with no saved value"),
    (workbook(a=[[P, M], [2e5, True]]), "row 2, column 2"),
    (workbook(Mon=[[P], [2e5]], Tue=[[P], [3e5]]), "several sheets.*'Mon', 'Tue'"),
    (workbook(a=[[P], [2e5]])[:-200], "damaged"),
    (f"{P},{M}\n,\nNaN,NaN\n", "no numbers"),
    (f"{P},{M}\n", "no data"),
    ("1,2\n3,4\n", "no header"),
    (" \n", "empty"),
    ('{"a": 1}', "JSON"),
    (b"\xd0\xcf\x11\xe0" + bytes(99), "old .xls"),
    (bytes(range(256)), "binary"),
]


@pytest.mark.parametrize(("content", "words"), REFUSED, ids=[words for _, words in REFUSED])
def test_the_message_names_place_and_cause(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_the_decimal_mark_can_be_stated():
    text = f"{P} [kPa]\t{M}\n1,234\t2\n"
    assert read(text, decimal=",").values[P][0] == 1234
    assert read(text, decimal=".").values[P][0] == 1234000


def test_a_mark_that_only_custom_settles_is_told():
    found = read(f"{P} [bar];{M} [g/s]\n1,234;2\n")
    assert found.values[P][0] == 123400
    assert codes(found) == {"decimal_mark_assumed"}


def test_typical_values_show_up_a_flow_in_grams():
    with pytest.raises(InputError, match="looks like g/s"):
        read(f"{M}\n278\n", typical={M: 0.3})
    assert read(f"{M}\n278\n", typical={M: 0.3}, units={M: "g/s"}).values[M][0] == 0.278


def test_a_temperature_that_would_fit_better_in_celsius_is_pointed_out():
    name = "bleed.temperature"
    assert codes(read(f"{name}\n330\n", typical={name: 600})) == {"unit_doubtful"}
    assert codes(read(f"{name}\n550\n", typical={name: 600})) == set()


def test_a_near_miss_is_found_among_thousands_of_names():
    known = {f"tap{i}.pressure": "pressure" for i in range(3000)}
    columns = read("tap1.pressure,tap2871.presure\n2e5,2e5\n", known).reading.columns
    assert columns[1].suggestion == "tap2871.pressure"


def test_columns_can_be_mapped_left_out_and_given_units():
    found = read(
        f"Rig 4\nPT101 [bar],FT7,{P},FT7\n2,30,1,40\n",
        columns={"pt101": P, "#4": M, P: None},
        units={"#4": "g/s"},
    )
    assert {name: list(v) for name, v in found.values.items()} == {P: [2e5], M: [0.04]}
    assert found.reading.unused == ["FT7", P]


def test_a_row_of_units_holds_for_columns_that_are_mapped_by_number():
    found = read("a,b,c,d\nV,mA,Hz,g/s\n1,2,3,40\n", columns={"#4": M})
    assert found.values[M][0] == 0.04


def test_a_rigs_own_code_for_no_reading_can_be_named():
    found = read(f"{P} [bar],t\n2,0\n-9999.0,1\nOver,2\n", missing=["-9999", "OVER"])
    np.testing.assert_array_equal(found.values[P], [2e5, np.nan, np.nan])


def test_a_sheet_can_be_chosen():
    book = workbook(Mon=[[P], [2e5]], Tue=[[P], [3e5]])
    assert preview_measurements(read_table(book), KNOWN).sheets == ["Mon", "Tue"]
    assert read(book, sheet="tue").values[P][0] == 3e5
    with pytest.raises(InputError, match="did you mean 'Tue'"):
        read(book, sheet="Tues")


def test_an_option_for_a_column_that_is_not_there_is_refused():
    with pytest.raises(InputError, match="no column 'PT102'; did you mean 'PT101'"):
        read("PT101\n2e5\n", columns={"PT102": P})


@pytest.mark.parametrize("options", [{"encoding": "zlib"}, {"ambient_pressure": 1.013}])
def test_senseless_options_are_refused(options):
    with pytest.raises(ValidationError):
        ReadOptions(**options)


def test_unused_columns_are_listed_with_near_misses():
    reading = read(f"Time,{P},exit.presure [bar],bleed.T\n12:00,2e5,1,300\n").reading
    assert reading.unused == ["Time", "exit.presure [bar]", "bleed.T"]
    suggestions = [column.suggestion for column in reading.columns]
    assert suggestions == [None, None, "exit.pressure", "bleed.temperature"]


def test_ids_that_differ_only_in_case_must_be_spelt_exactly():
    known = {"ab.pressure": "pressure", "AB.pressure": "pressure"}
    assert list(read("AB.pressure\n2e5\n", known).values) == ["AB.pressure"]
    with pytest.raises(InputError, match="letter case"):
        read("Ab.pressure\n2e5\n", known)


def test_a_preview_lists_each_columns_fault():
    table = read_table(f"{P},{M},exit.pressure [bar]\n10.5,x,2\n".encode())
    reading = preview_measurements(table, KNOWN)
    assert [bool(column.error) for column in reading.columns] == [True, True, False]
    assert len(reading.errors) == 2
    assert reading.columns[2].maximum == 2e5


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 300 MB"):
        read_table(tmp_path / "big.csv")


@pytest.mark.parametrize(("rows", "columns"), [(1_100_000, 1), (1, 20_000)])
def test_a_table_past_the_limits_is_refused(rows, columns):
    with pytest.raises(InputError, match="the limit is"):
        read_table(b"a," * columns + b"\n" + (b"1," * columns + b"\n") * rows)


def test_a_small_workbook_with_one_far_cell_is_refused():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1000000"] = P, 1
    with pytest.raises(InputError, match="cells, and the limit is"):
        read_table(saved(book))


def test_a_workbook_that_unpacks_past_the_limit_is_refused():
    out = io.BytesIO(workbook(a=[[P], [2e5]]))
    with zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
        package.writestr("xl/padding.xml", bytes(limits.MAX_UNPACKED_BYTES))
    with pytest.raises(InputError, match="unpacks to 200 MB"):
        read_table(out.getvalue())
