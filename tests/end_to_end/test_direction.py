"""Networks with arrows, against brute force with NetworkX."""

import itertools
import random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import k2ga
from harness import AMPLE, ROOT, rounds, run, run_json

PACKAGES = ROOT / "examples" / "packages.csv"
OBJECTIVES = ["pairs", "largest-component", "components", "supplied", "intact"]


@pytest.fixture
def asking(server):
    return {"address": server.address, "time_limit": AMPLE, "work_limit": 20_000_000, "seed": 1}


def random_digraph(draw, nodes, arcs):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(range(nodes))
    graph.add_edges_from(draw.sample(range(nodes), 2) for _ in range(arcs))
    return graph


def reached(graph, starts):
    return {
        node for start in starts if start in graph for node in nx.dfs_preorder_nodes(graph, start)
    }


def count(graph, objective, removed, weights, sources):
    """`removed` holds nodes, or edges with their keys."""
    left = graph.copy()
    edges = [each for each in removed if isinstance(each, tuple)]
    nodes = set(removed) - set(edges)
    left.remove_edges_from(edges)
    left.remove_nodes_from(nodes)
    if objective == "supplied":
        return sum(weights[node] for node in reached(left, sources))
    if objective == "intact":
        broken = reached(graph, nodes | {edge[1] for edge in edges})
        return sum(weights[node] for node in set(graph) - broken)
    parts = [[weights[node] for node in part] for part in nx.strongly_connected_components(left)]
    if objective == "pairs":
        return sum(a * b for part in parts for a, b in itertools.combinations(part, 2))
    return len(parts) if objective == "components" else max(map(sum, parts), default=0)


class Question:
    """A small random one, with every removal that it allows."""

    def __init__(self, seed, objective, links):
        draw = random.Random(seed)
        self.objective, self.maximised = objective, objective == "components"
        self.graph = random_digraph(draw, *((5, 9) if links else (8, draw.randint(10, 22))))
        choices = list(self.graph.edges(keys=True) if links else self.graph)
        self.costs = {each: draw.randint(1, 3) if seed % 2 else 1 for each in choices}
        self.weights = {node: draw.randint(0, 5) if seed % 3 else 1 for node in self.graph}
        self.sources = draw.sample(range(5), 2)
        self.reverse = draw.random() < 0.5
        protected = draw.sample(choices, seed % 2)
        self.options = {
            "objective": objective,
            "remove_edges": links,
            "keep_parallel": True,
            "protect": protected,
            "reverse_edges" if self.reverse else "directed": True,
            "costs": self.costs,
            "weights": self.weights,
        } | ({"sources": self.sources} if objective == "supplied" else {})
        free = [each for each in choices if each not in protected]
        self.outcomes = [
            (self.cost(removed), self.count(removed))
            for size in range(len(free) + 1)
            for removed in itertools.combinations(free, size)
        ]

    def cost(self, removed):
        return sum(self.costs[tuple(each) if isinstance(each, tuple) else each] for each in removed)

    def count(self, removed):
        graph = self.graph.reverse() if self.reverse else self.graph
        turn = slice(None, None, -1 if self.reverse else 1)
        removed = [
            (*each[:2][turn], each[2]) if isinstance(each, tuple) else each for each in removed
        ]
        return count(graph, self.objective, removed, self.weights, self.sources)

    def best(self, budget):
        within = [figure for cost, figure in self.outcomes if cost <= budget]
        return max(within) if self.maximised else min(within)


@pytest.mark.parametrize("links", [False, True])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_budgets_and_targets_equal_brute_force(objective, links, asking):
    for seed in rounds(8):
        asked, budget = Question(seed, objective, links), 1 + seed % 4
        result = k2ga.solve(asked.graph, budget, **asked.options, **asking)
        assert result.objective == asked.count(result.removed) == asked.best(budget), seed
        assert asked.cost(result.removed) <= budget
        assert result.lost == abs(asked.count([]) - result.objective)
        assert (
            result.bound >= result.objective
            if asked.maximised
            else result.bound <= result.objective
        )
        for each, impact in result.impacts.items():
            back = asked.count([other for other in result.removed if other != each])
            assert impact == (
                result.objective - back if asked.maximised else back - result.objective
            )
        target = asked.best(budget + 1)
        fewest = k2ga.solve(
            asked.graph, fewest_nodes=True, target=target, **asked.options, **asking
        )
        sign = -1 if asked.maximised else 1
        least = min(cost for cost, figure in asked.outcomes if sign * figure <= sign * target)
        assert sign * asked.count(fewest.removed) <= sign * target
        assert fewest.bound <= fewest.cost == least, seed


