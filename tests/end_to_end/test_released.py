"""What was written against each release, or stored by it, against today's server."""

import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import grpc
import networkx as nx
import numpy as np
import pytest

import k2ga
import record_release
from harness import BIN, EXAMPLE, GRID, ROOT, SERVER, Server, pairs, run, write_edges
from k2ga.v1 import solve_pb2

# Each release's commit, and the models that it shipped.
RELEASES = {"ff52c2b": [1, 2], "02ce79d": [1, 2, 3]}
# What the newest release's own programs showed, from `record_release.py`.
RECORDED = json.loads((Path(__file__).parent / "02ce79d.json").read_text())

OLD_PROGRAM = """
import json, sys, k2ga
(edges, versions), remote = json.load(sys.stdin), {"address": sys.argv[1]}
result = k2ga.solve(edges, 3, costs={0: 1.5}, protect=[1], start=[2], time_limit=240, **remote)
print(json.dumps({
    "package": k2ga.__file__,
    "solve": [result.nodes, result.objective],
    "sweep": [each.objective for each in k2ga.sweep(edges, [0, 1], **remote).values()],
    "evaluate": k2ga.evaluate(edges, [0], **remote).connected_pairs,
    "predict": [k2ga.predict(edges, model_version=version, **remote) for version in versions],
}))
"""

