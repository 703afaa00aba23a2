"""The symbolic work, done once for a network: the order of unknowns, and the factors' pattern."""

from collections import defaultdict

import numpy as np

from nozzle._errors import InputError
from nozzle.network.solver.sparse import trace_fill
from nozzle.network.solver.state import (
    ENTHALPY_COLUMN,
    MASS_ROW,
    OWN,
    Indices,
    Matrix,
    Records,
    System,
)

MAX_WORK = 1e10
"""The most operations in one factorization, which then takes a few seconds."""


def build_systems(nodes: Records, links: Records) -> tuple[System, System, System]:
    """The equations of flow at fixed temperatures, of energy at fixed flows, and of both."""
    order, vortex_of = _order(nodes, links)
    coupled = _system(nodes, links, order, vortex_of, flow=True, energy=True)
    return (
        _system(nodes, links, order, vortex_of, flow=True, energy=False),
        _system(nodes, links, order, vortex_of, flow=False, energy=True),
        coupled,
    )


def _order(nodes: Records, links: Records) -> tuple[Indices, Indices]:
    """The inner nodes in their order of elimination, and the vortex that each hangs on, or -1.

    Vortices form trees. A node that hangs on one takes its pressure from the vortex's law, and
    its mass balance gives the vortex's flow. With a tree's nodes eliminated together, leaves
    first, no pivot vanishes.
    """
    size = nodes.size
    neighbours = defaultdict(list)
    for i in np.flatnonzero(links["lossless"]).tolist():
        source, target = int(links["source"][i]), int(links["target"][i])
        neighbours[source].append((target, i))
        neighbours[target].append((source, i))
    root, vortex_of, depth = np.arange(size), np.full(size, -1), np.zeros(size, np.int64)
    seen = set()
    for start in sorted(neighbours, key=lambda node: not nodes["boundary"][node]):
        waiting = [] if start in seen else [start]
        seen.add(start)
        while waiting:
            node = waiting.pop()
            for child, link in neighbours[node]:
                if child not in seen:
                    seen.add(child)
                    waiting.append(child)
                    root[child] = child if nodes["boundary"][node] else root[node]
                    vortex_of[child], depth[child] = link, depth[node] + 1
    inner = ~nodes["boundary"]
    source, target = root[links["source"]], root[links["target"]]
    between = inner[source] & inner[target] & (source != target)
    rank = _minimum_degree(size, source[between], target[between])
    order = np.lexsort((-depth, rank[root]))
    return order[inner[order]], vortex_of


def _minimum_degree(size: int, source: Indices, target: Indices) -> Indices:
    """Each vertex's rank in an order that makes little fill."""
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import spilu

    # Hubs would take quadratic time to order, and belong last in any case.
    degree = np.bincount(np.concatenate([source, target]), minlength=size)
    hub = degree > 20 + 2 * size**0.5
    kept = ~(hub[source] | hub[target])
    diagonal = np.arange(size)
    rows, columns = (np.concatenate([diagonal, ends[kept]]) for ends in (source, target))
    values = np.where(rows == columns, 1.0, 1e-9)
    graph = csc_array((values, (rows.astype(np.int32), columns.astype(np.int32))), (size, size))
    # SciPy offers its ordering only with a factorization, so ask for one that drops everything.
    factors = spilu(
        graph,
        drop_tol=0.5,
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        relax=1,
        panel_size=1,
        options={"SymmetricMode": True},
    )
    return factors.perm_c + size * hub


def _system(
    nodes: Records, links: Records, order: Indices, vortex_of: Indices, *, flow: bool, energy: bool
) -> System:
    hangs = (vortex_of[order] >= 0) & flow
    widths = hangs.astype(np.int64) + flow + energy
    first = np.cumsum(widths) - widths
    ground = int(widths.sum())
    node_slots = np.full((nodes.size, 4), ground)
    link_slots = np.full((links.size, 2, 5), ground)
    if flow:
        node_slots[order, 0], node_slots[order, 2] = first + hangs, first
        link_slots[vortex_of[order][hangs], :, OWN] = first[hangs, None] + np.arange(2)
    if energy:
        node_slots[order, 1] = node_slots[order, 3] = first + widths - 1
    for side, end in enumerate(("source", "target")):
        link_slots[:, :, side:OWN:2] = node_slots[links[end]].reshape(-1, 2, 2)

    row = link_slots[:, 0, :, None]
    column = np.column_stack([link_slots[:, 1], np.full(links.size, ground)])[:, None, :]
    high, low = np.maximum(row, column), np.minimum(row, column)
    starts, rows = _fill(ground, high[high < ground], low[high < ground])
    keys = np.repeat(np.arange(ground + 1), np.diff(starts)) * (ground + 1) + rows
    places = 2 * np.searchsorted(keys, low * (ground + 1) + high) + (row < column)
    # Of the boundaries, the ground takes only the mass rows and the enthalpy columns.
    unused = 2 * starts[ground]
    places[:, 2:][link_slots[:, 0, 2:] == ground] = unused
    places.transpose(0, 2, 1)[:, :2][link_slots[:, 1, :2] == ground] = unused
    roles = np.zeros(ground + 1, np.int64)
    roles[node_slots[:, 0]], roles[node_slots[:, 3]] = MASS_ROW, ENTHALPY_COLUMN
    roles[ground] = MASS_ROW | ENTHALPY_COLUMN
    matrix = Matrix(starts, rows, roles, np.zeros(2 * rows.size))
    return System(matrix, node_slots, link_slots, places)


def _fill(ground: int, rows: Indices, columns: Indices) -> tuple[Indices, Indices]:
    """The factors' `starts` and `rows`, from the entries of the matrix's lower triangle."""
    size = ground + 1
    rows = np.concatenate([rows, np.full(ground, ground)])
    columns = np.concatenate([columns, np.arange(ground)])[np.argsort(rows, kind="stable")]
    by_row = np.concatenate([[0], np.cumsum(np.bincount(rows, minlength=size))])
    parents, marks, counts = np.zeros((3, size), np.int64)
    trace_fill(by_row, columns, parents, marks, counts, np.empty(0, np.int64))
    if np.square(counts, dtype=float).sum() > MAX_WORK:
        raise InputError(
            "the network is too densely cross-linked to solve in useful time; "
            "split it, or remove elements that join distant parts",
            "network.elements",
        )
    starts = np.concatenate([[0], np.cumsum(counts)])
    filled = np.empty(starts[-1], np.int64)
    trace_fill(by_row, columns, parents, marks, starts[:-1].copy(), filled)
    return starts, filled
