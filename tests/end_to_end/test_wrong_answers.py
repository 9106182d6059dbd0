"""Inputs that are easy to get wrong without an error, with their right values."""

import csv
import gzip
import json
import re
import shlex
import subprocess
import zipfile
import zlib
from xml.sax.saxutils import escape

import networkx as nx
import pytest

import k2ga
from harness import (
    AMPLE,
    BIN,
    HARD,
    HUNG,
    Server,
    failure,
    indexed,
    pairs,
    run,
    run_json,
    work,
    write_edges,
)


def rows_of(path):
    with path.open() as table:
        rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert rows
    return rows


def test_each_shared_case_has_its_right_value(server, shared):
    for case in rows_of(shared / "wrong" / "cases.tsv"):
        # Work takes the place of seconds.
        limits = f"--time-limit {AMPLE} --work-limit 100000000"
        words = shlex.split(case["command"].replace("--time-limit 1s", limits))
        flags = {"cwd": shared / "wrong", "status": 2 if case["key"] == "exit" else 0}
        lines = run_json(*words, "--server", server.address, **flags)
        if case["key"] != "exit":
            assert lines[-1][case["key"]] == pytest.approx(float(case["right"])), case["command"]


def test_no_shared_file_of_a_field_is_misread(shared):
    folder = shared / "formats" / "fields"
    for row in rows_of(folder / "expected.tsv"):
        command = [BIN / "k2ga", "read", folder / row["file"], "--json"]
        done = subprocess.run(command, capture_output=True, text=True, timeout=HUNG)
        if done.returncode == 0:
            found = json.loads(done.stdout)
        elif remedy := re.search(
            r"use((?: --where '.*?')+)|kinds apart, use (--two-mode)", done.stderr
        ):
            [found] = run_json("read", folder / row["file"], *shlex.split(remedy[1] or remedy[2]))
        else:
            assert done.returncode == 2, done.stderr
            continue
        graph = nx.empty_graph(len(found["nodes"]))
        graph.add_edges_from(zip(found["sources"], found["targets"], strict=True))
        expected = [int(row[key]) for key in ("nodes", "edges", "connected_pairs")]
        assert [len(graph), graph.size(), pairs(graph)] == expected, row["file"]


def test_the_shared_water_networks_demand_what_wntr_says(server, shared):
    for row in rows_of(shared / "water" / "instances.tsv"):
        file = shared / "water" / f"{row['name']}.inp.gz"
        [info] = run_json("info", file, "--weights", "demand", "--server", server.address)
        assert sum(info["heaviest_components"]) == pytest.approx(float(row["demand"]), abs=0.051)


def workbook(path, rows, calculation="", spell=str):
    """Each cell is text, or what follows `<c` in the sheet's XML."""

    def cell(value):
        plain = f' t="inlineStr"><is><t>{escape(value)}</t></is>'
        return f"<c{value if '<v>' in value else plain}</c>"

    cells = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
    sheets = '<sheets><sheet name="S" r:id="s"/></sheets>'
    parts = {
        "xl/workbook.xml": f"<workbook>{sheets}{calculation}</workbook>",
        "xl/_rels/workbook.xml.rels": '<R><R Id="s" Type="x/worksheet" Target="./Sheet.xml"/></R>',
        "xl/sheet.xml": f"<worksheet><sheetData>{cells}</sheetData></worksheet>",
    }
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(spell(name), text)
    return path


def test_a_workbooks_escapes_booleans_and_part_names(tmp_path):
    rows = [
        ["source", "target", "on"],
        ["a_x000D_", "_x005F_x0041_", ' t="b"><v>true</v>'],
        ["a", "_xD83D__xDE00_", ' t="b"><v>1</v>'],
        ["a", "off", ' t="b"><v>false</v>'],
    ]
    file = workbook(tmp_path / "g.xlsx", rows, spell=str.upper)
    assert run_json("read", file, "--where", "on=true")[0]["nodes"] == [
        "a",
        "_x0041_",
        "\U0001f600",
    ]


