"""SciPy's `least_squares` on a campaign, given Nozzle's own solver and exact Jacobian."""

from typing import Any

import numpy as np
from scipy.optimize import least_squares

from benchmarks.calibration.campaigns import Campaign
from nozzle.network import Network
from nozzle.network.solver.batch import Batch


def fit(campaign: Campaign, **options: Any) -> Any:
    """Each point is solved once for residuals and Jacobian together, from its last solution."""
    body, columns = campaign.body, campaign.columns
    readings = list(body["sigma"])
    inputs = [name for name in columns if name not in body["sigma"]]
    batch = Batch(
        Network.model_validate(body["network"]),
        [tuple(name.split(".")) for name in inputs],
        [tuple(name.split(".")) for name in readings],
        [(parameter["element"], parameter["name"]) for parameter in body["parameters"]],
    )
    points, measured = (
        np.column_stack([columns[n] for n in names]) for names in (inputs, readings)
    )
    sigma = np.array(list(body["sigma"].values()))
    states = np.full((len(points), batch.state_size), np.nan)
    last = {}

    def residuals(x: Any) -> Any:
        solved = batch.solve(points, x, states=states, sensitivities=True)
        last["jacobian"] = (solved.jacobian / sigma[:, None]).reshape(-1, x.size)
        return ((solved.readings - measured) / sigma).ravel()

    bounds = np.array([parameter["bounds"] for parameter in body["parameters"]]).T
    return least_squares(residuals, batch.values, lambda _: last["jacobian"], bounds, **options)
