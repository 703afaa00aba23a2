"""Synthetic specimens of what loggers and historians write. Each holds the same three points."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nozzle import InputError
from nozzle.tables import ReadOptions, read_measurements, read_table
from tests.tables.files import KNOWN, codes, read, workbook

P, T, M = "bleed.pressure", "bleed.temperature", "feed.mass_flow"
EXPECTED = {P: [4e5, 5.5e5, 8e5], M: [0.02, 0.03, 0.045]}
POINTS = [("4", "20"), ("5.5", "30"), ("8", "45")]
TAGS = {"columns": {"PT1": P, "FT2": M}}


def rows(form):
    return "".join(form.format(p=p, m=m, i=i) + "\n" for i, (p, m) in enumerate(POINTS))


def lvm(data, *, units="bar\tg/s", step="2\t2", names=f"{P}\t{M}", start=True, time="09:00:00"):
    file = "LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t.\n***End_of_Header***\t\n"
    return (
        f"{file * start}\t\nChannels\t2\t\nSamples\t3\t3\nDate\t2026/02/03\t2026/02/03\n"
        f"Time\t{time}\t{time}\nY_Unit_Label\t{units}\nX0\t0\t0\nDelta_X\t{step}\n"
        f"***End_of_Header***\t\t\nX_Value\t{names}\tComment\n{data}"
    )


LVM = lvm(rows("{i}\t{p}\t{m}"))
CHANNELS = (
    "Name:,Vane\nTotal Channels:,2\nChannel,Name,Function,Gain,Offset,Label\n"
    f"101,{P},DC Voltage,2,0,BAR\n102,{M},DC Voltage,9,0,G/S\n"
)
DATA = rows("09:0{i}:00,{p},{m}")
LONG = rows(f"{P},09:0{{i}}:00,{{p}},bar") + rows(f"{M},09:0{{i}}:00,{{m}},g/s")

SAME = {
    "lvm": (LVM, {}),
    "lvm with decimal commas": (LVM.replace("5.5", "5,5").replace("\t.\n", "\t,\n"), {}),
    "lvm with commas between": (LVM.replace("\t", ","), {}),
    "lvm without times": (lvm(rows("\t{p}\t{m}")), {}),
    "lvm with a time for each channel": (
        lvm(rows("{i}\t{p}\t{i}\t{m}"), units="bar\t\tg/s", names=f"{P}\tX_Value\t{M}"),
        {},
    ),
    "lvm in segments": (lvm("0\t4\t20\n") + lvm("0\t5.5\t30\n2\t8\t45\n", start=False), {}),
    "lvm pasted into a workbook": (workbook(a=[x.split("\t") for x in LVM.split("\n")]), {}),
    "TOA5": (
        '"TOA5","Rig","CR6","7","Std"\n"TIMESTAMP","RECORD","PT1(1)","FT2_Avg"\n'
        '"TS","RN","bar","g/s"\n"","","Smp","Avg"\n' + rows('"2026-02-03 09:00:0{i}",{i},{p},{m}'),
        {"columns": {"PT1(1)": P, "FT2_Avg": M}},
    ),
    "catman": (
        "HBM_CATMAN_DATAFILE_40\n\nCHANNELS: 3\nSEPARATOR: 59\nMAXLINES: 3\n\nTime;PT1;FT2\n"
        "s;bar;g/s\nT0 =09:00;T0 =09:00;T0 =09:00\n0;16;100\n-;Bessel;Bessel\n\n"
        + rows("{i};{p};{m}"),
        TAGS,
    ),
    "BenchLink": (
        f"{CHANNELS}Scan,Time,101 <{P}> (BAR),Alarm 101,102 <{M}> (G/S),Alarm 102\n"
        + rows("{i},2/3/2026 9:00:0{i}:120,{p},0,{m},0"),
        {},
    ),
    "names after the unit": (f"Time,101 (bar)- {P},102 (g/s)- {M}\n{DATA}", {}),
    "units in the list of channels": (
        f"{CHANNELS}Time,101,102\n{DATA}",
        {"columns": {"101": P, "102": M}},
    ),
    "units in comments": (f"# PT1: feed [bar]\n# FT2 = g/s\nt,PT1,FT2\n{DATA}", TAGS),
    "units in a title": (f"Pressures in bar, flows in g/s\nt,PT1,FT2\n{DATA}", TAGS),
    "units on another sheet": (
        workbook(
            Channels=[["Tag", "Unit", "Range"], ["PT1", "bar", 16], ["FT2", "g/s", 100]],
            Data=[["PT1", "FT2"], *POINTS],
        ),
        TAGS,
    ),
    "units in the cells": (f"{P},{M}\n4 bar,20 g/s\n550 kPa,30 g/s\n8bar,0.045 kg/s\n", {}),
    "units beside the values": (f"{P},Unit,{M},\n" + rows("{p},bar,{m},g/s"), {}),
    "units in the tags": (
        f"t,PT1_bar_avg,FT2_g_s\n{DATA}",
        {"columns": {"#2": P, "#3": M}},
    ),
    "units in tags with spaces": (f"t,PT1 bar,FT2 g/s\n{DATA}", {"columns": {"#2": P, "#3": M}}),
    "units run into the tags": (f"t,FeedBar,W2gps\n{DATA}", {"columns": {"#2": P, "#3": M}}),
    "tags twice, the second time with units": (
        f"Ch,PT1,FT2\nRatio,1.6,1\nTime,PT1[bar],FT2[g/s]\n{DATA}",
        TAGS,
    ),
    "a table of events first": (
        f"No,Event,Time\n1,started,0\n\nt,a (bar),b (g/s)\n{DATA}",
        {"columns": {"#2": P, "#3": M}},
    ),
    "a column of times for each channel": (
        "t,PT1 [bar],t,FT2 [g/s]\n" + rows("{i},{p},{i},{m}"),
        TAGS,
    ),
    "long form under any headers": (f"What,When,How much,Unit\n{LONG}", {}),
    "limits and a zero": (f"Tag,{P},{M}\nMax,16,100\nZero,0,1\nUnit,bar,g/s\n{DATA}", {}),
    "units far above": (f"Unit,bar,g/s\nRange,16,100\nMake,A,B\nName,{P},{M}\n{DATA}", {}),
    "units under settings": (f"Tag,{P},{M}\nChannel,1,2\nSpan,16,100\nUnit,bar,g/s\n{DATA}", {}),
    "settings with any label": (f"Tag,{P} [bar],{M} [g/s]\nEndwert,16,100\n{DATA}", {}),
    "settings over named points": (
        f"Tag,{P} [bar],{M} [g/s]\nFull scale,16,100\n" + rows("P{i},{p},{m}"),
        {},
    ),
    "a rule under the names": (f"t,{P} [bar],{M} [g/s]\n---,---,---\n{DATA}", {}),
    "no header": (
        "Rig 4\n" + rows("{p};{m}").replace(".", ","),
        {"columns": {"#1": P, "#2": M}, "units": {"#1": "bar", "#2": "g/s"}},
    ),
    "long form": (f"Tag,Time,Value,Unit\n{LONG}", {}),
    "long form with no header": (LONG, {}),
    "long form, newest first": ("Tag,Time,Value,Unit\n" + "\n".join(LONG.split()[::-1]), {}),
    "long form, scanned in turn": (
        "t [s];Channel;Reading\n" + rows("{i}.1;PT1 [bar];{p}\n{i}.3;FT2 [g/s];{m}"),
        TAGS,
    ),
    "long form by point": (
        "Point,Tag,Value,Units\n" + rows("P{i},PT1,{p},bar\nP{i},FT2,{m},g/s"),
        TAGS,
    ),
    "a column for each point": (f"Rig 4\n\n,,A,B,C\n{P},bar,4,5.5,8\n{M},g/s,20,30,45\n", {}),
    "a column for each point, unlabelled": ("PT1 [bar],4,5.5,8\nFT2 [g/s],20,30,45\n", TAGS),
    "a column for each point, with ranges and a mean": (
        "Tag,Sensor,Range,Unit,OP 1,OP 2,OP 3,Mean\nPT1,piezo,16,bar,4,5.5,8,5.8\n"
        "FT2,coriolis,100,g/s,20,30,45,31.7\n",
        TAGS,
    ),
}


@pytest.mark.parametrize("form", SAME)
def test_a_loggers_file_reads_like_the_clean_one(form):
    content, options = SAME[form]
    values = read(content, **options).values
    assert values.keys() == EXPECTED.keys()
    for name, expected in EXPECTED.items():
        np.testing.assert_allclose(values[name], expected, rtol=1e-12)


@pytest.mark.parametrize(
    ("form", "header"),
    [
        ("lvm", P),
        ("TOA5", "PT1(1)"),
        ("BenchLink", "Alarm 101"),
        ("units in the list of channels", "101"),
        ("units far above", P),
        ("long form by point", "PT1"),
        ("a column for each point, with ranges and a mean", "FT2"),
        ("no header", "#2"),
    ],
)
def test_the_channels_are_listed_before_any_is_mapped(form, header):
    summary = read_table(SAME[form][0].encode()).summary
    assert header in summary.columns
    assert summary.rows == 3


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from(list(SAME)), st.integers(0, 9999), st.integers(0, 30), st.binary(max_size=3))
def test_a_damaged_file_is_read_or_refused_in_words(form, at, cut, junk):
    content, options = SAME[form]
    data = content.encode() if isinstance(content, str) else content
    at %= len(data)
    try:
        outcome = read(data[:at] + junk + data[at + cut :], **options).reading.model_dump_json()
    except InputError as error:
        outcome = error.message
    assert outcome.encode()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (LVM + lvm("3\t400\t20\n", units="kPa\tg/s", start=False), "other units than the first"),
        (lvm("0\t4\t20\n", step="1\t2"), "different rates"),
        (lvm("0\t4\t20\n", units="Volts\tVolts"), "'Volts' is not a unit of pressure"),
        (f"Tag,Time,Value,Unit\n{LONG}{P},09:05:00,400,kPa\n", "row 8, column 4.*one unit"),
        (f"Tag,Time,Value,Unit\n{LONG}{P},soon,4,bar\n", "row 8, column 2.*not a time"),
        (f"Tag,Time,Value,Unit\n{LONG}{P},09:05:00,x4,bar\n", "row 8, column 3.*not a number"),
        (f"Name,A,B\n{P} [bar],4,5\n{M},0.1,O.2\n", "row 3, column 3.*not a number"),
        (f"t,{P},t,{M}\n0,4e5,0,1\n1,4e5,10,1\n", "column 3.*a row is not one instant"),
        (f"{P},Unit\n4,bar\n900,mbar\n", "both 'bar' and 'mbar'"),
        (f"{P} [bar]\n4\n3 barg\n", "mixes gauge and absolute"),
    ],
)
def test_what_cannot_be_one_table_is_refused_at_its_place_in_the_file(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_a_missing_reading_in_long_form_does_not_shift_the_later_ones():
    readings = [
        (0, P, 1),
        (1, M, 1),
        (61, M, 2),
        (120, P, 3),
        (121, M, 3),
        (180, P, 4),
        (182, M, 4),
    ]
    found = read("t,tag,value\n" + "".join(f"{t},{n},{v}e{5 * (n == P)}\n" for t, n, v in readings))
    np.testing.assert_array_equal(found.values[P], [1e5, np.nan, 3e5, 4e5])
    assert list(found.values[M]) == [1, 2, 3, 4]
    assert list(found.rows) == [2, 4, 5, 7]


@pytest.mark.parametrize(("good", "bad"), [("Good", "Bad sensor"), (192, 24)])
def test_a_reading_that_the_historian_marks_as_bad_is_a_gap(good, bad):
    found = read(f"tag,time,value,quality\n{M},0,1,{good}\n{M},1,0,{bad}\n")
    np.testing.assert_array_equal(found.values[M], [1, np.nan])


CODES = (
    "-9999|-999.9|9999|-32768|9.9E+37|-9.9e37|3.4028235e38|INF|-Inf|+OVER|BURNOUT|++++++|Open TC"
)


@pytest.mark.parametrize("code", CODES.split("|"))
def test_an_overload_is_a_gap(code):
    found = read(f"{M} [g/s],t\n20,0\n{code},1\n45,2\n")
    np.testing.assert_array_equal(found.values[M], [0.02, np.nan, 0.045])
    assert found.reading.skipped == 1


def test_a_reading_that_only_looks_like_a_code_is_kept():
    assert list(read(f"{P}\n99999\n100250\n99870\n").values[P]) == [99999, 100250, 99870]
    found = read(f"{T} [degC]\n350\n999.9\n")
    assert found.values[T][1] == pytest.approx(1273.05)
    assert codes(found) == {"possible_gap_code"}


@pytest.mark.parametrize(
    ("header", "stamps", "seconds"),
    [
        ("t [ms]", "0|250|1000", [0, 0.25, 1]),
        ("Time (min)", "1|1,5|3", [0, 30, 120]),
        ("elapsed_s", "5|6|8", [0, 1, 3]),
        ("Zeit", "23:59:59,5|00:00:01,0|00:01:00,0", [0, 1.5, 60.5]),
        ("Clock", "11:59:00 AM|12:00:30 PM|1:00:00 PM", [0, 90, 3660]),
        ("When", "1/2/2026 23:59:00|1/3/2026 0:01:00|1/3/2026 0:02", [0, 120, 180]),
        ("When", "1/2/2026 23:59:00|2/2/2026 0:01:00|2/2/2026 0:02", [0, 120, 180]),
        ("When", "28-Feb-26 23:59:59|01-Mar-26 00:00:00|Mar 1, 2026 00:00:02", [0, 1, 3]),
        (
            "When",
            "2026-03-29T01:59:59+01:00|2026-03-29T03:00:00+02:00|2026-03-29T01:00:02Z",
            [0, 1, 3],
        ),
        ("Time", "000:00:00:00:020|000:00:00:01:020|001:00:00:00:020", [0, 1, 86400]),
        ("Time", "59:59,5|00:00,5|00:02,0", [0, 1, 2.5]),
        (
            "Date;Time;ms",
            "31.12.25;23:59:59;500|01.01.26;00:00:00;0|01.01.26;00:00:00;250",
            [0, 0.5, 0.75],
        ),
        ("Timestamp", "1770109200000|1770109200500|1770109202000", [0, 0.5, 2]),
        ("Timestamp", "46056,5|46056,5001|46056,5003", [0, 8.64, 25.92]),
        ("Time", "10:00:00||10:00:02", [0, np.nan, 2]),
    ],
)
def test_each_rows_time_is_given_in_seconds(header, stamps, seconds):
    found = read(f"{header};{M}\n" + "".join(f"{stamp};1\n" for stamp in stamps.split("|")))
    np.testing.assert_allclose(found.time, seconds, atol=1e-5)
    assert found.reading.duration == pytest.approx(seconds[-1])


@pytest.mark.parametrize("header", ["Scan", "T", "t [degC]", "Dwell time [s]", "Date"])
def test_other_columns_are_not_taken_for_the_time(header):
    cells = ["2026-02-0" * (header == "Date") + str(i) for i in (1, 2, 3)]
    assert read(f"{header},{M}\n" + "".join(f"{cell},1\n" for cell in cells)).time is None


def test_the_time_may_be_named_in_another_row_of_the_header():
    assert list(read(f"Time,Feed,Feed\n,{P},{M}\n0,4e5,1\n2,4e5,1\n").time) == [0, 2]


def test_the_time_column_can_be_named_or_left_out():
    text = f"Uhr,t,{M}\n0,0,1\n2,7,1\n"
    named = read(text, columns={"Uhr": "time"}, units={"Uhr": "min"})
    assert (list(named.time), named.reading.time_column) == ([0, 120], 1)
    assert read(text, columns={"t": None}).time is None


def test_segments_that_count_from_zero_are_placed_by_their_clocks():
    found = read(lvm("\t4\t20\n\t4\t20\n") + lvm("\t8\t45\n", start=False, time="09:01:00"))
    assert list(found.time) == [0, 2, 60]


def test_a_saved_mapping_may_name_tags_that_the_file_lacks(tmp_path):
    (file := tmp_path / "run 7.csv").write_text("PT1\n2e5\n")
    options = ReadOptions(columns={"PT1": P, "FT2": M}, units={"FT2": "g/s"})
    found = read_measurements(read_table(file), KNOWN, options=options, optional=["FT2"])
    assert (list(found.values), found.reading.file) == ([P], "run 7.csv")
