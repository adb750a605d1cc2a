"""Compiles a module's entry points to one object file. It runs in a process of its own, the only one with Numba.

Usage: python -m pycentury.engine.native.compiler MODULE, with any replacement science on standard input. The object
file goes to standard output.
"""

import importlib
import inspect
import os
import sys
import types
from collections.abc import Mapping
from typing import Any

# Numba would optimise every function together with all that it calls, over and over. Once, at the end, is enough.
os.environ.update(NUMBA_OPT="0", NUMBA_LOOP_VECTORIZE="0", NUMBA_DISABLE_JIT="0", NUMBA_BOUNDSCHECK="0")

import llvmlite.binding as llvm
import numba
from llvmlite import ir

from pycentury.engine.native import lowering, science, target
from pycentury.engine.native.errors import ScienceError


class _Kernels:
    """Compiles each kernel once, after those that it calls, leaving the Python functions as they are."""

    def __init__(self, replacements: Mapping[Any, Any]) -> None:
        self.replacements = replacements
        self.done: dict[Any, Any] = dict(lowering.PRIMITIVES)

    def compiled(self, function: Any) -> Any:
        if function not in self.done:
            self.done[function] = function  # a field may have the name of the function that uses it
            if hasattr(function, "compiled_from"):
                self.done[function] = self._compile(function.compiled_from)
        return self.done[function]

    def _compile(self, function: Any) -> Any:
        scope = science.relinked(function, self.replacements, self.compiled) | lowering.BUILT_INS
        twin = types.FunctionType(function.__code__, scope, function.__name__)
        hints = {name: lowering.annotated_type(hint) for name, hint in inspect.get_annotations(function).items()}
        result = hints.pop("return")
        return numba.njit(
            result(*hints.values()),
            error_model="numpy",
            forceinline=hasattr(function, "inlined"),
            no_cpython_wrapper=True,
            no_cfunc_wrapper=True,
            _nrt=False,
        )(twin)


def _c_entry(name: str, compiled: Any) -> Any:
    """A module that offers a kernel as `int64 name(int64 *words)`, which returns -1 if an index was out of range.

    A record or an integer takes one word, an array its address and its length.
    """
    (result,) = compiled.overloads.values()
    context, described = result.target_context, result.fndesc
    module = context.create_module(name)
    entry = ir.Function(module, ir.FunctionType(lowering.WORD, [lowering.WORD.as_pointer()]), name)
    builder = ir.IRBuilder(entry.append_basic_block())
    words = (builder.load(builder.gep(entry.args[0], [lowering.WORD(i)])) for i in range(2 * len(described.argtypes)))
    arguments = []
    for kind in described.argtypes:
        value = next(words)
        if isinstance(kind, (lowering.RecordType, lowering.ArrayType)):
            value = builder.inttoptr(value, lowering.ADDRESS)
        if isinstance(kind, lowering.ArrayType):
            value = numba.core.cgutils.make_anonymous_struct(builder, [value, next(words)])
        arguments.append(value)
    callee = context.declare_function(module, described)
    status, value = context.call_conv.call_function(builder, callee, described.restype, described.argtypes, arguments)
    builder.ret(builder.select(status.is_error, lowering.WORD(-1), value))
    linked = llvm.parse_assembly(str(module))
    linked.link_in(llvm.parse_assembly(result.library.get_llvm_str()))
    return linked


def _optimise(module: Any, entries: list[str], machine: Any) -> None:
    for value in [*module.functions, *module.global_variables]:
        if not value.is_declaration and value.name not in entries:
            value.linkage = "internal"
    llvm.set_option("", "-force-vector-interleave=1")  # a soil has too few layers to fill several vectors at once
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization = tuning.slp_vectorization = True
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)


def optimised_module(module_name: str, replacement_source: str = "") -> Any:
    """The LLVM module of all the `ENTRIES` of a Python module."""
    entries = importlib.import_module(module_name).ENTRIES
    kernels = _Kernels(science.replacements(replacement_source))
    module, *others = (_c_entry(entry.__name__, kernels.compiled(entry)) for entry in entries)
    for other in others:
        module.link_in(other)
    _optimise(module, [entry.__name__ for entry in entries], target.target_machine())
    needed = {f.name for f in [*module.functions, *module.global_variables] if f.is_declaration}
    if foreign := sorted(name for name in needed - target.C_FUNCTIONS if not name.startswith("llvm.")):
        raise ScienceError(f"the model uses something that only Python can do (it needs {', '.join(foreign)})")
    return module


def main() -> int:
    """Write the object file, or say why there is none."""
    output, sys.stdout = sys.stdout.buffer, sys.stderr
    try:
        module = optimised_module(sys.argv[1], sys.stdin.buffer.read().decode())
    except (numba.core.errors.NumbaError, ScienceError) as problem:
        print(problem)
        return 1
    output.write(target.target_machine().emit_object(module))
    output.flush()
    return 0


if __name__ == "__main__":
    sys.exit(main())
