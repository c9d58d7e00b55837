"""Looks for kinds of instance on which HiGHS beats dmclp, among seeded ones of many shapes.

HiGHS is stopped at twice our time, so it costs little where we are fast. Needs DMCLP_DATA only as
a folder to run in; see peers.py for HiGHS.
"""

import argparse
import statistics
import sys
from collections import defaultdict

import peers
from harness import Table, duration, scratch
from race import Race, race
from shapes import draw_shapes, write_shape


def is_lost(one: Race) -> bool:
    """HiGHS has a proof sooner, or where neither has one, the better plan."""
    if one.finishers:
        return one.ratio < 1
    return any(attempt.value > one.ours.value for attempt in one.attempts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=252, help="of instances")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=2, help="seconds for each solve")
    options = parser.parse_args()
    peers.install()
    by_layout: dict[str, list[Race]] = defaultdict(list)
    for shape in draw_shapes(options.count, options.seed):
        with scratch() as folder:
            timings = peers.Timings(folder / "peers.json", False, None)
            one = race(write_shape(shape, folder), timings, ["HiGHS"], options.limit, lead=2)
        by_layout[shape.layout].append(one)
        if is_lost(one):
            print(f"Lost: {shape}, seed {shape.seed}:", *one.cells(), file=sys.stderr)
    columns = ("Layout", "Instances", "Proven", "Median time", "Widest gap", "Lost to HiGHS")
    table = Table("A survey of shapes", columns)
    for layout, races in by_layout.items():
        table.add(
            layout,
            len(races),
            sum(one.ours.proven for one in races),
            duration(statistics.median(one.ours.seconds for one in races)),
            f"{max(one.ours.gap for one in races):.1%}",
            sum(map(is_lost, races)),
        )


if __name__ == "__main__":
    main()
