"""The records that the compiled parts of the search share.

A design is a vector of five variables: xn, yn, zn and d in micrometres, so that those that can be
made are whole numbers, and the mass flow in kg/s.
"""

import numpy as np
from numpy.typing import NDArray

from nozzle.plate.model.records import OUTCOME, POINT
from nozzle.plate.studies.tolerances.scatter import DEVIATION, SCATTERED

Array = NDArray[np.float64]

NAMES = ("xn", "yn", "zn", "d", "mass_flow")
XN, YN, ZN, D, FLOW = range(5)
VARIABLES = len(NAMES)
PER_METRE = 1e6

RATIOS = ((ZN, D), (YN, D), (XN, YN), (XN, D))
"""The numerator and denominator of each ratio that the correlation limits."""
GAP_RATIO = 0

MOST_HEAT, LEAST_FLOW, LEAST_DROP = range(3)

INFEASIBLE = 1e3
VIOLATION_WEIGHT = 1e5
"""A merit is the logarithm of what is minimized. Where limits are broken it also has INFEASIBLE,
and this weight times the sum of the logarithms of value over limit."""

MEASURES = 12
"""Room for the objective and the constraints that need a simulation."""
OBJECTIVE, WALL, DIFFERENCE, CORRELATION, DROP = range(5)

REGION = np.dtype(
    [
        ("rows", np.int64),
        ("holes_per_row", np.int64),
        ("staggered", np.bool_),
        ("least", np.float64, (len(RATIOS),)),
        ("most", np.float64, (len(RATIOS),)),
        ("low", np.float64, (VARIABLES,)),
        ("high", np.float64, (VARIABLES,)),
        ("x", np.float64, (VARIABLES,)),
        ("merit", np.float64),
    ],
    align=True,
)
"""Designs with one hole pattern, between bounds on their ratios and variables, and one of them.

Within a region the model is smooth.
"""


def program_type(variables: int, rows: int) -> np.dtype[np.void]:
    """A linear program of at most this size, with its solution `step` and its working space."""
    return np.dtype(
        [
            ("variables", np.int64),
            ("size", np.int64),
            ("rows", np.float64, (rows, variables)),
            *((name, np.float64, (rows,)) for name in ("bound", "weight", "state")),
            *((name, np.float64, (variables,)) for name in ("cost", "step", "multiplier", "rate")),
            ("basis", np.int64, (variables,)),
            ("edges", np.float64, (variables, variables)),
        ]
    )


PROGRAM = program_type(VARIABLES, 2 * VARIABLES + 2 * len(RATIOS) + MEASURES)

TASK = np.dtype(
    [
        ("goal", np.int64),
        ("least_flow", np.float64),  # 0 for none, as are the next two; where the flow is found
        ("most_flow", np.float64),
        ("most_drop", np.float64),  # of the nominal design, beside the problem's own limit
        ("risk", np.float64),  # the allowed sum of the limits' chances of being broken
        ("safety", np.float64),  # the standard deviations that this is for one limit alone
        ("inputs", np.int64),  # that scatter
        ("deviations", DEVIATION, (len(SCATTERED),)),  # for each of those, a step of PROBE
        ("evaluations", np.int64),
        ("point", POINT),
        ("outcome", OUTCOME),
        ("measures", np.int64),
        ("values", np.float64, (MEASURES,)),
        # From here on, working space.
        ("sample", POINT),
        ("sample_outcome", OUTCOME),
        ("sample_values", np.float64, (MEASURES,)),
        ("spread", np.float64, (MEASURES,)),
        ("base", np.float64, (MEASURES,)),
        ("slopes", np.float64, (MEASURES, VARIABLES)),
        ("free", np.int64, (VARIABLES,)),
        ("radius", np.float64, (VARIABLES,)),
        ("last_step", np.float64, (VARIABLES,)),
        ("program", PROGRAM),
        ("spare", REGION, (4,)),
    ],
    align=True,
)
"""What is sought, and the last design that was measured against it."""

PROBE = 0.5
"""The step, in standard deviations, over which the effect of a scattered input is taken."""
