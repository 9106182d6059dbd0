"""Outbreaks, and links that fail by chance, from each client."""

import csv
import itertools
import math
import statistics

import networkx as nx
import pandas as pd
import pytest
from playwright.sync_api import expect

import k2ga
from harness import (
    AMPLE,
    EXAMPLE,
    HARD,
    failure,
    indexed,
    pairs,
    run,
    run_json,
    sizes,
    work,
    write_edges,
)

# Two triangles and a tail, joined at "c" and "d".
SMALL = nx.Graph(["ab", "bc", "ca", "cd", "de", "ef", "fd", "fg"])
OUTBREAK = {"objective": "OBJECTIVE_OUTBREAK", "probability": 0.3}
REPEATABLE = ["--work-limit", 30_000_000, "--time-limit", AMPLE]


def exact(graph, chance, removed=(), *, objective="outbreak", sources=(), weights=None):
    """The sum over all states of the links. `removed` holds nodes or edges."""
    left = graph.copy()
    left.remove_edges_from(each for each in removed if isinstance(each, tuple))
    left.remove_nodes_from(removed)
    weight = dict.fromkeys(graph, 1) | (weights or {})
    edges = [(u, v, data.get(chance, chance)) for u, v, data in left.edges(data=True)]
    mean = 0
    for state in itertools.product([False, True], repeat=len(edges)):
        live = nx.empty_graph(left.nodes)
        live.add_edges_from(edge[:2] for edge in itertools.compress(edges, state))
        likelihood = math.prod(p if on else 1 - p for (*_, p), on in zip(edges, state, strict=True))
        for part in nx.connected_components(live):
            total = sum(weight[node] for node in part)
            if sources:
                mean += likelihood * total * bool(part & set(sources))
            elif objective == "pairs":
                mean += likelihood * (total**2 - sum(weight[node] ** 2 for node in part)) / 2
            else:
                mean += likelihood * total * len(part) / len(graph)
    return mean


def near(value, standard_error):
    assert 0 < standard_error < 0.02 * value
    return pytest.approx(value, abs=4.5 * standard_error)


@pytest.fixture
def options(server):
    return {"work_limit": 30_000_000, "time_limit": AMPLE, "address": server.address}


def test_the_command_finds_the_best_pair_and_compares_it(server, tmp_path):
    flags = [write_edges(tmp_path / "g.txt", SMALL), "--objective", "outbreak"]
    flags += ["--probability", "40%", "--server", server.address]
    *streamed, last = run_json("solve", *flags, "-k", 2, *REPEATABLE, "-o", tmp_path / "a.csv")
    optimum = min(exact(SMALL, 0.4, two) for two in itertools.combinations(SMALL, 2))
    assert exact(SMALL, 0.4, last["nodes"]) == pytest.approx(optimum)
    assert last["objective"] == near(optimum, last["standard_error"])
    assert (last["stop_reason"], last["objective_kind"]) == ("work limit", "outbreak")
    assert not any("bound" in line or "gap" in line for line in [*streamed, last])
    # The same nodes, counted on other samples.
    assert sorted(streamed[-1]["nodes"]) == sorted(last["nodes"])
    assert streamed[-1]["objective"] != last["objective"]
    before, baselines = last["comparison"]["before"], last["comparison"]["baselines"]
    assert last["initial_objective"] == near(exact(SMALL, 0.4), before["standard_error"])
    assert baselines.keys() == {"random", "degree", "adaptive degree"}
    at_random = [exact(SMALL, 0.4, two) for two in itertools.combinations(SMALL, 2)]
    random = baselines["random"]
    assert random["objective"] == near(sum(at_random) / len(at_random), random["standard_error"])
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as table:
        for row in csv.DictReader(table):
            others = set(last["nodes"]) - {row["node"]}
            impact = exact(SMALL, 0.4, others) - optimum
            assert float(row["impact"]) == pytest.approx(
                impact, abs=5 * float(row["standard_error"])
            )
    text = run("solve", *flags, "-k", 2, *REPEATABLE).stdout
    for words in ("mean outbreak: ", "±", "adaptive degree", "A large outbreak infects 4 nodes"):
        assert words in text


