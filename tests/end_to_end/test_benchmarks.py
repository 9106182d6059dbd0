import itertools
import subprocess
import sys
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest

from bench import baselines
from bench.instances import Graph, read_graph, read_instances
from bench.order import largest_components, order_by_reinsertion
from bench.partitioners import best_for_each
from bench.runs import Job, Run
from bench.separators import recursive_separators
from bench.solver import call
from bench.vaccination import collective_influence, mean_outbreak, net_shield
from harness import AMPLE, HARD, ROOT, pairs, run_json, sizes

ARRAYS = Graph(len(HARD), np.array(HARD.edges))


def test_the_recounts_of_distances_and_orders_equal_networkx():
    nodes = list(range(0, 300, 5))
    near = nx.all_pairs_shortest_path_length(nx.restricted_view(HARD, nodes, []), 3)
    assert ARRAYS.pairs_within(nodes, 3) == sum(len(reached) - 1 for _, reached in near) // 2
    neighbours = baselines.adjacency(ARRAYS)
    order = order_by_reinsertion(neighbours, baselines.core_hd(neighbours, 29))
    curve = [sizes(HARD, order[: i + 1])[0] for i in range(len(order))]
    assert largest_components(neighbours, order) == curve


def test_the_recount_equals_networkx_and_refuses_a_wrong_claim():
    nodes = list(range(0, 300, 5))
    objective = pairs(HARD, nodes)
    Run(Job("g", "auto", 1, 1), objective, 1, [], nodes).verify(ARRAYS, 60)
    for claim, k, message in [
        (objective - 1, 60, "the recount is"),
        (objective, 59, "budget is 59"),
    ]:
        with pytest.raises(ValueError, match=message):
            Run(Job("g", "auto", 1, 1), claim, 1, [], nodes).verify(ARRAYS, k)


def test_a_comparison_runs_the_other_builds_program(tmp_path):
    other = tmp_path / "k2ga"
    other.write_text('#!/bin/sh\necho \'{"build": "other"}\'\n')
    other.chmod(0o755)
    assert call("info", folder=tmp_path) == [{"build": "other"}]


def test_core_hd_leaves_a_forest_and_then_no_node_to_spare():
    neighbours = baselines.adjacency(ARRAYS)
    decycling = baselines.remove_by_degree(neighbours, 300, core=True)
    assert nx.is_forest(HARD.subgraph(set(HARD) - set(decycling)))
    removed = set(baselines.core_hd(neighbours, 10))
    assert sizes(HARD, removed)[0] <= 10
    assert all(sizes(HARD, removed - {node})[0] > 10 for node in removed)


def test_the_recount_refuses_nodes_that_cost_too_much():
    run = Run(Job("g", "auto", 1, 1), pairs(HARD, [0, 1]), 1, [], [0, 1])
    run.verify(ARRAYS, 1, {0: Decimal("0.3"), 1: Decimal("0.7")})
    with pytest.raises(ValueError, match="budget is 1"):
        run.verify(ARRAYS, 1, {0: Decimal("0.3"), 1: Decimal("0.71")})


def test_the_recount_of_an_outbreak_on_a_path_equals_its_formula():
    path = Graph(5, np.array([[0, 1], [1, 2], [2, 3], [3, 4]]))
    mean, error = mean_outbreak(path, 0.5, [3], 2000)
    # Each of four first cases infects itself, and those d steps away with a chance of 0.5^d.
    assert abs(mean - (4 + 2 * (0.5 + 0.5 + 0.25)) / 5) < 4 * error < 0.1


def test_the_vaccination_peers_follow_their_definitions():
    graph = nx.barabasi_albert_graph(60, 2, seed=1)
    arrays = Graph(60, np.array(graph.edges))

    def influence(node):
        shell = nx.descendants_at_distance(graph, node, 2)
        return (graph.degree[node] - 1) * sum(graph.degree[other] - 1 for other in shell)

    centrality = nx.eigenvector_centrality_numpy(graph)
    assert net_shield(arrays, 1) == [max(centrality, key=centrality.get)]
    assert collective_influence(arrays, 1) == [max(graph, key=influence)]


