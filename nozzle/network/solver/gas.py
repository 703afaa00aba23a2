"""The gas's properties against enthalpy, as a table, so that one solver serves every gas."""

from functools import lru_cache

import numpy as np

from nozzle import air
from nozzle.network.model import Gas
from nozzle.network.solver.state import Array

# Straight lines between this many rows are within 1e-6 of air's curves.
_ROWS = 4097
_VISCOSITY_POWER = 0.7


@lru_cache(maxsize=16)
def gas_table(gas: Gas | None, low: float, high: float) -> Array:
    """Enthalpy, temperature, gamma and viscosity, evenly in enthalpy from `low` to `high` K."""
    temperature = np.linspace(low, high, _ROWS)
    if gas is None:
        least, most = air.properties([low, high]).enthalpy
        enthalpy = np.linspace(least, most, _ROWS)
        for _ in range(4):
            found = air.properties(temperature)
            temperature += (enthalpy - found.enthalpy) / found.specific_heat
            temperature = temperature.clip(low, high)
        found = air.properties(temperature)
        return np.column_stack([enthalpy, temperature, found.gamma, found.viscosity])
    specific_heat = gas.gas_constant * gas.gamma / (gas.gamma - 1)
    known = np.minimum(temperature, air.MAX_TEMPERATURE)
    of_air = air.properties(known).viscosity * (temperature / known) ** _VISCOSITY_POWER
    columns = specific_heat * temperature, temperature, gas.gamma, gas.viscosity or of_air
    return np.column_stack(np.broadcast_arrays(*columns))
