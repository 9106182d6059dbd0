"""Orders of removal, from each client."""

import csv
import math
import signal
from xml.etree import ElementTree

import networkx as nx
import pytest
from playwright.sync_api import expect

import k2ga
from harness import (
    AMPLE,
    EXAMPLE,
    HARD,
    Server,
    failure,
    indexed,
    pairs,
    reserved_address,
    run,
    run_json,
    sizes,
    work,
    write_edges,
)

SVG = "{http://www.w3.org/2000/svg}"
EDGE = next(iter(HARD.edges))
TWICE = {"sources": {"indices": EDGE}, "targets": {"indices": EDGE[::-1]}}


def largest_after_each(graph, order):
    return [max(sizes(graph, order[: i + 1]), default=0) for i in range(len(order))]


def test_the_command_streams_orders_and_evaluate_reads_what_it_writes(server, tmp_path):
    graph = HARD.subgraph(node for node in HARD if HARD.degree(node))
    file, remote = write_edges(tmp_path / "g.txt", graph), ["--server", server.address]
    outputs = [f"--output={tmp_path}/order.{kind}" for kind in ("csv", "svg", "txt")]
    lines = run_json("order", file, "--work-limit", 10**8, "--time-limit", AMPLE, *outputs, *remote)
    *earlier, last = lines
    areas = [line["area"] for line in earlier]
    assert areas[-1] == last["area"]
    assert areas == sorted(set(areas), reverse=True)
    curve = largest_after_each(graph, list(map(int, last["nodes"])))
    assert (last["largest_components"], last["objective"]) == (curve, curve[-1])
    assert curve[-1] < len(graph) / 10 <= curve[-2]
    assert last["area"] == pytest.approx(sum(curve) / len(graph))
    others = last["baseline_areas"]
    assert last["area"] < others["adaptive degree"] < others["degree"] < others["random"]

    with (tmp_path / "order.csv").open(encoding="utf-8-sig") as table:
        assert [int(row["largest_component"]) for row in csv.DictReader(table)] == curve
    plot = ElementTree.parse(tmp_path / "order.svg")
    assert len(plot.findall(f"{SVG}polyline")) == 4
    assert f"random: area {others['random']:.6g}" in [text.text for text in plot.iter(f"{SVG}text")]
    for kind in ("csv", "txt"):
        [scored] = run_json("evaluate", file, "--order", tmp_path / f"order.{kind}", *remote)
        assert (scored["area"], scored["largest_components"]) == (last["area"], curve)


def test_costs_and_protected_nodes_with_pairs(server):
    costs = {node: 1 + node % 3 / 2 for node in HARD}
    hubs = sorted(HARD, key=HARD.degree)[-5:]
    shared = {"until": "5%", "objective": "pairs", "costs": costs, "address": server.address}
    result = k2ga.order(HARD, protect=hubs, work_limit=10**8, time_limit=AMPLE, **shared)
    counts = [pairs(HARD, result.nodes[: i + 1]) for i in range(len(result.nodes))]
    area = sum(costs[node] * count for node, count in zip(result.nodes, counts, strict=True))
    assert not set(hubs) & set(result.nodes)
    assert result.curve.pair_counts == counts
    assert result.area == pytest.approx(area / math.comb(300, 2))
    assert result.area < result.baselines["adaptive degree"].area
    assert result.to_frame()["cumulative_cost"].iloc[-1] == result.cost
    assert f"of the connected pairs: {result.area:.8g}" in str(result)
    # What follows the end is not counted.
    assert k2ga.evaluate_order(HARD, [*result.nodes, *hubs], **shared) == result.curve


def heaviest(graph, weights):
    parts = nx.connected_components(graph)
    return max((sum(weights[node] for node in part) for part in parts), default=0)


def supplied(graph, weights):
    fed = set().union(*(nx.node_connected_component(graph, n) for n in (0, 1) if n in graph))
    return sum(weights[node] for node in fed)


def near_pairs(graph, _weights):
    near = (len(nx.single_source_shortest_path_length(graph, node, 2)) - 1 for node in graph)
    return sum(near) / 2


