import pickle

import networkx as nx
import pytest

import mpb

PAIR = {"a": (0, 0), "b": (100, 0)}
# A link of 100 m then needs 0 dBm.
MODEL = {"reference_loss": 40, "kappa": 2, "sensitivity": -80, "margin": 0}


def test_nodes_have_their_own_equipment_also_after_a_pickle():
    own = {"antenna_gain": [7, None], "sensitivity": [None, -83], "min_power": [None, 2]}
    graph = nx.Graph()
    graph.add_node("a", pos=PAIR["a"], antenna_gain=7)
    graph.add_node("b", pos=PAIR["b"], sensitivity=-83, min_power=2, radio="LoRa")
    network = mpb.Network.from_positions(PAIR, **own)
    for each in (network, pickle.loads(pickle.dumps(network)), mpb.Network.from_networkx(graph)):
        assert mpb.solve(each, **MODEL).powers == pytest.approx([0.1, 2])
    with pytest.raises(mpb.InfeasibleError, match=r"1\.00 dB"):
        mpb.solve(mpb.Network.from_positions(PAIR, antenna_gain=[7, 0]), max_eirp=-1, **MODEL)


def test_each_node_pays_the_prices_of_its_own_radio():
    network = mpb.Network.from_positions(PAIR, radio=["sx1262", "sx1276"])
    result = mpb.solve(network, kappa=2, traffic="symmetric")
    assert pickle.loads(pickle.dumps(result)).total_cost == 24 + 20


def test_links_come_from_a_second_file(tmp_path):
    sites, links = tmp_path / "sites.csv", tmp_path / "links.csv"
    sites.write_text("id,x,y\na,0,0\nb,1,0\nc,2,0\n")
    links.write_text("from,to,loss_db\na,c,100\nc,b,90\nb,c,90\n")
    result = mpb.solve(sites, links=links, sensitivity=-100)
    again = pickle.loads(pickle.dumps(result))
    assert again.powers == pytest.approx([1, 0, 0.1])
    assert again.problem.positions.tolist() == [[0, 0], [1, 0], [2, 0]]
    result.write(tmp_path / "plan.json")
    assert mpb.verify(sites, tmp_path / "plan.json").total_power == pytest.approx(1.1)
    with pytest.raises(mpb.InputError, match="also an input"):
        result.write(links)


def test_a_result_is_repaired_for_a_network_that_has_changed():
    before = mpb.solve(mpb.Network.from_positions({1: (0, 0), 2: (1, 0), 3: (3, 0)}))
    now = mpb.Network.from_positions({1: (0, 0), 3: (3, 0), 4: (4, 0)})
    with pytest.warns(mpb.Note):
        result = mpb.solve(now, start=before)
    assert result.changes == {1: (1, 9), 3: (0, 1), "2": (4, None)}
    assert before.changes is None
