"""The choice of jet plates' pitches and extents.

These act through whole numbers of holes, which no slope shows. So other numbers are tried in turn,
each with the remaining variables sized anew.
"""

from itertools import product

import numpy as np

from nozzle.network.sizing.descent import Found, descend
from nozzle.network.sizing.problem import Mask, SizingProblem


def choose_pitches(problem: SizingProblem, found: Found, free: Mask) -> Found:
    """Add or remove holes, in strides that double for as long as they gain."""
    tried = {tuple(problem.printed(found.point.x)[~free])}
    before = None
    while found is not before:
        before = found
        for (j, listed), stride in product(problem.pitches.items(), (1, -1, 2, -2)):
            while True:
                values = problem.printed(found.point.x)
                index = np.searchsorted(listed, values[j]) + stride
                values[j] = listed[np.clip(index, 0, listed.size - 1)]
                if tuple(values[~free]) in tried:
                    break
                tried.add(tuple(values[~free]))
                start = problem.at(np.where(free, found.point.x, problem.to_x(values)))
                trial = descend(problem, start, free) if start else found
                if problem.rank(trial.point) >= problem.rank(found.point):
                    break
                found, stride = trial, 2 * stride
    return found
