"""Every solver by name, and the choice of one for a problem."""

from collections.abc import Mapping
from types import MappingProxyType

from nozzle._progress import ProgressCallback
from nozzle.optimize.blackbox.bfo import BFO
from nozzle.optimize.blackbox.line_search import LineSearch
from nozzle.optimize.blackbox.lmls import LMLS
from nozzle.optimize.blackbox.mdfo import MDFO
from nozzle.optimize.blackbox.penalty import Penalty
from nozzle.optimize.blackbox.stbbo import STBBO
from nozzle.optimize.blackbox.vsbbo import VSBBO
from nozzle.optimize.blackbox.vsbbon import VSBBON
from nozzle.optimize.core.solution import Solution
from nozzle.optimize.core.solver import REGISTERED, AnyProblem, Solver, solver_named, solvers_for
from nozzle.optimize.gradient.bcastr import BCASTR
from nozzle.optimize.gradient.lmbopt import LMBOPT
from nozzle.optimize.grids.multilevel import MultilevelSearch
from nozzle.optimize.sums.gauss_newton import LevenbergMarquardt
from nozzle.optimize.sums.mulstreg import MUlSTREG
from nozzle.optimize.sums.svrg import SVRG

# In order of preference: the default for a problem is the first that can handle it,
# among those that make the most use of what it offers.
_CLASSES: tuple[type[Solver], ...] = (
    LMLS,
    LineSearch,
    BFO,
    MDFO,
    Penalty,
    MultilevelSearch,
    MUlSTREG,
    LevenbergMarquardt,
    SVRG,
    BCASTR,
    LMBOPT,
    STBBO,
    VSBBO,
    VSBBON,
)

REGISTERED.update({cls.name: cls for cls in _CLASSES})

SOLVERS: Mapping[str, type[Solver]] = MappingProxyType(REGISTERED)


def minimize(
    problem: AnyProblem,
    *,
    solver: Solver | str | None = None,
    budget: float | None = None,
    seed: int = 0,
    progress: ProgressCallback | None = None,
) -> Solution:
    """Solve `problem` with a solver given by its options or its name, or else the preferred one."""
    if solver is None:
        able = solvers_for(problem) if hasattr(problem, "needs") else []
        solver = able[0] if able else _CLASSES[0]()
    elif not isinstance(solver, Solver):
        solver = solver_named(solver)
    return solver.solve(problem, budget=budget, seed=seed, progress=progress)
