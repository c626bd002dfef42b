"""Checking all that a study has kept."""

import os
from dataclasses import dataclass

from mpb import _mpb
from mpb._errors import RejectedError
from mpb._options import Path, plain

_FAULTS_NAMED = 20


@dataclass(frozen=True)
class ArchiveCheck:
    """How many networks, trees, proofs and rows have passed the check."""

    networks: int
    trees: int
    proofs: int
    rows: int
    unchecked: list[str]
    """What stays the study's word, such as bounds that come with no proof."""


def verify_archive(folder: Path, runs: Path | None = None) -> ArchiveCheck:
    """Check every tree and proof that a study has kept in `folder`, and its rows against them.

    The rows are those of `runs`, or else of the copy in the folder. Raises `RejectedError` if
    anything is false, damaged or missing.
    """
    found = _mpb.verify_archive(os.fspath(folder), plain(runs))
    faults = found.pop("faults")
    if faults:
        raise RejectedError("\n".join([f"faults found: {len(faults)}", *faults[:_FAULTS_NAMED]]))
    return ArchiveCheck(**found)
