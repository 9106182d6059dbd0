"""A utility's file gives its own supply, and links go by their own ids."""

import csv
import json

import networkx as nx
import pandas as pd
import pytest

import k2ga
from harness import AMPLE, STREETS, run, run_json

# Pipe 1 joins junctions 2 and 3, and has a twin; pipe 2 joins others. A well feeds in at 6.
TOWN = """[JUNCTIONS]
1 0 10
2 0 20
3 0 300
4 0 40
5 0 5
6 0 -7
[RESERVOIRS]
R 50
[PIPES]
main R 1 1 1 1
spare R 1 1 1 1
third R 2 1 1 1
fourth R 2 1 1 1
a 1 2 1 1 1
1 2 3 1 1 1
twin 3 2 1 1 1
2 1 4 1 1 1
b 1 5 1 1 1
c 5 6 1 1 1
[OPTIONS]
Units LPS
"""
CASE = """function mpc = tiny
mpc.bus = [
1 3 0 0 0 0 1 1 0 135 1 1.05 0.95;
2 1 30 0 0 0 1 1 0 135 1 1.05 0.95;
3 1 50 0 0 0 1 1 0 135 1 1.05 0.95;
];
mpc.gen = [
1 0 0 0 0 1 100 1 200 0;
];
mpc.branch = [
1 2 0 0.1 0 100 0 0 0 0 1 -360 360;
1 2 0 0.1 0 100 0 0 0 0 1 -360 360;
2 3 0 0.1 0 100 0 0 0 0 1 -360 360;
];
"""


@pytest.fixture
def town(tmp_path):
    (tmp_path / "town.inp").write_text(TOWN)
    return tmp_path / "town.inp"


@pytest.fixture
def pipes(server):
    return [
        "--remove-edges",
        "--objective",
        "supplied",
        "--time-limit",
        AMPLE,
        "--server",
        server.address,
    ]


def test_one_command_names_the_pipes_and_the_loss(town, pipes, tmp_path):
    done = run("solve", town, "-k", 2, *pipes, "-o", tmp_path / "a.csv", "-o", tmp_path / "a.txt")
    assert done.stdout.splitlines()[0] == "2 pipes cut off 300 of 375 L/s (80%)."
    assert "pairs" not in done.stdout
    assert "1 reservoir and 1 node of negative demand" in done.stderr
    last = run_json("solve", town, "-k", 2, *pipes)[-1]
    assert (last["lost"], sorted(last["removed_edge_ids"])) == (300, ["1", "twin"])
    for saved in ("a.csv", "a.txt"):
        [left] = run_json("evaluate", town, "--remove", tmp_path / saved, *pipes[:3], *pipes[5:])
        assert left["supplied"] == 75


@pytest.mark.parametrize(
    ("flags", "lost"),
    [
        ([], 40),
        (["--protect", "2"], 0),
        (["--already-removed-edges", "1,twin"], 40),
        (["--already-removed", "6", "--protect", "2"], 5),
        (["--sources", "type=reservoir", "--protect", "2", "--keep-parallel"], 2),
        (["--sources", "R,4", "--keep-parallel"], 2),
    ],
)
def test_lists_are_typed_as_ids_names_or_an_attribute(town, pipes, flags, lost):
    assert run_json("solve", town, "-k", 1, *pipes, *flags)[-1]["lost"] == lost


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--protect", "nowhere"], "nowhere"),
        (["--sources", "type=lake"], "lake"),
        (["--sources", "colour=red"], "colour"),
        (["--protect", "diameter>=300"], "ATTRIBUTE=VALUE"),
        (["--already-removed-edges", "twin"], "parallel"),
    ],
)
def test_a_list_that_cannot_be_meant_is_refused(town, pipes, flags, cause):
    assert cause in run("solve", town, "-k", 1, *pipes, *flags, status=2).stderr


def test_a_junction_or_a_merged_pair_does_not_pass_for_a_pipe(town, pipes):
    done = run("solve", town, "-k", 1, *pipes, "--sources", "R", "--already-removed", "1")
    assert 'a link is called "1" too' in done.stderr
    assert run(
        "solve", town, "-k", 1, *pipes, "--sources", "R", "--already-removed", "1"
    ).stdout.startswith("1 link ")


