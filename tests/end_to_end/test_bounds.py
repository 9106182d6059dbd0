"""Bounds, gaps and proofs, as a caller meets them."""

import networkx as nx
import pytest
from playwright.sync_api import expect

import k2ga
from harness import (
    AMPLE,
    EXAMPLE,
    HARD,
    failure,
    indexed,
    run,
    run_json,
    stop,
    work,
    write_edges,
)

SPARSE = nx.gnm_random_graph(70, 90, seed=3)


def test_the_quick_start_is_proven(server):
    final = run_json(
        "solve", EXAMPLE, "-k", "10%", "--time-limit", AMPLE, "--server", server.address
    )[-1]
    assert (final["stop_reason"], final["bound"], final["gap"]) == ("proven optimum", 385, 0)


def test_the_bound_rises_in_the_stream(server):
    stream = server.Solve(graph=indexed(HARD), k=60, prove=True, stop=stop(AMPLE))
    bounds = [0]
    for message in stream:
        bounds.append(message.solution.bound or message.progress.bound)
        if len(set(bounds)) > 2:
            break
    stream.cancel()
    assert bounds == sorted(bounds)
    assert len(set(bounds)) > 2


def test_a_bound_repeats_under_a_work_limit(server):
    result, again = (
        server.result(graph=indexed(HARD), k=60, prove=True, threads=2, stop=work(10**8))
        for _ in range(2)
    )
    assert 0 < result.solution.bound <= result.solution.objective
    assert (result.solution, result.work) == (again.solution, again.work)
    [exact] = [each.work for each in result.operators if each.name == "exact"]
    assert exact > result.work / 2


def test_a_proof_repeats_under_a_work_limit(server):
    options = {
        "prove": True,
        "threads": 2,
        "work_limit": 10**10,
        "time_limit": AMPLE,
        "address": server.address,
    }
    first, second = (k2ga.solve(SPARSE, 12, **options) for _ in range(2))
    assert (first.stop_reason, first.bound, first.gap) == ("proven optimum", first.objective, 0)
    assert first.nodes == second.nodes


def test_a_gap_ends_the_solve_and_is_reported(server, tmp_path):
    flags = [
        "solve",
        write_edges(tmp_path / "g.txt", HARD),
        "-k",
        10,
        "--time-limit",
        AMPLE,
        "--server",
        server.address,
    ]
    final = run_json(*flags, "--gap", "70%")[-1]
    # A bound may leap from far below the gap to a proof.
    assert final["stop_reason"] == ("gap reached" if final["gap"] else "proven optimum")
    assert final["gap"] == pytest.approx(1 - final["bound"] / final["objective"])
    assert final["gap"] <= 0.7
    # Any first answer is within 100% of its bound.
    assert "gap reached" in run(*flags, "--gap", "100%").stdout
    said = run(*flags, "--gap", "99%").stdout
    assert "so the loss is at most" in said or "proven optimum" in said
    assert "such as 1%" in run(*flags, "--gap", 5, status=2).stderr
    result = k2ga.solve(HARD, 10, gap="99%", time_limit=AMPLE, address=server.address)
    assert result.stop_reason == ("gap reached" if result.gap else "proven optimum")
    assert ("so the loss is at most" in str(result)) == (result.gap > 0)
    assert (
        "stop.gap" in failure(lambda: server.Solve(graph=indexed(HARD), k=1, stop={"gap": -1}))[1]
    )


def test_with_a_target_the_bound_is_on_the_cost(server):
    costs = {node: 1 + node % 3 / 4 for node in HARD}
    result = k2ga.solve(
        HARD,
        fewest_nodes=True,
        target=300,
        costs=costs,
        gap=0.8,
        time_limit=AMPLE,
        address=server.address,
    )
    assert result.objective <= 300
    assert 0 < result.bound <= result.cost
    assert result.gap == pytest.approx(1 - result.bound / result.cost)


def test_the_page_shows_the_gap(page, server):
    last = list(server.Solve(graph=indexed(HARD), k=10, stop=stop(AMPLE, gap=0.7)))[-1]
    page.click(f"#solves a[href='#{last.solve_id}']")
    expect(page.locator("#figures")).to_contain_text(
        f"No answer leaves less than {last.result.solution.bound:,.0f}, so the loss is at most"
    )
