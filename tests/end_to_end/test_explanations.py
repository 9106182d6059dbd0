"""Cuts, stand-ins, alternatives and the baseline, against NetworkX."""

import random

import networkx as nx
import pytest

import k2ga
from harness import AMPLE, pairs, rounds, run, run_json, sizes, write_edges

WORK = {"work_limit": 3_000_000, "time_limit": AMPLE}


def left_of(graph, removed, of_edges):
    return nx.restricted_view(graph, [] if of_edges else removed, removed if of_edges else [])


def count(graph, removed, of_edges, objective):
    left = left_of(graph, removed, of_edges)
    if objective == "supplied":
        return len(nx.node_connected_component(left, 0)) if 0 in left else 0
    return {"pairs": pairs(left), "largest-component": max(sizes(left))}[objective]


def sparse(seed):
    generator = random.Random(seed)
    graph = nx.random_labeled_tree(generator.randint(10, 18), seed=seed)
    graph.add_edges_from(generator.sample(range(len(graph)), 2) for _ in range(4))
    return graph


@pytest.mark.parametrize("of_edges", [False, True])
@pytest.mark.parametrize("objective", ["pairs", "largest-component", "supplied"])
def test_cuts_stand_ins_and_alternatives_hold_when_recounted(server, objective, of_edges):
    for seed in rounds(24):
        graph = sparse(seed)
        supply = {"sources": [0], "protect": [] if of_edges else [0]}
        result = k2ga.solve(
            graph,
            2,
            objective=objective,
            remove_edges=of_edges,
            alternatives=2,
            address=server.address,
            **WORK,
            **(supply if objective == "supplied" else {}),
        )
        assert result.lost == count(graph, [], of_edges, objective) - result.objective
        assert sorted(each for cut in result.cuts for each in cut.removed) == sorted(result.removed)
        left = left_of(graph, result.removed, of_edges)
        cut_off = result.lost if objective == "supplied" else len(left) - sizes(left)[0]
        assert sum(cut.cut_off for cut in result.cuts) == cut_off

        answers = [frozenset(each.removed) for each in [result, *result.alternatives]]
        assert len(set(answers)) == len(answers)
        for other in result.alternatives:
            assert count(graph, other.removed, of_edges, objective) == other.objective
            assert other.objective - result.objective <= 0.01 * result.lost
        assert sum(result.frequencies.values()) == sum(map(len, answers))

        for member, others in (each for cut in result.cuts for each in cut.stand_ins.items()):
            rest = [each for each in result.removed if each != member]
            for other in others:
                assert count(graph, [*rest, other], of_edges, objective) == result.objective


def test_alternatives_are_other_cuts_and_not_steps_along_a_chain(server):
    # Two equal towns, each at the end of a main of three pipes without demand.
    graph = nx.Graph()
    for town in "ab":
        nx.add_path(graph, ["lake", f"{town}1", f"{town}2", town])
    weights = dict.fromkeys(graph, 0) | {"a": 50, "b": 50}
    result = k2ga.solve(
        graph,
        1,
        objective="supplied",
        remove_edges=True,
        sources=["lake"],
        weights=weights,
        alternatives=5,
        address=server.address,
        **WORK,
    )
    towns = [min(each.removed[0])[0] for each in [result, *result.alternatives]]
    assert sorted(towns) == ["a", "b"]
    assert [len(others) for others in result.cuts[0].stand_ins.values()] == [2]


def test_the_baseline_is_what_the_highest_degree_leaves(server):
    graph = nx.barbell_graph(5, 1)
    graph.add_edges_from((0, leaf) for leaf in (20, 21))
    result = k2ga.solve(graph, 1, address=server.address, **WORK)
    assert result.baseline_objective == pairs(graph, [0]) > result.objective


def test_an_answer_that_splits_nothing_says_so(server, tmp_path):
    dense = write_edges(tmp_path / "dense.txt", nx.complete_graph(12))
    flags = ["-k", 3, "--time-limit", AMPLE, "--server", server.address]
    assert "but nothing is split off" in run("solve", dense, *flags).stdout.splitlines()[0]
    assert "Nothing was split" in run_json("solve", dense, *flags)[-1]["notes"][0]


@pytest.mark.parametrize(
    "options", [{"until": "10%"}, {"k": 1, "target": 0}, {"k": 1, "alternatives": 33}]
)
def test_alternatives_that_cannot_be_had_are_refused(server, options):
    with pytest.raises(k2ga.Error, match="alternatives"):
        k2ga.solve(nx.path_graph(5), address=server.address, **{"alternatives": 2, **options})
