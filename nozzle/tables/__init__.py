"""Reading the tables and request files that people bring, and writing tables for them."""

from nozzle.tables.json_files import read_json
from nozzle.tables.limits import MAX_FILE_BYTES
from nozzle.tables.measurements import Measurements, preview_measurements, read_measurements
from nozzle.tables.options import ReadOptions, StandardConditions
from nozzle.tables.records import Record, read_records
from nozzle.tables.results import ColumnReading, TableReading, TableSummary
from nozzle.tables.table import Table, read_table
from nozzle.tables.units import Quantity
from nozzle.tables.writing import write_csv, write_xlsx

__all__ = [
    "MAX_FILE_BYTES",
    "ColumnReading",
    "Measurements",
    "Quantity",
    "ReadOptions",
    "Record",
    "StandardConditions",
    "Table",
    "TableReading",
    "TableSummary",
    "preview_measurements",
    "read_json",
    "read_measurements",
    "read_records",
    "read_table",
    "write_csv",
    "write_xlsx",
]
