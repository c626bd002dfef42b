#!/usr/bin/env python3
"""Measure a release build of mpb, and print the tables of docs/benchmarks.md.

Times are of the whole process, so run it on an idle machine. Each run is also logged to
standard error.
"""

import argparse
import csv
import importlib.util
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean, geometric_mean, median

ROOT = Path(__file__).resolve().parent.parent
TOLERANCE = 1e-6
BASELINE_LIMIT = 30
LARGE_LIMIT = 120
# `exact` was tuned on some networks of the benchmark set, so it is measured on later seeds.
FIRST_UNTUNED_SEED = 201
# A result's summary comes first. Reading a million nodes would swell this process, and with it the
# peak memory that later children report.
OUTPUT_BYTES = 1 << 16


@dataclass
class Run:
    total: float
    gap: float | None
    proved: bool
    seconds: float
    megabytes: float


@dataclass
class Bench:
    binary: Path
    scratch: Path
    baseline: "Bench | None" = None
    proofs: dict[tuple[Path, int, int], Run] = field(default_factory=dict)

    def call(self, *arguments: object) -> tuple[bytes, float, float]:
        """Return the start of a command's output, its seconds and its peak memory in MB."""
        command = [str(self.binary), *map(str, arguments)]
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            started = time.perf_counter()
            process = subprocess.Popen(command, stdout=output, stderr=errors)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
            process.returncode = os.waitstatus_to_exitcode(status)
            output.seek(0)
            errors.seek(0)
            if process.returncode:
                sys.exit(f"{' '.join(command)} failed: {errors.read().decode()}")
            per_megabyte = 1e6 if sys.platform == "darwin" else 1e3
            return output.read(OUTPUT_BYTES), seconds, usage.ru_maxrss / per_megabyte

    def solve(self, network: Path, method: str, threads: int, *options: object) -> Run:
        flags = ["--json", "--method", method, "--threads", threads, *options]
        output, seconds, megabytes = self.call("solve", network, *flags)
        result = json.loads(output[: output.index(b'"nodes"')] + b'"nodes": []}')
        proved = result["status"] == "optimal"
        run = Run(result["total_power"], result["gap"], proved, seconds, megabytes)
        print(network.name, method, run, file=sys.stderr, flush=True)
        return run

    def prove(self, network: Path, threads: int, kappa: int = 2, limit: float = 60) -> Run:
        """Run `exact`, unless another suite already has."""
        key = (network, threads, kappa)
        if key not in self.proofs:
            self.proofs[key] = self.solve(
                network, "exact", threads, "--kappa", kappa, "--time-limit", limit
            )
        return self.proofs[key]

    def generate(self, nodes: int, layout: str, seed: int) -> Path:
        path = self.scratch / f"{layout}-{nodes}-{seed}.csv"
        self.call("generate", "--nodes", nodes, "--layout", layout, "--seed", seed, "--out", path)
        return path

    def uniform(self, nodes: int, count: int) -> list[Path]:
        """Return the first networks of data/benchmark.csv."""
        return [self.generate(nodes, "uniform", seed) for seed in range(1, count + 1)]

    def untuned(self, nodes: int, count: int, layout: str = "uniform") -> list[Path]:
        return [self.generate(nodes, layout, FIRST_UNTUNED_SEED + at) for at in range(count)]


def listed_totals() -> dict[str, float]:
    """Return the optimum of each network of the benchmark set."""
    with open(ROOT / "data/benchmark.csv", encoding="utf-8") as file:
        return {line["network"]: float(line["total_power"]) for line in csv.DictReader(file)}


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*names: str) -> None:
    print()
    row(*names)
    row(*["---"] * len(names))


PROVING = ("Proved", "Median s", "Longest s", "Widest gap", "Peak MB")


def proving(runs: Iterable[Run]) -> list[str]:
    runs = list(runs)
    seconds = [run.seconds for run in runs]
    open_gaps = [run.gap for run in runs if run.gap is not None and not run.proved]
    return [
        f"{sum(run.proved for run in runs)} of {len(runs)}",
        f"{median(seconds):.3g}",
        f"{max(seconds):.3g}",
        f"{max(open_gaps):.1%}" if open_gaps else "",
        f"{max(run.megabytes for run in runs):.0f}",
    ]


