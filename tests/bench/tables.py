"""How the time and memory of reading tables grow, and a curve beside its separate solves.

Usage: tables.py [ROWS]     ROWS is the larger size (default: 10 million), and a tenth the smaller.
"""

import random
import sys
from pathlib import Path
from typing import Callable, Iterator

from harness import Table, Timing, data_folder, dmclp, duration, megabytes, repeat, scratch

SITES = 100
CURVE_KS = 30


def write(path: Path, header: str, rows: Iterator[str]) -> None:
    with open(path, "w") as file:
        file.write(header + "\n")
        file.writelines(rows)


def pair_table(folder: Path, rows: int) -> list[object]:
    """Every site with every point, as a routing tool lists them. A tenth are in reach."""
    draw, points = random.Random(1).random, rows // SITES
    write(folder / "points.csv", "id,weight", (f"p{j:07},{j % 50}\n" for j in range(points)))
    write(
        folder / "pairs.csv",
        "from_id,to_id,travel_time",
        (f"s{i},p{j:07},{100 * draw():.2f}\n" for i in range(SITES) for j in range(points)),
    )
    return ["--points", folder / "points.csv", "--distances", folder / "pairs.csv", "--radius", 10]


def point_table(folder: Path, rows: int) -> list[object]:
    draw = random.Random(1).random

    def places(count: int) -> Iterator[str]:
        return (f"p{j:08},{1e4 * draw():.1f},{1e4 * draw():.1f},{j % 50}\n" for j in range(count))

    write(folder / "sites.csv", "id,x,y,weight", places(SITES))
    write(folder / "points.csv", "id,x,y,weight", places(rows))
    return ["--points", folder / "points.csv", "--sites", folder / "sites.csv", "--radius", 800]


def compare_sizes(
    table: Table, name: str, make: Callable[[Path, int], list[object]], rows: int
) -> None:
    """Separation solves at once, so the time is that of reading. The sizes take turns, so that
    both see the same load on the machine."""
    with scratch() as few, scratch() as many:
        sizes = make(few, rows // 10), make(many, rows)
        command = ("solve", "-k", 5, "--method=separation")
        turns = [[dmclp(*command, *words) for words in sizes] for _ in range(5)]
    small, large = (Timing(runs) for runs in zip(*turns))
    peaks = f"{megabytes(large.peak)} against {megabytes(small.peak)}"
    for measure, ratio, figures in [
        ("time", large.wall / small.wall, f"{large} against {small}"),
        ("memory", large.peak / small.peak, peaks),
    ]:
        table.add(
            f"{name} of {rows:,} rows against {rows // 10:,}: {measure}",
            f"{ratio:.1f} times: {figures}",
        )


def compare_curve(table: Table) -> None:
    words = ["--points", data_folder() / "sjc" / "sjc818.csv", "--radius", 300, "--json"]
    curve = repeat(lambda: dmclp("curve", *words, "-k", CURVE_KS))
    solves = [repeat(lambda: dmclp("solve", *words, "-k", k)) for k in range(1, CURVE_KS + 1)]
    for point, solve in zip(curve.runs[0].objects(), solves):
        alone = solve.runs[0].objects()[0]
        if point["status"] != "optimal" or point["objective"] != alone["objective"]:
            sys.exit(f"The curve and the solve differ at k = {point['k']}.")
    separate = sum(solve.wall for solve in solves)
    table.add(
        f"`curve` for k = 1 to {CURVE_KS} on sjc818, radius 300",
        f"{curve} against {duration(separate)} for separate solves",
    )


def main() -> None:
    rows = int(float(sys.argv[1])) if len(sys.argv) > 1 else 10_000_000
    table = Table("Tables and curves")
    compare_sizes(table, "A pair table", pair_table, rows)
    compare_sizes(table, "A points file", point_table, rows)
    compare_curve(table)


if __name__ == "__main__":
    main()
