"""Requests that are too large, or that do not parse."""

import json
import re
from pathlib import Path

import grpc
import pytest

import k2ga
from following import solve_with_both_clients, stop_all
from harness import HARD, Server, failure, indexed, pairs, run
from k2ga.v1 import service_pb2, solve_pb2

SERVICE = "/k2ga.v1.CriticalNodeService/"


def peak_megabytes(server):
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) // 1000


@pytest.fixture(scope="module")
def strict():
    with Server("--max-message-size", "1MiB", "--health-listen", "127.0.0.1:0") as server:
        yield server


@pytest.mark.parametrize("compression", [None, grpc.Compression.Gzip])
@pytest.mark.parametrize(
    ("port", "method"),
    [("listen", SERVICE + "Evaluate"), ("health", "/grpc.health.v1.Health/Check")],
)
def test_a_huge_request_is_refused_without_being_held(strict, port, method, compression):
    before = peak_megabytes(strict)
    with grpc.insecure_channel(strict.addresses[port]) as channel:
        code, _ = failure(
            lambda: channel.unary_unary(method)(bytes(200 << 20), compression=compression)
        )
    assert code == "RESOURCE_EXHAUSTED"
    assert peak_megabytes(strict) < before + 100
    assert strict.GetServerInfo().workers


def test_solves_outlast_a_flood_of_the_buffers(strict, tmp_path):
    # gRPC may or may not reset them. test_failures.py has a server that always does.
    solves = solve_with_both_clients(strict.address, tmp_path)
    with grpc.insecure_channel(strict.address) as channel:
        failure(lambda: channel.unary_unary(SERVICE + "Evaluate")(bytes(200 << 20)))
    stop_all(solves, strict)
    assert [solve.result().stop_reason for solve in solves] == ["stopped"] * 2


@pytest.mark.parametrize("compression", [grpc.Compression.Gzip, grpc.Compression.Deflate])
def test_a_compressed_request_within_the_limit_is_served(strict, compression):
    request = service_pb2.EvaluateRequest(graph=indexed(HARD), removed={"indices": [0] * 9999})
    evaluate = strict.channel.unary_unary(
        SERVICE + "Evaluate", None, service_pb2.EvaluateResponse.FromString
    )
    reply = evaluate(request.SerializeToString(), compression=compression)
    assert reply.after.connected_pairs == pairs(HARD, [0])


def test_the_clients_do_not_send_what_the_server_would_refuse(strict, tmp_path):
    names = [letter * 10_000_000 for letter in "ab"]
    (tmp_path / "g.txt").write_text(" ".join(names))
    message = r"takes \d+ bytes; the server's limit is 1048576 \(--max-message-size\)"
    done = run("solve", tmp_path / "g.txt", "-k", 1, "--server", strict.address, status=1)
    assert re.search(message, done.stderr)
    with pytest.raises(k2ga.Error, match=message):
        k2ga.solve([names], 1, address=strict.address)


def test_a_name_that_is_not_utf8_and_a_damaged_request_are_named(strict):
    graph = {"named": {"sources": ["a", "Z?rich"], "targets": ["b", "b"]}}
    request = solve_pb2.SolveRequest(graph=graph, k=1).SerializeToString()
    solve = strict.channel.unary_stream(SERVICE + "Solve")
    assert failure(lambda: solve(request.replace(b"?", b"\xfc"))) == (
        "INVALID_ARGUMENT",
        r'graph.named.sources[1] is "Z\xfcrich"; it must be UTF-8',
    )
    assert failure(lambda: solve(request[:9])) == (
        "INVALID_ARGUMENT",
        "the request is not a well-formed k2ga.v1.SolveRequest",
    )
    assert all(json.loads(line)["event"] for line in strict.log().splitlines())


def test_a_header_that_announces_more_than_fits_is_refused(server):
    text = "p edge 49000000 1\ne 1 2\n"
    done = run("info", "-", "--server", server.address, input=text, memory=2 * 10**9, status=2)
    assert "49,000,000 nodes" in done.stderr
    assert "may use 2,000 MB" in done.stderr
