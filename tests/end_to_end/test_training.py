import json
import re

import networkx as nx
import pytest

from harness import HARD, ROOT, Server, indexed, run, work, write_edges

pytestmark = pytest.mark.slow

QUICK = ["--label-runs", 2, "--label-passes", 200]


def train(store, *flags, **options):
    return run("--model-store", store, *QUICK, *flags, program="k2ga-train", **options).stderr


def manifest(store, version):
    return json.loads((store / "gat" / str(version) / "manifest.json").read_text())


def test_training_learns_resumes_from_its_cache_repeats_itself_and_can_be_served(tmp_path):
    flags = ["--samples", 40, "--epochs", 12, "--width", 16, "--layers", 2, "--learning-rate", 0.01]
    flags += ["--label-cache", tmp_path / "cache"]
    first = train(tmp_path, *flags)
    assert "40 of 40 (0 from the cache)" in first
    assert "24 samples to train, 8 to validate, 8 to test" in first
    losses = [
        float(line.split("loss ")[1].split(",")[0]) for line in first.splitlines() if "loss" in line
    ]
    assert losses[-1] < 0.95 * losses[0]
    next((tmp_path / "cache").iterdir()).write_bytes(b"damaged")
    assert "40 of 40 (39 from the cache)" in train(tmp_path, *flags, "--threads", 1)
    assert manifest(tmp_path, 1)["sha256"] == manifest(tmp_path, 2)["sha256"]
    with Server("--model-store", tmp_path) as server:
        assert server.PredictCandidates(graph=indexed(HARD)).model_version == 2


def test_the_search_keeps_the_trial_with_the_best_validation_auc(tmp_path):
    log = train(
        tmp_path,
        "--recipe",
        "varied",
        "--samples",
        10,
        "--epochs",
        1,
        "--search",
        3,
        "--search-epochs",
        2,
    )
    trials = [line.split(": ") for line in log.splitlines() if line.startswith("trial")]
    assert len(trials) == 3
    assert f"training with {max(trials, key=lambda trial: trial[2])[1]}\n" in log
    assert "budget" in manifest(tmp_path, 1)["features"]


def test_the_large_recipe_keeps_the_epoch_with_the_best_objective_and_can_be_served(tmp_path):
    flags = ["--recipe", "large", "--samples", 5, "--epochs", 6]
    log = train(tmp_path, *flags, "--learning-rate", 0.02)
    epochs = [float(line.split()[-1]) for line in log.splitlines() if line.startswith("epoch")]
    assert len(epochs) == 6
    assert manifest(tmp_path, 1)["training"]["figures"]["validation_objective"] < min(epochs) + 1e-4
    # More nodes than its shortlist holds.
    graph = nx.barabasi_albert_graph(6000, 2, seed=1)
    with (
        Server("--model-store", tmp_path, "--engine", "builtin") as builtin,
        Server("--model-store", tmp_path, "--engine", "libtorch") as libtorch,
    ):
        replies = [
            each.PredictCandidates(graph=indexed(graph), k=20) for each in (builtin, libtorch)
        ]
        assert builtin.result(graph=indexed(HARD), k=30, stop=work(10**7)).model_version == 1
    assert sorted(replies[0].nodes.indices) == list(graph)
    assert list(replies[0].scores) == pytest.approx(list(replies[1].scores), abs=1e-4)
    assert graph.degree[replies[0].nodes.indices[-1]] == min(degree for _, degree in graph.degree)


def test_the_hubs_recipe_keeps_the_epoch_that_does_best_after_holding(tmp_path):
    flags = ["--recipe", "hubs", "--samples", 5, "--epochs", 3]
    log = train(tmp_path, *flags, "--learning-rate", 0.02)
    epochs = [float(each) for each in re.findall(r"^epoch.*after holding ([\d.]+)", log, re.M)]
    assert len(epochs) == 3
    figures = manifest(tmp_path, 1)["training"]["figures"]
    assert 0 < figures["validation_held_objective"] < min(epochs) + 1e-4


def test_fine_tuning_on_a_folder_starts_from_the_given_weights(tmp_path):
    graphs = tmp_path / "graphs"
    graphs.mkdir()
    for seed in range(5):
        write_edges(graphs / f"{seed}.txt", nx.barabasi_albert_graph(150, 1, seed=seed))
    base = ROOT / "model_store" / "gat" / "2"
    flags = [
        "--recipe",
        "varied",
        "--graphs",
        graphs,
        "--samples",
        10,
        "--fine-tune",
        base,
        "--epochs",
        1,
    ]
    assert "6 samples to train" in train(tmp_path, *flags, "--learning-rate", 1e-6)
    assert manifest(tmp_path, 1)["training"]["figures"]["test_auc"] > 0.9
    assert "exists" in train(tmp_path, *flags, "--model-version", 1, status=2)
    (graphs / "bad.txt").write_text("a b\nc\n")
    assert "bad.txt: line 2" in train(tmp_path, *flags, status=2)
