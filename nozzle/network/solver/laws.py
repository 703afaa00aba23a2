"""How compiled code calls an element's law: by its address.

So the solver is compiled once and knows no type of element, and a law is compiled only when a
network first uses it.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numba
import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from nozzle.network.elements.stream import GAS, OUTPUT, Stream

_STREAM = types.NamedTuple(
    [*[types.float64] * (len(Stream._fields) - 1), numba.from_dtype(GAS)], Stream
)
_FLOW = types.Tuple([*[types.float64] * 4, types.boolean])
_RISE = types.UniTuple(types.float64, 3)


@cache
def addresses(stage: Any, record: np.dtype[np.void]) -> tuple[int, int]:
    """Of a Stage's law and model, or 0. They are compiled now, or loaded from the cache."""
    c, out = numba.from_dtype(record), numba.from_dtype(OUTPUT)
    return (
        address_of(stage.law, (_RISE if stage.lossless else _FLOW)(c, c, _STREAM)),
        address_of(stage.model, types.none(c, _STREAM, out)),
    )


def address_of(function: Any, signature: Any) -> int:
    """Of a kernel with this signature, or 0 for None."""
    if function is None:
        return 0
    function.compile(signature)
    compiled = function.overloads[signature.args]
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


def _caller(result: Any) -> Callable[..., Any]:
    """A compiled `call(address, *arguments)`. An integer argument is the address of a record."""

    def call(typing_context: Any, where: Any, *given: Any) -> Any:
        kinds = [types.voidptr if isinstance(kind, types.Integer) else kind for kind in given]

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            arguments = [
                builder.inttoptr(value, cgutils.voidptr_t) if kind is types.voidptr else value
                for kind, value in zip(kinds, cgutils.unpack_tuple(builder, values[1]), strict=True)
            ]
            convention = context.call_conv
            pointer = convention.get_function_type(result, kinds).as_pointer()
            function = builder.inttoptr(values[0], pointer)
            status, returned = convention.call_function(builder, function, result, kinds, arguments)
            with cgutils.if_unlikely(builder, status.is_error):
                convention.return_status_propagate(builder, status)
            return returned

        return result(where, types.StarArgTuple.from_types(given)), generate

    return intrinsic(call)


flow_law, rise_law, call = _caller(_FLOW), _caller(_RISE), _caller(types.none)


@intrinsic
def call_c(typing_context: Any, where: Any, *given: Any) -> Any:
    """Call a C function that takes only pointers, which are given as integers."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        integers = cgutils.unpack_tuple(builder, values[1])
        pointers = [builder.inttoptr(value, cgutils.voidptr_t) for value in integers]
        kind = cgutils.ir.FunctionType(cgutils.ir.VoidType(), [cgutils.voidptr_t] * len(pointers))
        builder.call(builder.inttoptr(values[0], kind.as_pointer()), pointers)

    return types.none(where, types.StarArgTuple.from_types(given)), generate
