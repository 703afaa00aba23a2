"""Workbooks of each kind, TDMS and Parquet."""

from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
import xlwt

from nozzle import InputError
from nozzle.tables import limits, read_records, read_table
from tests.tables.files import ods, old_workbook, parquet, read, saved, tdms

P, T, M = "bleed.pressure", "bleed.temperature", "feed.mass_flow"
START = datetime(2026, 2, 3, 9)
TIMES = [START, START + timedelta(seconds=2)]
WAVE = {"wf_increment": 2.0, "wf_start_offset": 0.0}


def _xls_log(sheet):
    for column, name in enumerate(["When", f"{P} [bar]", f"{M} [g/s]"]):
        sheet.write(0, column, name)
    for row, (time, *values) in enumerate(zip(TIMES, [4, 8], [20, 45], strict=True), 1):
        sheet.write(row, 0, time, xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm:ss"))
        sheet.write(row, 1, values[0])
        sheet.write(row, 2, values[1])


def _date(time):
    return f'<table:table-cell office:value-type="date" office:date-value="{time.isoformat()}"/>'


LOGS = {
    "xls": lambda: old_workbook(_xls_log),
    "ods": lambda: ods(
        ["When", f"{P} [bar]", f"{M} [g/s]"],
        [_date(TIMES[0]), 4, 20],
        [_date(TIMES[1]), 8, 45, '<table:table-cell table:number-columns-repeated="16381"/>'],
        '<table:table-row table:number-rows-repeated="1048573">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>',
    ),
    "tdms waveforms in two groups": lambda: tdms(
        ("Pressures", P, [4.0, 8.0], WAVE | {"unit_string": "bar"}),
        ("Flows", M, [20, 45], WAVE | {"NI_UnitDescription": "g/s"}),
    ),
    "tdms with a channel of times": lambda: tdms(
        ("Rig", "When", np.array(TIMES, "datetime64[us]"), {}),
        ("Rig", P, [3.0, 7.0], {"unit_string": "barg"}),
        ("Rig", M, [0.02, 0.045], {}),
        Barometer="1000 mbar",
    ),
    "parquet": lambda: parquet(
        {"When": TIMES, "notes": [["a"], []], P: [4, 8], f"{M} [g/s]": np.float32([20, 45])},
        {P: "bar"},
    ),
    "parquet in long form": lambda: parquet(
        {"time": TIMES * 2, "tag": [P, P, M, M], "value": [4e5, 8e5, 0.02, 0.045]}
    ),
}


@pytest.mark.parametrize("form", LOGS)
def test_a_log_reads_alike_in_every_format(form):
    found = read(LOGS[form]())
    assert found.reading.format == form.split()[0]
    np.testing.assert_allclose([found.values[P], found.values[M]], [[4e5, 8e5], [0.02, 0.045]])
    np.testing.assert_allclose(found.time, [0, 2], atol=1e-3)


@pytest.mark.parametrize("form", LOGS)
def test_a_damaged_file_is_read_or_refused_in_words(form):
    data, random = LOGS[form](), np.random.default_rng(0)
    for at in random.integers(8, len(data), 12):
        for damaged in (data[:at], data[:at] + b"\xff\xff\xff\x7f" + data[at + 4 :]):
            try:
                outcome = read(damaged).reading.model_dump_json()
            except InputError as error:
                outcome = error.message
            assert outcome.encode()


def test_a_slow_channel_keeps_its_own_times_among_fast_ones():
    slow = {"wf_increment": 2.0, "wf_start_offset": 1.0}
    found = read(tdms(("a", M, [1, 2, 3, 4], {"wf_increment": 1.0}), ("a", T, [300, 310], slow)))
    np.testing.assert_array_equal(found.values[T], [np.nan, 300, np.nan, 310])


def test_groups_that_repeat_a_channel_are_sheets_to_choose_from():
    data = tdms(("Run 1", M, [1.0], {}), ("Run 2", M, [2.0], {}))
    with pytest.raises(InputError, match="'Run 1', 'Run 2'; choose one"):
        read(data)
    assert read(data, sheet="Run 2").values[M][0] == 2


FIELDS = {"name": "text", "gas": "temperature", "share": "number", "d": "length"}
HEADER = ["name", "gas [K]", "share [%]"]


def _xlsx_batch():
    book = openpyxl.Workbook()
    for row in [["A title"], HEADER, ["a", 1500, 0.05], ["b", None, 7], ["c", None, "#DIV/0!"]]:
        book.active.append(row)
    book.active["C3"].number_format, book.active["C4"].number_format = "0.0%", '0" %"'
    book.active.merge_cells("A1:C1")
    book.active.merge_cells("B3:B5")
    return saved(book)


def _xls_batch(sheet):
    sheet.write_merge(0, 0, 0, 2, "A title")
    for at, (name, case) in enumerate(zip(HEADER, "abc", strict=True)):
        sheet.write(1, at, name)
        sheet.write(2 + at, 0, case)
    sheet.write_merge(2, 4, 1, 1, 1500)
    sheet.write(2, 2, 0.05, xlwt.easyxf(num_format_str="0%"))
    sheet.write(3, 2, 7)
    sheet.row(4).set_cell_error(2, "#DIV/0!")


def _ods_batch():
    cell, covered = "<table:table-cell office:value-type=", "<table:covered-table-cell/>"
    return ods(
        ["A title"],
        HEADER,
        [
            "a",
            f'{cell}"float" office:value="1500" table:number-rows-spanned="3"/>',
            f'{cell}"percentage" office:value="0.05"/>',
        ],
        ["b", covered, 7],
        ["c", covered, f'{cell}"string" office:string-value="" calcext:value-type="error"/>'],
    )


@pytest.mark.parametrize("make", [_xlsx_batch, lambda: old_workbook(_xls_batch), _ods_batch])
def test_merged_cells_percentages_and_errors_are_read_as_they_are_shown(make):
    a, b, c = read_records(read_table(make()), FIELDS)
    assert a.values == {"name": "a", "gas": 1500, "share": 0.05}
    assert b.values == {"name": "b", "gas": 1500, "share": 0.07}
    assert "row 5, column 3" in c.error.message


def test_a_percentage_is_no_length():
    book = openpyxl.Workbook()
    book.active.append(["name", "d [mm]"])
    book.active.append(["a", 0.05])
    book.active["B2"].number_format = "0%"
    [record] = read_records(read_table(saved(book)), FIELDS)
    assert "'%' is not a unit of length" in record.error.message


def _repeated(rows, columns, content=""):
    return ods(
        [P],
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="{columns}" office:value-type="string">'
        f"<text:p>{content}</text:p></table:table-cell></table:table-row>",
    )


@pytest.mark.parametrize(
    "make",
    [
        lambda: _repeated(1_000_000, 16_000),
        lambda: _repeated(100_000, 100, "x" * 1000),
        lambda: _repeated(100, 1, '<text:s text:c="16000000"/>'),
        lambda: parquet({P: np.zeros(limits.MAX_ROWS + 1, np.int8)}),
        lambda: tdms(("a", P, np.zeros(limits.MAX_ROWS + 1, np.int8), {})),
        lambda: tdms(("a", P, [1, 2], {"wf_increment": 1e-9}), ("a", M, [1, 2], WAVE)),
    ],
)
def test_a_small_file_that_stands_for_a_huge_table_is_refused(make):
    with pytest.raises(InputError, match="limit"):
        read_table(make())


@pytest.mark.parametrize(
    ("start", "name"),
    [
        (b"MATLAB 5.0 MAT-file", "MATLAB"),
        (b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF\r\n", "MATLAB"),
        (b"\x89HDF\r\n\x1a\n", "HDF5"),
        (b"TDSh", "index of a TDMS file"),
        (b"MDF     4.10", "MDF"),
    ],
)
def test_a_format_that_is_not_read_is_named(start, name):
    with pytest.raises(InputError, match=name):
        read_table(start + bytes(99))


@pytest.mark.parametrize(
    ("name", "page"),
    [("Взлёт", "cp1251"), ("Малый газ", "cp1251"), ("Απογείωση", "cp1253"), ("Kühlung", "cp1252")],
)
def test_a_short_name_tells_its_code_page(name, page):
    [record] = read_records(read_table(f"name,d\n{name},1\n".encode(page)), FIELDS)
    assert record.values["name"] == name
