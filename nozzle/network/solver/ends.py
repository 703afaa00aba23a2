"""The gas at the two ends of elements, from which their static pressures follow."""

import numpy as np

from nozzle.network.elements.statics import End, Ends
from nozzle.network.solver.prepared import Prepared
from nozzle.network.solver.state import Array


def ends_of(prepared: Prepared, values: Array) -> Ends:
    """From eight rows: the flow; the gain; then, each at `from` and at `to`, the pressure, the
    temperature, and the pressure beside the main link."""
    flow, gain, gas = values[0], values[1], prepared.gas
    pairs = values[2:].reshape(3, 2, -1)
    pressure, temperature, beside = np.where(flow >= 0, pairs, pairs[:, ::-1])
    entering = leaving = temperature[0]
    gamma = leaving_gamma = np.interp(entering, gas[:, 1], gas[:, 2])
    if gain.any():
        enthalpy = prepared.enthalpy(entering) + gain
        leaving = np.where(gain, np.interp(enthalpy, gas[:, 0], gas[:, 1]), entering)
        leaving_gamma = np.interp(enthalpy, gas[:, 0], gas[:, 2])
    return Ends(
        flow,
        End(pressure[0], entering, gamma),
        End(pressure[1], leaving, leaving_gamma),
        beside[0],
        beside[1],
        np.interp(entering, gas[:, 1], gas[:, 3]),
        prepared.state.gas_constant,
    )
