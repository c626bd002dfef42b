"""Minimum Power Broadcast: the least total power at which one radio's message reaches all.

>>> import mpb
>>> network = mpb.Network.from_positions([[0, 0], [1, 0], [3, 0]])
>>> result = mpb.solve(network, method="exact")
>>> result.total_power, result.status, result.parents.tolist()
(5.0, 'optimal', [-1, 0, 1])
>>> mpb.check(network, [9, 0, 0])
9.0

`read`, `generate` and the constructors of `Network` give a network. `solve` finds a `Result`,
`check` and `verify` judge a solution of your own, and `study` compares methods on many networks.
"""

from mpb._archive import ArchiveCheck, verify_archive
from mpb._errors import (
    DamagedError,
    Error,
    InfeasibleError,
    InputError,
    Note,
    RejectedError,
    SolverError,
    UncheckedError,
)
from mpb._mpb import HAS_HIGHS, VERSION
from mpb._network import Network, generate, read
from mpb._problem import Problem
from mpb._result import Excess, Result
from mpb._solve import solve
from mpb._study import study
from mpb._summary import Summary, summarise
from mpb._verify import check, verify

__version__ = VERSION
__all__ = [
    "HAS_HIGHS",
    "ArchiveCheck",
    "DamagedError",
    "Error",
    "Excess",
    "InfeasibleError",
    "InputError",
    "Network",
    "Note",
    "Problem",
    "RejectedError",
    "Result",
    "SolverError",
    "Summary",
    "UncheckedError",
    "check",
    "generate",
    "read",
    "solve",
    "study",
    "summarise",
    "verify",
    "verify_archive",
]

# Tracebacks, help and pickles name the public path.
for _name in set(__all__) - {"HAS_HIGHS"}:
    globals()[_name].__module__ = __name__
