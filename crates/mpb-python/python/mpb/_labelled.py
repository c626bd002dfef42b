"""The methods of a study, as the compiled part takes them."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mpb import _mpb
from mpb._function import Function, Ids, fingerprint
from mpb._options import METHOD, Words, as_words, each, plain

Plain = str | Callable[..., Any] | Sequence[str | os.PathLike[str]]
Method = Plain | tuple[Plain, Mapping[str, Any]]

_A_VARIANT = "a variant is a method and a dict, as in {'hot': ('sa', {'sa_move': 'any-level'})}"


@dataclass
class LabelledMethod:
    """A method under its label. `method` is a name, the words of a command, or a function."""

    label: str
    method: str | list[str] | Function
    settings: _mpb.Settings | None
    time_limit: float | None = None
    fingerprint: dict[str, str] = field(default_factory=dict)


def labelled_methods(methods: Any, words: Words, ids: Ids) -> list[LabelledMethod]:
    """Return each of `methods`, with the study's options under any of its own."""
    if isinstance(methods, Mapping):
        labelled = [(str(label), method) for label, method in methods.items()]
    else:
        several = [methods] if _is_variant(methods) else each(methods)
        labelled = [(_label(method), method) for method in several]
    common = _mpb.Given(words)
    listed = [_labelled(label, method, common, ids) for label, method in labelled]
    # This refuses an option of the whole study that no method takes.
    common.settings([it.method for it in listed if isinstance(it.method, str)], None)
    return listed


def _is_variant(method: Any) -> bool:
    return isinstance(method, tuple | list) and len(method) == 2 and isinstance(method[1], Mapping)


def _label(method: Any) -> str:
    if isinstance(method, str):
        return method
    if not callable(method):
        kind = "variant" if _is_variant(method) else "command"
        raise TypeError(f"a {kind} needs a label; give methods as {{'mine': {method!r}}}")
    function = method.func if isinstance(method, functools.partial) else method
    return str(getattr(function, "__name__", type(function).__name__)).strip("<>")


def _labelled(label: str, method: Any, common: _mpb.Given, ids: Ids) -> LabelledMethod:
    method, options = (method[0], dict(method[1])) if _is_variant(method) else (method, {})
    time_limit = plain(options.pop("time_limit", None))
    if isinstance(method, str):
        settings = _mpb.Given(as_words(options, METHOD)).settings([method], common)
        return LabelledMethod(label, method, settings, time_limit)
    if options:
        raise TypeError(
            f"{label!r} takes only a time_limit; give a function its parameters with "
            "functools.partial"
        )
    if callable(method):
        return LabelledMethod(label, Function(method, ids), None, time_limit, fingerprint(method))
    return LabelledMethod(label, _words(label, method), None, time_limit)


def _words(label: str, command: Any) -> list[str]:
    words = each(command)
    is_command = all(isinstance(word, str | int | float) for word in words)
    # Such a tuple is far more likely a method with its flags than a program of the same name.
    names_a_method = isinstance(command, tuple) and words and _mpb.is_method(str(words[0]))
    if not is_command or names_a_method:
        raise TypeError(f"{label!r} is no method; a command is a list of words, and {_A_VARIANT}")
    return [str(word) for word in words]
