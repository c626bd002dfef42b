"""Whatever NumPy can read, as the arrays that the compiled part takes."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from mpb._errors import InputError

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
_Array = TypeVar("_Array", bound=NDArray[Any])


def floats(values: Any, what: str, dimensions: int, masked: float = np.nan) -> Floats:
    """Return an aligned, contiguous array of doubles, with `masked` for masked entries."""
    try:
        if np.asarray(values).dtype.kind not in "iufO":
            raise TypeError(f"they are of type {np.asarray(values).dtype}")
        if isinstance(values, np.ma.MaskedArray):
            values = np.ma.filled(values.astype(np.float64), masked)
        array: Floats = np.require(values, np.float64, ["C", "A", "E"])
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"the {what} must be an array of real numbers: {error}") from None
    if array.ndim != dimensions:
        form = "a number" if dimensions == 1 else "a row"
        raise InputError(f"the {what} need {form} for each node, not the shape {array.shape}")
    return array


def frozen(array: _Array) -> _Array:
    """Make read-only an array that is handed out more than once."""
    array.flags.writeable = False
    return array


def is_from(value: object, package: str) -> bool:
    """Say whether `value` is of a class from `package`, which need not be installed."""
    return any(kind.__module__.partition(".")[0] == package for kind in type(value).__mro__)


def one_for_each(values: Any, name: str, count: int) -> Floats:
    """Return a number for each of `count` nodes, given that many or one for them all."""
    array = floats(np.atleast_1d(values), f"values of {name}", 1)
    if np.ndim(values) and len(array) != count:
        raise InputError(f"{name} has {len(array)} values for {count} nodes")
    return np.broadcast_to(array, count)
