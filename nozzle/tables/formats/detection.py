"""Which format a file has, told from its first bytes and never from its name."""

import re

from nozzle._errors import InputError
from nozzle.tables.formats.decoding import decode
from nozzle.tables.formats.loggers import read_text
from nozzle.tables.formats.ods import read_ods
from nozzle.tables.formats.parquet import read_parquet
from nozzle.tables.formats.sheet import Sheet
from nozzle.tables.formats.spreadsheets import unpack
from nozzle.tables.formats.tdms import read_tdms
from nozzle.tables.formats.xls import read_xls
from nozzle.tables.formats.xlsx import read_xlsx
from nozzle.tables.results import Format

ZIP, OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

_SAVE = "save the table as CSV or as a plain .xlsx"
_UNREAD = {
    rb"MATLAB \d\.\d MAT-file": "a MATLAB file; write the table with writetable or parquetwrite",
    rb"(.{512}|.{1024}|.{2048})?\x89HDF\r\n": "an HDF5 file; export the table as CSV or Parquet",
    rb"TDSh": "the index of a TDMS file; choose the .tdms file beside it",
    rb"MDF {5}|UnFinMF ": "an ASAM MDF file; export the channels as CSV or Parquet",
    rb"CDF[\x01\x02\x05]": f"a NetCDF file; {_SAVE}",
    rb"ARROW1\0": "an Arrow or Feather file; write the table as Parquet",
    rb"\x93NUMPY": f"a NumPy array; {_SAVE}",
    rb"SQLite format 3\0": f"an SQLite database; {_SAVE}",
    rb"%PDF": f"a PDF; {_SAVE}",
    rb"\x1f\x8b": f"packed with gzip; {_SAVE}",
    rb"7z\xbc\xaf|Rar!\x1a|\xfd7zXZ": "an archive; unpack it, and choose the table",
    rb"\x89PNG|\xff\xd8\xff": f"a picture; {_SAVE}",
}


def read_sheets(data: bytes) -> tuple[Format, list[Sheet]]:
    for start, what in _UNREAD.items():
        if re.match(start, data, re.DOTALL):
            raise InputError(f"the file is {what}")
    if data.startswith(ZIP):
        return _read_archive(unpack(data))
    if data.startswith(OFFICE):
        return "xls", read_xls(data)
    if data.startswith(b"TDSm"):
        return "tdms", read_tdms(data)
    if re.match(rb"PAR1[\x00-\x08\x15]", data):
        return "parquet", read_parquet(data)
    text, encoding = decode(data)
    if re.match(r'\s*(<[?!a-zA-Z][^,;\t\n]*>|\{\s*"|\[\s*[\[{])', text[:1000]):
        raise InputError("the file is JSON, XML or HTML; save the table as CSV or .xlsx")
    return "csv", [read_text(text, encoding)]


def _read_archive(parts: dict[str, bytes]) -> tuple[Format, list[Sheet]]:
    names = {name.lower() for name in parts}
    # Each reader gets the parts of its own format alone, which are those that were checked.
    if "xl/workbook.xml" in names:
        foreign = ("content.xml", "xl/workbook.bin")
        return "xlsx", read_xlsx({n: part for n, part in parts.items() if n.lower() not in foreign})
    if b"opendocument.spreadsheet" in parts.get("mimetype", b""):
        own = ("mimetype", "META-INF/manifest.xml", "content.xml")
        return "ods", read_ods({name: parts[name] for name in own if name in parts})
    if "xl/workbook.bin" in names:
        raise InputError(f"the file is a binary .xlsb workbook; {_SAVE}")
    raise InputError(
        "the file is a zip archive but no .xlsx workbook; unpack it, or save the table as .xlsx or "
        "as CSV"
    )
