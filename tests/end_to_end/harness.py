"""Real servers, and requests for them."""

import json
import os
import signal
import socket
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path

import grpc
import networkx as nx

from k2ga.v1 import graph_pb2, service_pb2, solve_pb2

ROOT = Path(__file__).resolve().parents[2]
BIN = ROOT / "build" / "bin"
SERVER = os.environ.get("K2GA_SERVER_PROGRAM", BIN / "k2ga-server")
EXAMPLE = ROOT / "examples" / "les_miserables.csv"
GRID = ROOT / "examples" / "grid"
WATER = ROOT / "examples" / "water.inp"
STREETS = ROOT / "examples" / "streets.graphml"
# Too large to solve exactly, so a solve runs until it is stopped.
HARD = nx.gnm_random_graph(300, 700, seed=1)
# Seconds that no passing test comes near. A solve with this time limit ends by a work limit, a
# proof or a stop, on a slow machine as on a fast one.
AMPLE = 240
# Seconds after which a call, a program or a wait is taken to hang.
HUNG = 300
_reserved_ports = []


class Stub:
    """Each RPC as a method that takes the request's fields, and `timeout` or `token`."""

    def __init__(self, channel):
        self.channel = channel

    def __getattr__(self, name):
        module = solve_pb2 if name == "Solve" else service_pb2
        request, response = getattr(module, f"{name}Request"), getattr(module, f"{name}Response")
        kind = (
            self.channel.unary_stream
            if name in ("Solve", "WatchSolve")
            else self.channel.unary_unary
        )
        method = kind(
            f"/k2ga.v1.CriticalNodeService/{name}", request.SerializeToString, response.FromString
        )

        def call(timeout=HUNG, token=None, **fields):
            metadata = [("authorization", f"Bearer {token}")] if token else []
            return method(request(**fields), timeout=timeout, metadata=metadata)

        return call

    def result(self, **fields):
        return list(self.Solve(**fields))[-1].result

    def endless(self, **fields):
        """A long solve's stream, and its first message."""
        stream = self.Solve(graph=indexed(HARD), k=30, stop=stop(AMPLE), **fields)
        return stream, next(stream)

    def running(self):
        """The ids of the solves that have not ended."""
        solves = self.ListSolves().solves
        return [s.solve_id for s in solves if s.state == service_pb2.SOLVE_STATE_RUNNING]

    def stop_solves_until(self, condition):
        """Stops each solve that is running or arrives meanwhile."""

        def stop_and_check():
            for solve_id in self.running():
                self.StopSolve(solve_id=solve_id)
            return condition()

        wait_for(stop_and_check)


class Server(Stub):
    def __init__(self, *flags, env=None):
        self._log = tempfile.TemporaryFile("a+")  # noqa: SIM115
        listen = [] if "--listen" in flags else ["--listen", "127.0.0.1:0"]
        self.process = subprocess.Popen(
            [SERVER, *listen, "--metrics-listen", "127.0.0.1:0", *map(str, flags)],
            stdout=subprocess.PIPE,
            stderr=self._log,
            # LibTorch takes over a second to load, so the one server that most tests share has it.
            env=os.environ | {"K2GA_SERVER_ENGINE": "builtin"} | (env or {}),
        )
        line = self.process.stdout.readline()
        assert line, self.log()
        self.addresses = json.loads(line)
        self.address = self.addresses["listen"]
        super().__init__(
            grpc.insecure_channel(self.address, [("grpc.max_receive_message_length", -1)])
        )

    def log(self):
        self._log.seek(0)
        return self._log.read()

    def metrics(self):
        text = urllib.request.urlopen(f"http://{self.addresses['metrics']}/metrics").read().decode()
        rows = (line.rsplit(" ", 1) for line in text.splitlines() if not line.startswith("#"))
        return {name: float(value) for name, value in rows}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.channel.close()
        self.process.terminate()
        self.process.send_signal(signal.SIGCONT)  # In case a test froze it.
        self.process.communicate(timeout=HUNG)


def reserved_address():
    """A local address for a server to listen on, which no test running beside this one is given.

    A socket that is bound and does not listen keeps the system from handing the port out again.
    """
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind(("127.0.0.1", 0))
    _reserved_ports.append(holder)
    return f"127.0.0.1:{holder.getsockname()[1]}"


def streets(side):
    """A grid that lacks a fifth of its streets, the same under any NetworkX."""
    graph = nx.empty_graph(side * side)
    for node in range(side * (side - 1)):
        for other in (node + 1, node + side):
            if (other % side or other > node + 1) and (node * node + 7 * other) % 101 >= 20:
                graph.add_edge(node, other)
    return graph


def indexed(graph):
    sources, targets = zip(*graph.edges, strict=True) if graph.edges else ((), ())
    return graph_pb2.Graph(
        indexed={"node_count": len(graph), "sources": sources, "targets": targets}
    )


def named(graph):
    sources, targets = zip(*graph.edges, strict=True)
    return graph_pb2.Graph(
        named={"sources": sources, "targets": targets, "nodes": nx.isolates(graph)}
    )


def stop(seconds, **fields):
    return {"time_limit": {"seconds": int(seconds), "nanos": round(seconds % 1 * 1e9)}, **fields}


def work(limit):
    """Stop conditions under which the answer is the same on every machine."""
    return stop(AMPLE, work_limit=limit)


def rounds(count):
    """The seeded rounds of a property test: a quarter of them for `scripts/test.sh fast`."""
    return range(count // 4 if "K2GA_FAST_TESTS" in os.environ else count)


def sizes(graph, removed=()):
    left = graph.subgraph(set(graph) - set(removed))
    return sorted(map(len, nx.connected_components(left)), reverse=True)


def pairs(graph, removed=()):
    return sum(size * (size - 1) // 2 for size in sizes(graph, removed))


def wait_for(condition):
    deadline = time.monotonic() + AMPLE / 2
    while not (value := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)
    return value


def failure(call):
    """The code's name and the message of a call that must fail."""
    try:
        reply = call()
        if isinstance(reply, grpc.Call):
            list(reply)
    except grpc.RpcError as error:
        return error.code().name, error.details()
    raise AssertionError("the call succeeded")


def run(*arguments, program="k2ga", status=0, memory=None, **options):
    # Not by preexec_fn: forking this process while gRPC's threads run can crash the child.
    limited = ["prlimit", f"--as={memory}"] if memory else []
    done = subprocess.run(
        [*limited, BIN / program, *map(str, arguments)],
        capture_output=True,
        text=True,
        timeout=HUNG,
        **options,
    )
    assert done.returncode == status, done.stderr
    return done


def run_json(*arguments, **options):
    return [json.loads(line) for line in run(*arguments, "--json", **options).stdout.splitlines()]


def write_edges(path, graph):
    nx.write_edgelist(graph, path, data=False)
    return path
