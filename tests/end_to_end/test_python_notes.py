"""Python says what the command line says: in `notes`, and as a warning where figures change."""

import pickle
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import k2ga
from harness import run

pytestmark = pytest.mark.filterwarnings("error::k2ga.AssumptionWarning")

IGNORED = "direction ignored (see directed=True)"
EDGES = [("a", "b"), ("b", "c"), ("c", "d")]
CALLS = {
    "solve": lambda graph, **options: k2ga.solve(graph, 1, **options),
    "sweep": lambda graph, **options: k2ga.sweep(graph, [0, 1], **options)[1],
    "order": lambda graph, **options: k2ga.order(graph, work_limit=10**5, **options),
    "evaluate": k2ga.evaluate,
    "evaluate_order": lambda graph, **options: k2ga.evaluate_order(graph, [*"bcad"], **options),
    "weak_points": k2ga.weak_points,
    "predict": k2ga.predict,
}


def warned(call, *arguments, **options):
    """The warnings of a call, each of which must be in its notes and point to this file."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        notes = call(*arguments, **options).notes
    assert all(
        (each.category, each.filename) == (k2ga.AssumptionWarning, __file__) for each in caught
    )
    assert all(any(note.endswith(str(each.message)) for note in notes) for each in caught)
    return [str(each.message) for each in caught]


@pytest.mark.parametrize("name", CALLS)
def test_each_function_has_the_notes_of_a_file_and_of_the_same_graph_in_memory(
    server, tmp_path, name
):
    graph = nx.MultiDiGraph([*EDGES, ("b", "a"), ("a", "b"), ("d", "d")])
    nx.write_graphml(graph, tmp_path / "g.graphml")
    expected = [IGNORED, "1 self-loop dropped", "2 repeated or reversed edges dropped"]
    printed = run("read", tmp_path / "g.graphml").stderr
    assert "; ".join(expected) in printed.replace("--directed", "directed=True")
    for each in (graph, tmp_path / "g.graphml", k2ga.read_graph(tmp_path / "g.graphml")):
        with warnings.catch_warnings(action="ignore"):
            returned = CALLS[name](each, address=server.address)
        assert returned.notes[:3] == pickle.loads(pickle.dumps(returned)).notes[:3] == expected


@pytest.mark.parametrize(
    ("graph", "notes"),
    [
        (EDGES, []),
        (nx.Graph(EDGES), []),
        (nx.to_dict_of_lists(nx.Graph(EDGES)), []),
        (nx.to_numpy_array(nx.Graph(EDGES)), []),
        ({"a": ["b", "b"], "b": ["a", "a"]}, ["1 repeated or reversed edge dropped"]),
        (2.5 * nx.to_scipy_sparse_array(nx.Graph(EDGES)), ["weights ignored"]),
        (np.eye(4) + np.eye(4, k=1), ["4 self-loops dropped"]),
        (nx.to_numpy_array(nx.DiGraph([*EDGES, ("b", "a")])), [IGNORED]),
        (nx.Graph([("a", "b", {"weight": 3})]), ["weights ignored"]),
        (igraph.Graph.TupleList(EDGES, directed=True), [IGNORED]),
        (
            pd.DataFrame([(*edge, 0.5) for edge in EDGES], columns=["from", "to", "km"]),
            [
                "edges from columns 'from' and 'to'",
                "1 further column (weights or other data) ignored",
                IGNORED,
            ],
        ),
    ],
)
def test_what_changes_no_figure_is_a_note_and_no_warning(server, graph, notes):
    assert k2ga.evaluate(graph, address=server.address).notes == notes


@pytest.mark.parametrize("name", ["solve", "sweep", "evaluate", "weak_points"])
def test_missing_weights_are_a_warning(server, tmp_path, name):
    graph = nx.Graph(EDGES)
    graph.nodes["a"]["mw"] = 37
    nx.write_graphml(graph, tmp_path / "g.graphml")
    for each, weights in ((graph, {"a": 37}), (graph, "mw"), (tmp_path / "g.graphml", "mw")):
        found = warned(CALLS[name], each, weights=weights, address=server.address)
        assert found == ["Without a weight, so weighing 1: 3 nodes."]
    assert not warned(CALLS[name], graph, weights=dict.fromkeys(graph, 2), address=server.address)


@pytest.mark.parametrize("name", ["solve", "sweep", "order", "evaluate_order"])
def test_missing_costs_of_nodes_are_a_warning(server, name):
    found = warned(CALLS[name], EDGES, costs={"a": 2, "b": 1, "c": 1}, address=server.address)
    assert found == ["Without a cost, so costing 1: 1 node."]


def test_missing_costs_of_edges_are_a_warning(server):
    graph = nx.Graph(EDGES)
    graph.edges["a", "b"]["weight"] = 2
    for costs in ("weight", {("b", "a"): 2}):
        found = warned(k2ga.solve, graph, 1, remove_edges=True, costs=costs, address=server.address)
        assert found == ["Without a cost, so costing 1: 2 edges."]


def test_merging_parallel_edges_is_a_warning_where_edges_are_counted(server, tmp_path):
    graph, remote = nx.MultiGraph(EDGES * 2 + EDGES[:1]), {"address": server.address}
    nx.write_graphml(graph, tmp_path / "g.graphml")
    for each in (graph, tmp_path / "g.graphml"):
        for name, options in (("solve", {"remove_edges": True}), ("weak_points", {})):
            (found,) = warned(CALLS[name], each, **options, **remote)
            assert "keep_parallel=True" in found
            assert not warned(CALLS[name], each, keep_parallel=True, **options, **remote)
        assert not warned(k2ga.solve, each, 1, **remote)


def test_names_that_look_alike_are_one_warning(server, tmp_path):
    frame = pd.DataFrame({"source": ["Oslo", "Bern"], "target": ["Bern", "oslo"]})
    frame.to_csv(tmp_path / "e.csv", index=False)
    for each in (frame, tmp_path / "e.csv", frame.replace("oslo", "Oslo "), [(1, 2), ("2", 3)]):
        (found,) = warned(k2ga.evaluate, each, address=server.address)
        assert found.endswith("are two nodes")


def test_a_closed_pipe_that_counts_as_a_link_is_a_warning(tmp_path):
    (tmp_path / "n.inp").write_text(
        "[JUNCTIONS]\nA 1 1\nB 1 1\nC 1 1\n[PIPES]\np A B 1 1 100 0 Open\nq B C 1 1 100 0 Closed\n"
    )
    (found,) = warned(k2ga.read_graph, tmp_path / "n.inp")
    assert "closed" in found


def test_the_servers_notes_follow_the_clients(server):
    options = {"objective": "components", "weights": dict.fromkeys("abcd", 2)}
    result = k2ga.solve(nx.DiGraph(EDGES), 1, address=server.address, **options)
    assert result.notes[0] == IGNORED
    assert "Weights make no difference to the number of components." in result.notes
    assert IGNORED in str(result)


def test_notes_make_no_difference_to_equality(server):
    for name in ("evaluate", "evaluate_order", "predict"):
        plain, noted = (CALLS[name](g, address=server.address) for g in (EDGES, nx.DiGraph(EDGES)))
        assert (plain, plain.notes, noted.notes) == (noted, [], [IGNORED])
