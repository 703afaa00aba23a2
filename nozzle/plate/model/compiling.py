"""How the plate's kernels are compiled.

None of them allocates, so they go without Numba's reference counts. Those, and the wrapper through
which Python calls a kernel, are much of the code that a first run has to compile.
"""

from nozzle._jit import kernel_with

kernel = kernel_with(_nrt=False)

inner_kernel = kernel_with(_nrt=False, no_cpython_wrapper=True)
"""For a kernel that only other kernels call. Python must not."""
