"""A synthetic stand-in for CFD of plate.json: Nozzle's model with an error of its own.

A real script would mesh the design, run the solver and average its fields.
"""

import json
import math
import sys

from nozzle.plate import SimulationRequest, simulate

trial = json.load(sys.stdin)
design = trial["design"]
model = simulate(SimulationRequest(case="industrial", design=design))
if model.pressure_drop is None:
    sys.exit("the jets choke")

gap = design["zn"] / design["d"]
outputs = {
    "htc_rms": model.htc_rms * (0.85 + 0.12 * math.exp(-((gap - 2) ** 2))),
    "pressure_drop": model.pressure_drop * (1.1 + 0.2 / gap**2),
}
print(json.dumps(outputs))
