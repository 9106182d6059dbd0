import csv
import http.client
import re
from urllib.parse import urlparse

import networkx as nx
import pytest
from playwright.sync_api import expect

from browsing import WAIT_MS, dashboard
from harness import (
    AMPLE,
    EXAMPLE,
    HARD,
    WATER,
    Server,
    indexed,
    named,
    pairs,
    run,
    sizes,
    stop,
    wait_for,
    write_edges,
)


def test_choose_a_file_start_stop_and_download(page, tmp_path):
    page.set_input_files("[name=graph]", write_edges(tmp_path / "hard.txt", HARD))
    page.fill("[name=amount]", "30")
    page.fill("[name=time-limit]", "5m")
    page.click("#start")
    expect(page.locator("#message")).to_contain_text("and 700 edges")
    expect(page.locator("#status")).to_contain_text("Running")
    expect(page.locator("#nodes tr")).to_have_count(30)
    expect(page.locator("#headline")).to_contain_text(f" of {pairs(HARD):,} pairs")
    page.click("#stop")
    expect(page.locator("#status")).to_contain_text("stopped")

    nodes = page.locator("#nodes td:nth-child(2)").all_inner_texts()
    objective = pairs(HARD, map(int, nodes))
    expect(page.locator("#headline")).to_contain_text(
        f"30 nodes disconnect {pairs(HARD) - objective:,} of {pairs(HARD):,} pairs"
    )
    expect(page.locator("#figures")).to_contain_text(f"leaves connected pairs: {objective:,}")
    expect(page.locator("#solves a[aria-current]")).to_contain_text("hard.txt")
    expect(page.locator("#history .curve")).to_have_count(1)
    expect(page.locator("#sizes")).to_contain_text(f"{sizes(HARD)[0]}")
    painted = "c => c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some(v => v)"
    assert page.eval_on_selector("#drawing", painted)
    for kind in ("txt", "graphml"):
        with page.expect_download() as download:
            page.click(f"[data-format={kind}]")
        download.value.save_as(tmp_path / kind)
    assert (tmp_path / "txt").read_text().split() == nodes
    assert nx.read_graphml(tmp_path / "graphml").nodes[nodes[0]]["removed"]


@pytest.mark.parametrize(
    ("example", "headline", "key"),
    [
        ("water", "3 pipes cut off", "without supply"),
        ("streets", "5 edges disconnect", "part of"),
        ("People", "mean outbreak", "vaccinated"),
    ],
)
def test_an_example_is_answered_explained_and_reported(page, example, headline, key):
    page.click(f"#examples button:has-text('{example}')")
    expect(page.locator("#status")).to_contain_text("Ended")
    expect(page.locator("#headline")).to_contain_text(headline)
    expect(page.locator("#legend")).to_contain_text(key)
    tops = [page.locator(part).bounding_box()["y"] for part in ("#explanation", "#history")]
    assert tops == sorted(tops)
    with page.expect_download() as download:
        page.click("[data-format=html]")
    assert page.inner_text("#headline") in download.value.path().read_text()


def test_a_file_is_previewed_and_the_question_shows_its_fields(page):
    expect(page.locator("[name=sources-typed]")).to_be_hidden()
    page.set_input_files("[name=graph]", WATER)
    expect(page.locator("#preview-facts")).to_contain_text("1 reservoir")
    assert page.eval_on_selector("#preview-picture", "it => it.decode().then(() => it.width)") > 0
    expect(page.locator("[name=objective]")).to_have_value("supplied")
    page.fill("[name=sources-typed]", "type=lake")
    page.click("#start")
    expect(page.locator("#message")).to_contain_text("lake")
    page.select_option("[name=objective]", "outbreak")
    expect(page.locator("[name=probability]")).to_be_visible()
    expect(page.locator("[name=distance]")).to_be_hidden()


def test_a_result_outlives_the_servers_memory_of_it(browser, tmp_path):
    with Server("--keep-finished", 1) as server, dashboard(server) as address:
        page = browser.new_page()
        page.set_default_timeout(WAIT_MS)
        page.goto(address)
        stream, first = server.endless()
        page.goto(f"{address}#{first.solve_id}")
        page.click("#stop")
        expect(page.locator("#status")).to_contain_text("stopped")
        nodes = list(stream)[-1].result.solution.nodes.indices
        server.result(graph=indexed(nx.path_graph(3)), k=1)
        wait_for(lambda: first.solve_id not in [s.solve_id for s in server.ListSolves().solves])
        page.reload()
        for kind in ("txt", "graphml"):
            with page.expect_download() as download:
                page.click(f"[data-format={kind}]")
            download.value.save_as(tmp_path / kind)
    assert (tmp_path / "txt").read_text().split() == list(map(str, nodes))
    assert nx.read_graphml(tmp_path / "graphml").nodes[str(nodes[0])]["removed"]
    page.click("[data-format=csv]")
    expect(page.locator("#status")).to_contain_text("The download failed")
    expect(page.locator("#nodes tr")).to_have_count(30)
    page.close()


