import re

from harness import ROOT

SEARCH = ROOT / "server" / "search"
# A folder may include those before it. A file belongs to the longest entry that its path begins
# with, and "" is server/search itself.
COMPONENTS = [
    "construction", "local_search", "annealing", "crossover", "multilevel", "holding", "operators",
    "exact", "paper", "order", "rescaling",
]  # fmt: skip
LAYERS = [
    "schedule", "driver/trials", "driver/evolution", "driver", "objectives/general",
    "objectives/components/component_objective.h",
    *(f"objectives/components/{folder}" for folder in COMPONENTS),
    "objectives/components", "objectives/priced_cuts", "objectives/served",
    "objectives/directed", "objectives/directed/strong", "objectives/outbreak/samples",
    "objectives", "goals", "",
]  # fmt: skip
SOURCES = {str(path.relative_to(SEARCH)): path.read_text() for path in SEARCH.rglob("*.[ch]*")}


def layer_of(name):
    return LAYERS.index(max((layer for layer in LAYERS if name.startswith(layer)), key=len))


def includes_of(name):
    return re.findall(r'#include "server/search/([\w/]+\.h)"', SOURCES[name])


def test_the_searchs_includes_point_one_way():
    includes = [(name, other) for name in SOURCES for other in includes_of(name)]
    assert len(includes) > 50
    for name, other in includes:
        assert layer_of(other) <= layer_of(name), f"{name} includes {other}"


def test_the_goals_know_no_objective():
    goals = [name for name in SOURCES if name.startswith("goals/")]
    assert goals
    for name in goals:
        assert not [other for other in includes_of(name) if other.startswith("objectives/")], name


def test_only_the_schedule_reads_the_clock():
    readers = {name.partition("/")[0] for name, text in SOURCES.items() if "Clock::" in text}
    assert readers == {"schedule"}


def test_no_folder_of_the_search_holds_more_than_12_units():
    for folder in SEARCH.glob("**/"):
        assert len({path.stem for path in folder.glob("*.[ch]*")}) <= 12, folder
