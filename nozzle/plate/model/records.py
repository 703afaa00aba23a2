"""The records that the compiled model reads and writes. All numbers are SI.

Compiled code takes one element of an array of these and names its fields, as in `point.xn`.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Record = Any
Records = NDArray[Any]

MAX_ROWS = 2000
MAX_HOLES_PER_ROW = 2000


def _record(*fields: str | tuple[Any, ...]) -> np.dtype[np.void]:
    """A record type in which a bare name is a float."""
    return np.dtype([(f, np.float64) if isinstance(f, str) else f for f in fields], align=True)


POINT = _record(
    "xn",
    "yn",
    "zn",
    "d",
    ("rows", np.int64),
    ("holes_per_row", np.int64),
    "length",
    "width",
    "coolant_temperature",
    "inlet_pressure",
    "gas_temperature",  # the mean over the plate's length, as is gas_htc
    "gas_htc",
    "mass_flow",  # read only where outlet_pressure is 0
    "outlet_pressure",
    "discharge_coefficient",
    "wall_conductivity",
    "wall_thickness",
    "nusselt_factor",  # multiplies the correlation
    "wall_temperature_limit",
    "wall_temperature_difference_limit",
    "pressure_drop_limit",
    ("staggered", np.bool_),
    ("conduction", np.bool_),  # along the wall, between rows
    ("limit_hottest_row", np.bool_),  # in place of the RMS, as is the next
    ("limit_largest_difference", np.bool_),
    ("reynolds_range", np.bool_),  # is a constraint, as is the next
    ("crossflow_range", np.bool_),
)
"""One design, with everything else that its simulation depends on but the gas's profile."""

STATION = _record("position", "temperature_offset", "htc_ratio")
"""A corner of the hot gas's profile: a share of the length, and the gas there against its mean."""

ROW = _record(
    "mass_velocity",
    "reynolds",
    "crossflow_ratio",
    "nusselt",
    "gas_temperature",
    "gas_htc",
    "htc",
    "inner",  # the wall's two temperatures
    "outer",
    "gas_conductance",  # from here on, working space of the wall's solver
    "middle",
    "inner_slope",
    "carry",
    "solution",
)
"""The state of one row of jets, and of the wall's cell under it."""

CONSTRAINTS = (
    "wall_temperature",
    "wall_temperature_difference",
    "pressure_drop",
    "zn_d_min",
    "zn_d_max",
    "yn_d_min",
    "yn_d_max",
    "xn_yn_max",
    "xn_yn_min",
    "xn_d_min",
    "xn_d_max",
    "reynolds_min",
    "reynolds_max",
    "crossflow_ratio_max",
)
"""c1 to c11 of Cocchi et al. (2025) in their order, then the three optional constraints."""
CONSTRAINT_COUNT = len(CONSTRAINTS)

OUTPUT_UNITS = {
    "htc_rms": "W/(m2 K)",
    "wall_temperature_rms": "K",
    "wall_temperature_max": "K",
    "wall_temperature_difference_rms": "K",
    "wall_temperature_difference_max": "K",
    "pressure_drop": "Pa",
    "mass_flow": "kg/s",
    "heat_flow": "W",
}
"""The fields of an OUTCOME that users see under the same names."""

OUTCOME = _record(
    *OUTPUT_UNITS,
    "critical_pressure_drop",  # the drop at which the last row chokes
    "reynolds_min",
    "reynolds_max",
    "crossflow_ratio_max",
    "crossflow_factor",  # the least share of a row's Nusselt number that crossflow leaves
    "violation",  # the sum of the negative margins, negated: 0 if and only if feasible
    ("margins", np.float64, (CONSTRAINT_COUNT,)),  # by CONSTRAINTS; 1 where switched off
    ("choked", np.bool_),
)
"""What a simulation gives, less its rows.

For a given flow that chokes, `pressure_drop` is the critical drop times the square of that flow
over the choking flow. That guides a search back, but it is not physical and users never see it.
"""
