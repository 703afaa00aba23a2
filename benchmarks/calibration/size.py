"""Memory and time of a calibration of 200 parameters on 100,000 operating points."""

import argparse
import resource
import time

import numpy as np

from benchmarks.calibration.campaigns import campaign
from benchmarks.calibration.coverage import gains
from nozzle.network import calibrate

PARAMETERS = 200


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=100_000)
    parser.add_argument("--bias", action="store_true", help="give every column a gain error")
    given = parser.parse_args()
    points = given.points
    made = campaign(points, 0, stages=14)
    # The elements past the two hundredth are given their true values.
    for element, cd in list(zip(made.body["network"]["elements"], made.truth, strict=True))[
        PARAMETERS:
    ]:
        element["cd"] = float(cd)
    if given.bias:
        gains(made, np.random.default_rng(1))
    request, table = made.request(parameters=made.body["parameters"][:PARAMETERS]), made.table()
    made.columns.clear()
    start = time.process_time()
    result = calibrate(request, table)
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    errors = [
        (fitted.value - true) / (fitted.standard_error or np.inf)
        for fitted, true in zip(result.parameters, made.truth, strict=False)
    ]
    rms = np.sqrt(np.mean(np.square(errors)))
    print(
        "| Parameters | Points | Sensors | Converged | Passes | Seconds | Peak memory, GB ", end=""
    )
    print("| Whole Jacobian, GB | RMS error, standard errors |\n" + "|---" * 9 + "|")
    print(
        f"| {PARAMETERS} | {points:,} | {len(result.sensors)} | {result.converged} "
        f"| {result.passes:.2f} | {seconds:.0f} | {peak / 1e9:.2f} "
        f"| {8 * result.readings * PARAMETERS / 1e9:.0f} | {rms:.2f} |"
    )


if __name__ == "__main__":
    main()
