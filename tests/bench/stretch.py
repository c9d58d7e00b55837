"""One tree on two ranks, very many intervals, and a time limit on a huge map."""

import argparse
from pathlib import Path

from cases import crisp, named, uniform
from harness import Table, data_folder, dmclp, duration, run_parts, write_sweep


def ranks(options: argparse.Namespace, folder: Path) -> None:
    table = Table("One tree on two ranks", ["Instance", "One rank", "Two ranks", "Speed-up"])
    for name in options.instances.split(","):
        command = ["solve", *named(name, folder).arguments, "--json", "--threads", 1]
        one, two = (
            dmclp(*command, ranks=count, cwd=data_folder()).objects()[0]["intervals"][0]
            for count in (0, 2)
        )
        assert all(one[field] == two[field] for field in ("status", "open", "work", "nodes"))
        speed_up = f"{one['seconds'] / two['seconds']:.2f}"
        table.add(name, duration(one["seconds"]), duration(two["seconds"]), speed_up)


def intervals(options: argparse.Namespace, folder: Path) -> None:
    table = Table("Many intervals", ["Intervals", "CPU time"])
    for count in 10_000, 100_000:
        keys = dict(uniform(6, 12, 2, 0.4), intervals=count, seed=1)
        command = ["sweep", write_sweep(folder / "many.sweep", **keys), "--json", "--threads", 1]
        table.add(f"{count:,}", duration(min(dmclp(*command).cpu for _ in range(3))))


def limit(options: argparse.Namespace, folder: Path) -> None:
    table = Table("A limit on a huge map", ["`--time-limit`", "Time taken", "Plan", "Bound"])
    keys = dict(crisp("points", 300_000, 60_000, 0.0015), intervals=1, seed=1)
    command = ["sweep", write_sweep(folder / "huge.sweep", **keys), "--json", "--threads", 1]
    for seconds in 0.1, 0.5, 1, 2:
        (row,) = dmclp(*command, "--time-limit", seconds).objects()
        found = (f"{row[field]:,.0f}" for field in ("objective", "bound"))
        table.add(seconds, duration(row["seconds"]), *found)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--instances", default="uniform-80,gradual-200,bronx-50", help="for ranks")
    run_parts(__doc__, {"ranks": ranks, "intervals": intervals, "limit": limit}, parser)
