"""What the solver hands to an element's compiled functions, and what it takes back."""

from typing import Any, NamedTuple

import numpy as np

from nozzle._jit import kernel_with

inner_kernel = kernel_with(no_cpython_wrapper=True, _nrt=False)
"""For a function that allocates nothing and is never called from Python. It compiles faster."""

Properties = Any
"""A record of an element's numbers, read by name, as in `c.cd`. One that is left out is 0."""
Output = Any
"""An OUTPUT record, which starts as zeros."""

# Straight lines between this many rows are within 1e-6 of air's curves.
GAS_ROWS = 4097
GAS = np.dtype([("table", np.float64, (GAS_ROWS, 5))])
"""Rows of enthalpy, temperature, gamma, viscosity and Prandtl number, evenly in enthalpy."""

OUTPUTS = (
    "value",  # the flow that the law passes at the trial flow, or else ln(p_to / p_from)
    "choked",
    "gain",  # of total enthalpy, from inlet to outlet, in J/kg
    "signal",  # what it tells the elements that name it
    "heat_flow",
    "htc",
    "wall_temperature_mean",
    "wall_temperature_rms",
    "wall_temperature_max",
    "coating_surface_temperature",
    "cd",
    "swirl_velocity",
    "reynolds",  # as its correlation defines it
    "speed_ratio",  # a rotor's or a crossflow's speed over that of the gas
    "roughness_reynolds",
)
OUTPUT = np.dtype([(name, np.float64) for name in OUTPUTS])


class Stream(NamedTuple):
    """The gas that enters an element. Pressures and temperatures are total."""

    drop: float
    """ln(p1 / p2), with p1 the pressure upstream."""
    pressure: float
    temperature: float
    gamma: float
    viscosity: float
    gas_constant: float
    flow: float
    """In kg/s, and above zero. A law that gives its own slopes does not read it."""
    sign: float
    """1 if the gas runs from `from` to `to`, else -1."""
    signal: float
    """That of the element which this one names, or 0."""
    gas: Any


Flow = tuple[float, float, float, float, bool]
"""F = m sqrt(R T1) / p1, in m2; the slopes of ln F with drop, k and ln N; and whether it chokes.

N = p1 / (viscosity sqrt(R T1)) scales the Reynolds number.
"""
Rise = tuple[float, float, float]
"""ln(p_to / p_from), and its slopes with k and ln T1."""


@inner_kernel
def gas_at(gas: Any, temperature: float) -> tuple[float, float, float, float]:
    """Enthalpy, gamma, viscosity and Prandtl number. Past the table, only the first changes."""
    table, low, high = gas.table, 0, GAS_ROWS - 1
    while high - low > 1:
        middle = (low + high) >> 1
        if table[middle, 1] > temperature:
            high = middle
        else:
            low = middle
    t = (temperature - table[low, 1]) / (table[high, 1] - table[low, 1])
    enthalpy = table[low, 0] + t * (table[high, 0] - table[low, 0])
    t = min(max(t, 0.0), 1.0)
    return (
        enthalpy,
        table[low, 2] + t * (table[high, 2] - table[low, 2]),
        table[low, 3] + t * (table[high, 3] - table[low, 3]),
        table[low, 4] + t * (table[high, 4] - table[low, 4]),
    )
