import pickle

import networkx as nx
import pytest

import mpb

POINTS = [[0, 0], [1, 0], [3, 0]]


def test_a_result_says_what_its_plan_does(line):
    result = mpb.solve(line)
    assert result.roles == ["source", "relay", "leaf"]
    assert result.cuts_off.tolist() == [2, 1, 0]
    assert (result.worst_loss, result.cannot_answer) == ("b", ["c"])
    assert result.to_pandas()["can_answer"].tolist() == [True, True, False]

    sturdy = mpb.solve(line, survive=True, traffic="round-trip")
    assert (sturdy.total_cost, sturdy.worst_loss, sturdy.cannot_answer) == (19, None, [])


def test_a_node_that_never_relays_is_passed_over():
    graph = nx.Graph()
    graph.add_nodes_from((node, {"pos": point}) for node, point in enumerate(POINTS))
    graph.nodes[1]["relay"] = "never"
    network = mpb.Network.from_positions(POINTS, relay=[None, "never", True])
    for same in (network, pickle.loads(pickle.dumps(network)), mpb.Network.from_networkx(graph)):
        assert mpb.solve(same).powers.tolist() == [9, 0, 0]
    with pytest.raises(mpb.InputError, match="nevr"):
        mpb.Network.from_positions(POINTS, relay=[None, "nevr", None])


def test_a_requirement_is_checked_declined_or_found_impossible(line):
    problem = mpb.Problem(line, sources=["c", "a"], survive=True)
    assert problem.sources.tolist() == [0, 2]
    assert mpb.check(problem, [1, 0, 4]) == 5
    with pytest.raises(mpb.RejectedError) as rejection:
        mpb.check(problem, [1, 0, 0])
    assert rejection.value.unreached == ["b"]
    with pytest.raises(mpb.InputError, match="auto, exact and search"):
        mpb.solve(problem, "bip")
    with pytest.raises(mpb.InfeasibleError, match="least hop limit that works is 2"):
        mpb.Problem(line, max_power=4, max_hops=1)


def test_path_loss_needs_a_kappa(line):
    with pytest.raises(mpb.InputError, match="path loss needs `kappa`"):
        mpb.Problem(line, radio="sx1276")


def test_the_unreachable_are_skipped_and_listed():
    network = mpb.Network.from_positions(POINTS, ids="abc")
    with pytest.raises(mpb.InfeasibleError, match="skip_unreachable"):
        mpb.solve(network, max_range=1.5)
    with pytest.warns(mpb.Note, match="no plan can serve: c"):
        result = mpb.solve(network, max_range=1.5, skip_unreachable=True)
    assert (result.total_power, result.unreachable) == (1, ["c"])
    assert pickle.loads(pickle.dumps(result)).unreachable == ["c"]
    assert mpb.solve(network).unreachable == []