def test_evaluate_shows_one_plan_at_several_chances(server, tmp_path):
    (tmp_path / "plan.txt").write_text("c\n")
    flags = [write_edges(tmp_path / "g.txt", SMALL), "--remove", tmp_path / "plan.txt"]
    flags += ["--objective", "outbreak", "--server", server.address, "--samples", 50_000]
    [counted] = run_json("evaluate", *flags, "--probability", "0.2,50%", "--probability", 1)
    low, half, certain = counted["comparisons"]
    assert (counted["objective"], counted["samples"]) == (low["after"]["objective"], 50_000)
    for each in (low, half):
        after = each["after"]
        assert after["objective"] == near(
            exact(SMALL, each["probability"], "c"), after["standard_error"]
        )
    # All four of d, e, f and g: the tail, and two or three sides of the triangle.
    assert half["after"]["large_outbreak_chance"] == near(
        4 / 7 * 0.5 * 0.5, half["after"]["large_outbreak_standard_error"]
    )
    assert (certain["after"]["objective"], certain["after"]["standard_error"]) == (20 / 7, 0)
    text = run("evaluate", *flags, "--probability", "0.2,0.5").stdout
    assert text.index("probability 0.2") < text.index("probability 0.5")


@pytest.mark.parametrize(
    "question",
    [
        {
            "objective": "outbreak",
            "weights": dict(zip(SMALL, [9, 1, 0, 1, 1, 2.5, 4], strict=True)),
        },
        {"objective": "outbreak", "sources": ["d"]},
        {"objective": "pairs"},
        {"objective": "supplied", "sources": ["a", "g"]},
    ],
)
@pytest.mark.parametrize("links", [False, True])
def test_python_solves_each_question_with_the_edges_own_chances(options, question, links):
    graph = SMALL.copy()
    nx.set_edge_attributes(graph, {e: 0.15 + i / 10 for i, e in enumerate(graph.edges)}, "p")
    result = k2ga.solve(graph, 1, probability="p", remove_edges=links, **question, **options)
    fixed = question.get("sources", []) if question["objective"] == "outbreak" else []
    choices = graph.edges if links else set(graph) - set(fixed)
    optimum = min(exact(graph, "p", [choice], **question) for choice in choices)
    assert exact(graph, "p", result.removed, **question) == pytest.approx(optimum)
    assert result.objective == near(optimum, result.standard_error)
    assert result.comparison.after.objective.mean == result.objective
    assert ("sum of chances" in result.comparison.baselines) == (not links)
    assert ("±" in str(result), result.bound) == (True, None)
    assert list(result.to_frame()["standard_error"]) == list(result.impact_standard_errors.values())


def test_repeated_contacts_are_independent_chances(server, tmp_path):
    rows = [("a", "b", 0.5), ("b", "a", 0.2), ("b", "c", 0.3), ("c", "c", 0.9), ("c", "d", 0.1)]
    frame = pd.DataFrame(rows, columns=["source", "target", "p"])
    frame.to_csv(tmp_path / "g.csv", index=False)
    multigraph = nx.from_pandas_edgelist(frame, edge_attr="p", create_using=nx.MultiGraph)
    ask = {"objective": "outbreak", "sources": ["a"], "address": server.address}
    for given in (frame, multigraph, tmp_path / "g.csv"):
        for chance, mean in (("p", 1 + 0.6 * 1.3), (0.5, 1 + 0.75 * 1.5)):
            left = k2ga.evaluate(
                given, probability=chance, keep_parallel=True, already_removed=["d"], **ask
            )
            after = left.comparisons[0].after.objective
            assert after.mean == near(mean, after.standard_error)
        with pytest.raises((ValueError, k2ga.Error), match=r"keep.parallel"):
            k2ga.evaluate(given, probability="p", **ask)
        with pytest.warns(k2ga.AssumptionWarning, match="counts once"):
            k2ga.evaluate(given, probability=0.5, **ask)


def test_a_chance_of_one_is_exact(server):
    karate = nx.karate_club_graph()
    ask = {"probability": 1, "time_limit": AMPLE, "address": server.address}
    result = k2ga.solve(karate, 3, objective="outbreak", **ask)
    fewest = min(pairs(karate, three) for three in itertools.combinations(karate, 3))
    assert result.objective == sum(size**2 for size in sizes(karate, result.nodes)) / 34
    assert result.objective == result.bound == (2 * fewest + 31) / 34
    assert (result.standard_error, result.stop_reason) == (0, "proven optimum")
    result = k2ga.solve(karate, 3, **ask)
    assert (result.objective, result.standard_error, result.gap) == (fewest, 0, 0)


def test_the_fewest_doses_for_a_target(options):
    ask = {"objective": "outbreak", "probability": 0.5, "protect": ["c"], **options}
    result = k2ga.solve(SMALL, fewest_nodes=True, target=1.3, **ask)
    others = set(SMALL) - {"c"}
    assert (
        min(exact(SMALL, 0.5, [node]) for node in others) > 1.3 >= exact(SMALL, 0.5, result.nodes)
    )
    assert (len(result.nodes), result.objective <= 1.3, "c" in result.nodes) == (2, True, False)
    # A share is of all nodes.
    easy = k2ga.solve(SMALL, fewest_nodes=True, target="90%", **ask)
    assert (easy.nodes, easy.stop_reason) == ([], "target reached")
    with pytest.raises(k2ga.Error, match="out of reach: with all removed that may be"):
        k2ga.solve(SMALL, fewest_nodes=True, target=0.1, **ask)


