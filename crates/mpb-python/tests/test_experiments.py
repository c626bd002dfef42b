import pickle
import shutil
import time

import numpy as np
import pytest

import mpb

SMALL = {"nodes": 8, "networks": 2}


def one_disc(problem, spare=1.0):
    powers = np.zeros(len(problem))
    powers[problem.source] = spare * problem.costs[problem.source, problem.destinations].max()
    return powers


def test_a_variant_has_its_own_settings_and_limit():
    methods = {
        "idle": ("sa", {"work_budget": 0}),
        "busy": "sa",
        "brief": ("search", {"time_limit": 0.01}),
    }
    runs = mpb.study(methods, nodes=30, networks=1, sa_iterations=20_000).runs().set_index("method")
    assert runs.total_power["busy"] < runs.total_power["idle"]
    assert list(runs.stop_reason) == ["work-limit", "work-limit", "time-limit"]
    for mistake in [("sa", "--sa-move", "any-level"), ("sa", ["any-level"])]:
        with pytest.raises(TypeError, match="a variant is a method and a dict"):
            mpb.study({"hot": mistake}, **SMALL)


def test_a_function_gives_a_trace_and_further_numbers():
    def narrowing(problem, trace):
        for spare in (3, 2, 2.5):
            trace(one_disc(problem, spare).sum())
        return {"powers": one_disc(problem), "iterations": np.int64(3), "seconds": 9, "note": "x"}

    summary = pickle.loads(pickle.dumps(mpb.study([narrowing, "bip"], trace=True, **SMALL)))
    run = summary.runs().iloc[0]
    assert (run.iterations, run.own_seconds) == (3, 9)
    assert summary.table()["mean_iterations"][0] == 3
    trace = summary.traces().query("method == 'narrowing' and network == @run.network")
    assert list(trace.total_cost / run.total_power) == pytest.approx([3, 2, 1])
    curve = summary.table("convergence").query("method == 'narrowing'")
    assert curve.excess_percent.iloc[-1] == pytest.approx(summary.table().excess_percent[0])


def test_a_solve_keeps_its_trace_and_stops_at_a_target():
    network = mpb.generate(40, side=1000, integer=True)
    assert (network.positions % 1 == 0).all()
    whole = mpb.solve(network, "sa", trace="trace.csv")
    assert np.genfromtxt("trace.csv", delimiter=",")[1:, 1].tolist() == whole.trace[:, 1].tolist()
    target = whole.trace[len(whole.trace) // 2, 1]
    result = mpb.solve(network, "sa", target=target)
    assert result.stop_reason == "target"
    assert whole.total_cost < result.total_cost <= target * (1 + 1e-9)


def test_a_function_whose_global_has_changed_stops_the_study_until_it_is_redone():
    settings = {"spare": 2}

    def mine(problem):
        return one_disc(problem, settings["spare"])

    def totals(**options):
        return mpb.study(mine, out="runs.csv", **SMALL, **options).runs().total_power

    before = totals()
    assert totals().equals(before)
    settings["spare"] = 4
    with pytest.raises(mpb.InputError, match=r"redo=.mine.*unchanged=.mine"):
        totals()
    assert totals(unchanged="mine").equals(before)
    assert totals(redo=["mine"]).equals(2 * before)


def test_a_function_has_its_own_processor_time_and_a_summary_can_show_it_alone():
    def busy(problem):
        end = time.thread_time() + 0.02
        while time.thread_time() < end:
            pass
        return one_disc(problem)

    mpb.study([busy, "bip"], keep="kept", **SMALL)
    mpb.study("mst", keep="kept", **SMALL)
    alone = pickle.loads(pickle.dumps(mpb.summarise("kept/runs.csv", methods="busy")))
    assert list(alone.table().method) == ["busy"]
    assert list(alone.runs().cpu_seconds >= 0.02) == [True, True]
    assert list(alone.table("by-network").busy) == list(alone.runs().total_power)


def test_tables_have_numbers_to_filter_by_beside_their_text():
    summary = mpb.study("bip", nodes=[6, 8], networks=2, destination_counts=[2, "all"])
    table, runs = summary.table(), summary.runs()
    assert len(table[table.node_count == 8]) == len(table[table.nodes == "8"]) == 2
    assert len(runs[runs.destination_count == 2]) == len(runs[runs.destinations == "2"]) == 4


def test_the_table_for_print_is_the_mean_deviation_and_best_of_pandas():
    summary = mpb.study(["random-tree", "bip"], nodes=[8, 10], networks=3, seeds=4)
    runs = summary.runs().query("method == 'random-tree' and nodes == 10")
    row = summary.table("by-size").set_index("nodes").loc[10]
    best = runs.groupby("network").excess.min().mean()
    figures = [row["random-tree" + suffix] for suffix in ("", "_deviation", "_best")]
    assert figures == pytest.approx(100 * np.array([runs.excess.mean(), runs.excess.std(), best]))
    line = summary.to_latex().splitlines()[-3]
    margin = summary.table().query("method == 'random-tree'").excess_percent_margin.iloc[1]
    assert line.startswith(f"10 & {figures[0]:.2f} {{\\scriptsize $\\pm${margin:.2f} ")
    assert f"& \\textbf{{{row['bip']:.2f}}}" in line


def test_arrays_are_kept_in_an_archive_that_can_be_moved():
    costs = np.array([[0, 1 / 3, 9], [1, 0, 4], [9, np.inf, 0]])
    points = np.random.default_rng(1).uniform(0, 5, (6, 2))
    networks = {
        "costs": mpb.Network.from_costs(costs, ids=["=a", "b c", "NA"], cost_factor=[1, 0.1, 1]),
        "points": mpb.Network.from_positions(points, source=3, max_range=5, min_power=0.25),
    }
    mpb.study(["bip", "exact"], networks=networks, keep="kept")
    shutil.move("kept", "moved")
    check = mpb.verify_archive("moved")
    assert (check.networks, check.trees, check.proofs, check.rows) == (2, 6, 4, 4)
    assert mpb.verify("moved/points/network.json", "moved/points/optimum.json").status == "optimal"
    shutil.copy("moved/costs/optimum.proof", "moved/points/optimum.proof")
    with pytest.raises(mpb.RejectedError, match=r"optimum\.proof"):
        mpb.verify_archive("moved")
