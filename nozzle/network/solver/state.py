"""The arrays that the compiled solver works on. All numbers are SI.

Each element has five unknowns near it, and five equations, always in this order:

    unknown    dp/p at from   dp/p at to   dh at from       dh at to       a vortex's dm
    equation   mass at from   mass at to   energy at from   energy at to   a vortex's law
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.int64]
Record = Any
Records = NDArray[Any]

OWN = 4
"""The place of a vortex's own unknown and equation."""
GROUND = 5
"""The place of the ground column, after the unknowns."""
MASS_ROW = 1
"""These rows of a matrix add up to zero."""
ENTHALPY_COLUMN = 2
"""These columns of a matrix add up to zero."""


def _record(floats: str, *others: tuple[Any, ...]) -> np.dtype[np.void]:
    return np.dtype([*((name, np.float64) for name in floats.split()), *others], align=True)


NODE = _record(
    "pressure enthalpy"
    " inflow heat inlet_enthalpy"  # given; a boundary's enthalpy is its inlet_enthalpy
    " temperature gamma viscosity"
    " temperature_slope gamma_slope viscosity_slope"  # with enthalpy
    " surplus passing",  # the flow in less the flow out, and their sum
    ("boundary", np.bool_),
)

LINK = _record(
    "flow"
    " error"  # the law's flow less `flow`; for a vortex, the error in ln(p_to / p_from)
    " misfit"  # the error over what is tolerated
    " last_error last_position reach growth overshoots"  # of its trust region
    " scale",  # turns the slopes that the law wrote into those of `error`
    ("gradient", np.float64, (5,)),  # of `error`, with the five unknowns; `flow` is held
    ("weights", np.float64, (4,)),  # the slopes of the four nodal equations with the flow
    ("source", np.int64),
    ("target", np.int64),
    ("law", np.int64),  # the address of its compiled function
    ("start", np.int64),  # of its record, in the constants
    ("lossless", np.bool_),  # its law sets a pressure ratio, and its flow is an unknown of its own
    ("choked", np.bool_),
)


class State(NamedTuple):
    """A network's nodes and elements, at one operating point."""

    nodes: Records
    links: Records
    constants: Array
    slopes: Array
    """Of the laws, with each constant."""
    gas: Array
    """Rows of enthalpy, temperature, gamma and viscosity, evenly spaced in enthalpy."""
    gas_constant: float


class Matrix(NamedTuple):
    """A sparse matrix with a symmetric pattern, with room for its factors.

    Column k holds entries `starts[k]` to `starts[k + 1]`: the diagonal, rows below it in order,
    and last the ground, a row and column that stand for all boundaries and are never solved.
    """

    starts: Indices
    rows: Indices
    roles: Indices
    """MASS_ROW, ENTHALPY_COLUMN or neither for each row and column; the ground is both."""
    values: Array
    """Entry q is at 2q, and its mirror image above the diagonal at 2q + 1."""


class System(NamedTuple):
    """A set of linear equations, and where each node and element has its part in them."""

    matrix: Matrix
    node_slots: Indices
    """For each node: its mass and energy equations, then its pressure and enthalpy unknowns."""
    link_slots: Indices
    """For each element: its five equations, then its five unknowns."""
    places: Indices
    """For each element, equation, and unknown or GROUND: the position in `matrix.values`."""
