"""The page and the picture, in a browser and in a notebook."""

import pickle
import re
import shlex
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import pytest
from playwright.sync_api import expect

import k2ga
from harness import AMPLE, EXAMPLE, STREETS, WATER, run, run_json

matplotlib.use("agg")
WORK = ["--work-limit", 3_000_000, "--time-limit", AMPLE, "--threads", 1]
MARKUP = "</text><script>alert(1)</script><img src=x>$\\x$"


@pytest.fixture
def opened(browser):
    """Opens a file, which must ask for nothing else."""
    page = browser.new_page()
    requests = []
    page.on("request", lambda request: requests.append(request.url))

    def show(path):
        requests.clear()
        page.goto(path.as_uri())
        assert requests == [path.as_uri()]
        expect(page.locator("script, img")).to_have_count(0)
        return page

    yield show
    page.close()


@pytest.mark.parametrize(
    ("command", "pictures", "words"),
    [
        (
            [
                "solve",
                WATER,
                "-k",
                3,
                "--remove-edges",
                "--objective",
                "supplied",
                "--alternatives",
                2,
            ],
            1,
            "without supply",
        ),
        (["solve", STREETS, "-k", 3, "--remove-edges"], 1, "disconnect"),
        (["solve", EXAMPLE, "-k", 3, "--objective", "largest-component"], 1, "largest component"),
        (["solve", EXAMPLE, "-k", 3, "--objective", "components"], 1, "split 1 component"),
        (
            ["solve", EXAMPLE, "-k", 3, "--objective", "pairs-within", "--distance", 2],
            1,
            "within distance 2",
        ),
        (
            ["solve", EXAMPLE, "-k", 3, "--objective", "outbreak", "--probability", 0.2],
            1,
            "vaccinated",
        ),
        (["solve", EXAMPLE, "--fewest-nodes", "--target", "50%"], 1, "the least to remove"),
        (["sweep", EXAMPLE, "-k", "0:4:2"], 2, "What each budget does"),
        (["order", EXAMPLE], 2, "Area under the curve"),
    ],
)
def test_each_question_has_its_page(server, opened, tmp_path, command, pictures, words):
    outputs = ["-o", tmp_path / "a.html", "-o", tmp_path / "a.svg"]
    last = run_json(*command, *WORK, *outputs, "--server", server.address)[-1]
    page = opened(tmp_path / "a.html")
    expect(page.locator("body")).to_contain_text(words)
    expect(page.locator("svg")).to_have_count(pictures)
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")
    assert page.pdf().startswith(b"%PDF")
    _, *again = shlex.split(page.locator("pre").inner_text())
    assert run_json(*again)[-1]["objective"] == last["objective"]


def test_names_stay_text_on_the_page(server, opened, tmp_path):
    graph = nx.star_graph([MARKUP, "a", "b"])
    nx.write_graphml(graph, tmp_path / "<b>.graphml")
    run(
        "solve",
        tmp_path / "<b>.graphml",
        "-k",
        1,
        *WORK,
        "-o",
        tmp_path / "a.html",
        "--server",
        server.address,
    )
    k2ga.solve(graph, 1, address=server.address).save(tmp_path / "b.html")
    for name in ("a.html", "b.html"):
        page = opened(tmp_path / name)
        expect(page.locator("table.cut td").nth(1)).to_have_text(MARKUP)
        expect(page.locator("b")).to_have_count(0)


@pytest.mark.slow
def test_a_page_for_a_quarter_of_a_million_nodes_is_small(server, tmp_path):
    side = 500
    grid = nx.grid_2d_graph(side, side)
    (tmp_path / "e.csv").write_text(
        "from,to\n" + "".join(f"{a * side + b},{c * side + d}\n" for (a, b), (c, d) in grid.edges)
    )
    (tmp_path / "n.csv").write_text(
        "node,x,y\n" + "".join(f"{x * side + y},{x},{y}\n" for x, y in grid)
    )
    run(
        "solve",
        tmp_path / "e.csv",
        "--nodes",
        tmp_path / "n.csv",
        "-k",
        9000,
        "--time-limit",
        0,
        "-o",
        tmp_path / "a.html",
        "--server",
        server.address,
    )
    assert 1e5 < (tmp_path / "a.html").stat().st_size < 1e7


def test_the_bound_is_stated_on_the_loss(server):
    flags = ["solve", STREETS, "-k", 12, *WORK, "--server", server.address]
    last = run_json(*flags)[-1]
    most = re.search(r"the loss is at most ([\d,]+)", run(*flags).stdout)[1]
    assert int(most.replace(",", "")) == last["initial_objective"] - last["bound"] > last["lost"]


def test_a_result_is_shown_drawn_and_saved(server, tmp_path):
    graph = nx.path_graph(3)
    for node in graph:
        graph.nodes[node].update(pos=(node, node % 2), label=MARKUP if node == 1 else "end")
    result = k2ga.solve(graph, 1, address=server.address)
    graph.nodes[1]["label"] = "changed since"
    assert "<svg" in result._repr_html_()
    assert f"{MARKUP} (1)" in str(result)
    axes = result.plot()
    axes.figure.savefig(tmp_path / "a.png")
    assert any(MARKUP.startswith(text.get_text()[:10]) for text in axes.texts)
    result.save(tmp_path / "a.graphml")
    assert nx.read_graphml(tmp_path / "a.graphml").nodes["1"]["removed"]
    with pytest.raises(ValueError, match=r"\.html"):
        result.save(tmp_path / "a.png")
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert "proven optimum" in str(copy)
    order = k2ga.order(graph, until="50%", address=server.address, work_limit=10_000)
    assert list(order.plot().lines[0].get_ydata()) == order.curve.shares


def test_a_sweep_is_a_dict_a_table_a_curve_and_a_page(server, tmp_path):
    sweep = k2ga.sweep(nx.path_graph(5), [0, 1, 2], time_limit=AMPLE, address=server.address)
    assert {k: result.objective for k, result in dict(sweep).items()} == {0: 10, 1: 2, 2: 0}
    assert sweep.to_frame()["lost"].tolist() == [0, 8, 10]
    assert list(sweep.plot().lines[0].get_ydata()) == [10, 2, 0]
    sweep.save(tmp_path / "a.html")
    assert "What each budget does" in (tmp_path / "a.html").read_text()
    assert "Removing which 2 nodes" in sweep[2]._repr_html_()


def test_help_begins_with_examples_and_a_mistyped_command_gets_a_suggestion():
    short, whole = (run("solve", flag).stdout for flag in ("--help", "--help-all"))
    assert short.index("k2ga solve ") < short.index("--time-limit")
    assert ("The model to use" in short, "The model to use" in whole) == (False, True)
    assert "solve?" in run("slove", "a.csv", status=2).stderr.replace('"', "")
