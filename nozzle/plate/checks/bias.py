"""How far the heat transfer is from measurements, as each result states it.

The figures are those of docs/validation.md. An error is model / measured - 1.
"""

from typing import NamedTuple

from nozzle.plate.inputs import Conditions
from nozzle.plate.results import ModelBias, Simulation


class Evidence(NamedTuple):
    mean: float
    scatter: float
    """The standard deviation of a row's error."""
    safe_factor: float
    safe_share: float
    """Of the measured rows, those that the model does not overpredict with `safe_factor`."""
    arrays: str


_CLOSED_END = Evidence(0.039, 0.063, 0.88, 0.94, "twelve uniform arrays")
_CROSSFLOW = Evidence(0.013, 0.097, 0.85, 0.92, "eight uniform arrays in initial crossflow")


def evidence(conditions: Conditions) -> Evidence:
    return _CROSSFLOW if conditions.initial_crossflow else _CLOSED_END


def bias_of(simulation: Simulation) -> ModelBias:
    """The result's own, or that of its conditions if it was stored without."""
    return simulation.bias or describe_bias(simulation.conditions)


def describe_bias(conditions: Conditions, safe_peak: float | None = None) -> ModelBias:
    """`safe_peak` is the hottest row at the safe factor, where that has been simulated."""
    found, factor = evidence(conditions), conditions.nusselt_factor
    mean = (1 + found.mean) * factor - 1
    message = (
        f"Against measurements of {found.arrays}, heat transfer"
        f"{'' if factor == 1 else f' with this nusselt_factor of {factor:g}'} is "
        f"{abs(100 * mean):.1f} % {'high' if mean > 0 else 'low'} on average"
        f"{', which is the unsafe side' * (mean > 0.005)}, and rows scatter by "
        f"{100 * found.scatter:.0f} %. A nusselt_factor of {found.safe_factor:g} is safe for "
        f"{100 * found.safe_share:.0f} % of the measured rows"
        f"{'' if safe_peak is None else f', and puts the hottest row at {safe_peak:,.1f} K'}."
    )
    return ModelBias(
        mean=mean,
        scatter=found.scatter,
        safe_factor=found.safe_factor,
        safe_wall_temperature_max=safe_peak,
        message=message,
    )
