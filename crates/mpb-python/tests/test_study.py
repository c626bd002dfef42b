import functools
import itertools
import pickle
import sys

import numpy as np
import pytest
import scipy.stats

import mpb


def one_disc(problem):
    powers = np.zeros(len(problem))
    powers[problem.source] = problem.costs[problem.source, problem.destinations].max()
    return powers


def test_a_function_is_compared_with_the_optimum_of_brute_force(brute_force):
    summary = mpb.study([one_disc, "bip"], nodes=5, networks=3, kappa=[2, 3])
    runs = pickle.loads(pickle.dumps(summary)).runs().query("method == 'one_disc'")
    cases = itertools.product([2, 3], [1, 2, 3])
    for (kappa, seed), run in zip(cases, runs.itertuples(), strict=True):
        points = mpb.generate(5, seed=seed).positions
        costs = np.linalg.norm(points[:, None] - points, axis=2) ** kappa
        assert run.kappa == kappa
        assert run.excess == pytest.approx(costs[0].max() / brute_force(costs) - 1)
    assert summary.table()["kappa"].tolist() == [2, 2, 3, 3]


def test_a_function_that_fails_gives_a_failed_row(line):
    methods = {
        "raises": lambda problem: 1 / 0,
        "breaks": lambda problem: [-1, 2, 1],
        "forgets": lambda problem: None,
        "rambles": lambda problem: object(),
        "works": one_disc,
        "program": [sys.executable, "-c", "print('id,power'); print('a,9')"],
    }
    with pytest.warns(mpb.Note, match="4 failed"):
        runs = mpb.study(methods, networks={"line": line}).runs()
    assert runs["status"].tolist() == ["failed"] * 4 + ["feasible"] * 2
    causes = ["ZeroDivisionError", "never reaches", "not None", "real numbers"]
    assert all(cause in error for cause, error in zip(causes, runs["error"], strict=False))


def test_a_study_resumes_after_ctrl_c_and_grows_by_replaying_its_two_runs():
    calls = []

    def counted(problem, seed):
        calls.append((problem.positions[0, 0], seed))
        if len(calls) == 3:
            raise KeyboardInterrupt
        return one_disc(problem)

    with pytest.raises(KeyboardInterrupt):
        mpb.study(counted, nodes=6, networks=4, out="runs.csv", threads=1)
    assert len(mpb.summarise("runs.csv").runs()) == 2
    steps = []
    grown = {"nodes": 6, "networks": 5, "seeds": 2, "progress": lambda *step: steps.append(step)}
    assert len(mpb.study([counted, "mst"], out="runs.csv", **grown).runs()) == 20
    assert (len(calls), len(set(calls)), steps[-1]) == (13, 10, (20, 20))


@pytest.mark.parametrize(
    ("nodes", "networks", "layout"),
    [
        (6, 9, "uniform"),
        (6, 30, "uniform"),
        (30, 12, "uniform"),
        (30, 70, "uniform"),
        ([15, 30], 40, "uniform"),
        (50, 30, "lattice"),
    ],
)
def test_the_statistics_are_those_of_scipy(nodes, networks, layout):
    methods = ["bip", "mst", "mst+sweep"]
    plan = {"nodes": nodes, "networks": networks, "layout": layout, "side": 4, "optimum_limit": 0}
    summary = mpb.study(methods, **plan)
    totals = summary.runs().pivot(index="network", columns="method", values="total_power")
    seeds = totals.index.str.split("-").str[2]
    pairs = summary.table("pairs")
    for pair in pairs.itertuples():
        ratios = totals[pair.method] / totals[pair.against]
        savings = (1 - ratios).groupby(seeds).mean()
        margin = scipy.stats.t.ppf(0.975, networks - 1) * savings.sem()
        assert pair.saving_percent_margin == pytest.approx(100 * margin, rel=1e-6, abs=1e-9)
        logarithms = np.log(ratios).groupby(seeds).mean().round(11)
        assert logarithms.any()
        assert pair.p == pytest.approx(scipy.stats.ttest_1samp(logarithms, 0).pvalue, rel=1e-6)
        assert pair.wilcoxon_p == pytest.approx(scipy.stats.wilcoxon(logarithms).pvalue, rel=1e-6)
    ranked = pairs.sort_values("wilcoxon_p")
    assert list(ranked.holm_p) == pytest.approx((ranked.wilcoxon_p * [3, 2, 1]).cummax().clip(0, 1))
    backwards = mpb.study(methods[::-1], **plan).table("pairs")
    assert sorted(backwards.p) == sorted(pairs.p)
    assert sorted(backwards.wilcoxon_p) == sorted(pairs.wilcoxon_p)
    ratios = totals.div(totals.min(axis=1), axis=0)
    for step in summary.table("profile").itertuples():
        within = ratios[step.method] <= step.ratio * (1 + 1e-12)
        assert step.share == pytest.approx(within.mean())


def test_a_function_sees_the_ids_that_it_was_given_and_keeps_a_bound_seed():
    places = {(0, 0): [0, 0], (0, 1): [0, 1], (1, 1): [1, 1]}

    def star(problem, seed):
        assert (list(problem.ids), seed) == (list(places), 42)
        return {(0, 0): 2}

    networks = [mpb.Network.from_positions(places)]
    runs = mpb.study([functools.partial(star, seed=42)], networks=networks).runs()
    assert list(runs.total_power) == [2]
