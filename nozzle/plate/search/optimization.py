"""The search for one best design."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

from nozzle._progress import ProgressCallback
from nozzle._schema import Notice
from nozzle.plate.inputs import Design
from nozzle.plate.results import Simulation
from nozzle.plate.search.descent.task import Candidate, Task
from nozzle.plate.search.methods.history import History
from nozzle.plate.search.methods.ranking import best_designs, finish_region
from nozzle.plate.search.methods.zoned import ZonedSearch
from nozzle.plate.search.requests import OptimizationRequest
from nozzle.plate.search.results import DefaultBound, Optimization, StoppingReason
from nozzle.plate.search.review.defaults import best_within, held_by_defaults
from nozzle.plate.search.review.reliability import Choice, Chooser, chooser
from nozzle.plate.search.review.verdict import (
    active_limits,
    search_warnings,
    shortfall,
    simulation_of,
    summarize,
)
from nozzle.plate.search.space.bounds import Space, design_space
from nozzle.plate.simulation import simulate_design

ALTERNATIVES = 4


def optimize(
    request: OptimizationRequest, *, progress: ProgressCallback | None = None
) -> Optimization:
    """The best design for a request or, where none is feasible, the one that is nearest to it."""
    space, task = design_space(request), Task(request)
    history = History(task, request.goal, progress)
    choose = chooser(request.reliability, request.seed, task, history)
    given = request.start or (request.published_start() if request.method == "global" else None)
    start = None if given is None else simulate_design(request, given)
    warnings: list[Notice] = []
    reason: StoppingReason = "converged"
    zoned = ZonedSearch(request, task, space, history) if request.zones > 1 else None

    if request.method == "global":
        choices = _search_globally(request, task, space, history, choose)
        best, *others = _with_zones(request, choices, zoned, choose) if zoned else choices
    else:
        # Only these methods need the general solvers, which are slow to import.
        from nozzle.plate.search.methods.penalty import PenaltySearch

        search = PenaltySearch(request, task, space, history)
        best, others = choose(search), []
        reason = "budget" if search.out_of_budget else reason
        start = start or simulation_of(request, search.start)
        if start.design != search.start.design:
            warnings.append(_start_moved(search.start))

    simulation = simulation_of(request, best.candidate)
    feasible = best.feasible and simulation.feasible
    if feasible:
        binding, message = None, _success(request, best, simulation)
    else:
        binding, misses = shortfall(request, space, best, simulation)
        message = f"{_failure(request)} {misses}"
        reason = "infeasible"
    # A published problem's box is part of it, and no default of ours.
    held = [] if request.is_published() else _held(request, task, space, history, best, zoned)
    warnings += [Notice(code="default_bound_holds", message=bound.message) for bound in held]
    return Optimization(
        design=simulation.design,
        simulation=simulation,
        feasible=feasible,
        message=message,
        binding_limit=binding,
        active_limits=active_limits(request, space, best, simulation),
        alternatives=[summarize(request, choice) for choice in others],
        reliability=best.verification,
        start=start,
        evaluations=task.evaluations,
        stopping_reason=reason,
        history=history.close(best.candidate, feasible, start),
        bounds=space.bounds,
        held_by_defaults=held,
        zones=request.zones,
        method=request.method,
        goal=request.goal,
        pitch=request.pitch,
        seed=request.seed,
        warnings=warnings + search_warnings(request, space, simulation),
    )


def _search_globally(
    request: OptimizationRequest, task: Task, space: Space, history: History, choose: Chooser
) -> list[Choice]:
    """The best design and then the alternatives."""
    if request.reliability is None:
        return [Choice(c) for c in islice(best_designs(task, space, history), 1 + ALTERNATIVES)]

    def ranking() -> Iterator[Candidate]:
        return best_designs(task, space, history)

    best = choose(lambda: next(ranking()))
    if not best.feasible:
        return [best]
    others = (other for other in ranking() if other.pattern != best.candidate.pattern)
    regions = [other.region for other in islice(others, ALTERNATIVES)]
    choices = [best, *(choose(partial(finish_region, task, region)) for region in regions)]
    return sorted((c for c in choices if c.feasible), key=lambda c: c.candidate.merit)


def _held(
    request: OptimizationRequest,
    task: Task,
    space: Space,
    history: History,
    best: Choice,
    zoned: ZonedSearch | None,
) -> list[DefaultBound]:
    """The gains are between like searches: global ones, with one allowance for scatter."""
    other = Task(request)
    other.allow_risk(task.record["risk"] or 0.5)
    aside, starts, within = history.aside(), zoned.known if zoned else None, best.candidate
    if request.method != "global" or request.reliability:
        within = best_within(request, other, space, aside, starts) or within
    return held_by_defaults(request, other, space, aside, within, starts)


def _with_zones(
    request: OptimizationRequest, uniform: list[Choice], zoned: ZonedSearch, choose: Chooser
) -> list[Choice]:
    """The same, among the best uniform designs and zoned ones."""
    if request.reliability is None:
        found = [Choice(candidate) for candidate in zoned.thorough()]
    else:
        found = [choose(lambda: zoned.best() or uniform[0].candidate)]
    patterns: dict[tuple[bool, int, int], Choice] = {}
    for choice in sorted(uniform + found, key=lambda choice: choice.rank):
        if choice.feasible or not patterns:
            patterns.setdefault(choice.candidate.pattern, choice)
    return list(patterns.values())[: 1 + ALTERNATIVES]


def _success(request: OptimizationRequest, best: Choice, simulation: Simulation) -> str:
    figure = (
        f"needs {simulation.mass_flow:.4g} kg/s of coolant"
        if request.goal == "least-coolant"
        else f"has a heat-transfer coefficient of {simulation.htc_rms:,.1f} W/(m2 K)"
    )
    which = "best design" if request.method == "global" else "best design found from the start"
    if request.zones > 1:
        which = f"best design found with up to {request.zones} zones"
    met = "its constraints" if simulation.caveat else "every limit"
    message = f"The {which} {figure}, and meets {met}"
    if check := best.verification:
        message += f" in {100 * check.probability:.4g} % of {check.samples:,} fresh samples"
    return f"{message}. {simulation.caveat or ''}".rstrip()


def _failure(request: OptimizationRequest) -> str:
    if request.zones > 1:
        return f"No feasible design was found within the bounds, with up to {request.zones} zones."
    if request.method == "global":
        return "No design within the bounds is feasible."
    return "This local search found no feasible design; the global method finds one if it exists."


def _start_moved(start: Candidate) -> Notice:
    design = start.design
    assert isinstance(design, Design)
    sizes = ", ".join(f"{name} {getattr(design, name) * 1e3:g}" for name in ("xn", "yn", "zn", "d"))
    return Notice(
        code="start_moved",
        message=(
            "The start is not among the designs that this search allows, so it began at the "
            f"nearest one: {sizes} mm, {design.layout}."
        ),
    )