@pytest.mark.parametrize(
    ("count", "weighted", "options"),
    [
        (heaviest, True, {}),
        (heaviest, False, {"remove_edges": True}),
        (heaviest, True, {"remove_edges": True, "costs": "cost"}),
        (supplied, True, {"objective": "supplied", "sources": [0, 1], "remove_edges": True}),
        (supplied, False, {"objective": "supplied", "sources": [0, 1]}),
        (near_pairs, False, {"objective": "pairs-within", "distance": 2}),
    ],
)
def test_an_order_takes_weights_links_and_each_falling_objective(server, count, weighted, options):
    graph = nx.connected_watts_strogatz_graph(60, 4, 0.1, seed=1)
    nx.set_edge_attributes(graph, {edge: 1 + sum(edge) % 3 for edge in graph.edges}, "cost")
    weights = {node: (node % 7 / 3 if weighted else 1) for node in graph}
    shared = {**options, "until": "8%", "address": server.address}
    if weighted:
        shared["weights"] = weights
    result = k2ga.order(graph, work_limit=10**8, time_limit=AMPLE, **shared)

    whole = math.comb(60, 2) if count is near_pairs else sum(weights.values())
    left, figures, area = graph.copy(), [], 0
    for item in result.removed:
        cost = left.edges[item]["cost"] if "costs" in options else 1
        left.remove_edge(*item) if "remove_edges" in options else left.remove_node(item)
        figures.append(count(left, weights))
        area += cost * figures[-1] / whole
    assert result.curve.objectives == pytest.approx(figures)
    assert figures[-1] < 0.08 * whole <= figures[-2]
    assert result.area == pytest.approx(area)
    assert result.area < min(each.area for each in result.baselines.values())
    assert list(result.to_frame()["share"]) == pytest.approx([each / whole for each in figures])
    assert k2ga.evaluate_order(graph, result.removed, **shared) == result.curve


def test_the_command_orders_weighted_links_and_evaluate_reads_what_it_writes(server, tmp_path):
    # Every link must go. The middle one first leaves 5 of 8.5, and an outer one 6.
    (tmp_path / "g.txt").write_text("a b\nb c\nc d\n")
    (tmp_path / "w.csv").write_text("node,weight\na,2.5\nb,2.5\nc,1\nd,2.5\n")
    flags = [tmp_path / "g.txt", "--remove-edges", "--weights", tmp_path / "w.csv", "--until=35%"]
    flags += ["--server", server.address]
    outputs = [f"--output={tmp_path}/order.{kind}" for kind in ("csv", "svg")]
    last = run_json("order", *flags, *outputs)[-1]
    assert (last["objectives"], last["stop_reason"]) == ([5, 3.5, 2.5], "proven optimum")
    assert last["area"] == pytest.approx(11 / 8.5)
    text = (tmp_path / "order.csv").read_text(encoding="utf-8-sig")
    assert text.startswith('source,target,rank,cumulative_cost,objective,share\n"b","c",1,1,5,')
    assert "edges removed" in (tmp_path / "order.svg").read_text()
    assert "b -- c" in run("order", *flags).stdout
    [scored] = run_json("evaluate", *flags, "--order", tmp_path / "order.csv")
    assert (scored["area"], scored["objectives"]) == (last["area"], last["objectives"])
    head, *rows = text.splitlines()
    (tmp_path / "sorted.csv").write_text("\n".join([head, *sorted(rows)]))
    refused = run("evaluate", *flags, "--order", tmp_path / "sorted.csv", status=2)
    assert "sort the rows" in refused.stderr


def test_an_order_arrives_while_the_solve_runs(server):
    with k2ga.stream(HARD, until=0.1, time_limit=AMPLE, address=server.address) as stream:
        first = next(stream)
    assert not first.final


def test_a_work_limit_repeats(server):
    def solve():
        result = server.result(graph=indexed(HARD), order={}, threads=2, stop=work(3 * 10**8))
        return result.solution, result.baselines, result.work, result.stop_reason

    assert solve() == solve()


def test_small_and_empty_graphs_are_proven(server):
    path = k2ga.order(nx.path_graph(7), until="25%", address=server.address)
    assert (path.nodes[0], path.curve.largest_components) == (3, [3, 3, 1])
    assert path.stop_reason == "proven optimum"
    for graph in (nx.empty_graph(0), nx.empty_graph(30)):
        result = k2ga.order(graph, address=server.address)
        assert (result.nodes, result.area, result.stop_reason) == ([], 0, "proven optimum")
        assert k2ga.evaluate_order(graph, [], address=server.address).area == 0


