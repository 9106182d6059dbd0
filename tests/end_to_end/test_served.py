"""The demand that is served within capacities, against brute force with SciPy's linear programs."""

import itertools
import math
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import k2ga
from bench.grids import Grid, read_grid
from harness import AMPLE, GRID, rounds, run, run_json

CASE = GRID / "case60.m"
# Line 3 is the short way, and is full when line 1 carries half as much. So DC flow serves 75 of
# the 120, and more without line 3.
TRIANGLE = """function mpc = triangle
mpc.bus = [
1 3 0 0 0 0 1 1 0 135 1 1.05 0.95;
2 1 0 0 0 0 1 1 0 135 1 1.05 0.95;
3 1 120 0 0 0 1 1 0 135 1 1.05 0.95;
];
mpc.gen = [
1 0 0 0 0 1 100 1 200 0;
];
mpc.branch = [
1 2 0 0.1 0 100 0 0 0 0 1 -360 360;
2 3 0 0.1 0 100 0 0 0 0 1 -360 360;
1 3 0 0.1 0 50 0 0 0 0 1 -360 360;
];
"""


@pytest.fixture
def asking(server):
    return {"address": server.address, "time_limit": AMPLE, "work_limit": 50_000_000, "seed": 1}


@pytest.fixture
def served(server):
    return ["--objective", "served", "--server", server.address]


def random_grid(draw, buses, lines):
    """With parallel lines, lines without a limit or a reactance, and perhaps islands."""
    return Grid(
        np.array([draw.choice([0, draw.randint(1, 400) / 10]) for _ in range(buses - 1)] + [25]),
        np.array(
            [90] + [draw.choice([0, 0, draw.randint(5, 60)]) for _ in range(buses - 1)], float
        ),
        {line: tuple(draw.sample(range(buses), 2)) for line in range(lines)},
        np.array([draw.choice([math.inf, *range(5, 40, 3)]) for _ in range(lines)]),
        np.array([draw.choice([0, 0.1, 0.1, 0.2, 0.35, 0.7]) for _ in range(lines)]),
    )


def in_memory(grid):
    """The key of each edge is its line."""
    graph = nx.MultiGraph()
    for bus, (demand, supply) in enumerate(zip(grid.demands, grid.supplies, strict=True)):
        graph.add_node(bus, demand=demand, supply=supply)
    for line, ends in grid.ends.items():
        graph.add_edge(
            *ends, key=line, capacity=grid.ratings[line], reactance=grid.reactances[line]
        )
    return graph


def shed(grid, removed, flow):
    """Without buses, or lines as in_memory has them."""
    lines = {each[2] for each in removed if isinstance(each, tuple)}
    gone = [each for each in removed if not isinstance(each, tuple)]
    lines |= {line for line, ends in grid.ends.items() if set(ends) & set(gone)}
    supplies = np.where(np.isin(range(len(grid.supplies)), gone), 0, grid.supplies)
    return Grid(grid.demands, supplies, grid.ends, grid.ratings, grid.reactances).shed(
        lines, dc=flow == "dc"
    )


