"""The gas's properties against enthalpy, as a table, so that one solver serves every gas."""

from functools import lru_cache

import numpy as np

from nozzle import air
from nozzle.network.elements.stream import GAS, GAS_ROWS
from nozzle.network.model import Gas
from nozzle.network.solver.state import Array, Records

_VISCOSITY_POWER = 0.7


@lru_cache(maxsize=16)
def gas_table(gas: Gas | None, low: float, high: float) -> Records:
    """An array of one GAS, from `low` to `high` K. The Prandtl number is always that of air."""
    temperature = np.linspace(low, high, GAS_ROWS)
    even = _caloric(gas, temperature)[0]
    enthalpy = np.linspace(even[0], even[-1], GAS_ROWS)
    if gas is not None and gas.table:
        temperature = np.interp(enthalpy, even, temperature)
    for _ in range(0 if gas and gas.gamma else 4):
        found, specific_heat = _caloric(gas, temperature)
        temperature = (temperature + (enthalpy - found) / specific_heat).clip(low, high)
    known = np.minimum(temperature, air.MAX_TEMPERATURE)
    of_air = air.properties(known)
    gamma, viscosity = of_air.gamma, of_air.viscosity * (temperature / known) ** _VISCOSITY_POWER
    if gas is not None and gas.table:
        specific_heat = _caloric(gas, temperature)[1]
        gamma = specific_heat / (specific_heat - gas.gas_constant)
        viscosity = np.interp(temperature, *_columns(gas, "viscosity"))
    elif gas is not None:
        gamma = np.full(GAS_ROWS, gas.gamma)
        viscosity = np.full(GAS_ROWS, gas.viscosity) if gas.viscosity else viscosity
    table = np.column_stack([enthalpy, temperature, gamma, viscosity, of_air.prandtl])
    return table.reshape(-1).view(GAS)


def _columns(gas: Gas, name: str) -> tuple[Array, Array]:
    rows = np.array([(row.temperature, getattr(row, name)) for row in gas.table or ()])
    return rows[:, 0], rows[:, 1]


def _caloric(gas: Gas | None, temperature: Array) -> tuple[Array, Array]:
    """Enthalpy and specific heat."""
    if gas is None:
        found = air.properties(temperature)
        return found.enthalpy, found.specific_heat
    if gas.gamma:
        constant = gas.gas_constant * gas.gamma / (gas.gamma - 1)
        return constant * temperature, np.full_like(temperature, constant)
    knots, values = _columns(gas, "specific_heat")
    knots, values = np.append(0, knots), np.append(values[0], values)
    at_knots = np.append(0, np.cumsum(np.diff(knots) * (values[1:] + values[:-1]) / 2))
    row, specific_heat = (
        np.searchsorted(knots, temperature) - 1,
        np.interp(temperature, knots, values),
    )
    return at_knots[row] + (temperature - knots[row]) * (
        values[row] + specific_heat
    ) / 2, specific_heat
