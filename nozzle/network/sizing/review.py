"""A sized network as users see it: its solutions, what holds it, and what it misses."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from nozzle._errors import InputError, SolverError
from nozzle._progress import ProgressCallback
from nozzle._schema import Notice
from nozzle.network.checks.warnings import abridged
from nozzle.network.model import FlowRequest, Network
from nozzle.network.results import SteadyState
from nozzle.network.sizing.problem import Point, SizingProblem, unit_of
from nozzle.network.sizing.results import LimitState, SizedObjective, SizedVariable, Sizing
from nozzle.network.solution import solve
from nozzle.network.solver.state import Array

_BINDING = 1e-3
_NAMED = 4
_NO_EFFECT = 1e-9


def describe(
    problem: SizingProblem,
    values: Array,
    point: Point,
    converged: bool,
    as_given: Point | None,
    relaxed: Point | None,
    progress: ProgressCallback | None,
) -> Sizing:
    """`point` is at `values`, and `relaxed` is the best with the drills left out."""
    network, loaded = _networks(problem, values)
    cases: dict[str, SteadyState] = {}
    for case, under in zip(problem.cases, loaded, strict=True):
        solution = solve(FlowRequest.model_construct(network=under), progress=progress)
        fields = {name: getattr(solution, name) for name in SteadyState.model_fields}
        cases[case.name] = SteadyState.model_construct(**fields)
    limits = [
        LimitState(
            **row._asdict(),
            unit=unit_of(row.reading),
            value=value,
            met=met,
            binding=not met or abs(value - row.limit) <= _BINDING * size,
        )
        for row, value, met, size in zip(
            problem.rows, point.readings, point.met.tolist(), problem.sizes.tolist(), strict=True
        )
    ]
    broken = [limits[i] for i in np.argsort(-problem.misses(point)) if not limits[i].met]
    variables = list(_variables(problem, values))
    objective = None
    if problem.objective:
        objective = SizedObjective(
            reading=problem.objective[0],
            case=problem.objective[1],
            unit=unit_of(problem.objective[0]),
            value=point.goal,
            start=as_given.goal if as_given else None,
            without_drills=relaxed.goal if relaxed and relaxed.feasible else None,
        )
    warnings = [
        *_search_warnings(problem, point, converged, variables),
        *_case_warnings(cases),
    ]
    return Sizing(
        feasible=point.feasible,
        converged=converged,
        message=_shortfall(broken, variables, relaxed)
        if broken
        else f"Every limit is met{' in every case' if len(cases) > 1 else ''}.",
        objective=objective,
        variables=variables,
        limits=limits,
        binding_limit=broken[0] if broken else None,
        network=network,
        cases=cases,
        evaluations=problem.evaluations,
        warnings=abridged(warnings),
    )


def _networks(problem: SizingProblem, values: Array) -> tuple[Network, list[Network]]:
    """As sized, and in each case. Values that an element takes one by one may clash together."""
    try:
        network = problem.unknowns.network(values)
        return network, [network.under(case.values) for case in problem.cases]
    except (InputError, SolverError) as error:
        raise SolverError(
            f"the best values cannot be made, so narrow their bounds: {error}", "variables"
        ) from None


def _variables(problem: SizingProblem, values: Array) -> Iterator[SizedVariable]:
    unknowns = problem.unknowns
    for j, variable in enumerate(problem.request.variables):
        low, high, value = problem.least[j], problem.most[j], values[j]
        on_bound: Literal["lower", "upper"] | None = None
        if np.isclose(
            value, [low, high], rtol=1e-5, atol=1e-9 * unknowns.size[j] * (low == 0)
        ).any():
            on_bound = "lower" if value - low <= high - value else "upper"
        yield SizedVariable(
            label=unknowns.labels[j],
            element=variable.element,
            elements=variable.elements,
            name=variable.name,
            unit=unknowns.fields[j].unit if variable.element else "",
            value=value,
            start=unknowns.given[j],
            bounds=(low, high),
            on_bound=on_bound,
            is_drill=bool(problem.request.drills_of(variable)),
        )


def _shortfall(
    broken: list[LimitState], variables: list[SizedVariable], relaxed: Point | None
) -> str:
    misses = "; ".join(map(_miss, broken[:_NAMED]))
    more = f"; and {len(broken) - _NAMED} more" if len(broken) > _NAMED else ""
    text = f"No values were found that meet every limit. At the nearest, {misses}{more}."
    if relaxed and relaxed.feasible:
        steps = "drills" if any(each.is_drill for each in variables) else "whole numbers"
        return f"{text} Values between the {steps} would meet them."
    held = [f"{each.label} ({each.on_bound})" for each in variables if each.on_bound]
    return f"{text} On a bound: {', '.join(held[:_NAMED])}." if held else text


def _miss(state: LimitState) -> str:
    digits = next(n for n in range(5, 18) if f"{state.value:.{n}g}" != f"{state.limit:.{n}g}")
    value, limit = (f"{n:.{digits}g} {state.unit}".strip() for n in (state.value, state.limit))
    side = {"min": "below its min", "max": "above its max", "target": "off its target"}[state.side]
    return f"{state.reading} in case '{state.case}' is {value}, {side} of {limit}"


def _search_warnings(
    problem: SizingProblem, point: Point, converged: bool, variables: list[SizedVariable]
) -> Iterator[Notice]:
    if not converged:
        yield Notice(
            code="sizing_not_converged",
            message="The search stalled, so better values may lie near these. "
            "Size again from this network, or narrow the bounds.",
        )
    if problem.objective and problem.objective[0].endswith(".mass_flow") and point.goal < 0:
        yield Notice(
            code="negative_objective",
            message=f"{problem.objective[0]} is negative, so minimizing it made that flow as large "
            "as it can be. Flow out at an exit is negative: minimize the supply's instead.",
        )
    effects = np.abs(np.r_[point.slopes, [point.goal_slopes / (point.goal or 1)]]).max(axis=0)
    effects[list(problem.pitches)] = np.inf
    for variable, asked, effect in zip(variables, problem.request.variables, effects, strict=True):
        if variable.on_bound and asked.bounds is None and not variable.is_drill:
            yield Notice(
                code="unbounded_variable",
                message=f"{variable.label} ran to the end of what its element accepts, since no "
                "limit holds it. Give it bounds that can be made.",
            )
        elif effect < _NO_EFFECT:
            yield Notice(
                code="idle_variable",
                message=f"{variable.label} changes neither the objective nor any limit here, "
                "so its value is arbitrary.",
            )


def _case_warnings(cases: dict[str, SteadyState]) -> Iterator[Notice]:
    """One that every case has is given once."""
    first, *others = cases.values()
    common = [each for each in first.warnings if all(each in other.warnings for other in others)]
    yield from common
    for name, state in cases.items():
        for each in state.warnings:
            if each not in common:
                yield Notice(code=each.code, message=f"In case '{name}': {each.message}")
