"""A small, dense linear program. With a handful of variables it takes under a microsecond.

The search solves thousands of these from compiled code, where no library solver can be called.
"""

import math

from nozzle.plate.model.compiling import kernel
from nozzle.plate.model.records import Record

_KEPT, _TIGHT, _GIVEN_UP = 0.0, 1.0, -1.0
_PIVOTS_A_VARIABLE = 12


@kernel
def solve_program(program: Record) -> None:
    """Find the step that minimizes cost.step + the sum of weight * max(0, row.step - bound).

    The PROGRAM's first rows are a box: step[j] <= bound and then -step[j] <= bound for each j, with
    infinite weights. This is the dual simplex method with each multiplier between 0 and its row's
    weight; a row whose multiplier gets there is given up.
    """
    n, rows, state, edges = program.variables, program.rows, program.state, program.edges
    step, basis, multiplier, rate = program.step, program.basis, program.multiplier, program.rate
    for row in range(program.size):
        state[row] = _KEPT
    for j in range(n):
        row = basis[j] = 2 * j if program.cost[j] < 0 else 2 * j + 1
        for i in range(n):
            edges[j, i] = rows[row, i]
        multiplier[j] = abs(program.cost[j])
        state[row] = _TIGHT
        step[j] = rows[row, j] * program.bound[row]

    for _ in range(_PIVOTS_A_VARIABLE * max(n, 5)):
        entering, worst = -1, 1e-12
        for row in range(program.size):
            if state[row] != _TIGHT:
                excess = -program.bound[row]
                for j in range(n):
                    excess += rows[row, j] * step[j]
                wrong = excess if state[row] == _KEPT else -excess
                if wrong > worst:
                    entering, worst = row, wrong
        if entering < 0:
            return

        sign = 1.0 if state[entering] == _KEPT else -1.0
        leaving, length = -1, program.weight[entering]
        for j in range(n):
            rate[j] = 0.0
            for i in range(n):
                rate[j] += sign * rows[entering, i] * edges[j, i]
            if abs(rate[j]) > 1e-11:
                end = 0.0 if rate[j] > 0 else program.weight[basis[j]]
                if (multiplier[j] - end) / rate[j] < length:
                    leaving, length = j, (multiplier[j] - end) / rate[j]
        if length == math.inf:
            return
        for j in range(n):
            multiplier[j] -= length * rate[j]
        if leaving < 0:
            state[entering] = _GIVEN_UP if sign > 0 else _KEPT
            continue

        state[basis[leaving]] = _KEPT if rate[leaving] > 0 else _GIVEN_UP
        state[entering] = _TIGHT
        basis[leaving] = entering
        multiplier[leaving] = length if sign > 0 else program.weight[entering] - length
        for i in range(n):
            edge = edges[leaving, i] / rate[leaving]
            for j in range(n):
                edges[j, i] -= rate[j] * edge
            edges[leaving, i] = sign * edge
            step[i] -= worst * edge
