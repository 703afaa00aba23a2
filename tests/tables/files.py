"""Small measurement files, and what they hold."""

import io
import zipfile

import numpy as np
import openpyxl
import xlwt

from nozzle.tables import ReadOptions, read_measurements, read_table

KNOWN = {
    "bleed.pressure": "pressure",
    "exit.pressure": "pressure",
    "bleed.temperature": "temperature",
    "feed.mass_flow": "mass_flow",
    "gap.heat": "power",
}


def read(content, known=KNOWN, typical=None, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_measurements(
        read_table(data), known, options=ReadOptions(**options), typical=typical
    )


def codes(measurements):
    return {notice.code for notice in measurements.reading.warnings}


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def old_workbook(fill):
    book, out = xlwt.Workbook(), io.BytesIO()
    fill(book.add_sheet("Data"))
    book.save(out)
    return out.getvalue()


def ods(*rows):
    """From each row's cells, as values or as the XML of a cell; or from the XML of a row."""

    def cell(value):
        if not isinstance(value, str):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f'<table:table-cell office:value-type="string"><text:p>{value}</text:p>'
        return value if value.startswith("<") else f"{text}</table:table-cell>"

    body = "".join(
        row
        if isinstance(row, str)
        else f"<table:table-row>{''.join(map(cell, row))}</table:table-row>"
        for row in rows
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext", "manifest")
    )
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("META-INF/manifest.xml", f"<manifest:manifest {spaces}/>")
        package.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return out.getvalue()


def tdms(*channels, **properties):
    """From each channel's group, name, values and properties."""
    from nptdms import ChannelObject, RootObject, TdmsWriter

    out = io.BytesIO()
    with TdmsWriter(out) as writer:
        objects = [ChannelObject(g, name, np.array(v), about) for g, name, v, about in channels]
        writer.write_segment([RootObject(properties), *objects])
    return out.getvalue()


def parquet(columns, units=None):
    import pyarrow as arrow
    from pyarrow.parquet import write_table

    table, out = arrow.table(columns), io.BytesIO()
    units = units or {}
    fields = [field.with_metadata({"unit": units.get(field.name, "")}) for field in table.schema]
    write_table(table.cast(arrow.schema(fields)), out)
    return out.getvalue()
