"""The dashboard's map, and the questions that go with it."""

import json

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from harness import AMPLE, GRID, ROOT, run_json, stop, wait_for

PAINTED = """(canvas, kinds) => {
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const colours = new Set(new Uint32Array(data.buffer).filter(pixel => pixel >>> 24 === 255));
    const red = 0xff2f24d1;
    return colours.size >= kinds && colours.has(red);
}"""


def wait_for_colours(page, kinds):
    wait_for(lambda: page.eval_on_selector("#drawing", PAINTED, kinds))


def choose_grid(page):
    page.set_input_files("[name=graph]", GRID / "lines.csv")
    page.set_input_files("[name=nodes]", GRID / "buses.csv")
    page.set_input_files("[name=sources]", GRID / "plants.txt")
    page.select_option("[name=objective]", "supplied")
    page.click("summary:has-text('Protected')")
    page.fill("[name=weight-column]", "load_mw")


def test_a_grid_loses_lines_on_its_map(page, server, tmp_path):
    choose_grid(page)
    page.check("[name=remove-edges]")
    page.fill("[name=amount]", "3")
    page.fill("[name=time-limit]", str(AMPLE))
    page.click("#start")
    expect(page.locator("#status")).to_contain_text("proven optimum")
    flags = [
        "--nodes",
        GRID / "buses.csv",
        "--weights",
        "load_mw",
        "--sources",
        GRID / "plants.txt",
    ]
    final = run_json(
        "solve",
        GRID / "lines.csv",
        *flags,
        "--objective",
        "supplied",
        "--remove-edges",
        "-k",
        3,
        "--time-limit",
        AMPLE,
        "--server",
        server.address,
    )[-1]
    expect(page.locator("#headline")).to_contain_text(f"3 edges cut off {final['lost']:.4g} of")
    wait_for_colours(page, 3)
    page.locator("#nodes button").first.click()
    expect(page.locator("#tip")).to_contain_text("cut from")
    with page.expect_download() as download:
        page.click("[data-format=geojson]")
    features = json.loads(download.value.path().read_text())["features"]
    assert (
        sum(
            f["properties"].get("supplied", 0) * f["properties"].get("load_mw", 0) for f in features
        )
        > 0
    )
    assert any("kv" in feature["properties"] for feature in features)
    with page.expect_download() as download:
        page.click("[data-format=components]")
    assert len(pd.read_csv(download.value.path())) == 60

    page.set_viewport_size({"width": 390, "height": 780})
    tops = [
        page.locator(part).bounding_box()["y"]
        for part in ("#headline", "#drawing", "#form", "#solves")
    ]
    assert tops == sorted(tops)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_weak_points_are_listed(page, server):
    choose_grid(page)
    page.select_option("[name=goal]", "weak")
    page.click("#start")
    flags = [
        "--nodes",
        GRID / "buses.csv",
        "--weights",
        "load_mw",
        "--sources",
        GRID / "plants.txt",
    ]
    [found] = run_json(
        "info", GRID / "lines.csv", "--weak-points", *flags, "--server", server.address
    )
    expect(page.locator("#weak-points td:last-child")).to_have_text(
        [f"{p['harm']:,g}" for p in found["weak_points"]]
    )


def test_a_quarter_of_a_million_nodes_are_drawn_zoomed_and_searched(page, server):
    side = 500
    number = np.arange(side * side).reshape(side, side)
    graph = {
        "node_count": side * side,
        "sources": [*number[:, :-1].flat, *number[:-1].flat],
        "targets": [*number[:, 1:].flat, *number[1:].flat],
        "labels": [f"<i>{node}" for node in number.flat],
        "positions": {"x": (number % side).ravel(), "y": (number // side).ravel()},
    }
    start = {"indices": [*number[200], *number[:200, 300]]}
    last = list(
        server.Solve(graph={"indexed": graph}, k=700, starting_solutions=[start], stop=stop(0))
    )[-1]
    page.click(f"#solves a[href='#{last.solve_id}']")
    wait_for_colours(page, 4)
    whole = page.eval_on_selector("#drawing", "canvas => canvas.toDataURL()")

    # The chart's labels have eleven digits, and none may lose one.
    labels = page.eval_on_selector_all(
        "#history text", "all => all.map(text => [text.textContent, text.getBBox().x])"
    )
    assert max(len(text) for text, _ in labels) >= 14
    assert min(x for _, x in labels) >= 0

    page.fill("#find", "<i>100250")
    page.press("#find", "Enter")
    expect(page.locator("#tip")).to_have_text("<i>100250 removed")
    box = page.locator("#drawing").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2 - 50, steps=5)
    expect(page.locator("#tip")).to_contain_text("in a component of 149,500")
    page.mouse.wheel(0, 300)
    wait_for(lambda: page.eval_on_selector("#drawing", "canvas => canvas.toDataURL()") != whole)
    page.fill("#find", "nowhere")
    page.press("#find", "Enter")
    expect(page.locator("#tip")).to_have_text("No node is named nowhere")


def test_a_case_suggests_the_load_that_it_sheds(page):
    page.set_input_files("[name=graph]", GRID / "case60.m")
    expect(page.locator("[name=objective]")).to_have_value("served")
    page.check("[name=remove-edges]")
    page.fill("[name=amount]", "1")
    page.select_option("[name=flow]", "transport")
    page.fill("[name=time-limit]", str(AMPLE))
    page.click("#start")
    expect(page.locator("#status")).to_contain_text("proven optimum")
    expect(page.locator("#headline")).to_contain_text("1 line sheds")
    expect(page.locator("#explanation")).to_contain_text("Who goes without")
    expect(page.locator("#legend")).to_contain_text("sheds load")


def test_the_page_follows_the_arrows(page, server):
    packages = ROOT / "examples" / "packages.csv"
    page.set_input_files("[name=graph]", packages)
    page.select_option("[name=objective]", "intact")
    page.check("[name=reverse-edges]")
    page.fill("[name=amount]", "2")
    page.fill("[name=time-limit]", str(AMPLE))
    page.click("#start")
    expect(page.locator("#status")).to_contain_text("proven optimum")
    flags = ["--objective", "intact", "--reverse-edges", "--server", server.address]
    final = run_json("solve", packages, "-k", 2, "--time-limit", AMPLE, *flags)[-1]
    expect(page.locator("#headline")).to_contain_text(f"2 nodes break {final['lost']} of")
    expect(page.locator("#legend")).to_contain_text("broken")
    parts = page.evaluate("""async () => {
        const { Network } = await import("./network.js");
        const network = new Network({
            graph: { nodeCount: 6, sources: [0, 1, 2, 2, 3, 4], targets: [1, 2, 0, 3, 4, 5] },
            summary: { directed: true }, twoWay: [4], sources: [3],
            shown: { labels: [], bends: [] } });
        const { parts, fed } = network.split({});
        return [parts.map((part) => part.size), [...fed]];
    }""")
    assert parts == [[3, 2, 1], [0, 0, 0, 1, 1, 1]]
