"""Writes the invented power grid in examples/grid. Run it from the top of the checkout."""

import itertools
import math
import random
from pathlib import Path

BUSES = 60
PLANTS = 5
CITIES = 4
FIRST = ["Ash", "Bram", "Cold", "Dun", "East", "Fair", "Glen", "High", "Ivy", "Kings"]
LAST = ["bury", "ford", "ham", "mere", "stow", "wick"]

Point = tuple[float, float]


def scatter(generator: random.Random) -> list[Point]:
    """In kilometres, and no two very near each other."""
    points: list[Point] = []
    while len(points) < BUSES:
        point = (generator.uniform(0, 240), generator.uniform(0, 150))
        if all(math.dist(point, other) > 15 for other in points):
            points.append(point)
    return points


def connect(points: list[Point]) -> list[tuple[int, int]]:
    """Two buses get a line unless a third is clearly nearer to both."""

    def is_bypassed(a: Point, b: Point) -> bool:
        return any(max(math.dist(a, c), math.dist(b, c)) < 0.92 * math.dist(a, b) for c in points)

    pairs = itertools.combinations(range(BUSES), 2)
    return [(a, b) for a, b in pairs if not is_bypassed(points[a], points[b])]


def as_matpower(buses: list[str], lines: list[str]) -> list[str]:
    """The same tables, with ratings by voltage and reactances by length."""
    rows = [bus.split(",") for bus in buses[1:]]
    number = {row[0]: i for i, row in enumerate(rows, start=1)}
    text = ["function mpc = case60", "mpc.version = '2';", "mpc.baseMVA = 100;", "mpc.bus = ["]
    for i, row in enumerate(rows, start=1):
        kind = 3 if i == 1 else 2 if i <= PLANTS else 1
        text.append(f"{i} {kind} {row[3]} 0 0 0 1 1 0 110 1 1.1 0.9;")
    text += ["];", "mpc.gen = ["]
    text += [f"{i} 0 0 0 0 1 100 1 1200 0;" for i in range(1, PLANTS + 1)]
    text += ["];", "mpc.branch = ["]
    for line in lines[1:]:
        a, b, kv, km = line.split(",")
        reactance, rating = (int(km) / 2500, 900) if kv == "380" else (int(km) / 1000, 400)
        text.append(f"{number[a]} {number[b]} 0 {reactance} 0 {rating} 0 0 0 0 1 -360 360;")
    return [*text, "];", "mpc.bus_name = {", *(f"'{name}';" for name in number), "};"]


def main() -> None:
    generator = random.Random(4)
    points = scatter(generator)
    names = [first + last for first in FIRST for last in LAST]
    generator.shuffle(names)
    buses = ["bus,longitude,latitude,load_mw"]
    for bus, (x, y) in enumerate(points):
        low, high = (0, 0) if bus < PLANTS else (200, 600) if bus < PLANTS + CITIES else (5, 60)
        # In the open Atlantic, so that nobody takes it for a real grid.
        place = f"{x / 79 - 32:.4f},{y / 111 + 45:.4f}"
        buses.append(f"{names[bus]},{place},{generator.uniform(low, high):.1f}")
    lines = ["from_bus,to_bus,kv,length_km"]
    for a, b in connect(points):
        trunk = a < PLANTS
        row = f"{names[a]},{names[b]},{380 if trunk else 110},{math.dist(points[a], points[b]):.0f}"
        lines += [row] * (2 if trunk and generator.random() < 0.5 else 1)
    folder = Path("examples/grid")
    folder.mkdir(exist_ok=True)
    files = {"buses.csv": buses, "lines.csv": lines, "plants.txt": names[:PLANTS]}
    for name, rows in (files | {"case60.m": as_matpower(buses, lines)}).items():
        (folder / name).write_text("\n".join(rows) + "\n")


if __name__ == "__main__":
    main()
