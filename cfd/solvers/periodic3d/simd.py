"""Single-precision numbers that Numba computes with as one, in a vector register.

The compiler gives up on vectorising a loop that reads as many arrays as a 3-D stencil does, and says nothing.
Written with these, a loop cannot be scalar. Arrays are addressed flat, and no index is checked.
"""

import operator
from typing import Any, TypeAlias

from llvmlite import ir
from numba import extending, types
from numba.extending import lower_builtin, models, register_model, type_callable

from cfd.solvers.periodic3d.layout import LANES

#: In annotations: LANES numbers, which take +, - and * with each other and with plain numbers.
Vector: TypeAlias = Any

#: Numba passes each of these its typing context, which their callers do not.
intrinsic: Any = extending.intrinsic
_FLOATS, _INDICES = ir.VectorType(ir.FloatType(), LANES), ir.VectorType(ir.IntType(32), LANES)


class _VectorType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Vector")


_VECTOR = _VectorType()


@register_model(_VectorType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _FLOATS)


def _spread(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == _VECTOR:
        return value
    number = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(_FLOATS(ir.Undefined), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _INDICES([0] * LANES))


def _address(context: Any, builder: Any, signature: Any, arguments: Any, stride: int) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.gep(data, [builder.mul(arguments[1], arguments[1].type(stride))], inbounds=True)


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """Return the array's vector number `index`."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments, LANES)
        return builder.load(builder.bitcast(address, _FLOATS.as_pointer()), align=4)

    return _VECTOR(array, types.intp), build


@intrinsic
def store(_: Any, array: Any, index: Any, vector: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, signature, arguments, LANES)
        builder.store(arguments[2], builder.bitcast(address, _FLOATS.as_pointer()), align=4)

    return types.none(array, types.intp, vector), build


@intrinsic
def broadcast(_: Any, array: Any, index: Any) -> Any:
    """Return the array's number `index`, in every lane."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _spread(context, builder, builder.load(_address(context, builder, signature, arguments, 1)), array.dtype)

    return _VECTOR(array, types.intp), build


@intrinsic
def spread(_: Any, number: Any) -> Any:
    """Return the number in every lane."""
    return _VECTOR(number), lambda context, builder, _, arguments: _spread(context, builder, arguments[0], number)


def _rotation(lanes: int) -> Any:
    @intrinsic
    def rotate(_: Any, vector: Any) -> Any:
        order = _INDICES([(lane + lanes) % LANES for lane in range(LANES)])
        return _VECTOR(vector), lambda context, builder, _, given: builder.shuffle_vector(given[0], given[0], order)

    return rotate


#: In each lane, the next lane's number, or the last one's. The first lane follows the last.
successors, predecessors = _rotation(1), _rotation(-1)


@intrinsic
def maximum(_: Any, left: Any, right: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *arguments), *arguments)

    return _VECTOR(left, right), build


def _define(operations: tuple[Any, Any], instruction: str) -> None:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        operands = (_spread(context, builder, *pair) for pair in zip(arguments, signature.args, strict=True))
        return getattr(builder, instruction)(*operands, flags=("contract", "nsz"))

    for operation in operations:
        type_callable(operation)(lambda _: lambda left, right: _VECTOR if _VECTOR in (left, right) else None)
        for kinds in ((_VectorType, _VectorType), (_VectorType, types.Number), (types.Number, _VectorType)):
            lower_builtin(operation, *kinds)(build)


_define((operator.add, operator.iadd), "fadd")
_define((operator.sub, operator.isub), "fsub")
_define((operator.mul, operator.imul), "fmul")


@intrinsic
def align_stack(_: Any) -> Any:
    """Align the stack, so that vectors which find no register do not straddle cache lines there."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        with builder.goto_entry_block():
            slot = builder.alloca(ir.IntType(8))
        slot.align = 64
        builder.asm(ir.FunctionType(ir.VoidType(), [slot.type]), "", "r", [slot], side_effect=True)

    return types.none(), build


@intrinsic
def publish(_: Any, array: Any, index: Any, count: Any) -> Any:
    """Store an integer, so that a thread that `observe`s it sees all that this one has written before."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store_atomic(arguments[2], _address(context, builder, signature, arguments, 1), "release", 8)

    return types.none(array, types.intp, types.int64), build


@intrinsic
def observe(_: Any, array: Any, index: Any) -> Any:
    """Return an integer that another thread may `publish`."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load_atomic(_address(context, builder, signature, arguments, 1), "acquire", 8)

    return types.int64(array, types.intp), build


sleep_microseconds: Any = types.ExternalFunction("usleep", types.int32(types.uint32))
