"""The factors' last columns, where elimination has joined nearly every unknown to every other.

They are factored a panel at a time, with the same pivots as the rest. What each panel does to the
columns after it is one product of matrices, which BLAS finds many times as fast as a loop.
"""

from functools import cache

import numba
import numpy as np
from numba.extending import get_cython_function_address

from nozzle._jit import kernel_with
from nozzle.network.solver.laws import address_of, call_c
from nozzle.network.solver.sparse import factor_columns
from nozzle.network.solver.state import Matrix

_PANEL = 32


def with_dense_tail(matrix: Matrix, tail: int) -> Matrix:
    """For a matrix whose columns are full from `tail` on."""
    finish, gemm = _addresses(numba.typeof(matrix))
    return matrix._replace(tail=tail, finish=finish, gemm=gemm)


@cache
def _addresses(matrix: numba.types.Type) -> tuple[int, int]:
    gemm = get_cython_function_address("scipy.linalg.cython_blas", "dgemm")
    return address_of(_finish, numba.types.none(matrix)), gemm


@kernel_with(no_cpython_wrapper=True)
def _finish(matrix: Matrix) -> None:
    starts, values, tail = matrix.starts, matrix.values, matrix.tail
    size = starts.size - 1 - tail  # with the ground
    updates, panels = np.zeros((size, size)), np.zeros((2, _PANEL, size))
    sizes, flags, one = np.zeros(3, np.int32), np.zeros(2, np.uint8), np.ones(1)
    sizes[1], sizes[2], flags[0], flags[1] = _PANEL, size, ord("N"), ord("T")
    for first in range(0, size - 1, _PANEL):
        last = min(first + _PANEL, size - 1)
        for i in range(first, size):
            for k in range(first, min(i + 1, last)):
                at = 2 * (starts[tail + k] + i - k)
                values[at] -= updates[i, k]
                values[at + 1] -= updates[k, i]
        factor_columns(matrix, tail + first, tail + last, tail + last)
        if last == size - 1:
            break
        for k in range(first, last):
            at = 2 * (starts[tail + k] - k)
            pivot = 1 / values[at + 2 * k]
            for i in range(last, size):
                panels[0, k - first, i] = values[at + 2 * i] * pivot
                panels[1, k - first, i] = values[at + 2 * i + 1]
            # The ground's entries have not been divided by the pivot.
            panels[0, k - first, size - 1] /= pivot
            panels[1, k - first, size - 1] /= pivot
        # updates[last:, last:] += (L D)^T U, which BLAS sees transposed.
        sizes[0] = size - last
        n, depth, stride = sizes.ctypes.data, sizes.ctypes.data + 4, sizes.ctypes.data + 8
        lower, upper = panels[0, 0, last:].ctypes.data, panels[1, 0, last:].ctypes.data
        flag, unit, corner = flags.ctypes.data, one.ctypes.data, updates[last, last:].ctypes.data
        call_c(
            matrix.gemm,
            flag,
            flag + 1,
            n,
            n,
            depth,
            unit,
            upper,
            stride,
            lower,
            stride,
            unit,
            corner,
            stride,
        )
