"""The keyword arguments that stand for the command's flags, with `_` for `-`."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, TypedDict

import numpy as np

Path = str | os.PathLike[str]


class RadioOptions(TypedDict, total=False):
    """What both reading links in dB and making a problem of positions may need."""

    radio: Path | None
    sensitivity: float | None


class ReadOptions(RadioOptions, total=False):
    """How to read a file."""

    format: str | None
    columns: str | None
    delimiter: str | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None
    skip_lines: int | None
    zeros: Literal["free", "missing"] | None
    undirected: bool | None
    skip_unplaced: bool | None
    repeats: Literal["median", "mean", "worst", "best"] | None
    measured_at: float | None
    sheet: str | None
    links: Path | None


class SweptOptions(RadioOptions, total=False):
    """The options of a problem but for kappa, of which a study takes several."""

    source: Hashable | None
    destinations: Iterable[Hashable] | None
    destinations_file: Path | None
    max_power: float | str | None
    max_range: float | None
    power_levels: Iterable[float | str] | Mapping[Any, float] | str | None
    frequency: float | None
    reference_loss: float | None
    antenna_gain: float | None
    max_eirp: float | None
    margin: float | None
    length_unit: str | None
    objective: Literal["total", "lifetime"] | None
    two_way: bool | None
    sources: Iterable[Hashable] | None
    max_hops: int | None
    traffic: Literal["broadcast", "round-trip", "symmetric"] | None
    survive: bool | None


class ProblemOptions(SweptOptions, ReadOptions, total=False):
    """What problem to make of a network, and how to read it if it is given as a path."""

    kappa: float | None


class MethodOptions(TypedDict, total=False):
    """What only some methods honour."""

    gap: float | None
    target: float | None
    root_only: bool | None
    work_budget: int | None
    formulation: Literal["incremental", "flow", "ordering"] | None
    cuts: bool | None
    relaxation: bool | None
    sa_start: Literal["bip", "mst", "random-tree"] | None
    sa_move: Literal["step", "any-level"] | None
    sa_perturbation: float | None
    sa_random_reconnection: float | None
    sa_initial_temperature: float | None
    sa_cooling_interval: int | None
    sa_cooling_factor: float | None
    sa_final_temperature: float | None
    sa_iterations: int | None
    sa_literal_temperatures: bool | None
    sa_sweep_each_iteration: bool | None
    sa_prune_each_iteration: bool | None


class SolveOptions(ProblemOptions, MethodOptions, total=False):
    """The options of `solve`."""


class StudyOptions(SweptOptions, ReadOptions, MethodOptions, total=False):
    """The options of `study`."""


def given(options: Mapping[str, Any], kind: Any) -> dict[str, Any]:
    """Return the options that are not None as plain values, and refuse any that `kind` lacks."""
    for key in options:
        if key not in kind.__optional_keys__:
            known = ", ".join(sorted(kind.__optional_keys__))
            raise TypeError(f"there is no option {key!r}; the options are {known}")
    return {key: plain(value) for key, value in options.items() if value is not None}


def only(options: Mapping[str, Any], kind: Any) -> dict[str, Any]:
    """Return those of the options that `kind` has."""
    return {key: value for key, value in options.items() if key in kind.__optional_keys__}


def plain(value: Any) -> Any:
    """Return a NumPy scalar as a number, and a path as a string."""
    if isinstance(value, np.generic):
        return value.item()
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def as_id(node: Hashable) -> str:
    """Return the text by which the compiled part knows a node."""
    return str(plain(node))


def encoded(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options with their ids and powers as text."""
    result = dict(options)
    if "source" in result:
        result["source"] = as_id(result["source"])
    for key in result.keys() & {"destinations", "sources"}:
        if isinstance(result[key], str | int):
            raise TypeError(f"{key} is a list of ids, such as ['well', 'barn']")
        result[key] = [as_id(node) for node in result[key]]
    if "max_power" in result:
        result["stated_max_power"] = str(result.pop("max_power"))
    if "power_levels" in result:
        levels = result.pop("power_levels")
        if isinstance(levels, Mapping):
            levels = [f"{power}:{price}" for power, price in levels.items()]
        levels = levels.split(",") if isinstance(levels, str) else levels
        result["stated_power_levels"] = [str(plain(level)) for level in levels]
    return result


def each(values: Any) -> list[Any]:
    """Return the plain values of an option that takes one or several."""
    is_one = isinstance(values, str | os.PathLike) or not np.iterable(values)
    return [plain(value) for value in ([values] if is_one else values)]
