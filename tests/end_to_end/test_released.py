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
from harness import EXAMPLE, ROOT, Server, pairs, run
from k2ga.v1 import solve_pb2

RELEASES = ["ff52c2b"]

OLD_PROGRAM = """
import json, sys, k2ga
edges, remote = json.load(sys.stdin), {"address": sys.argv[1]}
result = k2ga.solve(edges, 3, costs={0: 1.5}, protect=[1], start=[2], time_limit=1, **remote)
print(json.dumps({
    "package": k2ga.__file__,
    "solve": [result.nodes, result.objective],
    "sweep": [each.objective for each in k2ga.sweep(edges, [0, 1], **remote).values()],
    "evaluate": k2ga.evaluate(edges, [0], **remote).connected_pairs,
    "predict": [k2ga.predict(edges, model_version=version, **remote) for version in (1, 2)],
}))
"""


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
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


def test_the_clients_refuse_a_server_that_would_ignore_weights_or_edges(tmp_path):
    answer = solve_pb2.SolveResponse(
        solve_id="old", result={"stop_reason": "STOP_REASON_TIME_LIMIT"}
    )
    methods = {
        "Solve": grpc.unary_stream_rpc_method_handler(
            lambda *_: iter([answer.SerializeToString()])
        ),
        "Evaluate": grpc.unary_unary_rpc_method_handler(lambda *_: b""),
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
    old.stop(0)


def test_the_released_client_and_model_store_work_with_this_server(release, server):
    graph = nx.karate_club_graph()
    edges = list(graph.edges)
    with Server("--model-store", release / "model_store") as fresh:
        assert fresh.GetServerInfo().model_versions == [1, 2]
        done = subprocess.check_output(
            [sys.executable, "-c", OLD_PROGRAM, fresh.address],
            input=json.dumps(edges).encode(),
            cwd=release,
            env=os.environ | {"PYTHONPATH": str(release / "client" / "python")},
        )
    old = json.loads(done)
    assert old["package"].startswith(str(release))
    assert old["solve"][1] == pairs(graph, old["solve"][0])
    assert old["sweep"] == [pairs(graph), min(pairs(graph, [node]) for node in graph)]
    assert old["evaluate"] == pairs(graph, [0])
    for version, ranked in enumerate(old["predict"], 1):
        today = k2ga.predict(edges, model_version=version, address=server.address)
        np.testing.assert_allclose(sorted(ranked), sorted(today), atol=1e-4)
