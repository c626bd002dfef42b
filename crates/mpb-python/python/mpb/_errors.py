"""What goes wrong, and what is only worth a look."""

import inspect
import os
import warnings
from collections.abc import Iterable


class Error(Exception):
    """The base of the package's exceptions."""


class InputError(Error, ValueError):
    """A file, an array or an option is not usable, or is too large for the method."""


class InfeasibleError(InputError):
    """Some destination cannot be reached at any power that is allowed, or as is required."""


class RejectedError(Error, ValueError):
    """A solution or a proof is not true of its problem."""

    unreached: list[str]
    """The ids, as text, of the nodes that the message never reaches, if that is the cause."""

    def __init__(self, message: str, unreached: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.unreached = list(unreached)


class DamagedError(RejectedError):
    """A proof is cut short or garbled, which says nothing of what it once proved."""


class UncheckedError(Error):
    """A proof may be sound, but checking it needs more work or memory than the checker allows."""


class SolverError(Error, RuntimeError):
    """A method failed."""


class Note(UserWarning):
    """Something was skipped, guessed, rounded or cut short."""


def tell(notes: Iterable[str]) -> None:
    """Warn of each note, at the line of the first caller outside the package."""
    for note in notes:
        level, frame = 1, inspect.currentframe()
        while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
            level, frame = level + 1, frame.f_back
        warnings.warn(note, Note, stacklevel=level)
