"""The problems of the comparison, in the one form in which every solver meets them."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from benchmarks.comparison.classical import Classical, Vector
from benchmarks.comparison.scalable import Scalable

ACCURACIES = (1e-1, 1e-3, 1e-6)
"""Kimiaei's q = (f - f_best) / (f_0 - f_best), at which a classical problem counts as solved."""
SHORTFALLS = (0.1, 0.03, 0.01)
"""The share of the best heat transfer that a plate may lack and count as solved."""


class Reading(NamedTuple):
    """What a solver is told about a point, and the true value, which it is not."""

    value: float
    truth: float
    vector: Vector
    """The residuals or the constraints, if there are any."""


@dataclass(frozen=True)
class Case:
    """One problem from one start."""

    name: str
    seed: int
    start: Vector
    lower: Vector
    upper: Vector
    read: Callable[[Vector, np.random.Generator], Reading]
    targets: Sequence[float]
    """The true values to reach, the loosest first."""
    squares: bool = False
    constrained: bool = False
    equalities: int = 0
    """So many of the constraints are h = 0. They come last, first as h and then as -h."""
    noisy: bool = False
    """Whether a point that is asked for again gives a fresh sample, and is counted again."""


def classical_case(problem: Classical, seed: int, noise: float = 0.0) -> Case:
    """Each residual, or else the objective, is multiplied by 1 + `noise` * N(0, 1)."""

    def read(x: Vector, rng: np.random.Generator) -> Reading:
        with np.errstate(all="ignore"):
            exact = np.asarray(problem.function(x), dtype=float)
            seen = exact * (1 + noise * rng.standard_normal(exact.shape))
            if problem.squares:
                return Reading(float(seen @ seen), float(exact @ exact), seen)
            return Reading(float(seen), float(exact), np.empty(0))

    start = problem.shifted_start(seed)
    gap = problem.objective(start) - problem.minimum
    # Moré, Garbow and Hillstrom print six digits.
    least = problem.minimum * (1 + 5e-6 * problem.squares)
    targets = [least + accuracy * gap for accuracy in ACCURACIES]
    return Case(problem.name, seed, start, *problem.box(), read, targets, problem.squares)


def scalable_case(problem: Scalable, targets: Sequence[float], noise: float = 0.0) -> Case:
    """Uniform noise of at most `noise` is added to the value, as in Kimiaei's chapter 10."""

    def read(x: Vector, rng: np.random.Generator) -> Reading:
        with np.errstate(all="ignore"):
            truth = problem.value(x)
        return Reading(truth + noise * rng.uniform(-1, 1), truth, np.empty(0))

    return Case(
        problem.name,
        0,
        problem.start,
        problem.bounds.lb,
        problem.bounds.ub,
        read,
        targets,
        noisy=noise > 0,
    )


def plate_cases(index: int, seeds: Sequence[int]) -> Iterator[Case]:
    """A random plate with free pitch and one layout. The global search gives the best value."""
    from benchmarks.plate_search.problems import random_request
    from nozzle.plate import optimize
    from nozzle.plate.search.methods.penalty import local_problem

    request = random_request(
        np.random.default_rng(index),
        regime=("pressure", "difference")[index % 2],
        features=("layout",),
        pitch="free",
    )
    best = optimize(request).simulation.htc_rms
    targets = [-math.log(best * (1 - shortfall)) for shortfall in SHORTFALLS]
    problem = local_problem(request)
    space = problem._space

    def read(x: Vector, _: np.random.Generator) -> Reading:
        value, constraints = problem.function(x)
        return Reading(value, value, np.asarray(constraints, dtype=float))

    for seed in seeds:
        shift = np.random.default_rng(seed).uniform(-1, 1, space.start.size) * space.scale
        start = space.clip(space.start + shift * (seed > 0))
        yield Case(
            f"plate{index}", seed, start, space.lower, space.upper, read, targets, constrained=True
        )
