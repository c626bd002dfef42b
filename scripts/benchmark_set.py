#!/usr/bin/env python3
"""Improve the rows of data/benchmark.csv with `exact`, one row on each core.

A row changes only after `mpb verify` has accepted its tree and the proof of its bound. The table
is written after each row, so the script can be stopped at any time and run again.
"""

import argparse
import csv
import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
# The library has a copy, since a package cannot reach outside its folder.
TABLES = [ROOT / "data/benchmark.csv", ROOT / "crates/mpb/src/benchmark.csv"]
# A bound is rounded down a little for its proof.
TOLERANCE = 1e-6

Row = dict[str, str]


class RowError(Exception):
    """A row that could not be improved, with the cause."""


class Attempt:
    """The search of `exact` on one row, and the folder that holds its files."""

    def __init__(self, binary: Path, row: Row, work: Path) -> None:
        self.binary = binary
        self.row = row
        self.folder = work / row["network"]
        self.network = self.folder / "network.csv"
        self.start = self.folder / "start.csv"
        self.checkpoint = self.folder / "checkpoint"
        self.result = self.folder / "result.json"
        self.proof = self.folder / "result.proof"
        # A line for each run of the search, with the seconds of a core that it had.
        self.clock = self.folder / "seconds"

    def run(self, *arguments: str | Path, is_timed: bool = False) -> None:
        log = self.folder / "log"
        with log.open("w") as output:
            process = subprocess.Popen([self.binary, *arguments], stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if is_timed:
            with self.clock.open("a") as clock:
                print(usage.ru_utime + usage.ru_stime, file=clock)
        if process.returncode:
            raise RowError(f"`mpb {arguments[0]}` failed; see {log}")

    def seconds(self) -> float:
        """Return the seconds of a core that the search has had."""
        return sum(map(float, self.clock.read_text().split())) if self.clock.exists() else 0.0

    def write_inputs(self) -> None:
        """Write the row's network and its listed tree."""
        self.folder.mkdir(parents=True, exist_ok=True)
        shape = [f"--{column}={self.row[column]}" for column in ("nodes", "side", "seed")]
        self.run("generate", *shape, "--out", self.network)
        parents = ["", *self.row["parents"].split()]
        lines = [f"{node},{parent}\n" for node, parent in enumerate(parents)]
        self.start.write_text("id,parent\n" + "".join(lines))

    def read_result(self) -> dict[str, Any]:
        result: dict[str, Any] = json.loads(self.result.read_text())
        return result

    def search(self, limit: float) -> None:
        """Search until there is a proof, or for `limit` seconds of a core in all."""
        # A busy machine gives a run less than its time limit, so the next run makes up for it.
        while (left := limit - self.seconds()) > 0:
            self.run(
                *("solve", self.network, "--method=exact", "--threads=1"),
                *("--start", self.start, "--checkpoint", self.checkpoint),
                *("--out", self.result, "--proof", self.proof),
                f"--time-limit={left + 1}",
                is_timed=True,
            )
            if self.read_result()["stop_reason"] != "time-limit":
                break

    def improved_row(self, limit: float) -> Row:
        """Search, have the proof checked, and return the row with all that is now known."""
        self.write_inputs()
        self.search(limit)
        self.run("verify", self.network, self.result, "--proof", self.proof)
        result = self.read_result()
        listed_bound = float(self.row["lower_bound"])
        if result["total_power"] < listed_bound * (1 - TOLERANCE):
            raise RowError(f"{self.result} is below the bound that its row lists")

        row = self.row | {
            "total_power": repr(result["total_power"]),
            "lower_bound": repr(max(result["lower_bound"], listed_bound)),
            "parents": " ".join(node["parent"] for node in result["nodes"][1:]),
            "seconds": f"{self.seconds():.2f}",
        }
        if result["status"] == "optimal":
            row["kind"] = "proved"
            shutil.rmtree(self.folder)
        return row


def is_due(row: Row, limit: float) -> bool:
    """Whether `exact` has not had the row yet, or has left it open after less than `limit`."""
    if not row["seconds"]:
        return True
    return row["kind"] != "proved" and float(row["seconds"]) < limit


def write_tables(rows: list[Row]) -> None:
    for table in TABLES:
        draft = table.with_suffix(".draft")
        with draft.open("w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
        draft.replace(table)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/mpb")
    parser.add_argument("--nodes", nargs="+", help="take only the rows of these sizes")
    parser.add_argument("--seconds", type=float, default=240, help="of a core, for each row")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="rows at a time")
    parser.add_argument("--afresh", action="store_true", help="first forget the time spent on them")
    parser.add_argument(
        "--work",
        type=Path,
        default=ROOT / "target/benchmark-set",
        help="the folder for the checkpoints and proofs of the rows that are still open",
    )
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    with TABLES[0].open(newline="") as file:
        rows = list(csv.DictReader(file))
    chosen = [row for row in rows if not arguments.nodes or row["nodes"] in arguments.nodes]
    if arguments.afresh:
        for row in chosen:
            row["seconds"] = ""
            shutil.rmtree(arguments.work / row["network"], ignore_errors=True)
        write_tables(rows)

    due = [row for row in chosen if is_due(row, arguments.seconds)]
    attempts = [Attempt(arguments.binary, row, arguments.work) for row in due]
    pool = ThreadPoolExecutor(arguments.jobs)
    running = {pool.submit(it.improved_row, arguments.seconds): it.row for it in attempts}
    failures = 0
    try:
        for ended in as_completed(running):
            row = running[ended]
            try:
                row.update(ended.result())
            except (RowError, OSError) as error:
                print(f"{row['network']} is left as it was: {error}", file=sys.stderr)
                failures += 1
                continue
            write_tables(rows)
            gap = 1 - float(row["lower_bound"]) / float(row["total_power"])
            print(f"{row['network']}: {row['kind']}, gap {gap:.2%}, {row['seconds']} s", flush=True)
    except KeyboardInterrupt:
        sys.exit("interrupted; the same command carries on")
    finally:
        pool.shutdown(cancel_futures=True)
    if failures:
        sys.exit(f"{failures} of {len(due)} rows failed")


if __name__ == "__main__":
    main()