@pytest.mark.parametrize("links", [False, True])
@pytest.mark.parametrize("flow", ["transport", "dc"])
def test_budgets_and_targets_equal_brute_force(flow, links, asking):
    for seed in rounds(8):
        draw = random.Random(seed)
        grid = random_grid(draw, 6, 9)
        graph = in_memory(grid)
        choices = list(graph.edges(keys=True) if links else graph)
        costs = {each: draw.randint(1, 2) if seed % 2 else 1 for each in choices}
        protected = choices[: seed % 2]
        options = {
            "objective": "served",
            "flow": flow,
            "remove_edges": links,
            "costs": costs,
            "protect": protected,
        }
        outcomes = [
            (cost, shed(grid, removed, flow))
            for size in range(4)
            for removed in itertools.combinations(choices[len(protected) :], size)
            if (cost := sum(map(costs.get, removed))) <= 3
        ]
        result = k2ga.solve(graph, 3, **options, **asking)
        worst, demand = max(figure for _, figure in outcomes), grid.demands.sum()
        assert shed(grid, result.removed, flow) == pytest.approx(worst, abs=1e-5), seed
        assert result.objective == pytest.approx(demand - worst, abs=1e-5)
        assert result.bound <= result.objective
        assert result.shedding.shed_before == pytest.approx(outcomes[0][1], abs=1e-5)
        assert sum(result.shedding.nodes.values()) == pytest.approx(worst, abs=1e-4)
        for each, impact in result.impacts.items():
            back = shed(grid, [other for other in result.removed if other != each], flow)
            assert impact == pytest.approx(worst - back, abs=1e-5)
        fewest = k2ga.solve(
            graph, fewest_nodes=True, target=demand - worst + 0.001, **options, **asking
        )
        assert fewest.cost == min(cost for cost, figure in outcomes if figure >= worst - 0.001), (
            seed
        )


@pytest.mark.parametrize("flow", ["transport", "dc"])
def test_larger_answers_worst_cases_and_weak_points_are_counted_exactly(flow, asking, server):
    for seed in rounds(4):
        grid = random_grid(random.Random(seed), 40, 70)
        graph, options = in_memory(grid), {"objective": "served", "flow": flow}
        result = k2ga.solve(graph, 5, remove_edges=True, alternatives=3, **options, **asking)
        cases = [result, *result.alternatives, *result.next_worst]
        assert len({frozenset(case.removed) for case in cases}) == 4
        assert [case.objective for case in cases] == sorted(case.objective for case in cases)
        for case in cases:
            assert grid.demands.sum() - case.objective == pytest.approx(
                shed(grid, case.removed, flow), abs=1e-4
            )
        before = shed(grid, [], flow)
        harms = {
            each: shed(grid, [each], flow) - before for each in [*graph, *graph.edges(keys=True)]
        }
        points = k2ga.weak_points(graph, **options, address=server.address)
        listed = {tuple(point.edge) if point.edge else point.node: point.harm for point in points}
        assert listed == pytest.approx(
            {each: harm for each, harm in harms.items() if harm > 1e-5}, abs=1e-4
        )


@pytest.mark.parametrize("flow", ["transport", "dc"])
def test_the_worst_cases_are_those_of_brute_force(flow, asking):
    for seed in rounds(8):
        grid = random_grid(random.Random(seed), 8, 12)
        graph = in_memory(grid)
        cases = [
            case for size in (1, 2) for case in itertools.combinations(graph.edges(keys=True), size)
        ]
        figures = {frozenset(case): round(shed(grid, case, flow), 4) for case in [(), *cases]}
        # Each link of a case must add to it.
        worst = [
            figure
            for case, figure in figures.items()
            if case
            and all(figure > figures[case - {each}] for each in case)
            and figure > figures[frozenset()]
        ]
        result = k2ga.solve(
            graph,
            2,
            objective="served",
            flow=flow,
            remove_edges=True,
            alternatives=7,
            **asking | {"work_limit": 0},
        )
        listed = [
            grid.demands.sum() - case.objective
            for case in (result, *result.alternatives, *result.next_worst)
            if case.removed
        ]
        assert listed == pytest.approx(sorted(worst, reverse=True)[:8], abs=1e-3), seed
        assert not [note for note in result.notes if "not proven" in note]


def test_a_flow_follows_the_arrows(server):
    for seed in rounds(8):
        draw = random.Random(seed)
        graph = nx.gnm_random_graph(10, 30, seed=seed, directed=True)
        nx.set_edge_attributes(
            graph, {edge: draw.randint(1, 9) for edge in graph.edges}, "capacity"
        )
        options = {
            "objective": "served",
            "sources": [0],
            "weights": {9: 1000},
            "address": server.address,
        }
        assert k2ga.evaluate(graph, directed=True, **options).served == nx.maximum_flow_value(
            graph, 0, 9
        )
        assert k2ga.evaluate(graph, reverse_edges=True, **options).served == nx.maximum_flow_value(
            graph, 9, 0
        )


