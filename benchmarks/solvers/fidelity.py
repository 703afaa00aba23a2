"""MDFO on a shape problem over five meshes, against its one-level form and a plain warm start.

As in chapter 5 of Pekmen (2009): find the rectangular hole in a square for which the solution of
Poisson's equation matches a target. The thesis gives no mesh, so here the grid lines move with the
hole's sides, and states are compared node by node.
"""

import argparse
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse
from scipy.optimize import minimize
from scipy.sparse.linalg import spsolve

from benchmarks.comparison.classical import Vector
from nozzle.optimize import MDFO, Fidelity, Problem

START = [-0.5, 0.5, 0.5, -0.5]
"""The hole's left, top, right and bottom."""
BOUNDS = [(-0.95, -0.3), (0.1, 0.95), (-0.28, 0.95), (-0.95, -0.1)]
HOLES = ([-0.75, 0.25, -0.25, -0.25], [-0.6, 0.7, 0.1, -0.2], [-0.4, 0.3, 0.7, -0.8])
"""The first is Pekmen's."""


def state(hole: Vector, cells: int) -> Vector:
    """By finite volumes, with so many cells along each of the three blocks of a side."""
    left, top, right, bottom = hole
    stiffness, mass = [], []
    for sides in ([-1, left, right, 1], [-1, bottom, top, 1]):
        h = np.repeat(np.diff(sides) / cells, cells)
        stiffness.append(
            sparse.diags([-1 / h[1:-1], 1 / h[1:] + 1 / h[:-1], -1 / h[1:-1]], [-1, 0, 1])
        )
        mass.append(sparse.diags((h[1:] + h[:-1]) / 2))
    matrix = sparse.kron(stiffness[0], mass[1]) + sparse.kron(mass[0], stiffness[1])
    middle = abs(np.arange(1, 3 * cells) - 1.5 * cells) <= cells / 2
    metal = ~np.outer(middle, middle).ravel()
    y = np.zeros(metal.size)
    y[metal] = spsolve(matrix.tocsr()[metal][:, metal], -sparse.kron(*mass).diagonal()[metal])
    return np.pad(y.reshape(middle.size, -1), 1)


def levels(hole: Vector, meshes: int) -> list[Fidelity]:
    """The misfit on each mesh, the coarsest first. Cost goes with the number of cells."""
    finest = 2**meshes
    target = state(hole, finest)

    def misfit(cells: int, u: Vector) -> float:
        return (
            2 * np.square(state(u, cells) - target[:: finest // cells, :: finest // cells]).mean()
        )

    return [Fidelity(partial(misfit, 2**k), (2**k / finest) ** 2) for k in range(1, meshes + 1)]


def _mdfo(meshes: list[Fidelity]) -> tuple[Vector, list[float]]:
    problem = Problem(meshes[-1].function, START, bounds=BOUNDS, fidelities=meshes[:-1])
    found = MDFO().solve(problem)
    return found.x, [*found.coarse_nfev, found.nfev]


def _warm_start(step: float, meshes: list[Fidelity]) -> tuple[Vector, list[float]]:
    """Each mesh from the last one's minimum, and the coarse ones to MDFO's looser tolerance."""
    x, counts = np.array(START), []
    for k, mesh in enumerate(meshes):
        solver = MDFO(step=step if k else MDFO().step, tolerance=1e-3 if mesh.cost < 1 else 1e-5)
        found = solver.solve(Problem(mesh.function, x, bounds=BOUNDS))
        x, counts = found.x, [*counts, found.nfev]
    return x, counts


def _cobyqa(meshes: list[Fidelity]) -> tuple[Vector, list[float]]:
    found = minimize(meshes[-1].function, START, method="COBYQA", bounds=BOUNDS)
    return found.x, [found.nfev]


METHODS: dict[str, Callable[[list[Fidelity]], tuple[Vector, list[float]]]] = {
    "mdfo, all levels": _mdfo,
    "mdfo, finest only": lambda meshes: _mdfo(meshes[-1:]),
    "warm start": partial(_warm_start, MDFO().step),
    "warm start, first step 0.03": partial(_warm_start, 0.03),
    "COBYQA, finest only": _cobyqa,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--meshes", type=int, default=5)
    count = parser.parse_args().meshes
    print(
        "| hole | method | evaluations by level | cost | error in the hole |\n|--:|---|---|--:|--:|"
    )
    for k, hole in enumerate(HOLES, 1):
        meshes = levels(np.array(hole), count)
        for name, method in METHODS.items():
            x, counts = method(meshes)
            cost = np.dot(counts, [mesh.cost for mesh in meshes[-len(counts) :]])
            print(f"| {k} | {name} | {counts} | {cost:.0f} | {abs(x - hole).max():.0e} |")


if __name__ == "__main__":
    main()