def test_a_grid_gives_its_generators_loads_and_circuits(pipes, tmp_path):
    (tmp_path / "case.m").write_text(CASE)
    first = [
        run("solve", tmp_path / "case.m", "-k", k, *pipes).stdout.splitlines()[0] for k in (1, 2)
    ]
    assert first == [
        "1 line cuts off 50 of 80 MW (62%).",
        "2 lines cut off 80 of 80 MW (100%).",
    ]


def test_python_takes_the_same_from_a_path(town, server, tmp_path):
    options = {
        "objective": "supplied",
        "remove_edges": True,
        "time_limit": AMPLE,
        "address": server.address,
    }
    result = k2ga.solve(town, 2, **options)
    assert (result.lost, sorted(result.removed_edge_ids)) == (300, ["1", "twin"])
    assert str(result).startswith("2 pipes cut off 300 of 375 L/s (80%).")
    counting = {"objective": "supplied", "remove_edges": True, "address": server.address}
    assert k2ga.evaluate(town, result.removed_edge_ids, **counting).supplied == 75
    with pytest.raises(ValueError, match="parallel"):
        k2ga.evaluate(town, ["twin"], **counting)
    assert result.to_frame()["id"].tolist() == ["1 + twin"]
    assert any("1 reservoir" in note for note in result.notes)
    (tmp_path / "keep.txt").write_text("1\ntwin\n")
    for protect in (tmp_path / "keep.txt", "1,twin", ["twin"], [("2", "3")]):
        assert k2ga.solve(town, 1, protect=protect, **options).lost == 40
    assert (
        k2ga.solve(k2ga.read_graph(town, objective="supplied"), 1, protect="2", **options).lost == 0
    )


def test_a_graph_in_memory_takes_a_file_or_an_attribute_as_a_list(server, tmp_path):
    graph = nx.path_graph(5)
    graph.nodes[1]["type"] = "plant"
    (tmp_path / "plants.txt").write_text("1\n")
    for plants in ("type=plant", tmp_path / "plants.txt", str(tmp_path / "plants.txt")):
        result = k2ga.solve(
            graph,
            1,
            objective="supplied",
            sources=plants,
            protect=plants,
            time_limit=AMPLE,
            address=server.address,
        )
        assert (result.nodes, result.lost) == ([2], 3)


def test_a_merged_streets_names_are_read_as_one(server, tmp_path):
    graph = nx.Graph([(1, 2, {"name": "['King Bridge', 'Quay']"}), (2, 3, {"name": "Mill Lane"})])
    nx.write_graphml(graph, tmp_path / "a.graphml")
    flags = ["-k", 1, "--remove-edges", "--protect", "Mill Lane", "--server", server.address]
    assert run_json("solve", tmp_path / "a.graphml", *flags)[-1]["removed_edge_ids"] == [
        "King Bridge / Quay"
    ]


def test_weights_may_be_a_series(server):
    weights = pd.Series([1, 1, 1, 9, 9])
    assert k2ga.solve(nx.path_graph(5), 1, weights=weights, address=server.address).nodes == [3]


def test_geojson_keeps_each_streets_course(server, tmp_path):
    run(
        "solve",
        STREETS,
        "-k",
        1,
        "--remove-edges",
        "--time-limit",
        0,
        "-o",
        tmp_path / "a.geojson",
        "--server",
        server.address,
    )
    lines = [
        each
        for each in json.loads((tmp_path / "a.geojson").read_text())["features"]
        if each["geometry"]["type"] == "LineString"
    ]
    corners = {each["properties"]["name"]: len(each["geometry"]["coordinates"]) for each in lines}
    streets = nx.read_graphml(STREETS).edges(data=True)
    assert corners == {each["name"]: each["geometry"].count(",") + 1 for _, _, each in streets}


def test_the_public_water_networks_lose_what_is_published(shared, pipes):
    with (shared / "water" / "instances.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            path = shared / "water" / f"{row['name']}.inp.gz"
            last = run_json(
                "solve", path, "-k", row["k"], *pipes, "--work-limit", 300_000_000, "--threads", 2
            )[-1]
            assert last["initial_objective"] == pytest.approx(float(row["demand"]), abs=0.1)
            assert last["lost"] == pytest.approx(float(row["lost"]), abs=0.1)
