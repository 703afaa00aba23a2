"""The symbolic work, done once for a network: the order of unknowns, and the factors' pattern."""

from collections import defaultdict

import numpy as np

from nozzle._errors import InputError
from nozzle._jit import kernel_with
from nozzle.network.solver.dense import with_dense_tail
from nozzle.network.solver.state import (
    ENTHALPY_COLUMN,
    GROUND,
    MASS_ROW,
    OWN,
    SIGNAL,
    Indices,
    Matrix,
    Records,
    System,
)

MAX_WORK = 1e10
"""The most operations in one factorization, which then takes about a second."""
_FULL_ENOUGH = 0.5
"""From the first column that has this share of all rows, the factors are treated as dense."""
_SHORTEST_TAIL = 400
_FEW_NODES = 16
"""For so few, a better order than by degree would save less than it costs to find."""


def build_systems(nodes: Records, links: Records, named: int) -> tuple[System, System, System]:
    """The equations of flow at fixed temperatures, of energy at fixed flows, and of both.

    The nodes after the first `named` are hidden.
    """
    order, hung_on = _order(nodes, links, named)
    coupled = _system(nodes, links, order, hung_on, flow=True, energy=True)
    return (
        _system(nodes, links, order, hung_on, flow=True, energy=False),
        _system(nodes, links, order, hung_on, flow=False, energy=True),
        coupled,
    )


def _order(nodes: Records, links: Records, named: int) -> tuple[Indices, Indices]:
    """The inner nodes in their order of elimination, and the link that each hangs on, or -1.

    Lossless links form trees. A node that hangs on one takes its pressure from that link's law,
    and its mass balance gives the link's flow. With a tree's nodes eliminated together, leaves
    first, no pivot vanishes.
    """
    size = nodes.size
    neighbours = defaultdict(list)
    for i in np.flatnonzero(links["lossless"]).tolist():
        source, target = int(links["source"][i]), int(links["target"][i])
        neighbours[source].append((target, i))
        neighbours[target].append((source, i))
    root, hung_on, depth = np.arange(size), np.full(size, -1), np.zeros(size, np.int64)
    seen = set()
    for start in sorted(neighbours, key=lambda node: (not nodes["boundary"][node], node >= named)):
        waiting = [] if start in seen else [start]
        seen.add(start)
        while waiting:
            node = waiting.pop()
            for child, link in neighbours[node]:
                if child not in seen:
                    seen.add(child)
                    waiting.append(child)
                    root[child] = child if nodes["boundary"][node] else root[node]
                    hung_on[child], depth[child] = link, depth[node] + 1
    inner = ~nodes["boundary"]
    source, target = root[links["source"]], root[links["target"]]
    between = inner[source] & inner[target] & (source != target)
    rank = _minimum_degree(size, source[between], target[between])
    order = np.lexsort((-depth, rank[root]))
    return order[inner[order]], hung_on


def _minimum_degree(size: int, source: Indices, target: Indices) -> Indices:
    """Each vertex's rank in an order that makes little fill."""
    degree = np.bincount(np.concatenate([source, target]), minlength=size)
    if size <= _FEW_NODES:
        return degree * size + np.arange(size)
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import spilu

    # Hubs would take quadratic time to order, and belong last in any case.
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
    nodes: Records, links: Records, order: Indices, hung_on: Indices, *, flow: bool, energy: bool
) -> System:
    hangs = (hung_on[order] >= 0) & flow
    widths = hangs.astype(np.int64) + flow + energy
    # Signals come first, where their pivots are 1.
    senders = np.flatnonzero(links["signal_model"] * flow)
    first = np.cumsum(widths) - widths + senders.size
    ground = int(widths.sum()) + senders.size
    node_slots = np.full((nodes.size, 4), ground)
    link_slots = np.full((links.size, 2, GROUND), ground)
    if flow:
        node_slots[order, 0], node_slots[order, 2] = first + hangs, first
        link_slots[hung_on[order][hangs], :, OWN] = first[hangs, None] + np.arange(2)
    if senders.size:
        link_slots[senders, :, OWN] = np.arange(senders.size)[:, None]
        receivers = np.flatnonzero(links["sender"] >= 0)
        link_slots[receivers, 1, SIGNAL] = link_slots[links["sender"][receivers], 1, OWN]
    if energy:
        node_slots[order, 1] = node_slots[order, 3] = first + widths - 1
    for side, end in enumerate(("source", "target")):
        link_slots[:, :, side:OWN:2] = node_slots[links[end]].reshape(-1, 2, 2)

    starts, rows, tail = _fill(ground, link_slots.reshape(links.size, 2 * GROUND))
    places = np.empty((links.size, OWN + 1, GROUND + 1), np.int32)
    _locate(starts, rows, link_slots, places)
    roles = np.zeros(ground + 1, np.int64)
    roles[node_slots[:, 0]], roles[node_slots[:, 3]] = MASS_ROW, ENTHALPY_COLUMN
    roles[ground] = MASS_ROW | ENTHALPY_COLUMN
    matrix = Matrix(starts, rows, roles, np.zeros(2 * rows.size), ground)
    if tail < ground:
        matrix = with_dense_tail(matrix, tail)
    return System(matrix, node_slots, link_slots, places)


