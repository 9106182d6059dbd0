"""What the user's data looks like when it comes back."""

import json

import networkx as nx
import pandas as pd
import pytest

from harness import EXAMPLE, GRID, run, run_json


@pytest.mark.parametrize("kind", ["graphml", "gml", "gexf", "json"])
def test_graphml_keeps_the_inputs_attributes_and_their_types(server, tmp_path, kind):
    graph = nx.path_graph(["a", "b", "c"])
    graph.add_node("a", zip="01234", code="12", load=2.5, floors=3, note="<b> & =1", impact=7)
    graph.add_edge("a", "b", km=1.25, circuits=2, owner="X")
    path, output = tmp_path / f"in.{kind}", tmp_path / "out.graphml"
    if kind == "json":
        path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))
    else:
        getattr(nx, f"write_{kind}")(graph, path)
    run("solve", path, "-k", 1, "-o", output, "--server", server.address)
    written = nx.read_graphml(output)
    graph.nodes["a"]["input_impact"] = graph.nodes["a"].pop("impact")
    for given, kept in (
        (graph.nodes["a"], written.nodes["a"]),
        (graph["a"]["b"], written["a"]["b"]),
    ):
        assert {name: repr(kept[name]) for name in given} == {
            name: repr(given[name]) for name in given
        }
    assert (written.nodes["b"]["removed"], written.nodes["b"]["impact"]) == (True, 3)


def test_a_grid_comes_back_as_geojson_graphml_and_components(server, tmp_path):
    outputs = [tmp_path / name for name in ("a.geojson", "a.graphml", "parts.csv")]
    final = run_json(
        "solve",
        GRID / "lines.csv",
        "--nodes",
        GRID / "buses.csv",
        "-k",
        3,
        "--remove-edges",
        "--keep-parallel",
        "--objective",
        "supplied",
        "--sources",
        GRID / "plants.txt",
        "--weights",
        "load_mw",
        "-o",
        outputs[0],
        "-o",
        outputs[1],
        "--components",
        outputs[2],
        "--server",
        server.address,
    )[-1]
    buses, lines = pd.read_csv(GRID / "buses.csv", index_col="bus"), pd.read_csv(GRID / "lines.csv")
    features = json.loads(outputs[0].read_text())["features"]
    points, strings = features[: len(buses)], features[len(buses) :]
    for point in points:
        bus = buses.loc[point["properties"]["node"]]
        assert point["geometry"] == {"type": "Point", "coordinates": [bus.longitude, bus.latitude]}
        assert point["properties"]["load_mw"] == bus.load_mw
    assert [line["properties"]["length_km"] for line in strings] == lines.length_km.tolist()
    cut = [line["properties"] for line in strings if line["properties"]["removed"]]
    assert {frozenset((p["source"], p["target"])) for p in cut} == set(
        map(frozenset, final["removed_edges"])
    )
    assert len(cut) == final["cost"]

    graph = nx.read_graphml(outputs[1])
    graph.remove_edges_from(
        [(u, v, key) for u, v, key, gone in graph.edges(keys=True, data="removed") if gone]
    )
    parts = pd.read_csv(outputs[2], index_col="node")
    assert {frozenset(rows.index) for _, rows in parts.groupby("component")} == set(
        map(frozenset, nx.connected_components(graph))
    )
    assert buses.load_mw[parts.supplied].sum() == pytest.approx(final["objective"])
    assert final["objective"] < final["initial_objective"]


def test_geojson_without_coordinates_is_refused_before_the_solve(server, tmp_path):
    done = run(
        "solve",
        EXAMPLE,
        "-k",
        8,
        "-o",
        tmp_path / "a.geojson",
        "--server",
        server.address,
        status=2,
    )
    assert ("needs coordinates" in done.stderr, done.stdout) == (True, "")
