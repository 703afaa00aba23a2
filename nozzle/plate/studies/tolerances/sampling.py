"""Tolerances, and random samples of a design within them."""

import math
from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from nozzle._errors import InputError
from nozzle._schema import Model, Number, omitted
from nozzle.plate.model.mesh import wall_size
from nozzle.plate.model.records import OUTCOME, ROW, Record, Records
from nozzle.plate.model.zones import lay_out
from nozzle.plate.quantities import RANGES
from nozzle.plate.studies.tolerances.scatter import DEVIATION, SCATTERED, evaluate_samples

_Deviation = Annotated[Number, Field(ge=0)]
_Z_95 = 1.959963984540054


class Tolerances(Model):
    """Standard deviations of independent, normal errors, each in its input's own unit.

    An error is common to the whole plate: all holes of a sample, in all zones, share it.
    """

    d: _Deviation = 0
    """In m."""
    zn: _Deviation = 0
    """In m."""
    xn: _Deviation = 0
    """In m. The number of rows stays as drilled."""
    yn: _Deviation = 0
    """In m. The number of holes stays as drilled."""
    discharge_coefficient: _Deviation = 0
    """A sample above 1 is taken as 1."""
    nusselt_factor: _Deviation = 0
    """The correlation's own scatter, as a share of the Nusselt number. Its standard error is
    about 0.06."""
    mass_flow: _Deviation = 0
    """In kg/s, where the mass flow is given."""
    outlet_pressure: _Deviation = 0
    """In Pa, where the outlet pressure is given."""
    inlet_pressure: _Deviation = 0
    """In Pa."""
    coolant_temperature: _Deviation = 0
    """In K."""
    gas_temperature: _Deviation = 0
    """In K. A profile is shifted as a whole."""
    gas_htc: _Deviation = 0
    """In W/(m2 K). A profile is scaled as a whole, and this applies to its mean."""
    wall_conductivity: _Deviation = 0
    """In W/(m K)."""
    wall_thickness: _Deviation = 0
    """In m."""
    pressure_drop_factor: _Deviation = omitted(0.0)
    """The flow model's own scatter, as a share of the drop."""
    initial_crossflow: _Deviation = omitted(0.0)
    """In kg/s. A sample below 0 is taken as 0, as with the coating's thickness and the film."""
    initial_crossflow_temperature: _Deviation = omitted(0.0)
    """In K."""
    coating_thickness: _Deviation = omitted(0.0)
    """In m."""
    coating_conductivity: _Deviation = omitted(0.0)
    """In W/(m K)."""
    film_effectiveness: _Deviation = omitted(0.0)
    """A profile is scaled as a whole, and this applies to its mean."""


def check_tolerances(tolerances: Tolerances, nominal: Record, field: str) -> None:
    """Refuse a tolerance, given in `field`, on what is not an input or in the wrong unit."""
    for name, deviation in tolerances:
        value = nominal[name]
        if deviation and not value and name not in ("mass_flow", "outlet_pressure"):
            raise InputError(f"the plate has no {name}; give it in conditions", f"{field}.{name}")
        if deviation and not value:
            given = "outlet_pressure" if name == "mass_flow" else "mass_flow"
            raise InputError(
                f"{name} is a result here, because {given} is given; put the tolerance on that",
                f"{field}.{name}",
            )
        if deviation > value / 2:
            spread, whole = (f"{x:g} {RANGES[name].unit}".rstrip() for x in (deviation, value))
            raise InputError(
                f"a standard deviation of {spread} is more than half of the value itself, "
                f"{whole}; give it in the same SI unit, not in millimetres or per cent",
                f"{field}.{name}",
            )


class Sampler:
    """A seeded source of DEVIATIONs.

    Each input has a stream of its own, so its samples depend neither on the other tolerances nor
    on how many are drawn at a time. Another `stream` gives fresh samples for the same seed.
    """

    def __init__(self, tolerances: Tolerances, seed: int, stream: int = 0) -> None:
        self._sources = {
            name: (deviation, np.random.default_rng([i, stream, seed]))
            for i, name in enumerate(SCATTERED)
            if (deviation := getattr(tolerances, name))
        }

    def draw(self, samples: int) -> Records:
        deviations = np.zeros(samples, DEVIATION)
        for name, (deviation, generator) in self._sources.items():
            deviations[name] = generator.normal(0, deviation, samples)
        return deviations


def run_samples(
    nominal: Record, gas: Records, zones: Records | None, deviations: Records
) -> tuple[NDArray[np.float64], Records]:
    """Each sample's least margin and OUTCOME, as `evaluate_sample` gives them."""
    least_margins, outcomes = np.empty(deviations.size), np.zeros(deviations.size, OUTCOME)
    rows = np.empty(wall_size(nominal, nominal["rows"]), ROW)
    if zones is not None:
        lay_out(zones[0], nominal.copy(), rows)
    evaluate_samples(nominal, deviations, gas, rows, nominal.copy(), outcomes, least_margins)
    return least_margins, outcomes


def confidence_interval(passes: int, samples: int) -> tuple[float, float]:
    """Wilson's 95 % interval for a probability, which stays sound at 0 and 1."""
    z2 = _Z_95**2
    centre = (passes + z2 / 2) / (samples + z2)
    half = _Z_95 * math.sqrt(passes * (samples - passes) / samples + z2 / 4) / (samples + z2)
    return (centre - half if passes else 0.0), (centre + half if passes < samples else 1.0)
