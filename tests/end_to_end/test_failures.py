"""Solves that fail, lose their server or are interrupted."""

import json
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import grpc
import networkx as nx
import pytest

import k2ga
from harness import BIN, HARD, ROOT, Server, pairs, run, run_json, wait_for, write_edges
from k2ga.v1 import solve_pb2

PATH = nx.path_graph(7)


@contextmanager
def scripted(*codes):
    """A server whose calls each send one solution and end with the next code. It cannot be a real
    one, which fails only when it is broken."""
    requests = []

    def solve(request, context):
        requests.append(request)
        yield solve_pb2.SolveResponse(
            solve_id="x", solution={"objective": 10, "cost": 1, "nodes": {"indices": [1]}}
        )
        if (code := codes[min(len(requests), len(codes)) - 1]) != "OK":
            context.abort(grpc.StatusCode[code], "the disk is on fire")

    method = grpc.unary_stream_rpc_method_handler(
        solve, solve_pb2.SolveRequest.FromString, solve_pb2.SolveResponse.SerializeToString
    )
    service = grpc.method_handlers_generic_handler("k2ga.v1.CriticalNodeService", {"Solve": method})
    server = grpc.server(ThreadPoolExecutor(2), [service])
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        yield f"127.0.0.1:{port}", requests
    finally:
        server.stop(0)


@pytest.mark.parametrize(
    ("code", "status"),
    [("INTERNAL", 1), ("FAILED_PRECONDITION", 2), ("RESOURCE_EXHAUSTED", 1), ("OK", 1)],
)
def test_an_error_after_a_solution_is_a_failure_that_hands_it_over(tmp_path, code, status):
    file, output = write_edges(tmp_path / "g.txt", PATH), tmp_path / "best.txt"
    with scripted(code) as (address, requests):
        flags = ["-k", 1, "--server", address]
        last = run_json("solve", file, *flags, "-o", output, status=status)[-1]
        point = run_json("sweep", file, *flags, status=status)[-1]
        with pytest.raises(k2ga.Error, match="INTERNAL" if code == "OK" else code) as raised:
            k2ga.solve(PATH, 1, address=address)
    assert len(requests) == 3
    assert (last["stop_reason"], last["nodes"], output.read_text()) == ("failed", ["1"], "1\n")
    assert (point["stop_reason"], point["objective"]) == ("failed", 10)
    assert (raised.value.result.stop_reason, raised.value.result.nodes) == ("failed", [1])


@pytest.mark.parametrize("client", ["command", "python"])
def test_resuming_keeps_the_callers_own_start(tmp_path, client):
    (tmp_path / "start").write_text("3\n")
    with scripted("UNAVAILABLE", "UNAVAILABLE", "INTERNAL") as (address, requests):
        if client == "python":
            with pytest.raises(k2ga.Error):
                k2ga.solve(PATH, 1, start=[3], address=address)
        else:
            file = write_edges(tmp_path / "g.txt", PATH)
            run(
                "solve", file, "-k", 1, "--start", tmp_path / "start", "--server", address, status=1
            )
    starts = [[list(start.indices) for start in each.starting_solutions] for each in requests]
    assert starts == [[[3]], [[1], [3]], [[1], [3]]]


def test_servers_that_keep_vanishing_do_not_keep_a_solve_alive():
    with scripted("UNAVAILABLE") as (address, requests):
        result = k2ga.solve(PATH, 1, time_limit=0, address=k2ga.Server(address, patience=0.5))
    assert (result.stop_reason, result.nodes) == ("shutdown", [1])
    assert len(requests) > 1


def test_both_clients_leave_a_frozen_replica_for_another_address(tmp_path):
    file = write_edges(tmp_path / "g.txt", HARD)
    with Server("--workers", 1) as first, Server("--workers", 1) as second:
        both = f"ipv4:{first.address},{second.address}"
        command = [BIN / "k2ga", "solve", file, "-k", "30", "--time-limit", "3s", "--json"]
        stream = k2ga.stream(HARD, 30, time_limit=3, address=both)
        with subprocess.Popen([*command, "--server", both], stdout=subprocess.PIPE) as cli:
            ids = {json.loads(cli.stdout.readline())["solve_id"], next(stream).solve_id}
            first.process.send_signal(signal.SIGSTOP)
            result = list(stream)[-1]
            last = json.loads(cli.stdout.readlines()[-1])
        first.process.kill()
    assert (cli.returncode, last["stop_reason"], result.stop_reason) == (0, *["time limit"] * 2)
    assert not ids & {last["solve_id"], result.solve_id}
    assert last["objective"] == pairs(HARD, map(int, last["nodes"]))
    assert result.objective == pairs(HARD, result.nodes)


def test_ctrl_c_in_python_hands_over_the_best_answer_and_the_finished_budgets(server):
    script = f"""
import json, k2ga
try:
    k2ga.sweep({list(HARD.edges)}, [1, 30], time_limit=100, address="{server.address}")
except KeyboardInterrupt as interrupt:
    print(json.dumps([interrupt.result.nodes, interrupt.result.objective, [*interrupt.results]]))
"""
    before = {solve.solve_id for solve in server.ListSolves().solves}
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=ROOT / "client" / "python", stdout=subprocess.PIPE
    ) as python:
        wait_for(
            lambda: any(
                solve.solve_id not in before and solve.removed_count > 1 and solve.elapsed.seconds
                for solve in server.ListSolves().solves
            )
        )
        python.send_signal(signal.SIGINT)
        nodes, objective, budgets = json.load(python.stdout)
    assert (len(nodes), objective, budgets) == (30, pairs(HARD, nodes), [1])


@pytest.mark.parametrize(
    ("costs", "k", "optimum"),
    [(dict.fromkeys(PATH, 2 / 3), 2, 0), ({0: 1e20}, 1, 6), (dict.fromkeys(PATH, 5 / 6), 2.5, 0)],
)
def test_rounded_costs_prove_the_true_optimum(server, costs, k, optimum):
    result = k2ga.solve(PATH, k, costs=costs, address=server.address)
    assert (result.objective, result.stop_reason) == (optimum, "proven optimum")
    assert result.cost <= k