@pytest.mark.parametrize("links", [False, True])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_larger_answers_and_orders_are_counted_exactly(objective, links, asking, server):
    for seed in rounds(4):
        draw = random.Random(seed)
        graph = random_digraph(draw, 120, 330)
        weights = {node: draw.randint(1, 4) for node in graph}
        options = {"objective": objective, "remove_edges": links, "keep_parallel": True}
        options |= {"directed": True, "weights": weights}
        options |= {"sources": range(12)} if objective == "supplied" else {}
        result = k2ga.solve(graph, 9, **options, **asking)
        assert len(result.removed) <= 9
        assert result.objective == count(graph, objective, result.removed, weights, range(12))
        if objective == "components":
            continue
        order = k2ga.order(graph, until="20%", **options, **asking)
        steps = [order.removed[: i + 1] for i in range(len(order.removed))]
        assert order.curve.objectives == [
            count(graph, objective, step, weights, range(12)) for step in steps
        ]
        again = k2ga.evaluate_order(
            graph, order.removed, until="20%", **options, address=server.address
        )
        assert again.area == order.area


@pytest.mark.parametrize("objective", ["pairs", "supplied", "intact"])
def test_weak_points_have_the_harm_of_their_loss_alone(objective, server):
    for seed in rounds(8):
        graph, weights = random_digraph(random.Random(seed), 14, 26), dict.fromkeys(range(14), 1)
        sources = [0, 1] if objective == "supplied" else None
        points = k2ga.weak_points(
            graph,
            objective=objective,
            sources=sources,
            directed=True,
            keep_parallel=True,
            address=server.address,
        )
        whole = count(graph, objective, [], weights, sources)
        harms = {
            each: whole - count(graph, objective, [each], weights, sources)
            for each in [*graph, *graph.edges(keys=True)]
        }
        listed = {tuple(point.edge) if point.edge else point.node: point.harm for point in points}
        assert listed.items() <= harms.items()
        assert {edge for edge in graph.edges(keys=True) if harms[edge] > 0} <= listed.keys()


def test_an_outbreak_follows_the_arrows(asking, server):
    for seed in rounds(4):
        draw = random.Random(seed)
        graph = nx.DiGraph(random_digraph(draw, 7, 11))
        chances = {edge: draw.choice([0.2, 0.5, 0.9]) for edge in graph.edges}

        def mean(removed, graph=graph, chances=chances):
            total = 0
            for live in itertools.product([False, True], repeat=len(chances)):
                left = nx.DiGraph(list(itertools.compress(chances, live)))
                left.add_node(0)
                left.remove_nodes_from(removed)
                weight = np.prod(
                    [p if on else 1 - p for p, on in zip(chances.values(), live, strict=True)]
                )
                total += weight * len(reached(left, [0]))
            return total

        options = {
            "objective": "outbreak",
            "probability": chances,
            "sources": [0],
            "directed": True,
        }
        result = k2ga.solve(graph, 1, **options, **asking)
        assert mean(result.nodes) == pytest.approx(
            result.objective, abs=5 * result.standard_error + 1e-6
        )
        assert mean(result.nodes) <= 1.02 * min(mean([node]) for node in range(1, 7))


def test_an_undirected_edge_is_two_arcs_that_fail_together(asking):
    with pytest.warns(k2ga.AssumptionWarning, match="each leads both ways"):
        result = k2ga.solve(nx.path_graph(4), 1, directed=True, remove_edges=True, **asking)
    assert (result.removed, result.objective) == ([(1, 2)], 2)


def test_each_kind_of_graph_in_memory_keeps_its_direction(server):
    arcs = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 3)]
    graph = nx.DiGraph(arcs)
    forms = [
        graph,
        igraph.Graph(arcs, directed=True),
        arcs,
        nx.to_numpy_array(graph),
        nx.to_scipy_sparse_array(graph),
        nx.to_dict_of_lists(graph),
        pd.DataFrame(arcs, columns=["from", "to"]),
    ]
    for form in forms:
        left = k2ga.evaluate(form, directed=True, address=server.address)
        assert left.largest_components == [3, 2]
        assert "directed" in left.notes
        assert not [note for note in left.notes if "ignored" in note]
        supplied = k2ga.evaluate(form, sources=[3], reverse_edges=True, address=server.address)
        assert supplied.supplied == 5
        assert k2ga.evaluate(form, address=server.address).largest_components == [5]