@pytest.mark.parametrize("flags", [["--remove-edges", "--costs", "km"], ["--where", "km=0"]])
def test_a_formula_that_was_never_calculated_is_no_zero(tmp_path, flags):
    def book(*values, stale):
        rows = [["a", end, f"><f>1-1</f><v>{v}</v>"] for end, v in zip("bc", values, strict=True)]
        calculation = '<calcPr fullCalcOnLoad="1"/>' * stale
        return workbook(tmp_path / "g.xlsx", [["source", "target", "km"], *rows], calculation)

    assert "never calculated" in run("read", book(0, 0, stale=True), *flags, status=2).stderr
    assert run_json("read", book(0, 0, stale=True))[0]["nodes"] == ["a", "b", "c"]
    run("read", book(0, 0, stale=False), *flags)
    run("read", book(0, 5, stale=True), *flags)


@pytest.mark.parametrize(
    "flags",
    [
        *(
            ["solve", "-k", 1, flag]
            for flag in ("--nodes", "--protect", "--start", "--costs", "--weights")
        ),
        *(["solve", "-k", 1, flag] for flag in ("--already-removed", "--already-removed-edges")),
        *(["solve", "-k", 1, "--remove-edges", flag] for flag in ("--protect", "--costs")),
        ["solve", "-k", 1, "--objective", "supplied", "--sources"],
        ["evaluate", "--remove"],
        ["evaluate", "--order"],
    ],
)
def test_the_limit_on_unpacking_holds_for_each_side_file(server, tmp_path, flags):
    graph = write_edges(tmp_path / "g.txt", nx.path_graph(3))
    (packed := tmp_path / "side.gz").write_bytes(gzip.compress(b"1\n" + b"\n" * 5000))
    limit = ["--max-unpacked-size", 2000, "--server", server.address]
    assert (
        "--max-unpacked-size" in run(flags[0], graph, *flags[1:], packed, *limit, status=2).stderr
    )


@pytest.mark.slow
def test_a_file_past_the_limit_on_unpacking_is_refused_without_being_held(tmp_path):
    (file := tmp_path / "g.gz").write_bytes(zlib.compress(b"\n" * 2**26, wbits=31) * 65)
    assert "--max-unpacked-size" in run("read", file, memory=10**9, status=2).stderr


def test_a_packed_file_that_is_measured_before_it_is_kept_is_read_whole(tmp_path):
    padding = zlib.compress(b"#" + b" " * 2**22 + b"\n", wbits=31) * 51
    (file := tmp_path / "g.gz").write_bytes(
        gzip.compress(b"1 2\n2 3\n") + padding + gzip.compress(b"3 4\n")
    )
    assert run_json("read", file, "--format", "edgelist")[0]["nodes"] == ["1", "2", "3", "4"]


@pytest.mark.parametrize(
    ("nodes", "objective", "weight", "target", "cost", "reached"),
    [
        (5, "components", None, "50%", 2, 3),  # At least 2.5 components.
        (5, "components", None, "40%", 1, 2),
        (10, "largest-component", 0.1, "50%", 1, 0.5),
        (10, "largest-component", 0.7, "50%", 1, 3.5),
        (5, "pairs", 0.1, "20%", 1, 0.02),
        (5, "pairs", None, "19.9%", 2, 1),
        (1000, "largest-component", None, "50.0%", 1, 500),
    ],
)
def test_a_percentage_is_resolved_exactly(
    server, tmp_path, nodes, objective, weight, target, cost, reached
):
    graph, weights = (
        nx.path_graph(nodes),
        {node: weight for node in range(nodes)} if weight else None,
    )
    flags = ["--objective", objective, "--target", target, "--server", server.address]
    if weight:
        (tmp_path / "w.txt").write_text("".join(f"{node} {weight}\n" for node in graph))
        flags += ["--weights", tmp_path / "w.txt"]
    last = run_json("solve", write_edges(tmp_path / "g.txt", graph), "--fewest-nodes", *flags)[-1]
    options = {"objective": objective, "weights": weights, "address": server.address}
    result = k2ga.solve(graph, fewest_nodes=True, target=target, **options)
    for found in ((last["cost"], last["objective"]), (result.cost, result.objective)):
        assert found[0] == cost
        assert found[1] >= reached if objective == "components" else found[1] <= reached


