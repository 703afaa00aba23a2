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
MAX_ZONES = 200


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
    "pressure_drop_factor",  # 0 for none, as are the next six
    "initial_crossflow",
    "initial_crossflow_temperature",
    "coating_thickness",
    "coating_conductivity",
    "film_effectiveness",  # the mean over the plate's length
    ("wall_cells", np.int64),
    ("mesh", np.int64),  # the cells along the plate that resolve the gas's profile
    "extra_length",  # the sum of the rows' extra_xn
    "wall_temperature_limit",
    "wall_temperature_difference_limit",
    "pressure_drop_limit",
    ("staggered", np.bool_),
    ("zoned", np.bool_),  # whether `lay_out` has described the rows
    ("graded", np.bool_),  # whether its zones differ
    ("resolve_peak", np.bool_),  # even if they do not
    ("conduction", np.bool_),  # along the wall, between cells
    ("conductivity_at_coolant", np.bool_),  # in place of the film's
    ("limit_hottest_row", np.bool_),  # in place of the RMS, as is the next
    ("limit_largest_difference", np.bool_),
    ("reynolds_range", np.bool_),  # is a constraint, as is the next
    ("crossflow_range", np.bool_),
)
"""One design, with everything else that its simulation depends on but profiles and zones."""

ZONE = _record("xn", "d", ("rows", np.int64), ("holes_per_row", np.int64), ("staggered", np.bool_))
"""A run of equal rows."""

STATION = _record("position", "temperature_offset", "htc_ratio", "film_ratio")
"""A corner of the hot gas's profile: a share of the length, and the gas there against its mean."""

CELL = _record(
    "length",
    "nusselt_per_d",
    "coolant",  # the adiabatic wall temperature on its side
    "gas_temperature",
    "gas_htc",
    "film_cooling",  # by how much a film lowers the gas's temperature
    "htc",
    "inner",  # the metal's two temperatures, then the coating's
    "outer",
    "surface",
    "gas_conductance",  # from here on, working space of the wall's solver
    "link",
    "middle",
    "inner_slope",
    "carry",
    "solution",
)
"""A strip of the wall, across its whole width."""

ROW = _record(
    "extra_xn",  # over the POINT's; read only where that is zoned, as are the next four
    "extra_d",
    ("holes_per_row", np.int64),
    ("staggered", np.bool_),
    ("opens_zone", np.bool_),
    "x",
    "xn",
    "yn",
    "d",
    "decay",  # exp(-delta / 2)
    "mass_velocity",
    "mass_flow",
    "upstream_flow",  # all that arrives along the gap
    "crossflow_ratio",
    "reynolds",
    "nusselt",
    ("cell", CELL),
)
"""Element i holds row i of the jets and cell i of the wall, so one array is all the working space.

With m cells a row, those under row i are cells i m to (i + 1) m - 1.
"""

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
    "coolant_outlet_temperature": "K",
    "cooling_effectiveness": "",
    "coating_surface_temperature": "K",
}
"""The fields of an OUTCOME that users see under the same names."""

OUTCOME = _record(
    *OUTPUT_UNITS,
    "effective_area",
    "crossflow_load",  # the flow of jets that would add as much drop as the initial crossflow does
    "driven_flow",  # the jets' flow and that load together
    "spread",  # the sum of the rows' delta
    "forward_flow",  # not above 0 where the first rows would flow backwards; at most 1
    "critical_pressure_drop",  # the drop at which the last row chokes
    "reynolds_min",
    "reynolds_max",
    "crossflow_ratio_max",
    # The least share of a row's Nusselt number that crossflow leaves, or forward_flow if that is
    # less: where it is not above 0, the model has no temperatures.
    "crossflow_factor",
    "zn_d_min",  # over the zones, as are the next
    "zn_d_max",
    "yn_d_min",
    "yn_d_max",
    "xn_yn_min",
    "xn_yn_max",
    "xn_d_min",
    "xn_d_max",  # of the zone that is nearest to its layout's limit, which is the next
    "xn_d_limit",
    ("wall_cells", np.int64),  # a row
    "violation",  # the sum of the negative margins, negated: 0 if and only if feasible
    ("margins", np.float64, (CONSTRAINT_COUNT,)),  # by CONSTRAINTS; 1 where switched off
    ("choked", np.bool_),
)
"""What a simulation gives, less its rows.

For a given flow that chokes, `pressure_drop` is the critical drop times the square of that flow
over the choking flow. That guides a search back, but it is not physical and users never see it.
"""
