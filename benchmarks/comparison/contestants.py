"""How each solver is called. Ours have their defaults; the peers too, with tighter tolerances."""

import multiprocessing
import os
import warnings
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

import numpy as np
from scipy import optimize

from benchmarks.comparison.cases import Case
from benchmarks.comparison.meter import Finished, Meter, Score
from nozzle.optimize import (
    BFO,
    LMLS,
    MDFO,
    STBBO,
    VSBBO,
    VSBBON,
    ConstrainedProblem,
    LeastSquaresProblem,
    LineSearch,
    Penalty,
    Problem,
)
from nozzle.optimize.core.solver import BlackBoxSolver

_TOLERANCE = 1e-8
_PATIENCE = 600


def _bounds(case: Case) -> optimize.Bounds:
    return optimize.Bounds(case.lower, case.upper)


def _constraints(meter: Meter) -> list[optimize.NonlinearConstraint]:
    if not meter.case.constrained:
        return []
    count = meter.case.read(meter.case.start, np.random.default_rng(0)).vector.size
    count -= meter.case.equalities
    lower = np.where(np.arange(count) < count - meter.case.equalities, -np.inf, 0)
    return [optimize.NonlinearConstraint(lambda x: meter(x).vector[:count], lower, 0)]


def _ours(solver: BlackBoxSolver) -> Callable[[Meter], None]:
    """On a constrained case, the solver works inside the penalty method."""

    def run(meter: Meter) -> None:
        case = meter.case
        if case.constrained:
            problem: Problem = ConstrainedProblem(
                lambda x: (meter(x).value, meter(x).vector), case.start, bounds=_bounds(case)
            )
            Penalty(inner=solver).solve(problem, seed=case.seed)
        else:
            problem = Problem(lambda x: meter(x).value, case.start, bounds=_bounds(case))
            solver.solve(problem, seed=case.seed)

    return run


def _lmls(meter: Meter) -> None:
    case = meter.case
    problem = LeastSquaresProblem(lambda x: meter(x).vector, case.start, bounds=_bounds(case))
    LMLS().solve(problem, seed=case.seed)


def _least_squares(meter: Meter) -> None:
    case = meter.case
    optimize.least_squares(
        lambda x: meter(x).vector, case.start, bounds=_bounds(case), max_nfev=meter.budget
    )


def _cobyqa(meter: Meter) -> None:
    case = meter.case
    optimize.minimize(
        lambda x: meter(x).value,
        case.start,
        method="COBYQA",
        bounds=_bounds(case),
        constraints=_constraints(meter),
        options={"maxfev": 2 * meter.budget, "final_tr_radius": _TOLERANCE},
    )


def _evolution(meter: Meter) -> None:
    """It needs a finite box: a missing bound is put ten times max(1, |start|) away."""
    case = meter.case
    reach = 10 * np.maximum(1, abs(case.start))
    lower = np.where(np.isfinite(case.lower), case.lower, case.start - reach)
    upper = np.where(np.isfinite(case.upper), case.upper, case.start + reach)
    optimize.differential_evolution(
        lambda x: meter(x).value,
        optimize.Bounds(lower, upper),
        constraints=_constraints(meter),
        x0=case.start + 1e-9 * ((lower + upper) / 2 - case.start),
        tol=_TOLERANCE,
        polish=False,
        rng=case.seed,
    )


def _nomad(meter: Meter) -> None:
    """In a child process, since no exception gets through NOMAD to end its run."""
    import PyNomad  # noqa: F401  (loaded once, before the fork)

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_nomad_child, args=(meter, sender))
    child.start()
    sender.close()
    try:
        if not receiver.poll(_PATIENCE):
            raise TimeoutError(f"NOMAD hangs on {meter.case.name}")
        meter.score = receiver.recv()
    finally:
        child.kill()
        child.join()


def _nomad_child(meter: Meter, sender: Connection) -> None:
    import PyNomad

    case = meter.case
    meter.start_clock()

    def black_box(point: Any) -> int:
        try:
            reading = meter(np.array([point.get_coord(i) for i in range(point.size())]))
        except Finished:
            sender.send(meter.score)
            os._exit(0)
        outputs = [reading.value, *(reading.vector if case.constrained else ())]
        point.setBBO(" ".join(repr(float(output)) for output in outputs).encode())
        return int(np.isfinite(outputs).all())

    constraints = case.read(case.start, np.random.default_rng(0)).vector.size * case.constrained
    settings = ["BB_OUTPUT_TYPE OBJ" + " PB" * constraints, "DISPLAY_DEGREE 0", f"SEED {case.seed}"]
    for name, side in (("LOWER_BOUND", case.lower), ("UPPER_BOUND", case.upper)):
        values = " ".join(repr(float(bound)) if np.isfinite(bound) else "-" for bound in side)
        settings.append(f"{name} ( {values} )")
    PyNomad.optimize(black_box, case.start.tolist(), [], [], settings)
    sender.send(meter.score)


SCALAR = {
    "linesearch": _ours(LineSearch()),
    "linesearch, no model": _ours(LineSearch(model=False)),
    "bfo": _ours(BFO()),
    "mdfo": _ours(MDFO()),
    "COBYQA": _cobyqa,
    "NOMAD": _nomad,
    "differential evolution": _evolution,
}
OTHERS = {solver.name: _ours(solver) for solver in (STBBO(), VSBBO(), VSBBON())} | {
    "penalty": _ours(LineSearch())
}
"""For the contests of `benchmarks.solvers`."""
RESIDUAL = {"lmls": _lmls, "least_squares": _least_squares}


def compete(name: str, case: Case, budget: float) -> Score:
    """Run one solver on one case, for at most `budget` * (variables + 1) evaluations."""
    meter = Meter(case, round(budget * (case.start.size + 1)))
    with suppress(Finished), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        (SCALAR | OTHERS | RESIDUAL)[name](meter)
    return meter.score