def test_under_dc_flow_a_lost_line_may_help_and_no_bound_assumes_otherwise(
    tmp_path, asking, server
):
    (case := tmp_path / "triangle.m").write_text(TRIANGLE)
    counting = {"objective": "served", "remove_edges": True, "address": server.address}
    whole = k2ga.evaluate(case, **counting)
    assert (whole.served, whole.shedding.nodes) == (75, {"3": 45})
    assert whole.shedding.at_limit == {k2ga.Link(("1", "3"), 2): 50}
    assert k2ga.evaluate(case, ["3"], **counting).served == 100
    assert k2ga.evaluate(case, flow="transport", **counting).served == 120
    result = k2ga.solve(case, 2, protect=["1", "2"], **counting | asking)
    assert (result.removed, result.objective) == ([], 75)
    assert result.bound <= 75


def test_a_case_needs_no_other_flag_and_the_report_says_who_goes_without(served, tmp_path):
    files = [tmp_path / f"answer.{kind}" for kind in ("html", "csv", "graphml")]
    outputs = [word for file in files for word in ("-o", file)]
    limits = ["--time-limit", AMPLE, "--work-limit", 100_000_000]
    last = run_json("solve", CASE, "-k", 3, "--remove-edges", *served, *limits, *outputs)[-1]
    recount = read_grid(CASE).shed([int(row) - 1 for row in last["removed_edge_ids"]], dc=True)
    assert last["shedding"]["shed"] == pytest.approx(recount, abs=1e-4)
    page = files[0].read_text()
    for words in ("Who goes without", "Before the removal", "cascades are not modelled"):
        assert words in page
    again = run_json("evaluate", CASE, "--remove-edges", "--remove", files[1], *served)[-1]
    assert again["served"] == last["objective"]


def test_a_sweep_never_serves_more_for_a_larger_budget(asking):
    results = k2ga.sweep(CASE, range(4), objective="served", remove_edges=True, **asking)
    figures = [result.objective for result in results.values()]
    assert figures == sorted(figures, reverse=True)
    assert figures[-1] < figures[0]


def test_tables_dicts_and_files_give_the_same_flow(served, server, tmp_path):
    lines = pd.DataFrame({"from": ["a", "a", "b"], "to": ["b", "b", "c"], "mw": [3, 4, 9]})
    lines.to_csv(path := tmp_path / "lines.csv", index=False)
    options = {
        "objective": "served",
        "supplies": {"a": 20},
        "weights": {"c": 10},
        "address": server.address,
    }
    for given in (lines, path, k2ga.read_graph(path)):
        left = k2ga.evaluate(given, capacities="mw", **options)
        assert (left.served, sorted(left.shedding.at_limit.values())) == (7, [3, 4])
        assert "Without a demand, so drawing nothing: 2 nodes." in left.notes
        assert k2ga.evaluate(given, capacities=2, **options).served == 2
        assert (
            k2ga.evaluate(given, capacities={("b", "a"): 3, ("b", "c"): 9}, **options).served == 6
        )
        one = [k2ga.Link(("a", "b"), 1)]
        apart = {one[0]: 1, k2ga.Link(("a", "b"), 0): 2, ("b", "c"): 9}
        assert k2ga.evaluate(given, one, remove_edges=True, capacities=apart, **options).served == 2
        assert k2ga.evaluate(given, one, remove_edges=True, capacities="mw", **options).served == 3
    (loads := tmp_path / "loads.csv").write_text("node,load\nc,10\n")
    flags = ["--capacities", "mw", "--sources", "a", "--weights", loads]
    assert run_json("info", path, *flags, *served)[-1]["served"] == 7
    flags += ["--remove-edges", *served]
    (keep := tmp_path / "keep.txt").write_text("b c\n")
    report = run(
        "solve",
        path,
        "-k",
        1,
        "--protect",
        keep,
        "--time-limit",
        AMPLE,
        *flags,
        "-o",
        answer := tmp_path / "answer.csv",
    )
    assert "link2 (a -- b)" in report.stdout
    assert run_json("evaluate", path, "--remove", answer, *flags)[-1]["served"] == 3


