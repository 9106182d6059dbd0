"""The server under load, on loopback: fairness, cancellation, many streams, and its memory."""

import random
import time
import urllib.request
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import grpc
import numpy as np
from grpc_health.v1 import health_pb2, health_pb2_grpc

from bench.common import Server, generate, make_parser, publish, table
from bench.instances import Graph, read_graph
from k2ga.v1 import solve_pb2

Row = tuple[str, str]


def make_request(graph: Graph, seconds: float, **fields: Any) -> bytes:
    sources, targets = graph.edges.T.tolist()
    indexed = {"node_count": graph.nodes, "sources": sources, "targets": targets}
    request = solve_pb2.SolveRequest(graph={"indexed": indexed}, k=graph.nodes // 10, **fields)
    request.stop.time_limit.FromNanoseconds(round(seconds * 1e9))
    return request.SerializeToString()


def percentiles(seconds: list[float]) -> str:
    middle, high, most = np.percentile(seconds, [50, 99, 100]) * 1000
    return f"median {middle:.1f} ms, 99th percentile {high:.1f} ms, most {most:.1f} ms"


class Load:
    def __init__(self, server: Server, small: Graph, large: Graph) -> None:
        self.server = server
        self.small = small
        self.large = large
        self.channel = grpc.insecure_channel(server.address)
        self.solve: Any = self.channel.unary_stream(
            "/k2ga.v1.CriticalNodeService/Solve", None, solve_pb2.SolveResponse.FromString
        )

    def wait_until_idle(self) -> None:
        deadline = time.monotonic() + 60
        url = f"http://{self.server.metrics_address}/metrics"
        while b"\nk2ga_jobs 0" not in urllib.request.urlopen(url).read():
            if time.monotonic() > deadline:
                raise TimeoutError("the server still runs jobs")

    def fairness(self) -> Iterator[Row]:
        hogs = [self.solve(make_request(self.large, 120)) for _ in range(8)]
        time.sleep(1)
        request = make_request(self.small, 1)
        health = health_pb2_grpc.HealthStub(self.channel)
        first, probes = [], []
        for _ in range(500):
            start = time.perf_counter()
            stream = self.solve(request)
            next(message for message in stream if message.HasField("solution"))
            first.append(time.perf_counter() - start)
            stream.cancel()
            start = time.perf_counter()
            health.Check(health_pb2.HealthCheckRequest())
            probes.append(time.perf_counter() - start)
        for hog in hogs:
            hog.cancel()
        yield "First answer for 100 nodes, beside 8 long solves", percentiles(first)
        yield "Health check, beside them", percentiles(probes)

    def cancellation(self) -> Iterator[Row]:
        self.wait_until_idle()
        generator = random.Random(1)
        times = []
        for algorithm in ["ALGORITHM_AUTO", "ALGORITHM_K2GA"] * 8:
            stream = self.solve(make_request(self.large, 120, algorithm=algorithm))
            next(stream)
            time.sleep(generator.uniform(0, 0.6))
            start = time.perf_counter()
            stream.cancel()
            self.wait_until_idle()
            times.append(time.perf_counter() - start)
        yield "From cancelling a solve of astroph to an idle pool", percentiles(times)

    def check_result(self, stream: Any) -> None:
        results = [message.result for message in stream if message.HasField("result")]
        (solution,) = (result.solution for result in results)
        if solution.objective != self.small.connected_pairs(solution.nodes.indices):
            raise ValueError("the recount differs")

    def many_streams(self) -> Iterator[Row]:
        generator = random.Random(1)
        streams = [self.solve(make_request(self.small, 4, seed=seed)) for seed in range(200)]
        generator.shuffle(streams)
        for stream in streams[:50]:
            time.sleep(generator.uniform(0, 0.1))
            stream.cancel()
        for stream in streams[50:150]:
            self.check_result(stream)
        # The last 50 have not been read at all until now, when their solves are over.
        for stream in streams[150:]:
            self.check_result(stream)
        self.wait_until_idle()
        yield "200 streams at once: 50 cancel, 50 read only after the end", "150 of 150 results"

    def many_solves(self) -> Iterator[Row]:
        request = make_request(self.small, 0.003)
        memory = []
        with ThreadPoolExecutor(4) as threads:
            for _ in range(5):
                list(threads.map(lambda _: self.check_result(self.solve(request)), range(2000)))
                memory.append(self.server.memory_mb("VmRSS"))
        yield "Resident MB after each 2,000 of 10,000 short solves", ", ".join(map(str, memory))


def main() -> None:
    args = make_parser(__doc__).parse_args()
    small, _ = generate(100, 250, args.out)
    with Server() as server:
        load = Load(server, small, read_graph(args.shared / "benchmark" / "astroph.txt"))
        rows = [*load.fairness(), *load.cancellation(), *load.many_streams(), *load.many_solves()]
    publish(table(["what", "measured"], rows), args.out / "service.md")


if __name__ == "__main__":
    main()