@pytest.mark.parametrize(
    ("text", "supplied"),
    [
        ("customer,supplier\na,b\nc,b\n", 3),
        ("depends_on,package\na,b\nc,b\n", 3),
        ("supplier,customer\na,b\nc,b\n", 1),
        ("Source,Target,Type\na,b,Undirected\nc,b,Directed\n", 2),
    ],
)
def test_a_table_has_the_same_arrows_in_a_file_and_in_memory(text, supplied, server, tmp_path):
    (path := tmp_path / "table.csv").write_text(text)
    for given in (path, pd.read_csv(path)):
        assert (
            k2ga.evaluate(given, directed=True, sources=["b"], address=server.address).supplied
            == supplied
        )


def test_a_links_position_does_not_depend_on_how_its_file_was_read(asking, tmp_path):
    (path := tmp_path / "arcs.csv").write_text("from,to,cost\nb,c,2\nc,a,1\nb,c,2\na,b,2\nb,d,2\n")
    options = {"directed": True, "remove_edges": True}
    for more in ({"costs": "cost"}, {"protect": [("a", "b"), ("b", "c")]}):
        (link,) = k2ga.solve(path, 1, **options, **more, **asking).removed
        assert (link, link.position) == (("c", "a"), 1)


def test_a_condition_picks_one_of_two_parallel_arcs(server):
    graph = nx.MultiDiGraph(
        [(0, 0), (0, 1, {"kind": "old"}), (0, 1, {"kind": "new"}), (1, 0, {"kind": "main"})]
    )
    options = {
        "directed": True,
        "keep_parallel": True,
        "remove_edges": True,
        "address": server.address,
    }
    for key, pairs in ((0, 1), (1, 0)):
        left = k2ga.evaluate(graph, [(0, 1, key)], already_removed_edges="kind=old", **options)
        assert left.connected_pairs == pairs


def test_an_arc_is_named_in_its_direction(server):
    counting = {"directed": True, "remove_edges": True, "address": server.address}
    arcs = [("a", "b"), ("b", "a"), ("b", "c"), ("c", "a")]
    assert k2ga.evaluate(arcs, [("b", "a")], **counting).connected_pairs == 3
    assert k2ga.evaluate(arcs, [("a", "b")], **counting).connected_pairs == 0
    with pytest.raises(ValueError, match="not an edge"):
        k2ga.evaluate(arcs, [("a", "c")], **counting)


def test_every_output_of_a_directed_answer_reads_back(server, tmp_path):
    asked = [PACKAGES, "--objective", "intact", "--reverse-edges", "--server", server.address]
    files = [tmp_path / f"answer.{kind}" for kind in ("csv", "graphml", "html")]
    outputs = [word for file in files for word in ("-o", file)]
    last = run_json("solve", *asked, "-k", 2, "--time-limit", AMPLE, *outputs)[-1]
    graph = nx.from_pandas_edgelist(
        pd.read_csv(PACKAGES), "needs", "package", create_using=nx.DiGraph
    )
    assert last["lost"] == max(
        len(reached(graph, pair)) for pair in itertools.combinations(graph, 2)
    )
    again = run_json("evaluate", *asked, "--remove", files[0])[-1]
    assert again["intact"] == last["objective"]
    assert set(nx.read_graphml(files[1]).edges()) == set(graph.reverse().edges)
    assert "So shop breaks without web" in files[2].read_text()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--objective", "intact"], "--reverse-edges"),
        (["--directed", "--objective", "pairs-within", "--distance", 2], "distance"),
        (["--directed", "--probability", 0.5], "probability"),
        (["--directed", "--algorithm", "k2ga"], "direction"),
    ],
)
def test_a_question_that_direction_does_not_fit_is_refused(flags, cause, server):
    assert (
        cause
        in run(
            "solve", PACKAGES, "-k", 1, *flags, "--server", server.address, status=2
        ).stderr.splitlines()[-1]
    )