@pytest.mark.parametrize(
    ("rows", "supply", "cause"),
    [
        ("a,b,5\nb,c,", 9, "is missing"),
        ("a,b,5\nb,c,-1", 9, "not negative"),
        ("a,b,5\nb,c,5", -9, "What a node draws goes into --weights"),
    ],
)
def test_a_missing_capacity_or_a_negative_amount_is_refused(rows, supply, cause, served, tmp_path):
    (lines := tmp_path / "lines.csv").write_text(f"from,to,capacity\n{rows}\n")
    (plants := tmp_path / "plants.csv").write_text(f"node,supply\na,{supply}\n")
    assert cause in run("solve", lines, "-k", 1, "--supplies", plants, *served, status=2).stderr


def test_python_refuses_a_flow_that_is_incomplete_or_ambiguous(server):
    path = nx.path_graph(3)
    options = {"objective": "served", "address": server.address, "weights": {2: 1}}
    for graph, more, cause in [
        (path, {"supplies": {0: 1}}, "needs capacities"),
        (path, {"capacities": 1}, "needs supplies"),
        (path, {"supplies": {0: -1}, "capacities": 1}, "zero or more"),
        (path, {"sources": [0], "capacities": {(0, 1): 1}}, r"capacity of \(1, 2\) is missing"),
        (path, {"sources": [0], "capacities": 1, "flow": "dc"}, "needs reactances"),
        ([(0, 2), (2, 0)], {"sources": [0], "capacities": 1}, "opposite"),
    ]:
        with pytest.raises(ValueError, match=cause):
            k2ga.evaluate(graph, **options, **more)
    with pytest.raises(ValueError, match="goes with"):
        k2ga.evaluate(path, capacities=1)


def test_opposite_edges_without_direction_are_refused_or_warned_of_in_each_client(
    served, server, tmp_path
):
    graph = nx.DiGraph([("a", "b"), ("b", "a")])
    options = {
        "objective": "served",
        "sources": ["a"],
        "weights": {"b": 100},
        "capacities": 5,
        "address": server.address,
    }
    nx.write_graphml(graph, path := tmp_path / "g.graphml")
    for given in (graph, path):
        with pytest.raises(ValueError, match="each edge has an opposite one"):
            k2ga.evaluate(given, **options)
        assert k2ga.evaluate(given, directed=True, **options).served == 5
    graph.add_edge("b", "c")
    nx.write_graphml(graph, path)
    for given in (graph, path):
        with pytest.warns(k2ga.AssumptionWarning, match="2 edges have an opposite one"):
            assert k2ga.evaluate(given, **options).served == 10
    assert "--flow transport" in run("info", CASE, "--directed", *served, status=2).stderr


@pytest.mark.parametrize("flow", ["transport", "dc"])
def test_a_link_without_room_is_named_as_the_limit(flow, server):
    options = {"sources": ["a"], "weights": {"b": 9}, "capacities": 0, "address": server.address}
    options |= {"reactances": 1} if flow == "dc" else {}
    assert k2ga.evaluate([("a", "b")], objective="served", **options).shedding.at_limit == {
        ("a", "b"): 0
    }


def test_the_known_transport_optima_are_reached_and_proven(shared, asking):
    for row in pd.read_csv(shared / "grids" / "instances.tsv", sep="\t").itertuples():
        if "1354" not in row.case:
            case = shared / "grids" / f"{row.case}.m.gz"
            result = k2ga.solve(
                case,
                row.k,
                objective="served",
                flow="transport",
                remove_edges=True,
                **asking | {"work_limit": 0},
            )
            assert result.stop_reason == "proven optimum"
            assert result.shedding.shed == pytest.approx(row.transport, abs=0.06)
