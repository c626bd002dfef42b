#!/usr/bin/env python3
"""Solve the cut formulation with SCIP, as a peer for `exact`. It needs PySCIPOpt and SciPy.

SCIP gets what `exact` knows before its first LP, read from the start of its proof: the levels
that dominance and dual ascent rule out, and the total of its first tree as a cutoff. Cuts are
found by maximum flow, at fractional solutions as well as whole ones. The script prints, as JSON,
the total, whether it is proved, and the seconds that SCIP itself took. Building the model and
finding the cuts are left out of those, since they are slow only for being in Python.
"""

import argparse
import json
import math
import time
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyscipopt import SCIP_RESULT, Conshdlr, Model, quicksum
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

# SciPy's flows are whole numbers, of which this many make 1.
ONE = 1_000_000
# A set that is entered this much is not worth a cut.
ENOUGH = 0.99


@dataclass
class Network:
    source: int
    destinations: list[int]
    costs: NDArray[np.float64]
    """By sender and receiver, and infinite where there is no link."""


@dataclass
class Presolved:
    powers: list[list[float]]
    """For each node, the powers of its levels that are left, ascending."""
    cutoff: float


def read_costs(path: Path) -> Network:
    lines = [line.split() for line in path.read_text(encoding="utf-8").splitlines()]
    header = {words[0]: words[1:] for words in lines if words[0] != "link"}
    nodes = int(header["nodes"][0])
    costs = np.full((nodes, nodes), math.inf)
    for words in lines:
        if words[0] == "link":
            costs[int(words[1]), int(words[2])] = float(words[3])
    destinations = [int(word) for word in header["destinations"]]
    return Network(int(header["source"][0]), destinations, costs)


