"""What a release promises beyond its protos and Python client, as its own programs show it.

In a built checkout of the release, set K2GA_SERVER_PROGRAM to its server and run this file with
client/python on PYTHONPATH. It prints the record that test_released.py holds later code to.
"""

import json
import re
import subprocess
from pathlib import Path

import networkx as nx

from harness import AMPLE, EXAMPLE, GRID, HARD, SERVER, Server, indexed, streets

COMMANDS = "solve sweep order predict evaluate info read health list watch stop dashboard"
SUPPLY = [GRID / "lines.csv", "--nodes", GRID / "buses.csv", "--weights", "load_mw"]
SUPPLY += ["--sources", GRID / "plants.txt"]
BRIEFLY = ["--work-limit", 10**7, "--time-limit", AMPLE]
CALLS = {
    "solve": ["solve", "-", "-k", 30, *BRIEFLY],
    "solve links": ["solve", *SUPPLY, "-k", 1, "--objective", "supplied", "--remove-edges"],
    "sweep": ["sweep", EXAMPLE, "-k", "0,1"],
    "order": ["order", EXAMPLE, *BRIEFLY],
    "predict": ["predict", EXAMPLE],
    "info": ["info", *SUPPLY, "--weak-points"],
    "info of a server": ["info"],
    "list": ["list"],
}


def scores(server):
    """Those of forty nodes, for each released model on two graphs."""
    found = {}
    for name, graph in {"karate": nx.karate_club_graph(), "streets": streets(60)}.items():
        for version in (1, 2, 3):
            reply = server.PredictCandidates(graph=indexed(graph), k=25, model_version=version)
            by_node = dict(zip(reply.nodes.indices, reply.scores, strict=True))
            chosen = [*sorted(by_node)[:: len(graph) // 20]][:20]
            numbers = [*reply.scores[:20], *(by_node[node] for node in chosen)]
            found[f"model {version} on {name}"] = [round(number, 6) for number in numbers]
    return found


def keys_in(value, path=""):
    if isinstance(value, list):
        return {key for each in value for key in keys_in(each, path)}
    if not isinstance(value, dict):
        return {path}
    return {key for name, each in value.items() for key in keys_in(each, f"{path}.{name}")}


def names(server, programs):
    """Flags, JSON keys and metric names, in groups, with spaces between them."""

    def output(program, *arguments):
        hard = "\n".join(nx.generate_edgelist(HARD, data=False))
        command = [programs / program, *map(str, arguments)]
        return subprocess.check_output(command, input=hard, text=True)

    def flags(*command):
        return re.findall(r"(?:^  |,)(--?[a-z][a-z-]*)", output(*command), re.M)

    found = {
        f"flags of {command}": flags("k2ga", command, "--help-all") for command in COMMANDS.split()
    }
    found |= {
        f"flags of {program}": flags(program, "--help") for program in ("k2ga-server", "k2ga-train")
    }
    for name, call in CALLS.items():
        last = output("k2ga", *call, "--json", "--server", server.address).splitlines()[-1]
        found[f"keys of {name}"] = keys_in(json.loads(last))
    found["keys of read"] = keys_in(json.loads(output("k2ga", "read", EXAMPLE, "--json")))
    found["metrics"] = [name.partition("{")[0] for name in server.metrics()]
    return {group: " ".join(sorted(set(listed))) for group, listed in found.items()}


if __name__ == "__main__":
    with Server() as released:
        record = {"scores": scores(released), "names": names(released, Path(SERVER).parent)}
    print(re.sub(r"\n +(?=[\d\]])", " ", json.dumps(record, indent=2)))
