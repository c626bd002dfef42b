import copy
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import mpb


def command(arguments):
    return subprocess.run(["mpb", *arguments.split()], capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    ("file", "flags", "options"),
    [
        ("25", "--method exact --kappa 3", {"method": "exact", "kappa": 3}),
        ("25", "--source 3 --destinations 5,9", {"source": 3, "destinations": np.array([5, 9])}),
        ("25", "--power-levels 1:2,4:3", {"power_levels": {1: 2, 4: 3}}),
        ("25", "--max-range 1.9 --two-way", {"max_range": np.float64(1.9), "two_way": True}),
        ("25", "-m search --work-budget 9", {"method": "search", "work_budget": np.int64(9)}),
        (
            "25",
            "-m sa --seed 5 --sa-start mst --sa-cooling-interval 9",
            {"method": "sa", "seed": 5, "sa_start": "mst", "sa_cooling_interval": 9},
        ),
        (
            "farm",
            "--radio sx1276 --kappa 3 --margin 10",
            {"radio": "sx1276", "kappa": 3, "margin": 10},
        ),
        ("25", "--sources 3,7 --survive", {"sources": [3, 7], "survive": True}),
        ("25", "--max-hops 4 --traffic symmetric", {"max_hops": 4, "traffic": "symmetric"}),
        (
            "losses",
            "--sensitivity -137 --max-power 14dBm",
            {"sensitivity": -137, "max_power": "14dBm"},
        ),
    ],
)
def test_options_mean_what_the_flags_do(file, flags, options):
    path = f"data/sample-{file}.csv"
    theirs = json.loads(command(f"solve {path} --json {flags}").stdout)
    result = mpb.solve(path, **options)
    assert result.total_cost == pytest.approx(theirs["total_cost"])
    for same in (result, pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        ours = json.loads(same.to_json())
        assert all(ours[key] == theirs[key] for key in ("options", "input", "method", "status"))
        assert same.powers.sum() == pytest.approx(result.total_power)
    result.write("result.json")
    assert command(f"verify {path} result.json {flags * ('-m' not in flags)}").returncode == 0
    assert mpb.verify(path, "result.json").total_cost == result.total_cost


def test_every_flag_of_the_command_is_an_option(line):
    flags = {word for word in command("solve --help").stdout.split() if word.startswith("--")}
    names = {flag.strip("-,.;:").replace("-", "_").removeprefix("no_") for flag in flags}
    for name in names - {"json", "out", "plot", "title", "help"}:
        mpb.solve(line, **{name: {"method": "bip", "seed": 1}.get(name)})


def test_a_result_is_arrays_a_table_a_graph_and_a_picture(line):
    result = mpb.solve(line)
    assert result.powers.tolist() == [1, 4, 0]
    assert [it.tolist() for it in (result.parents, result.hops)] == [[-1, 0, 1], [0, 1, 2]]
    table = result.to_pandas()
    assert table[["id", "parent", "x"]].to_numpy().tolist() == [
        ["a", None, 0],
        ["b", "a", 1],
        ["c", "b", 3],
    ]
    tree = result.to_networkx()
    assert list(tree.edges) == [("a", "b"), ("b", "c")]
    assert nx.get_node_attributes(tree, "power") == {"a": 1, "b": 4, "c": 0}
    assert "<svg" in result._repr_svg_()
    assert "Total power  5" in str(result)


def test_errors_have_the_messages_of_the_command():
    for flags, options, kind in [
        ("--max-power 0.01", {"max_power": 0.01}, mpb.InfeasibleError),
        ("--kappa 0", {"kappa": 0}, mpb.InputError),
        ("--source nobody", {"source": "nobody"}, mpb.InputError),
        ("--method best", {"method": "best"}, mpb.InputError),
        ("--time-limit nan", {"time_limit": np.nan}, mpb.InputError),
        ("--method mip", {"method": "mip"}, mpb.InputError),
    ][: 5 if mpb.HAS_HIGHS else 6]:
        with pytest.raises(kind) as caught:
            mpb.solve("data/sample-25.csv", **options)
        assert str(caught.value) in command(f"solve data/sample-25.csv {flags}").stderr
        assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_each_front_end_names_an_option_as_it_is_typed_there():
    with pytest.raises(mpb.InputError, match="as in `sensitivity=-95`"):
        mpb.read("data/sample-losses.csv")
    assert "as in --sensitivity -95" in command("solve data/sample-losses.csv").stderr
    with pytest.raises(mpb.InputError, match="`reference_loss` must be from 0"):
        mpb.solve("data/sample-25.csv", reference_loss=-1)
    with open("range.csv", "w") as file:
        file.write("x,y,range\n0,0,4\n")
    with pytest.raises(mpb.InputError, match='give `columns="max-range=range"`'):
        mpb.read("range.csv", radio="sx1262")


def test_no_output_replaces_an_input_or_another_output(line, tmp_path, monkeypatch):
    mpb.solve(line).write("start.json")
    texts = {
        "n.csv": "id,x,y\na,0,0\nb,1,0\nc,3,0\n",
        "radio.json": command("radios cc2420").stdout,
        "start.json": Path("start.json").read_text(),
    }
    for name, text in texts.items():
        Path(name).write_text(text)
    for options in [
        {"proof": "./n.csv"},
        {"checkpoint": "n.csv"},
        {"proof": "p", "checkpoint": "p"},
        {"proof": "start.json", "start": "start.json"},
        {"proof": "radio.json", "radio": "radio.json", "kappa": 3},
    ]:
        with pytest.raises(mpb.InputError, match="is also an"):
            mpb.solve("n.csv", "exact", **options)
    with pytest.raises(mpb.InputError, match="is also another output"):
        mpb.solve("n.csv", proof="p.json").write("p.json")
    with pytest.raises(mpb.InputError, match="is also an input"):
        mpb.verify("n.csv", "start.json").write("n.csv")

    folder = Path.cwd()
    network = mpb.read("n.csv")
    monkeypatch.chdir(tmp_path.parent)
    with pytest.raises(mpb.InputError, match="is also an input"):
        mpb.solve(network).write(folder / "n.csv")
    assert {name: (folder / name).read_text() for name in texts} == texts


@pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full")
def test_a_proof_that_cannot_be_written_does_not_lose_the_result(line):
    with pytest.warns(mpb.Note, match="cannot write /dev/full"):
        assert mpb.solve(line, proof="/dev/full").total_power == 5


def test_a_wrong_keyword_is_never_passed_over(line):
    for options, kind, words in [
        ({"kapa": 3}, TypeError, "no option 'kapa'"),
        ({"kappa": "3"}, TypeError, "kappa"),
        ({"destinations": "bc"}, TypeError, "destinations is a list"),
        ({"columns": "x,y"}, TypeError, "read already"),
        ({"seed": -1}, ValueError, "seed"),
        ({"method": "sa", "sa_cooling_factor": "0.5"}, TypeError, "sa_cooling_factor"),
        ({"method": "sa", "sa_move": "far"}, mpb.InputError, "any-level"),
        ({"method": "bip", "sa_cooling_factor": 0.5}, ValueError, "these do: sa"),
        ({"method": "bip", "sa_cooling_factor": 0.9}, ValueError, "these do: sa"),
        ({"checkpoint": "saved"}, ValueError, "these do: exact"),
        ({"work_budget": 5}, ValueError, "these do: search"),
        ({"method": "bip", "proof": "proof"}, ValueError, "these do: auto, exact"),
        ({"proof": "missing/proof"}, FileNotFoundError, "missing/proof"),
    ]:
        with pytest.raises(kind, match=words):
            mpb.solve(line, **options)
    with pytest.raises(TypeError, match="has its options already"):
        mpb.solve(mpb.Problem(line), kappa=3)


def test_a_proof_backs_its_own_result_only():
    network = mpb.generate(20)
    result = mpb.solve(network, "exact", proof="proof")
    assert result.verify_proof("proof").status == "optimal"
    assert mpb.verify(network, result.powers, proof="proof").status == "optimal"
    assert mpb.verify(network, mpb.solve(network, "mst").powers, proof="proof").gap > 0.01
    with pytest.raises(mpb.RejectedError):
        mpb.solve(network, kappa=3).verify_proof("proof")


def test_a_start_is_kept():
    network = mpb.generate(60, seed=99)
    best = mpb.solve(network, "search", work_budget=5000)
    idle = {"method": "search", "work_budget": 0}
    assert mpb.solve(network, **idle).total_power > best.total_power
    assert mpb.solve(network, **idle, start=best.parents).total_power <= best.total_power


@pytest.fixture
def ctrl_c_is_heard():
    """A shell starts a background job with SIGINT ignored, and Python then leaves it so."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c_is_heard")
def test_another_thread_runs_meanwhile_and_ctrl_c_keeps_the_best_tree():
    network = mpb.generate(300)

    def press_ctrl_c():
        # The solve never ends by itself, so this runs only if it lets go of the GIL.
        while not os.path.exists("checkpoint"):
            time.sleep(0.01)
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=press_ctrl_c, daemon=True).start()
    with pytest.warns(mpb.Note, match="interrupted"):
        result = mpb.solve(network, "exact", checkpoint="checkpoint", time_limit=120)
    assert result.stop_reason == "interrupted"
    assert mpb.check(network, result.powers) == result.total_power


def test_the_command_keeps_its_exit_codes():
    assert command("solve missing.csv").returncode == 2
    assert command("solve data/sample-25.csv --max-power 0.01").returncode == 3
    module = subprocess.check_output([sys.executable, "-m", "mpb", "--version"], text=True)
    assert module.split() == ["mpb", mpb.__version__]


def test_a_gap_stops_the_search_and_the_statistics_survive_a_pickle():
    result = mpb.solve(mpb.generate(90), "exact", gap=0.1, threads=1)
    assert result.stop_reason == "gap-limit" and 0 < result.gap <= 0.1
    assert result.statistics["root_bound"] <= result.lower_bound
    assert result.statistics["pivots"] > 0
    assert pickle.loads(pickle.dumps(result)).statistics == result.statistics
    assert mpb.solve(mpb.generate(5), "bip").statistics is None


def test_the_log_is_printed_only_while_it_is_asked_for(capsys):
    network = mpb.generate(45)
    result = mpb.solve(network, "exact", log=True)
    assert f"{result.total_power:.6f}" in capsys.readouterr().err.splitlines()[-1]
    mpb.solve(network, "exact")
    assert capsys.readouterr().err == ""