def levels_of(costs: NDArray[np.float64], unit: float) -> dict[int, float]:
    """Return the power of each level above 0, as a proof numbers them."""
    by_weight = {Fraction(cost) // Fraction(unit): cost for cost in sorted(costs[costs < math.inf])}
    if 0 in by_weight:
        raise ValueError("the peer takes no free links")
    return dict(enumerate(by_weight.values(), start=1))


def presolve(network: Network, proof: Path) -> Presolved:
    """Follow the proof's two opening `fix` steps and its `drop` steps, which need no LP."""
    lines = [line.split() for line in proof.read_text(encoding="utf-8").splitlines()]
    unit = float(lines[2][1])
    levels = [levels_of(costs, unit) for costs in network.costs]
    fixings = [words for words in lines[4:6] if words[0] == "fix"]
    ranges = [word for words in fixings for word in words[3 : words.index("by")]]
    ranges += [words[2] for words in lines if words[0] == "drop"]
    for text in ranges:
        node, first, last = map(int, text.split(":"))
        own = levels[node].items()
        levels[node] = {level: power for level, power in own if not first <= level <= last}
    cutoff = int(lines[4][2]) * unit
    return Presolved([list(own.values()) for own in levels], cutoff)


class Formulation:
    """A binary for each level says that its node transmits at that level or a higher one."""

    def __init__(self, network: Network, presolved: Presolved) -> None:
        self.network = network
        self.model = Model()
        self.variables: list[Any] = []
        nodes = len(network.costs)
        # For each sender and receiver, the variable that makes the link work, or -1.
        self.variable_of_link = np.full((nodes, nodes), -1)
        # The flow network has a vertex for each node, and then one for each variable.
        self.feeding: list[int] = []
        for node, powers in enumerate(presolved.powers):
            for below, power in pairwise([0.0, *powers]):
                number = len(self.variables)
                self.variables.append(self.model.addVar(vtype="B", obj=power - below))
                if below > 0:
                    self.model.addCons(self.variables[number] <= self.variables[number - 1])
                self.feeding.append(nodes + number - 1 if below > 0 else node)
                costs = network.costs[node]
                self.variable_of_link[node, (below < costs) & (costs <= power)] = number
        for destination in network.destinations:
            self.model.addCons(quicksum(self.entering(np.arange(nodes) == destination)) >= 1)
        self.model.setObjlimit(presolved.cutoff)

    def entering(self, inside: NDArray[np.bool_]) -> list[Any]:
        """Return, for each node outside a set, the variable with which it first reaches into it."""
        links = self.variable_of_link[~inside][:, inside]
        lowest = np.where(links < 0, len(self.variables), links).min(axis=1)
        return [self.variables[number] for number in lowest if number < len(self.variables)]

    def capacities(self, solution: Any) -> Any:
        """Return the flow network of the variables that a solution uses."""
        nodes = len(self.network.costs)
        values = np.array([self.model.getSolVal(solution, it) for it in self.variables])
        used = np.flatnonzero(values * ONE >= 1)
        senders, receivers = np.nonzero(np.isin(self.variable_of_link, used))
        tails = np.r_[
            np.array(self.feeding)[used], nodes + self.variable_of_link[senders, receivers]
        ]
        heads = np.r_[nodes + used, receivers]
        amounts = np.r_[values[used] * ONE, np.full(len(receivers), 2 * ONE)].astype(np.int32)
        size = nodes + len(self.variables)
        return csr_array((amounts, (tails, heads)), shape=(size, size))

    def is_feasible(self, solution: Any) -> bool:
        """Return whether a whole solution reaches every destination."""
        links = self.capacities(solution) > ONE // 2
        reached = breadth_first_order(links, self.network.source, return_predecessors=False)
        return bool(np.isin(self.network.destinations, reached).all())

    def violated_sets(self) -> list[NDArray[np.bool_]]:
        """Return the smallest minimum cut around each destination that the LP gives too little."""
        nodes = len(self.network.costs)
        capacities = self.capacities(None)
        sets = []
        is_in_a_set = np.zeros(nodes, dtype=bool)
        for destination in self.network.destinations:
            if is_in_a_set[destination]:
                continue
            flow = maximum_flow(capacities, self.network.source, destination)
            if flow.flow_value < ENOUGH * ONE:
                backwards = (capacities - flow.flow > 0).T
                behind = breadth_first_order(backwards, destination, return_predecessors=False)
                sets.append(np.isin(np.arange(nodes), behind))
                is_in_a_set |= sets[-1]
        return sets


class LazyCuts(Conshdlr):
    """SCIP's handler for the cuts that the model does not hold yet."""

    def __init__(self, formulation: Formulation) -> None:
        self.formulation = formulation
        self.seconds = 0.0

    def add_violated(self, otherwise: Any) -> dict[str, Any]:
        started = time.perf_counter()
        result = self.add_cuts(self.formulation.violated_sets())
        self.seconds += time.perf_counter() - started
        return {"result": result or otherwise}

    def add_cuts(self, sets: list[NDArray[np.bool_]]) -> Any:
        for inside in sets:
            row = self.model.createEmptyRowUnspec(lhs=1, local=False, removable=True)
            for variable in self.formulation.entering(inside):
                self.model.addVarToRow(row, self.model.getTransformedVar(variable), 1)
            is_infeasible = self.model.addCut(row, forcecut=True)
            self.model.addPoolCut(row)
            self.model.releaseRow(row)
            if is_infeasible:
                return SCIP_RESULT.CUTOFF
        return SCIP_RESULT.SEPARATED if sets else None

    def conssepalp(self, *_: Any) -> dict[str, Any]:
        return self.add_violated(SCIP_RESULT.DIDNOTFIND)

    def consenfolp(self, *_: Any) -> dict[str, Any]:
        return self.add_violated(SCIP_RESULT.FEASIBLE)

    def consenfops(self, *_: Any) -> dict[str, Any]:
        return self.conscheck([], None)

    def conscheck(self, _: Any, solution: Any, *__: Any) -> dict[str, Any]:
        started = time.perf_counter()
        is_feasible = self.formulation.is_feasible(solution)
        self.seconds += time.perf_counter() - started
        return {"result": SCIP_RESULT.FEASIBLE if is_feasible else SCIP_RESULT.INFEASIBLE}

    def conslock(self, _: Any, kind: Any, positive: int, negative: int) -> None:
        for variable in self.formulation.variables:
            self.model.addVarLocksType(variable, kind, positive, negative)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("costs", type=Path, help="the .costs file of `mpb export`")
    parser.add_argument("proof", type=Path, help="the proof of `mpb solve --method exact`")
    parser.add_argument("--time-limit", type=float, default=300)
    arguments = parser.parse_args()

    network = read_costs(arguments.costs)
    presolved = presolve(network, arguments.proof)
    formulation = Formulation(network, presolved)
    model = formulation.model
    handler = LazyCuts(formulation)
    model.includeConshdlr(handler, "cuts", "", sepafreq=1, enfopriority=-1, chckpriority=-1)
    model.addPyCons(model.createCons(handler, "cuts"))
    model.hideOutput()
    model.setParam("limits/time", arguments.time_limit)
    # SCIP cannot see the lazy cuts, so what looks symmetric to it is not.
    model.setParam("misc/usesymmetry", 0)
    model.optimize()

    # With the cutoff, "infeasible" means that no tree is lighter than the first.
    answer = {
        "total": min(model.getPrimalbound(), presolved.cutoff),
        "proved": model.getStatus() in ("optimal", "infeasible"),
        "seconds": model.getSolvingTime() - handler.seconds,
    }
    print(json.dumps(answer))


if __name__ == "__main__":
    main()