def test_the_search_beats_both_degree_and_the_fewest_pairs(options):
    graph = nx.connected_caveman_graph(40, 6)
    graph.add_edges_from(nx.barabasi_albert_graph(240, 1, seed=1).edges)
    options |= {"work_limit": 300_000_000}
    result = k2ga.solve(graph, 20, objective="outbreak", probability=0.25, **options)
    rival = k2ga.solve(graph, 20, **options).nodes
    [other] = k2ga.evaluate(
        graph, rival, objective="outbreak", probability=0.25, address=options["address"]
    ).comparisons
    for outlook in (other.after, *other.baselines.values()):
        assert result.objective + 4 * result.standard_error < outlook.objective.mean


def test_a_sweep_and_an_order_give_their_errors(server, tmp_path):
    flags = [write_edges(tmp_path / "g.txt", SMALL), "--objective", "outbreak"]
    flags += ["--probability", 0.6, "--server", server.address]
    points = run_json("sweep", *flags, "-k", "0:2:1", *REPEATABLE, "-o", tmp_path / "sweep.csv")
    for point in points:
        assert point["objective"] == near(
            exact(SMALL, 0.6, point["nodes"]), point["standard_error"]
        )
    assert (tmp_path / "sweep.csv").read_text().splitlines()[0].endswith(",standard_error")
    flags += ["--until", "16%"]
    last = run_json("order", *flags, *REPEATABLE, "-o", tmp_path / "order.csv")[-1]

    def curve(order):
        figures = (exact(SMALL, 0.6, order[: i + 1]) for i in range(len(order)))
        return list(figures)

    assert last["stop_reason"] == "work limit"
    for told, error, true in zip(
        last["objectives"], last["standard_errors"], curve(last["nodes"]), strict=True
    ):
        assert told == near(true, error)
    complete = (
        each for each in map(curve, itertools.permutations(SMALL, 2)) if each[-1] < 0.16 * 7
    )
    assert last["area"] == near(min(map(sum, complete)) / 7, last["area_standard_error"])
    [counted] = run_json("evaluate", *flags, "--order", tmp_path / "order.csv")
    assert counted["area"] == near(last["area"], 2 * last["area_standard_error"])


@pytest.mark.parametrize(
    "goal", [{"k": 20}, {"fewest_nodes_target": 5}, {"order": {"until": 0.02}}]
)
def test_a_work_limit_repeats(server, goal):
    def solve():
        result = server.result(graph=indexed(HARD), threads=2, stop=work(10**8), **OUTBREAK, **goal)
        return result.solution, result.comparison, result.weighted_impacts, result.work

    assert solve() == solve()


def test_rare_large_outbreaks_do_not_bias_the_result(options):
    # One time in 64 the infection crosses a thin tail, and then reaches a path of certain contacts.
    graph = nx.path_graph(4004)
    chances = {edge: 0.25 if edge[0] < 3 else 1 for edge in graph.edges}
    ask = {"objective": "outbreak", "probability": chances, "sources": [0], **options}
    ask |= {"work_limit": 3_000_000, "threads": 2}
    means = [k2ga.solve(graph, 0, seed=seed, **ask).objective for seed in range(150)]
    true = 1 + 1 / 4 + 1 / 16 + 4001 / 64
    assert statistics.mean(means) == pytest.approx(true, abs=4 * statistics.stdev(means) / 150**0.5)


def test_samples_that_agree_are_exact_only_if_chance_plays_no_part(options):
    graph = nx.path_graph(1002)
    chances = {edge: 1e-7 if edge[0] == 0 else 1 for edge in graph.edges}
    ask = {"objective": "outbreak", "probability": chances, "sources": [0], **options}
    unseen, sealed = k2ga.solve(graph, 0, **ask), k2ga.solve(graph, 1002, start=[5], **ask)
    assert (unseen.objective, unseen.standard_error) == (1, pytest.approx(1001e-7))
    # The start counts as no worse on any sample, but it is not what has been proven.
    assert (sealed.nodes, sealed.stop_reason) == ([1], "proven optimum")
    assert (sealed.objective, sealed.standard_error) == (1, 0)