def _fill(ground: int, slots: Indices) -> tuple[Indices, Indices, int]:
    """The factors' `starts`, `rows` and `tail`. Each link joins its row of `slots`."""
    work = np.zeros((4, ground + 1), np.int64)
    after, counts = np.empty(slots.shape, np.int64).reshape(-1), work[3]
    _trace_fill(slots, after, work, after[:0])
    if np.square(counts, dtype=float).sum() > MAX_WORK:
        raise InputError(
            "the network is too densely cross-linked to solve in useful time; "
            "split it, or remove elements that join distant parts",
            "network.elements",
        )
    full = np.arange(ground + 1, 0, -1)
    tail = int(np.argmax(counts >= _FULL_ENOUGH * full))
    tail = tail if ground - tail >= _SHORTEST_TAIL else ground
    counts[tail:] = full[tail:]
    starts = np.concatenate([[0], np.cumsum(counts)])
    rows, work[3] = np.empty(starts[-1], np.int64), starts[:-1]
    _trace_fill(slots, after, work, rows)
    for k in range(tail, ground):
        rows[starts[k] : starts[k + 1]] = np.arange(k, ground + 1)
    return starts, rows, tail


@kernel_with(_nrt=False)
def _trace_fill(slots: Indices, after: Indices, work: Indices, rows: Indices) -> None:
    """Visit the factors' entries. Each of column k advances `work[3, k]`, and is put in `rows`.

    A link's first slot is joined to its others, and eliminating it joins those to each other.
    """
    heads, parents, marks, ends = work[0], work[1], work[2], work[3]
    ground, width = heads.size - 1, slots.shape[1]
    for i in range(ground):
        heads[i] = -1
    for link in range(slots.shape[0]):
        for j in range(width):
            if slots[link, j] < ground:
                after[link * width + j], heads[slots[link, j]] = (
                    heads[slots[link, j]],
                    link * width + j,
                )
    for i in range(ground):
        parents[i], marks[i] = -1, i
        if rows.size:
            rows[ends[i]] = i
        ends[i] += 1
        at = heads[i]
        while at >= 0:
            k = i
            for j in range(width):
                k = min(k, slots[at // width, j])
            while marks[k] != i:
                marks[k] = i
                if rows.size:
                    rows[ends[k]] = i
                ends[k] += 1
                if parents[k] < 0:
                    parents[k] = i
                k = parents[k]
            at = after[at]
    for k in range(ground + 1):
        if rows.size:
            rows[ends[k]] = ground
        ends[k] += 1


@kernel_with(_nrt=False)
def _locate(starts: Indices, rows: Indices, link_slots: Indices, places: Records) -> None:
    """Of the boundaries, the ground takes only the mass rows and the enthalpy columns."""
    ground = starts.size - 2
    for i in range(places.shape[0]):
        for a in range(OWN + 1):
            row = link_slots[i, 0, a]
            for b in range(GROUND + 1):
                column = link_slots[i, 1, b] if b < GROUND else ground
                if (row == ground and a >= 2) or (
                    column == ground and not (2 <= b < OWN or b == GROUND)
                ):
                    places[i, a, b] = 2 * starts[ground]
                    continue
                low, high = starts[min(row, column)], starts[min(row, column) + 1] - 1
                while low < high and max(row, column) < ground:
                    middle = (low + high) >> 1
                    if rows[middle] < max(row, column):
                        low = middle + 1
                    else:
                        high = middle
                places[i, a, b] = 2 * high + (row < column)
