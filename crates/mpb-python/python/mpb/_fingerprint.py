"""Noticing that a user's function has changed since it made a study's rows.

It takes in the function's code, and that of the functions of its module that it names. As its
parameters it takes the arguments of a `partial`, the defaults, the attributes of a callable object,
and the variables that it names outside itself. State that a run may change is left out: a variable
that the code assigns to, and a list or a dict that is no argument.
"""

import dataclasses
import dis
import enum
import functools
import hashlib
import inspect
import sys
import types
from collections.abc import Iterator
from typing import Any

import numpy as np

_SCALARS = (bool, int, float, complex, str, bytes, type(None), enum.Enum, np.generic)
_ASSIGNMENTS = ("STORE_GLOBAL", "STORE_DEREF", "STORE_ATTR")
# Containers within containers are followed this far.
_DEPTH = 8


def fingerprint(function: Any) -> dict[str, str]:
    """Return a hash of the function's parameters, and one of its code."""
    walk = _Walk()
    walk.visit(function)
    # Each version of Python compiles the same text in its own way.
    python = f"{sys.implementation.name} {sys.version_info.major}.{sys.version_info.minor}"
    return {"parameters": _hash(walk.parameters), f"code ({python})": _hash(walk.code)}


def _hash(parts: list[str]) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


class _Walk:
    def __init__(self) -> None:
        self.parameters: list[str] = []
        self.code: list[str] = []
        self._seen: list[Any] = []

    def visit(self, function: Any) -> None:
        if any(function is seen for seen in self._seen):
            return
        self._seen.append(function)
        if isinstance(function, functools.partial):
            self._add_arguments(dict(enumerate(function.args)) | function.keywords)
            self.visit(function.func)
        elif isinstance(function, types.MethodType):
            self._visit_object(function.__self__, function.__func__)
        elif isinstance(function, types.FunctionType):
            self._visit_function(function)
        elif hasattr(function, "__wrapped__"):
            self.visit(function.__wrapped__)
        elif not isinstance(function, type) and inspect.isfunction(type(function).__call__):
            self._visit_object(function, type(function).__call__)

    def _add_arguments(self, arguments: dict[Any, Any]) -> None:
        self.parameters.append(_text(arguments))
        for value in filter(callable, arguments.values()):
            self.visit(value)

    def _visit_object(self, instance: Any, method: Any) -> None:
        methods = [it for it in vars(type(instance)).values() if inspect.isfunction(it)]
        working = [it for it in methods if it.__name__ not in ("__init__", "__post_init__")]
        assigned = {name for it in working for name in _assigned_in(it.__code__)}
        self._add_constants(getattr(instance, "__dict__", {}), assigned)
        for function in [method, *methods]:
            self.visit(function)

    def _visit_function(self, function: types.FunctionType) -> None:
        code = function.__code__
        docstring = function.__doc__
        self.code += [_code_text(block, docstring) for block in _blocks(code)]
        defaults = dict(enumerate(function.__defaults__ or ()))
        self._add_arguments(defaults | (function.__kwdefaults__ or {}))
        names = {name for block in _blocks(code) for name in block.co_names}
        outside = {name: function.__globals__[name] for name in names & function.__globals__.keys()}
        enclosed = _enclosed_in(function)
        self._add_constants(outside | enclosed, _assigned_in(code))
        for name, value in sorted((outside | enclosed).items()):
            is_own = getattr(value, "__module__", None) == function.__module__
            if callable(value) and (is_own or name in enclosed):
                self.visit(value)

    def _add_constants(self, variables: dict[str, Any], assigned: set[str]) -> None:
        constants = {
            name: value
            for name, value in variables.items()
            if isinstance(value, (*_SCALARS, tuple, frozenset)) and name not in assigned
        }
        self.parameters.append(_text(constants))


def _blocks(code: types.CodeType) -> Iterator[types.CodeType]:
    """Yield the code, and that of each function or comprehension inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _blocks(constant)


def _assigned_in(code: types.CodeType) -> set[str]:
    instructions = (it for block in _blocks(code) for it in dis.get_instructions(block))
    return {it.argval for it in instructions if it.opname in _ASSIGNMENTS}


def _enclosed_in(function: types.FunctionType) -> dict[str, Any]:
    enclosed = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        try:
            enclosed[name] = cell.cell_contents
        except ValueError:
            continue  # It has no value yet.
    return enclosed


def _code_text(code: types.CodeType, docstring: str | None) -> str:
    """Leave out what changes no result: the file, the lines and the docstring's words."""
    constants = [None if it is docstring else it for it in code.co_consts]
    return _text((code.co_code, code.co_names, constants))


def _text(value: Any, depth: int = _DEPTH) -> str:
    """Return a text that is the same in every process. Of an unknown object, it names the type."""
    if isinstance(value, _SCALARS):
        return repr(value)
    if isinstance(value, np.ndarray) and value.dtype.kind != "O":
        return f"{value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
    if depth > 0:
        if dataclasses.is_dataclass(value) and not isinstance(value, type):
            value = {it.name: getattr(value, it.name, None) for it in dataclasses.fields(value)}
        if isinstance(value, dict):
            return repr(sorted(_text(item, depth - 1) for item in value.items()))
        if isinstance(value, set | frozenset):
            return repr(sorted(_text(item, depth - 1) for item in value))
        if isinstance(value, list | tuple):
            return repr([_text(item, depth - 1) for item in value])
    return str(getattr(value, "__qualname__", type(value).__qualname__))