def test_what_may_be_misread_is_said(server):
    ask = {"probability": 0.5, "samples": 10, "address": server.address}
    rows = [edge for u, v in nx.cycle_graph(20).edges for edge in ((u, v), (v, u))][1:]
    with pytest.warns(k2ga.AssumptionWarning, match="all but 1 of the rows have an opposite"):
        notes = k2ga.evaluate(rows, keep_parallel=True, **ask).notes
    assert any('use objective="outbreak"' in note for note in notes)
    with pytest.raises(k2ga.Error, match='node "c" is among the sources'):
        k2ga.evaluate(SMALL, ["c"], objective="outbreak", sources=["c"], **ask)
    text = "".join(f"{u} {v}\n" for u, v in rows)
    assert "all but 1 of the rows" in run("read", "-", "--keep-parallel", input=text).stderr


def test_a_stop_brings_a_whole_result(server):
    stream, first = server.endless(**OUTBREAK)
    server.StopSolve(solve_id=first.solve_id)
    result = list(stream)[-1].result
    assert len(result.impact_standard_errors) == len(result.solution.nodes.indices) > 0
    assert 0 < result.solution.weighted_objective < result.weighted_initial_objective


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"objective": "OBJECTIVE_OUTBREAK"}, "probability is unset"),
        (OUTBREAK | {"probability": 15}, "from 0 to 1"),
        (OUTBREAK | {"probability": math.nan}, "from 0 to 1"),
        (OUTBREAK | {"edge_probabilities": [0.5] * 700}, "unset where there are"),
        ({"edge_probabilities": [0.5]}, "700: one for each edge"),
        ({"edge_probabilities": [0.5] * 699 + [-1]}, "edge_probabilities[699] is -1"),
        (OUTBREAK | {"objective": "OBJECTIVE_COMPONENTS"}, "unless the objective"),
        (OUTBREAK | {"weights": {"nodes": {"indices": [0]}, "weights": [1e20]}}, "largest weight"),
        (OUTBREAK | {"prove": True}, "samples prove nothing"),
        ({"probability": 0.5, "algorithm": "ALGORITHM_K2GA"}, "chances"),
        (
            OUTBREAK | {"sources": {"indices": [3]}, "already_removed": {"indices": [3]}},
            "first case",
        ),
    ],
)
def test_the_server_refuses_what_does_not_go_with_chances(server, fields, cause):
    code, message = failure(lambda: server.Solve(graph=indexed(HARD), k=1, **fields))
    assert (code, cause in message) == ("INVALID_ARGUMENT", True), message


@pytest.mark.parametrize(
    ("chance", "cause"),
    [
        (None, "needs --probability"),
        ("", "it is empty"),
        ("15", "write 15% or 0.15"),
        ("-0.1", "from 0 to 1"),
        ("150%", "from 0 to 1"),
        ("nan", "from 0 to 1"),
        ("0,1", "a comma may be a decimal one"),
        ("0.1,0.2", "a search takes one"),
        ("chance", 'they have "gaps"'),
        ("gaps", '"b" -- "c" is missing'),
        ("minutes", "write 30% or 0.3"),
        ("risk_pct", "may mean 0.5%"),
        ("mixed", "may mean 0.5%"),
    ],
)
def test_an_unclear_chance_is_refused_by_both_clients(server, tmp_path, chance, cause):
    file = tmp_path / "g.csv"
    file.write_text("from,to,gaps,minutes,risk_pct,mixed\na,b,0.1,30,0.5,5%\nb,c,,1,0.2,0.5\n")
    flags = [] if chance is None else ["--probability", chance]
    solve = ["solve", file, "-k", 1, "--objective", "outbreak", "--server", server.address]
    assert cause in run(*solve, *flags, status=2).stderr
    for given in (file, pd.read_csv(file)):
        with pytest.raises((ValueError, k2ga.Error), match="probability"):
            k2ga.solve(given, 1, objective="outbreak", probability=chance, address=server.address)


def test_the_dashboard_shows_an_outbreak_beside_the_baselines(page):
    page.set_input_files("[name=graph]", EXAMPLE)
    page.select_option("[name=objective]", "outbreak")
    page.fill("[name=probability]", "0.2")
    page.fill("[name=amount]", "5")
    page.fill("[name=time-limit]", "300ms")
    page.click("#start")
    expect(page.locator("#status")).to_contain_text("Ended")
    expect(page.locator("#headline")).to_contain_text("5 nodes bring the mean outbreak from")
    names = page.locator(".comparison td:first-child").all_inner_texts()
    assert names == ["nothing removed", "k2ga", "degree", "adaptive degree", "random"]
    expect(page.locator("#nodes td:nth-child(3)").first).to_contain_text("±")
