import math

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow
import pytest
from scipy.sparse import coo_array

import k2ga
from harness import EXAMPLE, pairs

PATH = nx.path_graph(5)
nx.set_edge_attributes(PATH, 2.5, "weight")
U, V = [10, 20, 30, 40], [20, 30, 40, 50]
COLUMNS = {"t": [900, 920, 940, 960], "giver": U, "taker": V, "length": [0.5] * 4}
DENSE = nx.to_numpy_array(PATH)


@pytest.mark.parametrize(
    ("graph", "middle"),
    [
        (PATH.edges, 2),
        (nx.MultiGraph(PATH).edges, 2),
        (PATH.edges(data=True), 2),
        (PATH.adj, 2),
        (dict(PATH.edges), 2),
        (nx.get_edge_attributes(PATH, "weight"), 2),
        (nx.to_dict_of_lists(nx.grid_2d_graph(1, 5)), (0, 2)),
        (nx.to_dict_of_dicts(nx.grid_2d_graph(1, 5)), (0, 2)),
        ({"source": U, "target": V}, 30),
        (COLUMNS, 30),
        (pd.DataFrame(COLUMNS), 30),
        (pd.DataFrame(COLUMNS).to_dict(), 30),
        (pd.DataFrame(COLUMNS).to_dict("records"), 30),
        (pd.DataFrame(COLUMNS).to_records(), 30),
        (nx.to_pandas_edgelist(PATH).to_dict("index"), 2),
        (nx.to_pandas_edgelist(PATH).set_index("source"), 2),
        (nx.to_pandas_adjacency(PATH).to_dict(), 2),
        (list(pd.DataFrame(COLUMNS).itertuples()), 30),
        (pyarrow.table(COLUMNS), 30),
        (
            pd.DataFrame({"u": U, "v": V, "key": 0, "name": [*"abab"], "ref": [*"baba"]}).set_index(
                ["u", "v", "key"]
            ),
            30,
        ),
        (pd.DataFrame({"u": U, "v": V}).value_counts(), 30),
        (np.array([U, V]), 30),
        ([U, V], 30),
        (np.array([U, V, [0.5] * 4]).T, 30),
        (DENSE.tolist(), 2),
        (np.where(DENSE == 0, np.nan, DENSE), 2),
        (np.where(DENSE == 0, math.inf, DENSE).tolist(), 2),
        (coo_array(np.where(DENSE == 0, np.nan, DENSE)), 2),
        (pd.DataFrame(DENSE, index=[*"abcde"], columns=[*"abcde"]).iloc[::-1], "c"),
    ],
)
def test_each_shape_of_a_path_is_that_path(server, graph, middle):
    result = k2ga.solve(graph, k="20%", time_limit="1m30s", address=server.address)
    assert (result.nodes, result.objective, result.before.connected_pairs) == ([middle], 2, 10)
    assert type(result.nodes[0]) is type(middle)


@pytest.mark.parametrize(
    ("graph", "advice"),
    [
        ({"p": U, "q": V}, "source= and target="),
        ({"a": 1.5, "b": 2}, r"list\(graph.items\(\)\)"),
        (PATH.nodes, "pass the graph"),
        (nx.node_link_data(PATH), "node_link_graph"),
        (np.array([[1, 2, 3], [2, 3, 4]]), "source=0, target=1"),
        ([[1, 2, 5], [2, 3, 6], [3, 1, 7]], "source=0, target=1"),
        ([[1, 2], [0, 2, 3], [0, 1], [1, 0]], "dict from each node"),
        (list(zip(COLUMNS["t"], U, V, strict=True)), "source=1, target=2"),
        (
            pd.DataFrame({"a1": U, "a2": V, "b1": [1, 2, 3, 1], "b2": [2, 3, 4, 3]}),
            "source='a1', target='a2'",
        ),
    ],
)
def test_what_is_ambiguous_says_what_to_pass(graph, advice):
    with pytest.raises(ValueError, match=advice):
        k2ga.solve(graph, k=1, address="unix:/nowhere")


def test_columns_can_be_named(server):
    table, remote = {"p": U, "q": V}, {"address": server.address}
    assert k2ga.solve(table, 1, source="p", target="q", **remote).nodes == [30]
    assert k2ga.evaluate(table, [20], source="p", target="q", **remote).connected_pairs == 3
    named = {"source_column": "p", "target_column": "q", "fewest_nodes": True, "target": "20%"}
    assert k2ga.solve(table, **named, **remote).nodes == [30]


def test_files_and_attributes(server, tmp_path):
    remote = {"address": server.address}
    result = k2ga.solve(EXAMPLE, k=1, **remote)
    assert result.objective == pairs(nx.les_miserables_graph(), ["Valjean"])
    graph = nx.path_graph(5)
    nx.set_node_attributes(graph, {1: 2, 2: 9}, "price")
    nx.write_graphml(graph, tmp_path / "g.graphml")
    for each in (graph, igraph.Graph.from_networkx(graph), str(tmp_path / "g.graphml")):
        result = k2ga.solve(each, k="15%", costs="price", protect=[0, 3, 4], **remote)
        assert ([*map(int, result.nodes)], result.cost) == ([1], 2)
    (tmp_path / "t.txt").write_text("900 1 2\n920 2 3\n940 3 1\n")
    with pytest.raises(ValueError, match="source_column=2 target_column=3"):
        k2ga.solve(tmp_path / "t.txt", k=1, **remote)
    kept = k2ga.read_graph(tmp_path / "t.txt", source=2, target=3, where="1<940")
    assert k2ga.solve(kept, k=1, **remote).nodes == ["2"]


def test_a_result_prints_as_a_report_and_gives_a_table(server):
    result = k2ga.solve([("a", "<b>"), ("<b>", "c")], k=1, address=server.address)
    assert str(result).startswith("1 node disconnects 3 of 3 pairs (100%).\n")
    assert ["3", "<b>"] in [line.split() for line in str(result).splitlines()]
    assert "&lt;b&gt;" in result._repr_html_()
    assert result.to_frame().to_dict("records") == [{"node": "<b>", "rank": 1, "impact": 3}]
