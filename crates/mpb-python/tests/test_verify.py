import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import mpb


def test_every_form_of_a_solution_has_the_same_total(line):
    for solution in [
        [1, 4, 0],
        np.array([1, 7, 4, 7, 0.0])[::2],
        {"b": 4, "a": 1},
        pd.Series([0, 4, 1], index=list("cba")),
        [-1, 0, 1],
        [None, 0, 1],
        {"a": None, "b": "a", "c": "b"},
        {"a": -1, "b": "a", "c": "b"},
        {"b": "a", "c": "b"},
        {"parents": {"b": "a", "c": "b"}},
        {"powers": [1, 4, 0], "parents": [-1, 0, 1]},
        nx.DiGraph([("a", "b"), ("b", "c")]),
        pd.DataFrame({"id": list("cba"), "power": [0, 4, 1]}),
        mpb.solve(line),
        mpb.solve(line).to_pandas(),
    ]:
        assert mpb.verify(line, solution).total_power == 5
    assert mpb.check(line, parents=[-1, 0, 0]) == 9
    assert mpb.check(line, [1, 0, 0], destinations=["b"]) == 1
    assert mpb.check(line, [9, 4, 1]) == 14


def test_a_rejection_names_who_is_not_reached(line):
    with pytest.raises(mpb.RejectedError, match='2 nodes: "b", "c"') as caught:
        mpb.check(line, [0.5, 4, 0])
    assert pickle.loads(pickle.dumps(caught.value)).unreached == ["b", "c"]
    for solution, words in [
        ([1, 4], "has 2 nodes"),
        ([1, np.nan, 0], "power NaN"),
        ([9, -2, 0], "power -2"),
        ([-1, 2, 1], "never reaches"),
        ([-1, 0, 2**32 + 1], "cannot have the parent"),
        ([-1, 0, 0.5], "index of a node"),
        ([[1, 4, 0]], "shape"),
        ({"d": 1}, "not in the network"),
    ]:
        with pytest.raises(ValueError, match=words):
            mpb.verify(line, solution)


def test_rounded_powers_count_as_the_exact_ones():
    network = mpb.generate(30, seed=77)
    best = mpb.solve(network)
    for powers in (best.powers.round(6), best.powers.astype(np.float32)):
        with pytest.warns(mpb.Note, match="rounded"):
            assert mpb.check(network, powers) == best.total_power
    with pytest.raises(mpb.RejectedError):
        mpb.check(network, best.powers * (1 - 1e-7))


def test_the_excess_is_over_the_optimum(line):
    excess = mpb.verify(line, [9, 0, 0]).excess()
    assert (excess.optimum, excess.at_least, excess.at_most) == pytest.approx((5, 0.8, 0.8))
    unproved = mpb.solve(mpb.generate(400), "bip").excess(time_limit=0.3)
    assert unproved.optimum is None
    assert unproved.at_least < unproved.at_most


def on_a_line(ids):
    return mpb.Network.from_positions([[x, 0] for x in range(len(ids))], ids=ids)


def test_a_source_that_is_its_own_parent_is_never_taken_for_a_power():
    assert mpb.verify(on_a_line(range(4)), [0, 0, 1, 2]).total_power == 3
    assert mpb.verify(on_a_line("abc"), {"a": "a", "b": "a", "c": "b"}).total_power == 2
    for ids, values, source in [(range(4), [1, 2, 2, 2], 2), ([1, 2, 3], {1: 1, 2: 1, 3: 2}, 1)]:
        with pytest.raises(mpb.InputError, match="powers or parents"):
            mpb.verify(on_a_line(ids), values, source=source)
        assert mpb.verify(on_a_line(ids), {"parents": values}, source=source).total_power == 2


def test_pandas_parents_are_ids_with_gaps():
    for network in map(on_a_line, ([1, 2, 3, 4], "abcd", range(4))):
        table = mpb.solve(network).to_pandas()
        for parents in (table.parent, table.set_index("id").parent):
            assert mpb.check(network, parents=parents) == 3
            assert mpb.verify(network, parents).total_power == 3
        assert mpb.check(network, table.power) == 3
    assert mpb.check(on_a_line([1, 2, 3]), parents={1: np.nan, 2: 1.0, 3: 2.0}) == 2
    with pytest.raises(mpb.InputError, match="ids or places"):
        mpb.check(on_a_line([0, 2, 1]), pd.Series([1, 0, 1]))


def test_a_stated_total_is_checked(line):
    assert mpb.verify(line, {"powers": [1, 4, 0], "total_power": 5.000001}).total_power == 5
    with pytest.raises(mpb.RejectedError, match="works out as 5"):
        mpb.verify(line, {"powers": [1, 4, 0], "total_power": 4})


def test_false_damaged_and_unchecked_proofs_raise_different_errors(line):
    result = mpb.solve(line)
    sound = "mpb-proof 1\nnodes 3\nunit 1\nparts 1\nleaf 0 5 s6*1 s4*4\nend\n"
    for text, kind in [
        (sound.replace("s4*4", "s4*3"), mpb.RejectedError),
        (sound.partition(" s4*4")[0], mpb.DamagedError),
        (sound.replace("proof 1", "proof 99"), mpb.UncheckedError),
    ]:
        with open("p", "w") as file:
            file.write(text)
        with pytest.raises(mpb.Error) as caught:
            result.verify_proof("p")
        assert caught.type is kind


def test_a_table_may_give_its_powers_in_dbm(line):
    links = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "loss_db": [100, 103.014]})
    network = mpb.Network.from_pandas(links, sensitivity=-100, undirected=True)
    table = pd.DataFrame({"id": ["a", "b", "c"], "power_dbm": [0, 3.01, None]})
    for same in (table, table.set_index("id")["power_dbm"]):
        with pytest.warns(mpb.Note, match="rounded"):
            assert mpb.verify(network, same).total_power == pytest.approx(1 + 10**0.3014)
    with pytest.raises(mpb.RejectedError, match="not in mW"):
        mpb.verify(line, table)