# What 02ce79d's client added. The graph is a file that holds a path of 7.
LATER_PROGRAM = """
import json, sys, k2ga
remote = {"address": sys.argv[1]}
path = k2ga.read_graph(sys.argv[2])
supply = {"sources": ["0"], "weights": {"6": 2.5}}
cut = k2ga.solve(path, 1, objective="supplied", remove_edges=True, **supply, **remote)
near = k2ga.solve(path, 1, objective="pairs-within", distance=2, prove=True, **remote)
order = k2ga.order(path, until="25%", **remote)
print(json.dumps({
    "cut": [cut.removed_edges, cut.before.supplied, cut.objective],
    "near": [near.objective, near.bound, near.gap, near.stop_reason],
    "order": [order.curve.largest_components, order.area],
    "scored": k2ga.evaluate_order(path, order.nodes, until="25%", **remote).area,
    "supplied": k2ga.evaluate(path, ["3"], **supply, **remote).supplied,
    "weak": [[each.node, each.harm] for each in k2ga.weak_points(path, top=1, **remote)],
    "fewest": k2ga.solve(
        path, fewest_nodes=True, target="50%", objective="largest-component", **remote
    ).nodes,
}))
"""


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    """A folder named after the commit, with its protos, Python client and models."""
    folder = tmp_path_factory.mktemp("release") / request.param
    folder.mkdir()
    command = ["git", "archive", request.param, "proto", "client/python", "model_store"]
    tar = subprocess.check_output(command, cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", folder], input=tar, check=True)
    return folder


def test_buf_finds_no_breaking_change_but_would_find_one(release, tmp_path):
    def breaking(protos):
        buf = Path(sys.executable).parent / "buf"
        command = [buf, "breaking", protos, "--against", release / "proto"]
        return subprocess.run(command, capture_output=True, text=True)

    done = breaking(ROOT / "proto")
    assert done.returncode == 0, done.stdout + done.stderr
    file = shutil.copytree(ROOT / "proto", tmp_path / "proto") / "k2ga" / "v1" / "solve.proto"
    file.write_text(file.read_text().replace("uint64 seed = 7;", ""))
    assert '"seed"' in breaking(tmp_path / "proto").stdout


def test_the_clients_refuse_a_server_that_would_ignore_part_of_the_question(tmp_path):
    answer = solve_pb2.SolveResponse(
        solve_id="old", result={"stop_reason": "STOP_REASON_TIME_LIMIT"}
    )
    methods = {
        "Solve": grpc.unary_stream_rpc_method_handler(
            lambda *_: iter([answer.SerializeToString()])
        ),
        "Evaluate": grpc.unary_unary_rpc_method_handler(lambda *_: b""),
        "FindWeakPoints": grpc.unary_unary_rpc_method_handler(lambda *_: b""),
    }
    old = grpc.server(
        ThreadPoolExecutor(1),
        [grpc.method_handlers_generic_handler("k2ga.v1.CriticalNodeService", methods)],
    )
    address = f"127.0.0.1:{old.add_insecure_port('127.0.0.1:0')}"
    old.start()
    assert k2ga.solve(EXAMPLE, 1, address=address).solve_id == "old"
    for call in (k2ga.evaluate, partial(k2ga.solve, k=1)):
        with pytest.raises(k2ga.Error, match="too old"):
            call(EXAMPLE, weights={"Valjean": 2}, address=address)
    for call in (partial(k2ga.evaluate, distance=2), partial(k2ga.evaluate_order, nodes=[])):
        with pytest.raises(k2ga.Error, match="too old"):
            call(EXAMPLE, address=address)
    assert "too old" in run("info", EXAMPLE, "--distance", 2, "--server", address, status=2).stderr
    (edge := tmp_path / "edge.txt").write_text("Valjean Javert")
    for flags in (["solve", "-k", 1], ["evaluate", "--remove", edge]):
        assert (
            "too old"
            in run(*flags, EXAMPLE, "--remove-edges", "--server", address, status=2).stderr
        )
    case = GRID / "case60.m"
    for call in (k2ga.evaluate, k2ga.weak_points, partial(k2ga.solve, k=1)):
        with pytest.raises(k2ga.Error, match="too old for direction"):
            call(EXAMPLE, directed=True, address=address)
        with pytest.raises(k2ga.Error, match="too old"):
            call(case, objective="served", address=address)
    for flags in (["solve", "-k", 1], ["order"], ["info"], ["info", "--weak-points"]):
        done = run(*flags, EXAMPLE, "--directed", "--server", address, status=2)
        assert "too old for direction" in done.stderr
        done = run(*flags, case, "--objective", "served", "--server", address, status=2)
        assert "too old" in done.stderr
    old.stop(0)


def run_with_client_of(release, program, *arguments, given=None):
    done = subprocess.check_output(
        [sys.executable, "-c", program, *arguments],
        input=json.dumps(given).encode(),
        cwd=release,
        env=os.environ
        | {"PYTHONPATH": str(release / "client" / "python"), "K2GA_SERVER_PROGRAM": str(SERVER)},
    )
    return json.loads(done)


def test_the_released_client_and_model_store_work_with_this_server(release, server):
    graph = nx.karate_club_graph()
    edges, versions = list(graph.edges), RELEASES[release.name]
    with Server("--model-store", release / "model_store") as fresh:
        assert fresh.GetServerInfo().model_versions == versions
        old = run_with_client_of(release, OLD_PROGRAM, fresh.address, given=[edges, versions])
    assert old["package"].startswith(str(release))
    assert old["solve"][1] == pairs(graph, old["solve"][0])
    assert old["sweep"] == [pairs(graph), min(pairs(graph, [node]) for node in graph)]
    assert old["evaluate"] == pairs(graph, [0])
    for version, ranked in zip(versions, old["predict"], strict=True):
        today = k2ga.predict(edges, model_version=version, address=server.address)
        np.testing.assert_allclose(sorted(ranked), sorted(today), atol=1e-4)


@pytest.mark.parametrize("release", ["02ce79d"], indirect=True)
def test_the_released_clients_files_links_distances_and_orders_work(release, server, tmp_path):
    file = write_edges(tmp_path / "path.txt", nx.path_graph(7))
    assert run_with_client_of(release, LATER_PROGRAM, server.address, file) == {
        "cut": [[["0", "1"]], 8.5, 1],
        "near": [6, 6, 0, "proven optimum"],
        "order": [[3, 3, 1], 1],
        "scored": 1,
        "supplied": 3,
        "weak": [["3", 15]],
        "fewest": ["3"],
    }


def test_the_released_models_keep_their_scores(server):
    today = record_release.scores(server)
    for case, scores in RECORDED["scores"].items():
        np.testing.assert_allclose(today[case], scores, rtol=0, atol=1e-4, err_msg=case)


def test_the_released_flags_json_keys_and_metric_names_remain(server):
    today = record_release.names(server, BIN)
    for group, names in RECORDED["names"].items():
        assert names
        assert set(names.split()) - set(today[group].split()) == set(), group
