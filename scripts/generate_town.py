"""Writes an invented town's water mains and streets to examples/. Run it from the top folder."""

import itertools
import math
import random
from pathlib import Path

import networkx as nx

Point = tuple[float, float]

# The middle of each district in metres, its radius, and its junctions.
DISTRICTS = {
    "Old Town": ((0, 0), 620, 44),
    "Millbank": ((-1450, 330), 480, 24),
    "Highfield": ((1400, 620), 520, 28),
    "Harbour": ((1300, -650), 430, 18),
    "Fernside": ((-1150, -720), 360, 12),
}
# How many links join two districts.
CROSSINGS = {
    ("Old Town", "Millbank"): 3,
    ("Old Town", "Highfield"): 2,
    ("Old Town", "Harbour"): 2,
    ("Highfield", "Harbour"): 1,
    ("Millbank", "Fernside"): 1,
    ("Old Town", "Fernside"): 1,
}
TREES = "Alder Ash Aspen Beech Birch Box Cedar Cherry Elder Elm Fir Hazel Holly Juniper Larch"
MORE_TREES = "Laurel Lime Maple Myrtle Oak Olive Pear Pine Plum Poplar Rowan Spruce Willow Yew"
WAYS = "Street Road Lane Way Row Walk Close Avenue Drive Crescent Terrace Hill Gardens"


def scatter(generator: random.Random, district: str) -> list[Point]:
    """No two are very near each other."""
    (x, y), radius, count = DISTRICTS[district]
    points: list[Point] = []
    while len(points) < count:
        reach, angle = radius * math.sqrt(generator.random()), generator.uniform(0, math.tau)
        point = (round(x + reach * math.cos(angle)), round(y + reach * math.sin(angle)))
        if all(math.dist(point, other) > 125 for other in points):
            points.append(point)
    return points


def lay_out(generator: random.Random) -> nx.Graph:
    """Within a district, two points are joined unless a third lies between them."""
    town = nx.Graph()
    places = {district: scatter(generator, district) for district in DISTRICTS}
    for district, points in places.items():
        town.add_nodes_from(points, district=district)
        for a, b in itertools.combinations(points, 2):
            middle = ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)
            others = (c for c in points if c not in (a, b))
            if all(math.dist(c, middle) > 0.52 * math.dist(a, b) for c in others):
                town.add_edge(a, b)
    for (first, second), count in CROSSINGS.items():
        pairs = sorted(
            itertools.product(places[first], places[second]), key=lambda p: math.dist(*p)
        )
        for _ in range(count):
            a, b = pairs[0]
            town.add_edge(a, b, crossing=True)
            pairs = [(c, d) for c, d in pairs if min(math.dist(a, c), math.dist(b, d)) > 200]
    return town


def bends(generator: random.Random, a: Point, b: Point, count: int) -> list[Point]:
    """Points of a gentle arc from a to b."""
    bulge = generator.uniform(-0.12, 0.12)
    dx, dy = b[0] - a[0], b[1] - a[1]
    steps = [(step + 1) / (count + 1) for step in range(count)]
    offsets = [(share, bulge * math.sin(math.pi * share)) for share in steps]
    return [(round(a[0] + s * dx - o * dy), round(a[1] + s * dy + o * dx)) for s, o in offsets]


def water_mains(generator: random.Random, town: nx.Graph) -> str:
    """In EPANET's format. One reservoir feeds the old town through four mains."""
    name = {point: f"J{number}" for number, point in enumerate(town, 1)}
    demands = [f"{name[point]} 10 {generator.uniform(0.2, 2.4):.1f}" for point in town]
    links = list(town.edges)
    reservoir = (0, 900)
    links += [(reservoir, b) for b in sorted(town, key=lambda p: math.dist(p, reservoir))[:4]]
    name[reservoir] = "Lake"
    pipes = [
        f"P{number} {name[a]} {name[b]} {math.dist(a, b):.0f} 300 120 0 Open"
        for number, (a, b) in enumerate(links, 1)
    ]
    sections = {
        "TITLE": ["An invented town"],
        "JUNCTIONS": [";ID Elevation Demand", *demands],
        "RESERVOIRS": [";ID Head", "Lake 70"],
        "PIPES": [";ID Node1 Node2 Length Diameter Roughness MinorLoss Status", *pipes],
        "OPTIONS": ["Units LPS"],
        "COORDINATES": [f"{text} {x} {y}" for (x, y), text in name.items()],
        "END": [],
    }
    return "\n".join("\n".join([f"[{title}]", *rows, ""]) for title, rows in sections.items())


def streets(generator: random.Random, town: nx.Graph) -> nx.Graph:
    names = [
        " ".join(pair) for pair in itertools.product(f"{TREES} {MORE_TREES}".split(), WAYS.split())
    ]
    generator.shuffle(names)
    number = {point: count for count, point in enumerate(town, 1)}
    graph = nx.Graph()
    for point, district in town.nodes(data="district"):
        graph.add_node(number[point], x=point[0], y=point[1], district=district)
    for a, b, crossing in town.edges(data="crossing"):
        course = ", ".join(
            f"{x} {y}" for x, y in [a, *bends(generator, a, b, 5 if crossing else 2), b]
        )
        graph.add_edge(number[a], number[b], name=names.pop(), geometry=f"LINESTRING ({course})")
    return graph


def main() -> None:
    generator = random.Random(3)
    town = lay_out(generator)
    Path("examples/water.inp").write_text(water_mains(generator, town))
    nx.write_graphml_xml(streets(generator, town), "examples/streets.graphml")


if __name__ == "__main__":
    main()
