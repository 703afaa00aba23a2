"""The way to a solution from rest, with slower ones for the few networks that need them."""

from nozzle.network.checks.failures import find_cause, unconverged
from nozzle.network.solver.newton import Plan
from nozzle.network.solver.prepared import Prepared

_PATIENCE = 150


def settle(prepared: Prepared) -> tuple[Plan, int]:
    """Leave the network at its solution, or raise SolverError. Returns the plan and the steps."""
    usual = prepared.plan
    # Rounding in large flows can swamp the trickle in which a vortex comes to rest.
    wider = usual._replace(steps=_PATIENCE, trickle=100 * usual.trickle)
    wary = wider._replace(free_steps=1, frozen_steps=15, trickle=10 * wider.trickle)
    frozen = wider._replace(frozen_steps=_PATIENCE)
    cause, taken = None, 0
    for plan in (usual, wider, wary, frozen):
        steps = prepared.run(plan, cold=True)
        taken += abs(steps)
        if steps >= 0:
            return plan, taken
        cause = cause or find_cause(prepared, plan.trickle)
    raise cause or unconverged(prepared)
