"""The pairs within a distance, from each client."""

import itertools

import networkx as nx
import pytest
from playwright.sync_api import expect

import k2ga
from harness import AMPLE, HARD, failure, indexed, run, run_json, stop, work, write_edges

KARATE = nx.karate_club_graph()
WITHIN = {"objective": "OBJECTIVE_PAIRS_WITHIN", "distance": 3}


def within(graph, removed, distance):
    left = nx.restricted_view(graph, list(removed), [])
    return sum(len(near) - 1 for _, near in nx.all_pairs_shortest_path_length(left, distance)) // 2


def test_the_command_proves_an_optimum_and_explains_it(server, tmp_path):
    file = write_edges(tmp_path / "g.txt", KARATE)
    flags = ["--objective", "pairs-within", "--distance", 2, "--server", server.address]
    last = run_json(
        "solve", file, "-k", 2, "--time-limit", AMPLE, "-o", tmp_path / "best.csv", *flags
    )[-1]
    nodes = set(map(int, last["nodes"]))
    optimum = min(within(KARATE, pair, 2) for pair in itertools.combinations(KARATE, 2))
    assert last["objective"] == last["bound"] == within(KARATE, nodes, 2) == optimum
    assert (last["stop_reason"], last["objective_kind"]) == ("proven optimum", "pairs-within")
    assert last["initial_objective"] == within(KARATE, [], 2)
    assert last["impacts"] == [within(KARATE, nodes - {int(n)}, 2) - optimum for n in last["nodes"]]
    [counted] = run_json("evaluate", file, "--remove", tmp_path / "best.csv", *flags)
    assert counted["objective"] == counted["pairs_within"] == optimum
    points = run_json("sweep", file, "-k", "0,2", "--time-limit", AMPLE, *flags)
    assert [point["objective"] for point in points] == [last["initial_objective"], optimum]


def test_python_with_costs_protected_nodes_and_a_target(server):
    costs = {node: 1 + node % 3 / 2 for node in HARD}
    hubs = sorted(HARD, key=HARD.degree)[-5:]
    options = {"objective": "pairs-within", "distance": 3, "costs": costs, "protect": hubs}
    options |= {"work_limit": 10**8, "time_limit": AMPLE, "address": server.address}
    solutions = list(k2ga.stream(HARD, 12, **options))
    assert [each.objective for each in solutions] == [within(HARD, s.nodes, 3) for s in solutions]
    result = solutions[-1]
    assert (result.cost <= 12, set(hubs) & set(result.nodes)) == (True, set())
    assert 0 < result.bound <= result.objective == result.after.pairs_within
    counted = k2ga.evaluate(HARD, result.nodes, distance=3, address=server.address)
    assert counted == result.after
    # The best-connected nodes that may go reach this target, and the search does it for less.
    by_degree = sorted(HARD, key=HARD.degree)[-15:-5]
    target = within(HARD, by_degree, 3)
    fewest = k2ga.solve(HARD, fewest_nodes=True, target=target, **options)
    assert within(HARD, fewest.nodes, 3) <= target
    assert fewest.cost < sum(costs[node] for node in by_degree)


def test_a_work_limit_repeats(server):
    def solve():
        limit = work(2 * 10**8)
        result = server.result(graph=indexed(HARD), k=20, threads=2, stop=limit, **WITHIN)
        return result.solution, result.work, result.stop_reason

    assert solve() == solve()


def test_a_stop_brings_the_result(server):
    stream, first = server.endless(**WITHIN)
    server.StopSolve(solve_id=first.solve_id)
    result = list(stream)[-1].result
    assert result.solution.objective == within(HARD, result.solution.nodes.indices, 3)
    assert len(result.impacts) == len(result.solution.nodes.indices)


def test_a_count_that_does_not_fit_the_time_is_refused(server):
    star = indexed(nx.star_graph(200_000))
    code, message = failure(lambda: server.Solve(graph=star, k=1, stop=stop(1), **WITHIN))
    assert (code, "Lower the distance" in message) == ("RESOURCE_EXHAUSTED", True)
    near = server.result(graph=star, k=1, stop=stop(1), **WITHIN | {"distance": 1})
    assert near.initial_objective == 200_000
    near = server.result(graph=star, k=1, stop=stop(AMPLE), **WITHIN | {"distance": 1})
    assert near.solution.objective == 0


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"distance": 2}, "unset unless"),
        (WITHIN | {"distance": 0}, "at least 1"),
        (WITHIN | {"weights": {}}, "weights"),
        (WITHIN | {"remove_edges": {}}, "remove_edges"),
        (WITHIN | {"algorithm": "ALGORITHM_K2GA"}, "other objectives"),
    ],
)
def test_what_does_not_go_with_a_distance_is_refused(server, fields, cause):
    code, message = failure(lambda: server.Solve(graph=indexed(HARD), k=1, **fields))
    assert (code, cause in message) == ("INVALID_ARGUMENT", True), message


def test_the_command_names_the_missing_flag(server, tmp_path):
    solve = ["solve", write_edges(tmp_path / "g.txt", KARATE), "-k", 1, "--server", server.address]
    assert "needs --distance" in run(*solve, "--objective", "pairs-within", status=2).stderr
    assert "--objective pairs-within" in run(*solve, "--distance", 2, status=2).stderr


def test_the_dashboard_takes_a_distance(page, tmp_path):
    page.set_input_files("[name=graph]", write_edges(tmp_path / "g.txt", KARATE))
    page.select_option("[name=objective]", "pairs-within")
    page.fill("[name=distance]", "3")
    page.fill("[name=amount]", "3")
    page.click("#start")
    expect(page.locator("#status")).to_contain_text("Ended")
    nodes = map(int, page.locator("#nodes td:nth-child(2)").all_inner_texts())
    before, after = within(KARATE, [], 3), within(KARATE, nodes, 3)
    lost = f"{before - after} of {before} pairs within distance 3"
    expect(page.locator("#headline")).to_contain_text(lost)
