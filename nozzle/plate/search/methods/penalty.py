"""The local searches: Algorithm 4 of Cocchi et al. (2025), around BFO or the line search."""

from nozzle.optimize import BFO, ConstrainedProblem, LineSearch, Penalty, Stop
from nozzle.plate.inputs import Design
from nozzle.plate.search.descent.task import Candidate, Task
from nozzle.plate.search.methods.history import History
from nozzle.plate.search.methods.local import LocalView
from nozzle.plate.search.requests import OptimizationRequest
from nozzle.plate.search.space.bounds import Space, design_space

_BUDGET = 5000
_ROUNDS = 5

# The numbers of rows and holes make the goal a staircase, and a search that begins with long
# steps crosses it. Each later one begins at the best design so far.
_FIRST_STEPS = (8.0, 3.0)

# The wall's temperature moves little with the flow, so its limit needs a heavy penalty.
_FIRST_PENALTY = {"heat-transfer": 1.5, "least-coolant": 40.0}

# A step finer than this changes no length by a micrometre.
_FINEST_STEP = 0.01


class PenaltySearch:
    """Each call searches on from where the last one ended."""

    def __init__(
        self, request: OptimizationRequest, task: Task, space: Space, history: History
    ) -> None:
        self._request, self._task, self._space, self._history = request, task, space, history
        self.start = self._last = _start(request, LocalView(task, space))
        history.note(self.start)
        self.out_of_budget = False

    def __call__(self) -> Candidate:
        request = self._request
        improvements: list[Candidate] = []
        view = LocalView(self._task, self._space, improvements.append)

        def watch(_: object) -> None:
            # Not from inside the function, where a callback's exception would count as its failure.
            while improvements:
                self._history.note(improvements.pop())
            self._history.tick()

        bfo = request.method == "penalty-bfo"
        for step in _FIRST_STEPS:
            solver = Penalty(
                inner=(BFO if bfo else LineSearch)(step=step, tolerance=_FINEST_STEP),
                first_penalty=_FIRST_PENALTY[request.goal],
                tolerance=0,
                polish=False,
                rounds=_ROUNDS,
            )
            for layouts in [view.layouts] if bfo else [[kind] for kind in view.layouts]:
                problem = view.problem(self._last, layouts)
                solution = solver.solve(problem, budget=_BUDGET, seed=request.seed, progress=watch)
                self.out_of_budget |= solution.status is Stop.BUDGET
            self._last = view.best
        return self._last


def local_problem(request: OptimizationRequest) -> ConstrainedProblem:
    """The request as the penalty methods see it, for any solver of `nozzle.optimize`.

    The objective is -ln H, or the logarithm of the mass flow. All the variables are continuous and
    bounded, but for a last, categorical one if the request leaves the layout open.
    """
    view = LocalView(Task(request), design_space(request))
    return view.problem(_start(request, view), view.layouts)


def _start(request: OptimizationRequest, view: LocalView) -> Candidate:
    """The user's start, else the case's if it is still feasible, else one that suits."""
    if isinstance(design := request.start or request.published_start(), Design):
        start = view.near(design)
        if request.start or start.feasible:
            return start
    return view.sound_start()
