"""The antenna, the radio and the least power that each node has of its own."""

import math
import os
from collections.abc import Mapping
from typing import Any

from mpb._arrays import one_for_each
from mpb._errors import InputError
from mpb._options import plain

FIGURES = ("antenna_gain", "cable_loss", "max_eirp", "sensitivity", "min_power")


def attributes(nodes: Mapping[str, Any], count: int) -> dict[str, Any]:
    """Return the equipment among a network's keywords, as the compiled part takes it."""
    if nodes.keys().isdisjoint([*FIGURES, "radio"]):
        return {}
    equipment: list[dict[str, float]] = [{} for _ in range(count)]
    for name in nodes.keys() & FIGURES:
        values = one_for_each(nodes[name], name, count).tolist()
        for own, value in zip(equipment, values, strict=True):
            if not math.isnan(value):
                own[name] = value
    return {"equipment": equipment, "radios": _radios(nodes.get("radio"), count)}


def _radios(radios: Any, count: int) -> list[str | None]:
    if radios is None or isinstance(radios, str | os.PathLike):
        return [plain(radios)] * count
    names = [plain(radio) for radio in radios]
    if len(names) != count:
        raise InputError(f"radio has {len(names)} values for {count} nodes")
    # A table has NaN for a blank.
    return [None if name == "" or isinstance(name, float) else name for name in names]
