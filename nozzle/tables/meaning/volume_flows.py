"""Standard volume flows, and the reference that makes them mass flows."""

import re
from contextlib import suppress

import numpy as np
from pydantic import ValidationError

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.tables.cells import quoted
from nozzle.tables.formats.sheet import Floats
from nozzle.tables.layout.body import Layout
from nozzle.tables.meaning.columns import Column
from nozzle.tables.options import ReadOptions, StandardConditions
from nozzle.tables.units import is_unit_of, parse_unit

AIR = 287.05

_REFERENCE = re.compile(
    r"\b(standard|std|norm|ref|bezug|stp|din 1343|nm3|slpm|scfm)", re.IGNORECASE
)
_AMOUNT = re.compile(r"(?<![\w.])(\d+(?:[.,]\d+)?)[ |]*((?:°|deg ?)?[a-z]+)", re.IGNORECASE)


def weigh_volume_flows(
    layout: Layout, columns: list[Column], values: Floats, options: ReadOptions, gas_constant: float
) -> list[Notice]:
    """Turn the columns of `values` that are in standard m3/s into kg/s."""
    notices = []
    for column, flows in zip(columns, values, strict=True):
        if not column.stated.standard_volume:
            continue
        lines = [line for _, line in layout.remarks if _REFERENCE.search(line)]
        state = (
            options.standard_conditions
            or _stated(f"{column.header} {column.spelling}")
            or _stated(" ; ".join(lines))
        )
        if state is None:
            flows[:] = np.nan
            column.fail(
                layout.header.row,
                f"{quoted(str(column.spelling))} is not a unit of mass flow, and a volume flow "
                "needs a reference density: the usual references differ by up to 8 %. Give the "
                "meter's as `standard_conditions`, or in a title row such as "
                "'Standard conditions: 0 degC, 1013.25 mbar'",
                "table.standard_conditions",
            )
            continue
        density = state.pressure / (gas_constant * state.temperature)
        flows *= density
        message = (
            f"The volume flow {quoted(column.header)} was made a mass flow with {density:.5g} "
            f"kg/m3, the gas's density at {state.temperature:g} K and {state.pressure:g} Pa."
        )
        notices.append(Notice(code="standard_volume_flow", message=message))
    return notices


def _stated(text: str) -> StandardConditions | None:
    """The one temperature and the one pressure in the text, if they can be a reference."""
    if re.search(r"din ?1343", text, re.IGNORECASE):
        return StandardConditions(temperature=273.15)
    found: dict[str, set[float]] = {"temperature": set(), "pressure": set()}
    for number, spelling in _AMOUNT.findall(text):
        for quantity, values in found.items():
            if is_unit_of(spelling, quantity):
                with suppress(InputError):
                    unit = parse_unit(spelling, quantity)

                    values.add(float(number.replace(",", ".")) * unit.scale + unit.offset)
    if all(len(values) == 1 for values in found.values()):
        with suppress(ValidationError):
            return StandardConditions(**{name: values.pop() for name, values in found.items()})
    return None
