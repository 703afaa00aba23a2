"""Any result as a table for a spreadsheet: in SI with every digit, or in chosen units."""

from pydantic import BaseModel

from nozzle import __version__
from nozzle.reports.contents import contents
from nozzle.reports.grid import flat, listing, table
from nozzle.tables import write_csv, write_xlsx
from nozzle.tables.systems import UnitSystem


def result_csv(
    result: BaseModel,
    *,
    name: str | None = None,
    units: UnitSystem | None = None,
    revision: int | None = None,
) -> bytes:
    """The result's main table under one line of headers.

    The name, the headline figures and the codes of any warnings are repeated on each row.
    """
    found = contents(result)
    rows = found.main or next(iter(found.sheets.values()))
    label = {key: value for key, value in (("case_name", name), ("revision", revision)) if value}
    codes = {"warnings": "; ".join(dict.fromkeys(notice.code for notice in found.warnings))}
    # A sweep's points have warnings of their own.
    tail = found.headline | ({} if "warnings" in rows[0] else codes) | label
    return write_csv(*table((row | tail for row in rows), units))


def result_xlsx(
    result: BaseModel,
    *,
    name: str | None = None,
    units: UnitSystem | None = None,
    revision: int | None = None,
) -> bytes:
    """The whole result: a sheet of single figures and inputs, one for each table, and warnings.

    With `units`, its columns are headed in words, not by the fields' names.
    """
    found = contents(result)
    sheets = {
        "Summary": listing(
            {"name": name, "revision": revision} | found.summary | {"version": __version__}, units
        ),
        **found.sheets,
        "Warnings": [flat(notice) for notice in found.warnings],
    }
    return write_xlsx(
        {title: table(rows, units, labelled=bool(units)) for title, rows in sheets.items() if rows}
    )
