import numpy as np
import pytest
from scipy.optimize import linprog

from nozzle.plate.search.descent.simplex import solve_program
from nozzle.plate.search.space.records import PROGRAM


@pytest.mark.parametrize("n", range(1, 6))
def test_programs_with_hard_and_soft_rows_agree_with_highs(n):
    rng = np.random.default_rng(n)
    for _ in range(25):
        hard, soft, weight = rng.integers(0, 6), rng.integers(1, 9), rng.choice([0.3, 1e5])
        box = np.repeat(np.eye(n), 2, axis=0) * np.tile([1, -1], n)[:, None]
        rows = np.vstack([box, rng.normal(size=(hard + soft, n))])
        firm = 2 * n + hard
        bound = np.concatenate([rng.uniform(0, 1, firm), rng.normal(0, 0.5, soft)])
        cost = rng.normal(size=n) * (rng.random(n) < 0.7)
        program = np.zeros(1, PROGRAM)[0]
        program["variables"], program["size"] = n, len(rows)
        program["cost"][:n], program["rows"][: len(rows), :n] = cost, rows
        program["bound"][: len(rows)] = bound
        program["weight"][: len(rows)] = [np.inf] * firm + [weight] * soft

        solve_program(program)

        excess = rows @ program["step"][:n] - bound
        value = cost @ program["step"][:n] + weight * np.maximum(excess[firm:], 0).sum()
        slacks = np.vstack([np.zeros((firm, soft)), -np.eye(soft)])
        peer = linprog(
            [*cost, *[weight] * soft],
            np.hstack([rows, slacks]),
            bound,
            bounds=[(None, None)] * n + [(0, None)] * soft,
        )
        assert excess[:firm].max() < 1e-9
        assert value == pytest.approx(peer.fun, rel=1e-7, abs=1e-6)
