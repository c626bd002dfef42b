import pickle
import subprocess

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.spatial.distance import cdist

import mpb


@pytest.mark.parametrize("seed", range(4))
def test_every_source_of_a_network_gives_the_optimum_of_brute_force(seed, brute_force):
    points = np.random.default_rng(seed).uniform(0, 5, (5, 2))
    costs = cdist(points, points, "sqeuclidean")
    placed = nx.Graph()
    placed.add_nodes_from((("n", at), {"pos": point}) for at, point in enumerate(points))
    links = [(i, j, costs[i, j]) for i in range(5) for j in range(5) if i != j]
    np.savetxt("points.txt", points)
    networks = [
        mpb.Network.from_positions(points),
        mpb.Network.from_positions(np.asfortranarray(points)),
        mpb.Network.from_positions(np.repeat(points, 2, axis=0)[::2].astype(">f8")),
        mpb.Network.from_positions(np.c_[points, np.ones(5)]),
        mpb.Network.from_positions(dict(zip("vwxyz", points, strict=True))),
        mpb.Network.from_costs(costs.T),
        mpb.Network.from_costs(scipy.sparse.csr_array(costs)),
        mpb.Network.from_costs(pd.DataFrame(costs).iloc[:, ::-1]),
        mpb.Network.from_pandas(pd.DataFrame(points, columns=["x", "y"])),
        mpb.Network.from_pandas(pd.DataFrame(links, columns=["from", "to", "cost"])),
        mpb.Network.from_pandas(pd.DataFrame(costs)),
        mpb.Network.from_networkx(placed),
        mpb.Network.from_networkx(nx.from_numpy_array(costs)),
        mpb.read("points.txt"),
    ]
    for network in networks:
        result = mpb.solve(pickle.loads(pickle.dumps(network)), "exact")
        assert result.total_power == pytest.approx(brute_force(costs))
        assert result.status == "optimal"


def test_a_cost_matrix_has_a_direction_and_missing_links(brute_force):
    costs = np.array([[0, 1, np.inf], [9, 0, 2], [0.5, 0.5, 0]])
    assert mpb.solve(mpb.Network.from_costs(costs)).total_power == brute_force(costs) == 3
    assert mpb.solve(mpb.Network.from_costs(costs, source=2)).total_power == 0.5
    adjacency = np.where(np.isinf(costs), 0, costs)
    for meaning, total in [("missing", 3), ("free", 0.5)]:
        assert mpb.solve(mpb.Network.from_costs(adjacency, zeros=meaning)).total_power == total
    with pytest.raises(mpb.InputError, match="zeros="):
        mpb.Network.from_costs(adjacency)


def test_generate_is_that_of_the_command():
    flags = "--nodes 30 --seed 4 --layout clustered --side 2 --out made.csv"
    subprocess.run(["mpb", "generate", *flags.split()], check=True)
    network, read = mpb.generate(30, seed=4, layout="clustered", side=2), mpb.read("made.csv")
    assert (network.positions == read.positions).all()
    assert network.ids == read.ids == tuple(range(30))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: mpb.Network.from_positions([[0, 0], [1, np.nan]]), 'node "1" has a coordinate'),
        (lambda: mpb.Network.from_positions([1, 2, 3]), r"shape \(3,\)"),
        (lambda: mpb.Network.from_positions(np.zeros((2, 5))), r"not \(2, 5\)"),
        (lambda: mpb.Network.from_positions(np.zeros((0, 2))), "not 0"),
        (lambda: mpb.Network.from_positions([[0, 0], [1]]), "real numbers"),
        (lambda: mpb.Network.from_positions([[0, 1j]]), "real numbers"),
        (lambda: mpb.Network.from_positions(np.ma.masked_equal([[0, 1]], 1)), "not a finite"),
        (lambda: mpb.Network.from_positions([[0, 0]], ids="ab"), "2 ids for 1 nodes"),
        (lambda: mpb.Network.from_positions([[0, 0]] * 2, ids="aa"), "used twice"),
        (lambda: mpb.Network.from_positions([[0, 0]], source=3), "not in the network"),
        (lambda: mpb.Network.from_positions([[0, 0]], battery=[1, 2]), "2 values for 1"),
        (lambda: mpb.Network.from_positions([[0, 0]], max_power=np.nan), "not NaN"),
        (lambda: mpb.Network.from_positions(pd.DataFrame({"id": [1], "x": 0, "y": 0})), "pandas"),
        (lambda: mpb.Network.from_costs(np.ones((2, 3))), "square"),
        (lambda: mpb.Network.from_costs([[0, np.nan], [1, 0]]), "costs NaN"),
        (lambda: mpb.Network.from_costs([[0, -1], [1, 0]]), "0 or more"),
        (lambda: mpb.Network.from_networkx(nx.path_graph(3)), "has no 'weight'"),
        (lambda: mpb.Network.from_pandas(pd.DataFrame({"x": [0, 1], "y": [0, None]})), "line 3"),
        (lambda: mpb.generate(5, layout="ring"), "uniform, clustered"),
        (lambda: mpb.read("data/sample-25.csv", zeros="none"), "one of free, missing"),
    ],
)
def test_a_bad_network_is_refused_with_its_cause(make, words):
    with pytest.raises(mpb.InputError, match=words):
        make()


