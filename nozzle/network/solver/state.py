"""The arrays that the compiled solver works on. All numbers are SI.

An element is a chain of links, one for each of its stages, with hidden nodes between them. Each
link has six unknowns near it, and five equations, always in this order:

    unknown    dp/p at from   dp/p at to   dh at from       dh at to       its own   a signal
    equation   mass at from   mass at to   energy at from   energy at to   its own

A lossless link's own unknown is its flow, and its own equation is its law. A link that others name
has its signal there instead, and that same unknown is the sixth of theirs.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.int64]
Record = Any
Records = NDArray[Any]

OWN, SIGNAL, GROUND = 4, 5, 6
"""The places of a link's last two unknowns, and of the ground column after them."""
LINEAR_DROP = 1e-11
"""Below this ln(p1/p2), where a law's slope grows without bound, flow is linear in the drop."""
MASS_ROW = 1
"""These rows of a matrix add up to zero."""
ENTHALPY_COLUMN = 2
"""These columns of a matrix add up to zero."""


def _record(floats: str, *others: tuple[Any, ...]) -> np.dtype[np.void]:
    return np.dtype([*((name, np.float64) for name in floats.split()), *others], align=True)


NODE = _record(
    "pressure enthalpy"
    " inflow heat inlet_enthalpy"  # given; a boundary's enthalpy is its inlet_enthalpy
    " held_enthalpy"  # given, or 0
    " temperature gamma viscosity"
    " temperature_slope gamma_slope viscosity_slope"  # with enthalpy
    " surplus passing",  # the flow in less the flow out, and their sum
    ("boundary", np.bool_),
)

LINK = _record(
    "flow"
    " error"  # the law's flow less `flow`; if lossless, the error in ln(p_to / p_from)
    " misfit"  # the error over what is tolerated
    " last_error last_position reach growth overshoots"  # of its trust region
    " scale"  # turns the slopes of the law into those of `error`
    " passed"  # the flow, with its sign, at which a model was linearized
    " signal",
    ("gradient", np.float64, (6,)),  # of `error`, with the unknowns; `flow` is held
    ("weights", np.float64, (5,)),  # the slopes of the equations with the flow
    ("source", np.int64),
    ("target", np.int64),
    ("law", np.int64),  # the address of a compiled function, or 0, as are the next two
    ("model", np.int64),
    ("signal_model", np.int64),
    ("sender", np.int64),  # the link whose signal it reads, or -1
    ("start", np.int64),  # of its element's record, in the constants
    ("lossless", np.bool_),  # this and the next two are those of its Stage
    ("gains", np.bool_),
    ("tap", np.bool_),
    ("plain", np.bool_),  # it is not lossless, and has no gain or signal
    ("choked", np.bool_),
    ("gain", np.float64, (2,)),  # of enthalpy, forwards and backwards
    # The slopes of its last three equations through its gains and its signal. OWN is its flow.
    ("direct", np.float64, (3, 6)),
)


class State(NamedTuple):
    """A network's nodes and links, at one operating point."""

    nodes: Records
    links: Records
    constants: Array
    slopes: Array
    """Of the laws, with each constant."""
    outputs: Array
    """An OUTPUT's values for each link, and a spare row."""
    point: Array
    by_point: Array
    gas: Records
    """One GAS."""
    gas_constant: float
    gains: bool
    """Whether any link has a gain, as the next is whether any has a signal."""
    signals: bool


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
    tail: int
    """From this column on, every row is there."""
    finish: int = 0
    """The address of what factors those columns, as the next is that of BLAS's dgemm."""
    gemm: int = 0


class System(NamedTuple):
    """A set of linear equations, and where each node and element has its part in them."""

    matrix: Matrix
    node_slots: Indices
    """For each node: its mass and energy equations, then its pressure and enthalpy unknowns."""
    link_slots: Indices
    """For each link: its equations, then its unknowns."""
    places: NDArray[np.int32]
    """For each link, equation, and unknown or GROUND: the position in `matrix.values`."""