def test_the_metis_recursion_finds_the_waist_of_a_barbell():
    barbell = nx.barbell_graph(20, 1)
    assert recursive_separators(Graph(41, np.array(barbell.edges)), 1)[0] in (19, 20, 21)


@pytest.mark.slow
def test_the_budgets_suite_writes_its_table(tmp_path):
    (tmp_path / "large").mkdir()
    nx.write_edgelist(nx.path_graph(11), tmp_path / "large" / "path.txt.gz", data=False)
    (tmp_path / "large" / "budgets.tsv").write_text("name\tk\treference\npath\t1\t40\n")
    flags = ["--shared", tmp_path, "--out", tmp_path, "--time-limits", str(AMPLE), "--renumber"]
    subprocess.run([sys.executable, "-m", "bench.budgets", *flags], cwd=ROOT, check=True)
    assert "| path | 1 | 40 | 0.5000 | 0.0% | 0.5" in (tmp_path / "budgets.md").read_text()


@pytest.mark.slow
def test_the_certificates_recount_below_the_published_values(shared):
    instances = {each.name: each for each in read_instances(shared)}
    files = list((ROOT / "bench" / "certificates").glob("*.txt"))
    assert files
    for file in files:
        name, claimed, _ = file.name.split(".")
        nodes = set(map(int, file.read_text().split()))
        assert len(nodes) <= instances[name].k
        assert read_graph(instances[name].path).connected_pairs(nodes) == int(claimed)
        assert int(claimed) < instances[name].published


@pytest.mark.slow
def test_both_algorithms_reach_the_known_optima(server, shared, tmp_path):
    names = {"Bovine", "Circuit", "Ecoli", "humanDiseasome", "Treni_Roma", "yeast1"}
    instances = [each for each in read_instances(shared) if each.name in names]
    for each, algorithm in itertools.product(instances, ["k2ga", "auto"]):
        flags = ["-k", each.k, "--algorithm", algorithm, "--target", each.published, "--seed", 1]
        limits = ["--work-limit", 2 * 10**10, "--time-limit", AMPLE, "-o", tmp_path / "nodes"]
        last = run_json("solve", each.path, *flags, *limits, "--server", server.address)[-1]
        check = [sys.executable, shared / "check_solution.py", each.path, tmp_path / "nodes"]
        assert subprocess.check_output(check).split() == [b"%d" % each.k, b"%d" % each.published]
        assert last["objective"] == each.published


@pytest.mark.slow
def test_the_standard_suite_writes_a_table_and_a_plot(shared, tmp_path):
    flags = [
        "--graphs",
        "Bovine",
        "--solvers",
        "auto",
        "--time-limits",
        str(AMPLE),
        "--shared",
        shared,
    ]
    flags += ["--out", tmp_path, "--certificates", tmp_path]
    subprocess.run([sys.executable, "-m", "bench.standard", *flags], cwd=ROOT, check=True)
    assert "| Bovine | 268 | 268 | +0.00% |" in (tmp_path / f"auto-{AMPLE}s.md").read_text()
    assert (tmp_path / f"objective-{AMPLE}s.png").read_bytes().startswith(b"\x89PNG")


def test_the_link_peers_are_fitted_to_the_budget():
    # Cliques of 6, 6 and 5 in a row, tied by two links and by one, with a tail of 3 nodes.
    network = nx.disjoint_union_all([nx.complete_graph(size) for size in (6, 6, 5)])
    network.add_edges_from([(0, 6), (1, 7), (11, 12), (16, 17), (17, 18), (18, 19)])
    graph = Graph(20, np.array(network.edges))
    for peer in ("METIS", "Leiden"):
        assert best_for_each(graph, peer, [1, 3, 4]) == {
            1: 66 + 28,
            3: 15 + 15 + 28,
            4: 15 + 15 + 10 + 3,
        }