def prove_uniform(bench: Bench, nodes: int, count: int, threads: int, limit: float) -> None:
    runs = (bench.prove(path, threads, limit=limit) for path in bench.untuned(nodes, count))
    row(nodes, threads, limit, *proving(runs))


def exact(bench: Bench) -> None:
    header("Nodes", "Threads", "Limit s", *PROVING)
    for nodes, count, threads in [
        (25, 50, 1),
        (50, 50, 1),
        (75, 20, 2),
        (100, 20, 2),
        (125, 10, 2),
    ]:
        prove_uniform(bench, nodes, count, threads, 60)
    prove_uniform(bench, 150, 20, 2, 120)


def large(bench: Bench) -> None:
    header("Nodes", "Threads", "Limit s", *PROVING)
    for nodes in (200, 250, 300):
        prove_uniform(bench, nodes, 10, 2, LARGE_LIMIT)


def kinds(bench: Bench) -> None:
    header("Layout", "Kappa", "Nodes", *PROVING)
    for layout, kappa in [("clustered", 2), ("lattice", 2), ("uniform", 4)]:
        paths = bench.untuned(100, 5, layout)
        row(layout, kappa, 100, *proving(bench.prove(path, 2, kappa, 10) for path in paths))


@dataclass
class Root:
    """The bounds of `exact` before it branches."""

    cut_bound: float
    bound: float
    has_first_entry: bool
    seconds: float

    @classmethod
    def of(cls, bench: Bench, network: Path) -> "Root":
        flags = ["--method=exact", "--root-only", "--threads=1", "--json", "--log"]
        command: list[str | Path] = [bench.binary, "solve", network, *flags]
        ending = subprocess.run(command, capture_output=True, text=True, check=True)
        result = json.loads(ending.stdout)
        bound = result["statistics"]["root_bound"]
        handover = re.search(r"the cut LP gives the bound (\S+),", ending.stderr)
        cut_bound = float(handover[1]) if handover else bound
        return cls(cut_bound, bound, handover is not None, result["seconds"])


def roots(bench: Bench) -> None:
    """Print the table of docs/first-entry.md."""
    header("Nodes", "First-entry LP used", "Gap of the cut LP", "Gap of the root", "Median s")
    for nodes in (25, 50, 75, 100, 150, 200):
        found = {path: Root.of(bench, path) for path in bench.untuned(nodes, 10)}
        optima = {path: bench.prove(path, 2, limit=LARGE_LIMIT).total for path in found}
        used = sum(root.has_first_entry for root in found.values())
        cut_gap = fmean(1 - root.cut_bound / optima[path] for path, root in found.items())
        root_gap = fmean(1 - root.bound / optima[path] for path, root in found.items())
        seconds = median(root.seconds for root in found.values())
        row(nodes, f"{used} of {len(found)}", f"{cut_gap:.1%}", f"{root_gap:.1%}", f"{seconds:.2g}")


def speedup(bench: Bench) -> None:
    header("Nodes", "Networks", "One thread, s", "Two, s", "Speed-up")
    paths = bench.untuned(150, 10)
    one, two = (
        geometric_mean(bench.prove(path, count).seconds for path in paths) for count in (1, 2)
    )
    row(150, len(paths), f"{one:.3g}", f"{two:.3g}", f"{one / two:.2f}")


