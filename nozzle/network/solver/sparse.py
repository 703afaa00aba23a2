"""Sparse LDU factors on a pattern that is found once, without pivoting.

Conductances in one network can differ by 1e15, and then the usual pivot is lost in a subtraction.
Where rows or columns add up to zero, the pivot is instead found from the sum of the others, as
Grassmann, Taksar and Heyman (1985) do for Markov chains, which keeps every digit.
"""

from nozzle.network.elements.stream import inner_kernel
from nozzle.network.solver.laws import call
from nozzle.network.solver.state import MASS_ROW, Array, Matrix

_LONG = 16


@inner_kernel
def factor(matrix: Matrix) -> None:
    """Overwrite the values with L, 1/D and U."""
    factor_columns(matrix, matrix.starts[0], matrix.tail, matrix.starts.size - 2)
    if matrix.finish:
        call(matrix.finish, matrix)


@inner_kernel
def factor_columns(matrix: Matrix, start: int, stop: int, reach: int) -> None:
    """Eliminate these columns from those before `reach`."""
    starts, rows, roles, values = matrix.starts, matrix.rows, matrix.roles, matrix.values
    for k in range(start, stop):
        first, end = starts[k], starts[k + 1]
        pivot = values[2 * first]
        if roles[k]:
            pivot, side = 0.0, 0 if roles[k] == MASS_ROW else 1
            for q in range(first + 1, end):
                if roles[rows[q]] & roles[k]:
                    pivot -= values[2 * q + side]
        inverse = values[2 * first] = 1 / pivot
        for q in range(first + 1, end - 1):
            lower, upper = values[2 * q] * inverse, values[2 * q + 1] * inverse
            at = starts[rows[q]]
            if rows[q] >= reach or (lower == 0 and upper == 0):
                pass
            elif end - q > _LONG and end - q == starts[rows[q] + 1] - at:
                _eliminate(values[2 * at :], values[2 * q : 2 * end], lower, upper)
            elif rows[q] >= matrix.tail:
                for t in range(q, end):
                    place = 2 * (at + rows[t] - rows[q])
                    values[place] -= values[2 * t] * upper
                    values[place + 1] -= values[2 * t + 1] * lower
            else:
                for t in range(q, end):
                    while rows[at] != rows[t]:
                        at += 1
                    values[2 * at] -= values[2 * t] * upper
                    values[2 * at + 1] -= values[2 * t + 1] * lower
                    at += 1
            values[2 * q], values[2 * q + 1] = lower, upper


@inner_kernel
def _eliminate(target: Array, source: Array, lower: float, upper: float) -> None:
    """The update of a column with just the rows of its source, which needs no search."""
    for t in range(source.size // 2):
        target[2 * t] -= source[2 * t] * upper
        target[2 * t + 1] -= source[2 * t + 1] * lower


@inner_kernel
def solve(matrix: Matrix, x: Array) -> None:
    """Overwrite `x` with the solution."""
    starts, rows, values = matrix.starts, matrix.rows, matrix.values
    ground = starts.size - 2
    for k in range(ground):
        known = x[k]
        for q in range(starts[k] + 1, starts[k + 1] - 1):
            x[rows[q]] -= values[2 * q] * known
    x[ground] = 0.0
    for k in range(ground - 1, -1, -1):
        total = x[k] * values[2 * starts[k]]
        for q in range(starts[k] + 1, starts[k + 1] - 1):
            total -= values[2 * q + 1] * x[rows[q]]
        x[k] = total


@inner_kernel
def solve_columns(matrix: Matrix, transposed: int, x: Array) -> None:
    """`solve` for every column of `x` at once, with the transpose if `transposed` is 1."""
    starts, rows, values = matrix.starts, matrix.rows, matrix.values
    ground = starts.size - 2
    for k in range(ground):
        for q in range(starts[k] + 1, starts[k + 1] - 1):
            add_row(x[rows[q]], -values[2 * q + transposed], x[k])
    for j in range(x.shape[1]):
        x[ground, j] = 0.0
    for k in range(ground - 1, -1, -1):
        row, inverse = x[k], values[2 * starts[k]]
        for j in range(row.size):
            row[j] *= inverse
        for q in range(starts[k] + 1, starts[k + 1] - 1):
            add_row(row, -values[2 * q + 1 - transposed], x[rows[q]])


@inner_kernel
def add_row(row: Array, weight: float, other: Array) -> None:
    if weight != 0:
        for j in range(row.size):
            row[j] += weight * other[j]
