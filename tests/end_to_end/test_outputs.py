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


@pytest.mark.parametrize(
    ("command", "name", "offered"),
    [
        *(
            (["solve", "-k", 1, "-o"], f"map.{extension}", ".csv, .graphml, .geojson, .json, .txt")
            for extension in ("png", "PDF", "xlsx", "gexf", "gml", "tsv", "csv.gz")
        ),
        (["solve", "-k", 1, "--components"], "parts.json", "use .csv"),
        (["order", "-o"], "curve.png", ".csv, .svg, .json, .graphml"),
        (["sweep", "-k", 2, "-o"], "curve.graphml", ".csv, .svg, .json"),
        (["info", "--weak-points", "-o"], "points.parquet", "use .csv"),
        (["info", "--weak-points", "-o"], "points.json", "use .csv"),
    ],
)
def test_the_extension_of_another_format_is_refused_before_the_solve(
    tmp_path, command, name, offered
):
    done = run(*command, tmp_path / name, EXAMPLE, "--server", "unix:/nowhere", status=2)
    assert offered in done.stderr
    assert (done.stdout, list(tmp_path.iterdir())) == ("", [])


def test_an_unknown_extension_or_none_gets_the_list(server, tmp_path):
    outputs = [tmp_path / name for name in ("answer", "answer.txt", "answer.k1", "a.png.out")]
    flags = [each for output in outputs for each in ("-o", output)]
    run("solve", EXAMPLE, "-k", 1, *flags, "--server", server.address)
    assert [output.read_text() for output in outputs] == ["Valjean\n"] * 4


def as_graphml(server, path, *flags):
    output = path.with_name("out.graphml")
    run("solve", path, "-k", 1, "-o", output, *flags, "--server", server.address)
    return nx.read_graphml(output)


def test_graphml_keeps_parallel_edges_that_share_a_key(server, tmp_path):
    (tmp_path / "e.csv").write_text("u,v,key,id\na,b,0,11\nb,a,0,12\nb,c,0,13\n")
    written = as_graphml(server, tmp_path / "e.csv", "--keep-parallel")
    rows = sorted((data["id"], data["key"]) for _, _, data in written.edges(data=True))
    assert rows == [(11, 0), (12, 0), (13, 0)]


def test_numbers_that_lack_a_digit_beside_the_point_are_numbers(server, tmp_path):
    spellings = ["4530.", ".5", "-.25", "1.E+03", "+2.5", "7"]
    rows = [f"n{i},n{i + 1},{text},{i or '1.2.'}." for i, text in enumerate(spellings)]
    (tmp_path / "e.csv").write_text("\n".join(["source,target,length,section", *rows]))
    places = [f"n{i},{i}.,.{i}" for i in range(7)]
    (tmp_path / "n.csv").write_text("\n".join(["id,x,y", *places]))
    flags = ["--nodes", tmp_path / "n.csv", "-o", tmp_path / "out.geojson"]
    written = as_graphml(server, tmp_path / "e.csv", *flags)
    features = json.loads((tmp_path / "out.geojson").read_text())["features"]
    for edges in (list(written.edges.values()), [each["properties"] for each in features[7:]]):
        assert [edge["length"] for edge in edges] == list(map(float, spellings))
        assert [edge["section"] for edge in edges[:2]] == ["1.2..", "1."]


@pytest.mark.parametrize("kind", ["graphml", "gml", "json"])
def test_graphml_keeps_the_attributes_of_the_graph_itself(server, tmp_path, kind):
    graph = nx.path_graph(["a", "b", "c"])
    given = {"name": "Town & port", "code": "12", "year": 2024, "scale": 0.5, "component": "all"}
    graph.graph.update(given)
    path = tmp_path / f"in.{kind}"
    if kind == "json":
        path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))
    else:
        getattr(nx, f"write_{kind}")(graph, path)
    kept = as_graphml(server, path).graph
    assert {name: repr(kept[name]) for name in given} == {n: repr(v) for n, v in given.items()}


def test_a_graph_of_osmnx_comes_back_with_text_only_as_its_loader_needs(server, tmp_path):
    graph = nx.MultiDiGraph(crs="epsg:4326", simplified="True")
    graph.add_nodes_from((node, {"x": f"8.{node}", "y": "47.5"}) for node in (1, 2, 3))
    graph.add_edges_from([(1, 2), (2, 1), (2, 3)], length="12.5", oneway="False")
    nx.write_graphml(graph, tmp_path / "in.graphml")
    written = as_graphml(server, tmp_path / "in.graphml")
    assert (written.graph["crs"], written.graph["simplified"]) == ("epsg:4326", "True")
    items = [*written.nodes.values(), *written.edges.values()]
    assert {type(value) for item in items for value in item.values()} == {str}
    assert dict(written.nodes(data="removed")) == {"1": "False", "2": "True", "3": "False"}