def test_what_nodes_have_counts_and_survives_a_pickle():
    points = [[0, 0], [1, 0], [3, 0]]
    for options, asked, cost in [
        ({"max_power": [np.inf, 1, 1]}, {}, 9),
        ({"max_range": [3, 1, 1]}, {}, 9),
        ({"cost_factor": [0.5, 1, 1]}, {}, 4.5),
        ({"battery": [100, 1, np.inf]}, {"objective": "lifetime"}, 9),
    ]:
        network = pickle.loads(pickle.dumps(mpb.Network.from_positions(points, **options)))
        assert mpb.solve(network, **asked).total_cost == cost


def test_a_network_of_measured_links_survives_a_pickle():
    network = mpb.read("data/sample-losses.csv", sensitivity=-137)
    copy = pickle.loads(pickle.dumps(network))
    costs = [mpb.Problem(it, max_power="14dBm").costs for it in (network, copy)]
    assert (costs[0] == costs[1]).all()


def test_a_matrix_is_read_by_its_labels_whatever_their_type():
    rows = [[0, 9, 1], [1, 2, 0], [9, 0, 2]]
    table = pd.DataFrame(rows, index=[0, 1, 2], columns=["0", "2", "1"])
    assert mpb.solve(mpb.Network.from_costs(table, zeros="missing")).total_power == 3


def test_a_graphs_crs_says_what_x_and_y_are():
    points = {(0, 0): (11.5, 48.1), (0, 1): (11.5, 48.2)}
    graph = nx.Graph(crs="EPSG:4326")
    graph.add_nodes_from((node, {"x": x, "y": y}) for node, (x, y) in points.items())
    network = mpb.Network.from_networkx(graph)
    assert list(network.ids) == list(points)
    # A tenth of a degree of latitude is 11.12 km there.
    assert mpb.solve(network, kappa=1).total_power == pytest.approx(11_120, rel=1e-3)
    graph.graph["crs"] = "EPSG:32632"
    assert mpb.solve(mpb.Network.from_networkx(graph), kappa=1).total_power == pytest.approx(0.1)


def test_repeated_entries_of_a_sparse_matrix_add_up():
    matrix = scipy.sparse.coo_array(([4, 1, 2], ([1, 0, 0], [2, 1, 1])), shape=(3, 3))
    assert mpb.solve(mpb.Network.from_costs(matrix)).total_power == matrix.toarray().sum()
    assert matrix.nnz == 3


def test_a_stored_zero_is_taken_as_in_a_dense_matrix():
    def both_forms(rows):
        dense = np.array(rows, float)
        stored = np.nonzero((dense != np.inf) & ~np.eye(3, dtype=bool))
        return dense, scipy.sparse.csr_array((dense[stored], stored), shape=(3, 3))

    for matrix in both_forms([[0, 0, 5], [np.inf, 0, 1], [np.inf, 2, 0]]):
        with pytest.raises(mpb.InputError, match="zeros='free'"):
            mpb.Network.from_costs(matrix)
        assert mpb.solve(mpb.Network.from_costs(matrix, zeros="free")).total_power == 1
        assert mpb.solve(mpb.Network.from_costs(matrix, zeros="missing")).total_power == 5 + 2
    for twins in both_forms([[0, 0, 5], [0, 0, 5], [5, 5, 0]]):
        assert mpb.solve(mpb.Network.from_costs(twins)).total_power == 5
