"""A stand-in's true optimum, by grids that close in on every pattern of holes."""

import numpy as np

from benchmarks.experiments.stand_ins import StandIn

# The patterns that go on after each grid.
_KEPT = (60, 20, 10, 10, 5, 5)
_STEPS = np.linspace(0, 1, 7)


def true_optimum(stand_in: StandIn) -> float:
    """The most heat transfer, or the least flow; NaN if no design is feasible."""
    plate, bounds = stand_in.plate, stand_in.bounds
    pitches = []
    for name, extent in (("xn", plate.conditions.length), ("yn", plate.conditions.width)):
        even = np.floor(extent * 1e6 / np.arange(1, 100) + 1e-6) / 1e6
        pitches.append(even[(even >= bounds[name][0]) & (even <= bounds[name][1])])
    drills = np.array(plate.drills or [np.nan])
    xn, yn, staggered, drill = (a.ravel() for a in np.meshgrid(*pitches, [False, True], drills))
    least = np.maximum(np.maximum(xn / np.where(staggered, 10, 15), yn / 8), bounds["d"][0])
    most = np.minimum(xn / 5, yn / 4)
    least, most = np.fmax(least, drill), np.fmin(most, drill)
    cells = np.column_stack([xn, yn, staggered, least, most])
    cells = cells[(least <= most) & (xn >= 0.625 * yn) & (xn <= 3.75 * yn)]
    whole = np.column_stack([cells[:, 3:], np.ones(len(cells)), np.full(len(cells), 3.0)])
    boxes, best = whole, -np.inf
    for kept in _KEPT:
        across, along = (steps.ravel() for steps in np.meshgrid(_STEPS, _STEPS))
        d = boxes[:, :1] + (boxes[:, 1:2] - boxes[:, :1]) * across
        z = boxes[:, 2:3] + (boxes[:, 3:] - boxes[:, 2:3]) * along
        zn = np.clip(z * d, *bounds["zn"])
        merit, excess = _merit(stand_in, cells[:, :1], cells[:, 1:2], zn, d, cells[:, 2:3] > 0)
        excess = np.where((zn >= d * (1 - 1e-9)) & (zn <= 3 * d * (1 + 1e-9)), excess, np.inf)
        best = merit.max(initial=best, where=excess <= 0)
        score = np.nan_to_num(merit - np.maximum(excess, 0), nan=-np.inf)
        order = np.argsort(-score.max(axis=1))[:kept]
        at = order, score.argmax(axis=1)[order]
        centre = np.column_stack([d[at], d[at], z[at], z[at]])
        reach = np.repeat(boxes[order, 1::2] - boxes[order, ::2], 2, axis=1) * [-1, 1, -1, 1] / 5
        cells, whole = cells[order], whole[order]
        boxes = np.clip(centre + reach, whole[:, [0, 0, 2, 2]], whole[:, [1, 1, 3, 3]])
    sign = 1 if plate.goal == "heat-transfer" else -1
    return float(np.exp(sign * best)) if np.isfinite(best) else np.nan


def _merit(stand_in: StandIn, *design: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A logarithm to maximize, and the largest excess. The least flow just cools the wall."""
    plate, design = stand_in.plate, tuple(np.broadcast_arrays(*design))
    flow = np.full(design[0].shape, plate.conditions.mass_flow)
    outputs = stand_in.run_many(*design, flow)
    if plate.goal == "heat-transfer":
        return np.log(outputs["htc_rms"]), stand_in.excess(outputs).max(axis=0)
    gas, coolant = plate.conditions.gas_temperature, plate.conditions.coolant_temperature

    def cooling(wall: np.ndarray | float) -> np.ndarray:
        return (gas - wall) / (wall - coolant)

    for _ in range(6):
        lack = cooling(plate.limits.wall_temperature - 1e-3) / cooling(
            outputs["wall_temperature_rms"]
        )
        flow = np.clip(np.nan_to_num(flow * lack**1.6, nan=1e-3), 1e-4, 1)
        outputs = stand_in.run_many(*design, flow)
    return -np.log(flow), stand_in.excess(outputs).max(axis=0)