def test_an_order_survives_its_server():
    with Server("--listen", reserved_address()) as lost:
        stream = k2ga.stream(
            HARD, until=0.1, time_limit=AMPLE, address=k2ga.Server(lost.address, patience=0.2)
        )
        first = next(stream)
        lost.process.send_signal(signal.SIGTERM)
        *_, last = stream
    assert (last.stop_reason, last.area <= first.area) == ("shutdown", True)
    assert k2ga.order(HARD, start=last.nodes, time_limit=0).area <= last.area


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0\n1\n", "too short"),
        ("1\n3\n1\n", "comes twice"),
        ("1 4\n2 5\n3 6\n", "one node a line"),
        ("node,rank\n3,2\n1,1\n", "sort the rows"),
        ("id,name\n1,3\n2,1\n", "several columns"),
        ("source,target,id\n0,1,3\n", "not a node"),
        ("3\nnobody\n", "nobody"),
    ],
)
def test_evaluate_refuses_a_doubtful_order(server, tmp_path, text, cause):
    file = write_edges(tmp_path / "g.txt", nx.path_graph(7))
    (tmp_path / "order").write_text(text)
    flags = ["--order", tmp_path / "order", "--server", server.address]
    assert cause in run("evaluate", file, *flags, status=2).stderr


@pytest.mark.parametrize(
    "text", ["3 1 5", "rank,node\n1,3\n2,1\n3,5\n", '"id","node"\n"1","3"\n"2","1"\n"3","5"\n']
)
def test_evaluate_finds_the_nodes_of_an_order(server, tmp_path, text):
    file = write_edges(tmp_path / "g.txt", nx.path_graph(7))
    (tmp_path / "order").write_text(text)
    flags = ["--order", tmp_path / "order", "--until", "25%", "--server", server.address]
    assert run_json("evaluate", file, *flags)[0]["largest_components"] == [3, 3, 1]


@pytest.mark.parametrize(
    ("fields", "code", "cause"),
    [
        ({"order": {"until": 1.5}}, "INVALID_ARGUMENT", "order.until"),
        ({"order": {"until": math.nan}}, "INVALID_ARGUMENT", "order.until"),
        ({"objective": "OBJECTIVE_COMPONENTS"}, "INVALID_ARGUMENT", "for an order"),
        (
            {"remove_edges": {"starting_solutions": [TWICE]}},
            "INVALID_ARGUMENT",
            "twice",
        ),
        ({"remove_edges": {}, "order": {"until": 0}}, "FAILED_PRECONDITION", "out of reach"),
        ({"stop": {"gap": 0.1}}, "INVALID_ARGUMENT", "stop.gap"),
        ({"algorithm": "ALGORITHM_K2GA"}, "INVALID_ARGUMENT", "an order"),
        ({"starting_solutions": [{"indices": [1, 2, 1]}]}, "INVALID_ARGUMENT", "twice"),
        ({"protected_nodes": {"indices": range(200)}}, "FAILED_PRECONDITION", "out of reach"),
    ],
)
def test_what_does_not_go_with_an_order_is_refused(server, fields, code, cause):
    found, message = failure(lambda: server.Solve(graph=indexed(HARD), **{"order": {}} | fields))
    assert (found, cause in message) == (code, True), message


def test_the_dashboard_draws_an_order(page, tmp_path):
    page.set_input_files("[name=graph]", EXAMPLE)
    page.select_option("[name=goal]", "order")
    page.fill("[name=time-limit]", "1s")
    page.click("#start")
    expect(page.locator("#status")).to_contain_text("Ended")
    nodes = page.locator("#nodes td:nth-child(2)").all_inner_texts()
    curve = k2ga.evaluate_order(EXAMPLE, nodes)
    shown = page.locator("#nodes td:nth-child(3)").all_inner_texts()
    assert list(map(int, shown)) == curve.largest_components
    expect(page.locator("#figures")).to_contain_text(f"largest component: {curve.area:.8g}")
    assert page.eval_on_selector("#order-plot", "image => image.decode().then(() => image.height)")
    with page.expect_download() as download:
        page.click("[data-format=svg]")
    download.value.save_as(tmp_path / "plot.svg")
    assert len(ElementTree.parse(tmp_path / "plot.svg").findall(f"{SVG}polyline")) == 4
