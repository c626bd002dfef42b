"""What a study found."""

from __future__ import annotations

import contextlib
import io
import os
import pathlib
import tempfile
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, Literal

from mpb import _mpb
from mpb._errors import InputError
from mpb._options import Path, each

if TYPE_CHECKING:
    import pandas as pd

TableName = Literal[
    "summary",
    "by-network",
    "by-size",
    "totals-by-size",
    "pairs",
    "pairs-by-size",
    "profile",
    "profile-by-point",
    "convergence",
    "time-to-target",
]
_TEXT_COLUMNS = ("network", "method", "against", "error", "version", "destinations")
# Each column that may say "all", and the one that has only its numbers.
_COUNTS = {"nodes": "node_count", "destinations": "destination_count"}
_TARGET_EXCESS = 0.01


class Summary:
    """The runs of a study and the tables that follow from them. `print` shows those.

    In a table, `nodes` and `destinations` may say "all". So `node_count` and `destination_count`
    are added, which have the same as numbers and NaN for "all".
    """

    def __init__(
        self, path: Path, target_excess: float = _TARGET_EXCESS, methods: Iterable[str] = ()
    ) -> None:
        """Use `study` or `summarise`, and not this."""
        self._methods = list(methods)
        self._report = _mpb.Report(os.fspath(path), target_excess, self._methods)
        self._target_excess = target_excess
        self._runs = pathlib.Path(path).read_bytes()
        self._settings = _read_if_there(_beside(path, "study.json"))
        self._traces = _read_if_there(_beside(path, "traces.csv"))

    def __getstate__(self) -> tuple[Any, ...]:
        return self._runs, self._settings, self._traces, self._target_excess, self._methods

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        # A pickle of an earlier release lacks the last ones.
        defaults = (b"", b"", b"", _TARGET_EXCESS, ())
        runs, settings, traces, target_excess, methods = state + defaults[len(state) :]
        with scratch_file() as path:
            path.write_bytes(runs)
            _beside(path, "study.json").write_bytes(settings)
            if traces:
                _beside(path, "traces.csv").write_bytes(traces)
            self.__dict__.update(Summary(path, target_excess, methods).__dict__)

    def runs(self) -> pd.DataFrame:
        """Return a row for each run, with the columns of the runs CSV."""
        return self._of_methods(_frame(self._runs.decode("utf-8-sig")))

    def traces(self) -> pd.DataFrame:
        """Return a row for each improvement of each run, if the study was run with `trace`."""
        if not self._traces:
            raise InputError("this study has no traces; run it with trace=True")
        return self._of_methods(_frame(self._traces.decode()))

    def _of_methods(self, table: pd.DataFrame) -> pd.DataFrame:
        if not self._methods:
            return table
        return table[table["method"].isin(self._methods)].reset_index(drop=True)

    def table(self, name: TableName = "summary") -> pd.DataFrame:
        """Return a table with the columns of the file `NAME.csv` that `write` makes."""
        return _frame(_present(self._report.csv(name), name))

    def to_latex(self, name: TableName | Literal["summary-full"] = "summary") -> str:
        """Return the LaTeX `tabular` of the file `NAME.tex` that `write` makes.

        By default that is the excess, with a row for each size and a column for each method.
        """
        return _present(self._report.latex(name), name)

    def write(self, folder: Path, *, title: bool = True) -> None:
        """Write the tables as CSV and LaTeX, the plots as SVG and PDF, and a Markdown page.

        With `title=False` the plots have none, as figures for a paper.
        """
        self._report.write_to(os.fspath(folder), title)

    def __repr__(self) -> str:
        return self._report.text()


def summarise(
    runs: Path, *, methods: str | Iterable[str] = (), target_excess: float = _TARGET_EXCESS
) -> Summary:
    """Read a runs CSV, finished or not, as `mpb bench summary` does.

    It shows the `methods` with these labels, or all.
    In the plot of the time to target, a run has reached that at an excess of `target_excess`.
    """
    return Summary(runs, target_excess, each(methods))


def _beside(runs: Path, ending: str) -> pathlib.Path:
    path = pathlib.Path(runs)
    return pathlib.Path(f"{path.with_suffix('') if path.suffix == '.csv' else path}.{ending}")


def _read_if_there(path: pathlib.Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""


@contextlib.contextmanager
def scratch_file() -> Iterator[pathlib.Path]:
    """Give the path of a runs CSV in a folder that is then removed."""
    with tempfile.TemporaryDirectory(prefix="mpb-") as folder:
        yield pathlib.Path(folder, "runs.csv")


def _present(text: str | None, name: str) -> str:
    if text is None:
        raise InputError(f"this study has no table {name!r}")
    return text


def _frame(text: str) -> pd.DataFrame:
    import pandas as pd

    # A method may be called "NA", or by a number.
    as_text: Any = dict.fromkeys(_TEXT_COLUMNS, str)
    table: pd.DataFrame = pd.read_csv(io.StringIO(text), converters=as_text)
    for column, count in _COUNTS.items():
        if column in table and count not in table:
            table[count] = pd.to_numeric(table[column], errors="coerce")
    return table