def test_the_page_offers_the_command_lines_options_and_checks_them(page):
    usage = run("solve", "--help-all").stdout
    flags = re.findall(
        r"^  --([a-z-]+)", usage[usage.index("Problem:") : usage.index("With --")], re.M
    )
    assert {"costs", "seed"} < set(flags)
    for flag in ["objective", *flags]:
        expect(page.locator(f"[name={flag}]")).to_have_count(1)
    page.set_input_files("[name=graph]", EXAMPLE)
    page.fill("[name=amount]", "8")
    page.click("summary:has-text('How to search')")
    page.fill("[name=work-limit]", "-1")
    page.click("#start")
    expect(page.locator("#message")).to_contain_text("--work-limit: ")
    page.fill("[name=work-limit]", "100000")
    page.click("#start")
    expect(page.locator("#status")).to_contain_text("work limit")


def test_a_dropped_file_an_error_and_the_setting_that_fixes_it(page):
    drop = """text => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "people.csv"));
        document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
    }"""
    page.evaluate(drop, "person,friend\na,b\nb,c\nc,d\nd,e\n")
    page.select_option("[name=goal]", "fewest")
    page.select_option("[name=objective]", "largest-component")
    page.fill("[name=amount]", "2")
    page.click("#start")
    expect(page.locator("#message")).to_contain_text("people.csv: line 1")
    page.select_option("[name=header]", "yes")
    page.click("summary:has-text('Protected')")
    page.set_input_files(
        "[name=protect]", {"name": "keep.txt", "mimeType": "text/plain", "buffer": b"c"}
    )
    page.click("#start")
    expect(page.locator("#headline")).to_contain_text("2 nodes bring")
    expect(page.locator("#status")).to_contain_text("proven optimum")


def test_a_budget_curve_is_drawn_downloaded_and_leads_to_its_solves(page, tmp_path):
    path = {"name": "path.txt", "mimeType": "text/plain", "buffer": b"1 2\n2 3\n3 4\n4 5\n"}
    page.set_input_files("[name=graph]", path)
    page.select_option("[name=goal]", "sweep")
    page.fill("[name=amount]", "2:0")
    page.click("#start")
    expect(page.locator("#message")).to_contain_text("a range must rise")
    page.fill("[name=amount]", "0:2:1")
    page.click("#start")
    expect(page.locator("#curve-status")).to_have_text("Ended: 3 of 3 budgets")
    expect(page.locator("#points td:nth-child(2)")).to_have_text(["10", "2", "0"])
    assert page.eval_on_selector("#plot", "plot => plot.decode().then(() => plot.width)") > 0
    for kind in ("csv", "svg"):
        with page.expect_download() as download:
            page.click(f"#curve-{kind}")
        download.value.save_as(tmp_path / kind)
    with (tmp_path / "csv").open() as table:
        assert [row["objective"] for row in csv.DictReader(table)] == ["10", "2", "0"]
    assert (tmp_path / "svg").read_text().count("<circle") == 3
    page.click("#points a:text-is('1')")
    expect(page.locator("#headline")).to_have_text("1 node disconnects 8 of 10 pairs (80%)")
    page.go_back()
    expect(page.locator("#plot")).to_be_visible()


def test_stopping_a_budget_curve_frees_the_server_and_keeps_its_points(page, server, tmp_path):
    page.set_input_files("[name=graph]", write_edges(tmp_path / "hard.txt", HARD))
    page.select_option("[name=goal]", "sweep")
    page.fill("[name=amount]", "1,30,31")
    page.fill("[name=time-limit]", "5m")
    page.click("#start")
    expect(page.locator("#curve-status")).to_have_text("Running: 1 of 3 budgets")
    wait_for(lambda: server.metrics()["k2ga_jobs"] == 1)
    page.click("#stop-sweep")
    expect(page.locator("#curve-status")).to_have_text("Stopped: 1 of 3 budgets")
    expect(page.locator("#curve-csv")).to_be_visible()
    wait_for(lambda: server.metrics()["k2ga_jobs"] == 0)


def test_another_callers_solve_is_listed_and_its_names_stay_text(page, server):
    name = "<img src=x onerror=alert(1)>"
    solve_id = list(server.Solve(graph=named(nx.star_graph([name, "a", "b"])), k=1))[-1].solve_id
    page.click(f"#solves a[href='#{solve_id}']")
    expect(page.locator("#nodes td:nth-child(2)")).to_have_text(name)
    expect(page.locator("img:not(#plot, #order-plot, #preview-picture)")).to_have_count(0)


def test_a_large_graph_is_drawn_as_its_components_with_live_impacts(page, server):
    graph = nx.barabasi_albert_graph(3000, 2, seed=1)
    stream = server.Solve(graph=indexed(graph), k=40, stop=stop(AMPLE), threads=1)
    page.click(f"#solves a[href='#{next(stream).solve_id}']")
    expect(page.locator("#drawing-title")).to_contain_text("components after the removal")
    rows = [row.split("\t") for row in page.locator("#nodes tr").all_inner_texts()]
    stream.cancel()
    nodes = [int(row[1]) for row in rows]
    assert int(rows[0][2].replace(",", "")) == pairs(graph, nodes[1:]) - pairs(graph, nodes)
    expect(page.locator("#status")).to_contain_text("cancelled")


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "rebound.test"}, 403),
        ({"Origin": "http://elsewhere.test"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ],
)
def test_other_hosts_and_origins_are_refused(url, headers, status):
    connection = http.client.HTTPConnection(urlparse(url).netloc)
    connection.request("GET", "/api/solves", headers=headers)
    assert connection.getresponse().status == status
