"""A design as it is really made and run, compiled: one sample at a time, or many."""

import numpy as np
from numpy.typing import NDArray

from nozzle.plate.model.compiling import inner_kernel, kernel
from nozzle.plate.model.flow import MIN_GAP_RATIO
from nozzle.plate.model.kernel import evaluate
from nozzle.plate.model.margins import FIRST_OPTIONAL, FIRST_RATIO
from nozzle.plate.model.records import CONSTRAINT_COUNT, Record, Records

SCATTERED = (
    "d",
    "zn",
    "xn",
    "yn",
    "discharge_coefficient",
    "nusselt_factor",
    "mass_flow",
    "outlet_pressure",
    "inlet_pressure",
    "coolant_temperature",
    "gas_temperature",
    "gas_htc",
    "wall_conductivity",
    "wall_thickness",
    "pressure_drop_factor",
    "initial_crossflow",
    "initial_crossflow_temperature",
    "coating_thickness",
    "coating_conductivity",
    "film_effectiveness",
)
"""Each input's place here picks its stream of random numbers, so new ones go at the end."""

DEVIATION = np.dtype([(name, np.float64) for name in SCATTERED])
"""What one sample adds to the nominal POINT."""

COUNTED = tuple(not FIRST_RATIO <= i < FIRST_OPTIONAL for i in range(CONSTRAINT_COUNT))
"""The constraints that a sample can fail. The geometric ratios say where the correlation was
fitted, not where a part fails, and a design that sits on one would break it half the time."""


@inner_kernel
def _perturb(nominal: Record, deviation: Record, sample: Record) -> bool:
    """Set the scattered fields of `sample`, and say whether such a plate could exist."""
    sample.d = nominal.d + deviation.d
    sample.zn = nominal.zn + deviation.zn
    sample.xn = nominal.xn + deviation.xn
    sample.yn = nominal.yn + deviation.yn
    sample.discharge_coefficient = min(
        nominal.discharge_coefficient + deviation.discharge_coefficient, 1.0
    )
    sample.nusselt_factor = nominal.nusselt_factor + deviation.nusselt_factor
    sample.inlet_pressure = nominal.inlet_pressure + deviation.inlet_pressure
    sample.coolant_temperature = nominal.coolant_temperature + deviation.coolant_temperature
    sample.gas_temperature = nominal.gas_temperature + deviation.gas_temperature
    sample.gas_htc = nominal.gas_htc + deviation.gas_htc
    sample.wall_conductivity = nominal.wall_conductivity + deviation.wall_conductivity
    sample.wall_thickness = nominal.wall_thickness + deviation.wall_thickness
    sample.pressure_drop_factor = nominal.pressure_drop_factor + deviation.pressure_drop_factor
    sample.initial_crossflow = max(nominal.initial_crossflow + deviation.initial_crossflow, 0.0)
    sample.initial_crossflow_temperature = (
        nominal.initial_crossflow_temperature + deviation.initial_crossflow_temperature
    )
    sample.coating_thickness = max(nominal.coating_thickness + deviation.coating_thickness, 0.0)
    sample.coating_conductivity = nominal.coating_conductivity + deviation.coating_conductivity
    sample.film_effectiveness = min(
        max(nominal.film_effectiveness + deviation.film_effectiveness, 0.0), 1.0
    )
    if nominal.outlet_pressure > 0:
        sample.outlet_pressure = nominal.outlet_pressure + deviation.outlet_pressure
        flows = 0 < sample.outlet_pressure < sample.inlet_pressure
    else:
        sample.mass_flow = nominal.mass_flow + deviation.mass_flow
        flows = sample.mass_flow > 0 and sample.inlet_pressure > 0
    least = min(
        min(sample.zn - MIN_GAP_RATIO * sample.d, sample.discharge_coefficient),
        min(sample.nusselt_factor, sample.gas_htc),
        min(sample.wall_conductivity, sample.wall_thickness),
        min(sample.coolant_temperature, sample.gas_temperature),
    )
    if sample.coating_thickness > 0:
        least = min(least, sample.coating_conductivity)
    # A zoned plate's holes are judged once its rows are sized.
    apart = sample.zoned or sample.d < min(sample.xn, sample.yn)
    sizes = min(min(sample.d, sample.xn), min(sample.yn, sample.pressure_drop_factor))
    return flows and apart and min(least, sizes) > 0


@inner_kernel
def evaluate_sample(
    nominal: Record, deviation: Record, gas: Records, rows: Records, sample: Record, outcome: Record
) -> float:
    """The least COUNTED margin of one sample, which passes if that is not negative.

    `sample` is working space that starts as a copy of `nominal`, so the counts of rows and holes
    stay as drilled. A sample that could not exist gives -inf.
    """
    if not _perturb(nominal, deviation, sample):
        return -np.inf
    evaluate(sample, gas, rows, outcome)
    if min(outcome.xn_d_min, outcome.yn_d_min) <= 1:
        return -np.inf
    least = np.inf
    for i in range(CONSTRAINT_COUNT):
        if COUNTED[i]:
            least = min(least, outcome.margins[i])
    return least


@kernel
def evaluate_samples(
    nominal: Record,
    deviations: Records,
    gas: Records,
    rows: Records,
    sample: Record,
    outcomes: Records,
    least_margins: NDArray[np.float64],
) -> None:
    """`evaluate_sample` for each of `deviations`."""
    for i in range(deviations.size):
        least_margins[i] = evaluate_sample(nominal, deviations[i], gas, rows, sample, outcomes[i])
