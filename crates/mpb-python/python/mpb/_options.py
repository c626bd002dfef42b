"""The keyword arguments that stand for the command's flags, with `_` for `-`."""

import inspect
import os
import textwrap
from collections.abc import Callable, Hashable, Mapping
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeVar

import numpy as np

from mpb import _mpb

Path = str | os.PathLike[str]
_Function = TypeVar("_Function", bound=Callable[..., Any])


class Definition(NamedTuple):
    """What an option takes, and what it means."""

    kind: str
    help: str


Group = dict[str, Definition]
# The words that the command would be given for each option.
Words = dict[str, list[str]]


def _group(name: str) -> Group:
    return {option: Definition(kind, help) for option, kind, help in _mpb.definitions(name)}


_PROBLEM = _group("problem")
# A radio gives links in dB their sensitivity, so reading may need it too.
READING = _group("reading") | {"radio": _PROBLEM["radio"]}
PROBLEM = _PROBLEM | READING
METHOD = _group("method")
# These bear on how a file is read, and apply also to a network that is read already.
_OF_A_RADIO = "radio sensitivity frequency reference_loss length_unit ignore as_is"
FOR_A_RADIO = {name: PROBLEM[name] for name in _OF_A_RADIO.split()}

# The type that each kind of option takes, and what to call it.
_TYPES: dict[str, tuple[Any, str]] = {
    "switch": (bool, "True or False"),
    "whole": (Integral, "a whole number"),
    "number": (Real, "a number"),
    "choice": (str, "a string"),
    "text": (Hashable, "a single value"),
}


def as_words(options: Mapping[str, Any], group: Group) -> Words:
    """Return the options that are not None, and refuse any that `group` lacks."""
    for name in options:
        if name not in group:
            known = ", ".join(sorted(group))
            raise TypeError(f"there is no option {name!r}; the options are {known}")
    given = {name: plain(value) for name, value in options.items() if value is not None}
    return {name: _words(name, value, group[name].kind) for name, value in given.items()}


def _words(name: str, value: Any, kind: str) -> list[str]:
    if kind == "list":
        return _listed(name, value)
    wanted, description = _TYPES[kind]
    if not isinstance(value, wanted):
        raise TypeError(f"{name} is {description}, not {type(value).__name__}")
    if isinstance(value, bool) and kind != "text":
        return [str(value).lower() if kind == "switch" else str(int(value))]
    return [str(value)]


def _listed(name: str, values: Any) -> list[str]:
    if name == "power_levels" and isinstance(values, str):
        return values.split(",")
    if name == "power_levels" and isinstance(values, Mapping):
        return [f"{power}:{price}" for power, price in values.items()]
    if isinstance(values, str) or not np.iterable(values):
        raise TypeError(f"{name} is a list, such as [{values!r}]")
    return [as_id(value) for value in values]


def only(words: Words, group: Mapping[str, object]) -> Words:
    """Return those of the options that `group` has."""
    return {name: own for name, own in words.items() if name in group}


def listing(group: Group) -> Callable[[_Function], _Function]:
    """Return a decorator that adds the options of `group` to a function's help."""

    def add_to(function: _Function) -> _Function:
        wrapper = textwrap.TextWrapper(width=96, initial_indent=" " * 4, subsequent_indent=" " * 8)
        lines = [wrapper.fill(f"{name}: {option.help}") for name, option in group.items()]
        function.__doc__ = "\n".join([inspect.getdoc(function) or "", "", "Options:", *lines])
        return function

    return add_to


def plain(value: Any) -> Any:
    """Return a NumPy scalar as a number, and a path as a string."""
    if isinstance(value, np.generic):
        return value.item()
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def as_id(node: Hashable) -> str:
    """Return the text by which the compiled part knows a node."""
    return str(plain(node))


def each(values: Any) -> list[Any]:
    """Return the plain values of an option that takes one or several."""
    is_one = isinstance(values, str | os.PathLike) or not np.iterable(values)
    return [plain(value) for value in ([values] if is_one else values)]