def baseline(bench: Bench) -> None:
    """Compare with another binary. Its runs are stopped at a limit, which understates a speed-up."""
    if bench.baseline is None:
        return
    problem = ("Layout", "Kappa", "Nodes", "Threads", "Networks")
    header(*problem, "Baseline s", "Stopped", "Now s", "Speed-up")
    for layout, kappa, nodes, threads, count in [
        ("uniform", 2, 25, 1, 50),
        ("uniform", 2, 50, 1, 50),
        ("clustered", 2, 75, 2, 20),
        ("lattice", 2, 75, 2, 10),
        ("uniform", 4, 75, 2, 20),
        ("uniform", 2, 100, 2, 20),
        ("uniform", 2, 125, 2, 10),
    ]:
        paths = bench.untuned(nodes, count, layout)
        ours = [bench.prove(path, threads, kappa) for path in paths]
        theirs = [bench.baseline.prove(path, threads, kappa, BASELINE_LIMIT) for path in paths]
        before = geometric_mean(run.seconds for run in theirs)
        now = geometric_mean(run.seconds for run in ours)
        stopped = sum(not run.proved for run in theirs)
        figures = (f"{before:.3g}", stopped, f"{now:.3g}", f"{before / now:.1f}")
        row(layout, kappa, nodes, threads, count, *figures)


def gaps(bench: Bench) -> None:
    header("Nodes", "Networks", "Limit s", "Mean gap")
    for nodes, count, limit in [(300, 4, 10), (400, 2, 60)]:
        paths = bench.untuned(nodes, count)
        runs = [bench.solve(path, "auto", 2, "--time-limit", limit) for path in paths]
        row(nodes, count, limit, f"{fmean(run.gap or 0.0 for run in runs):.1%}")


def proofs(bench: Bench) -> None:
    header("Nodes", "Finding, mean s", "Checking, mean s", "Worst ratio", "Mean MB")
    result = bench.scratch / "result.json"
    proof = bench.scratch / "result.proof"
    for nodes in (50, 100, 150):
        finding = []
        checking = []
        sizes = []
        for path in bench.untuned(nodes, 10):
            finding.append(bench.solve(path, "exact", 2, "--out", result, "--proof", proof).seconds)
            checking.append(bench.call("verify", path, result, "--proof", proof)[1])
            sizes.append(proof.stat().st_size / 1e6)
        worst = max(check / find for check, find in zip(checking, finding, strict=True))
        figures = (fmean(finding), fmean(checking), worst, fmean(sizes))
        row(nodes, *(f"{value:.2g}" for value in figures))


def spread(seconds: list[float]) -> str:
    return f"{geometric_mean(seconds):.2g} ({min(seconds):.2g} to {max(seconds):.2g})"


def mip(bench: Bench) -> None:
    header("Nodes", "The paper's MIP, s")
    row(25, spread([bench.solve(path, "mip", 1).seconds for path in bench.uniform(25, 10)]))


def scip(bench: Bench) -> None:
    """Compare with SCIP, if this interpreter has it."""
    if not all(importlib.util.find_spec(name) for name in ("pyscipopt", "scipy")):
        return

    def scip_seconds(path: Path) -> float:
        costs = bench.scratch / "peer.costs"
        proof = bench.scratch / "peer.proof"
        bench.call("export", path, "--out", costs)
        optimum = bench.solve(path, "exact", 1, "--proof", proof).total
        peer = ROOT / "scripts/scip_peer.py"
        answer = json.loads(subprocess.check_output([sys.executable, peer, costs, proof]))
        if answer["proved"] and abs(answer["total"] / optimum - 1) > TOLERANCE:
            sys.exit(f"{path.name}: SCIP proves {answer['total']}, and exact {optimum}")
        return float(answer["seconds"])

    header("Nodes", "`exact`, s", "SCIP, s")
    for nodes in (25, 50):
        paths = bench.uniform(nodes, 10)
        ours = spread([bench.prove(path, 1).seconds for path in paths])
        row(nodes, ours, spread([scip_seconds(path) for path in paths]))


def search(bench: Bench) -> None:
    optima = listed_totals()
    header("Nodes", "Threads", "Limit s", "At the optimum", "Mean excess")
    for nodes, count, threads, limit in [
        (50, 50, 1, 0.2),
        (100, 20, 1, 1),
        (200, 10, 2, 5),
    ]:
        paths = bench.uniform(nodes, count)
        runs = [bench.solve(path, "search", threads, "--time-limit", limit) for path in paths]
        excess = [run.total / optima[path.stem] - 1 for path, run in zip(paths, runs, strict=True)]
        hits = f"{sum(value <= TOLERANCE for value in excess)} of {len(runs)}"
        row(nodes, threads, limit, hits, f"{fmean(excess):z.3%}")