def test_a_percentage_stops_a_solve_and_is_of_what_is_gone_too(server):
    options = {"time_limit": AMPLE, "address": server.address}
    result = k2ga.solve(HARD, 30, target="90%", **options)
    assert (result.stop_reason, result.objective <= 0.9 * 44850) == ("target reached", True)
    options |= {"objective": "largest-component", "already_removed": range(5)}
    assert k2ga.solve(nx.path_graph(10), fewest_nodes=True, target="50%", **options).cost == 0
    bad = {"graph": indexed(HARD), "fewest_nodes_target_percent": -1}
    assert "fewest_nodes_target_percent" in failure(lambda: server.Solve(**bad))[1]


def test_a_share_of_the_costs_buys_what_it_comes_to(server):
    for cost, share in ((0.7, "30%"), (1.1, "70%"), (0.57, "10%")):
        costs = dict.fromkeys(range(10), cost)
        result = k2ga.solve(nx.complete_graph(10), share, costs=costs, address=server.address)
        assert len(result.nodes) == int(share[0])


def test_a_note_says_where_rounded_weights_may_matter(server):
    options = {"work_limit": 10**6, "time_limit": AMPLE, "address": server.address}
    for weights, noted in (({0: 1e15}, True), ({0: 1 / 3}, False)):
        notes = k2ga.solve(HARD, 30, weights=dict.fromkeys(HARD, 1) | weights, **options).notes
        assert any("rounded the small ones" in note for note in notes) == noted


def test_an_orders_area_counts_costs_that_are_all_equal(server):
    options = {"until": "30%", "address": server.address}
    path, costs = nx.path_graph(7), dict.fromkeys(range(7), 2.5)
    plain, priced = k2ga.order(path, **options), k2ga.order(path, costs=costs, **options)
    assert (plain.area, priced.area, priced.cost) == pytest.approx((6 / 7, 15 / 7, 5))
    assert k2ga.evaluate_order(path, priced.nodes, costs=costs, **options).area == priced.area


def test_a_source_without_an_edge_is_a_weak_point(server):
    graph = nx.disjoint_union(nx.cycle_graph(3), nx.empty_graph(1))
    points = k2ga.weak_points(
        graph, sources=[0, 1, 3], weights={0: 1, 1: 1, 2: 1, 3: 9}, address=server.address
    )
    assert [(point.node, point.harm) for point in points] == [(3, 9)]


def test_evaluate_takes_what_is_gone_already_as_a_solve_does(server, tmp_path):
    graph, remote = nx.path_graph(9), {"address": server.address}
    gone = {"already_removed": [1], "already_removed_edges": [(6, 7)]}
    assert k2ga.evaluate(graph, [4, 1], **gone, **remote).connected_pairs == 3
    assert (
        k2ga.evaluate(graph, [(3, 4), (6, 7)], remove_edges=True, **gone, **remote).connected_pairs
        == 5
    )
    order = k2ga.order(graph, until="20%", **gone, **remote)
    assert k2ga.evaluate_order(graph, order.nodes, until="20%", **gone, **remote) == order.curve
    flags = ["--server", server.address]
    for flag, text in (("remove", "4"), ("already-removed", "1"), ("already-removed-edges", "6 7")):
        (tmp_path / flag).write_text(text)
        flags += [f"--{flag}", tmp_path / flag]
    [counted] = run_json("evaluate", write_edges(tmp_path / "g.txt", graph), *flags)
    assert (counted["objective"], counted["removed"]) == (3, 1)


def test_a_server_with_little_memory_says_that_it_held_a_proof_back(server):
    request = {"graph": indexed(HARD), "k": 30, "threads": 1, "stop": work(10**6)}
    with Server("--max-memory", "12MiB") as small:
        assert "1 MiB for proofs (--max-memory)" not in str(server.result(**request).notes)
        assert "1 MiB for proofs (--max-memory)" in str(small.result(**request).notes)
