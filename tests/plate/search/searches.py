"""Short ways to run a search, and what every design that comes back must be."""

import json

from nozzle.plate import OptimizationRequest, SimulationRequest, optimize, simulate

METHODS = ("global", "penalty-bfo", "penalty-linesearch")
LENGTHS = ("xn", "yn", "zn", "d")


def best(case="industrial", **fields):
    return optimize(OptimizationRequest(case=case, **fields))


def simulate_as_printed(request, design, mass_flow):
    """What a user gets who types a result's micrometres, and any flow found, into a simulation."""
    typed = json.loads(design.model_dump_json(), parse_float=lambda x: float(f"{float(x):.6f}"))
    assert typed == design.model_dump()
    body = json.loads(
        request.model_dump_json(include={"conditions", "limits", "wall_model", "wall_cells"})
    )
    if request.goal == "least-coolant" and request.conditions.mass_flow:
        body["conditions"]["mass_flow"] = float(f"{mass_flow:.6g}")
    return simulate(SimulationRequest(**body, design=typed))


def assert_allowed(request, design, simulation):
    """Within the bounds, drills and layout of `request`, and tiling the plate if it must."""
    for name in LENGTHS:
        low, high = getattr(request.bounds, name, None) or (0, 1)
        assert low - 1e-12 <= getattr(design, name) <= high + 1e-12
    assert request.layout in (None, design.layout)
    assert request.drills is None or design.d in request.drills
    if request.pitch == "even":
        conditions = request.conditions
        assert -1e-12 < conditions.length / simulation.rows - design.xn < 9e-6
        assert -1e-12 < conditions.width / simulation.holes_per_row - design.yn < 9e-6