def layouts(bench: Bench) -> None:
    header("Layout", "Kappa", "Nodes", "Mean s", "Wins", "Ties", "Losses", "Mean saving")
    for layout, kappa in [("uniform", 2), ("uniform", 4), ("clustered", 2), ("lattice", 2)]:
        for nodes in (50, 200, 1000):
            savings, seconds = [], []
            for seed in range(1, 6):
                path = bench.generate(nodes, layout, seed)
                rival = bench.solve(path, "sa+sweep", 1, "--kappa", kappa)
                ours = bench.solve(
                    path, "search", 1, "--kappa", kappa, "--time-limit", rival.seconds
                )
                savings.append(1 - ours.total / rival.total)
                seconds.append(rival.seconds)
            wins = sum(saving > TOLERANCE for saving in savings)
            losses = sum(saving < -TOLERANCE for saving in savings)
            score = (wins, len(savings) - wins - losses, losses)
            row(layout, kappa, nodes, f"{fmean(seconds):.2f}", *score, f"{fmean(savings):.1%}")


def scale(bench: Bench) -> None:
    header("Nodes", "Method", "Limit s", "Total power", "Bound", "Seconds", "Peak MB")
    sizes: dict[int, list[float]] = {
        2_000: [10],
        10_000: [10],
        100_000: [0.3, 10],
        1_000_000: [5, 60],
    }
    for nodes, limits in sizes.items():
        path = bench.generate(nodes, "uniform", 1)
        for method, limit in [("bip", 0), *(("auto", limit) for limit in limits)]:
            run = bench.solve(path, method, 2, *(["--time-limit", limit] if limit else []))
            bound = "" if run.gap is None else f"{1 - run.gap:.0%}"
            figures = (f"{run.total:.3f}", bound, f"{run.seconds:.2f}", f"{run.megabytes:.0f}")
            row(f"{nodes:,}", f"`{method}`", limit or "", *figures)


PYTHON_CALLS = """
import numpy, timeit, mpb
small, points = mpb.generate(25), numpy.random.default_rng(1).uniform(size=(10**6, 2))
def mean(call, count):
    return timeit.timeit(call, number=count) / count
for method in ("bip", "exact"):
    results = []
    whole = mean(lambda: results.append(mpb.solve(small, method)), 1000)
    print(whole - sum(result.seconds for result in results) / len(results))
print(mean(lambda: mpb.Network.from_positions(points), 3))
"""


def python(_: Bench) -> None:
    """Time the package that is installed for this interpreter, if it is."""
    if importlib.util.find_spec("mpb") is None:
        return
    printed = subprocess.check_output([sys.executable, "-c", PYTHON_CALLS], text=True)
    header("Added to `bip`, ms", "Added to `exact`, ms", "A million positions, ms")
    row(*(f"{1000 * float(seconds):.3g}" for seconds in printed.split()))


SUITES: dict[str, Callable[[Bench], None]] = {
    suite.__name__: suite
    for suite in (
        exact,
        large,
        kinds,
        roots,
        speedup,
        baseline,
        gaps,
        proofs,
        mip,
        scip,
        search,
        layouts,
        scale,
        python,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"any of {', '.join(SUITES)} (default: all)")
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/mpb")
    parser.add_argument("--baseline", type=Path, help="another build, for the suite baseline")
    parser.add_argument("--files", nargs="+", type=Path, help="instead, give `exact` 60 s on each")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"there is no suite {unknown.pop()!r}")
    if not arguments.binary.is_file():
        parser.error(f"{arguments.binary} does not exist; run `cargo build --release`")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.binary, Path(scratch))
        if arguments.baseline:
            bench.baseline = Bench(arguments.baseline, bench.scratch)
        if arguments.files:
            header("Threads", "Limit s", *PROVING)
            runs = (bench.solve(path, "exact", 2, "--time-limit", 60) for path in arguments.files)
            row(2, 60, *proving(runs))
        else:
            for name in arguments.suites or SUITES:
                SUITES[name](bench)


if __name__ == "__main__":
    main()
