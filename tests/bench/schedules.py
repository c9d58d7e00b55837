"""Times schedules: the rows of schedule_values.csv, fresh instances, long horizons, and threads."""

import argparse
import csv
import random
import shlex
import statistics
import sys
from pathlib import Path
from typing import Any, Sequence

import cases
import h5py
import peers
from harness import (
    Table,
    data_folder,
    dmclp,
    duration,
    figure,
    megabytes,
    percent,
    run_parts,
    write_sweep,
)

MAP = ["--radius", "500", "-k", "20"]
FAMILIES: dict[str, tuple[dict[str, object], int]] = {
    "uniform-20x4": (dict(family="uniform", sites=20, points=100, k=4, density=0.4), 30),
    "uniform-40x4": (dict(family="uniform", sites=40, points=200, k=5, density=0.3), 40),
    "gradual-50x6": (
        dict(family="gradual", sites=50, points=500, k=8, radius=0.08, outer_radius=0.22),
        50,
    ),
}


def reference_rows() -> dict[str, dict[str, str]]:
    with open(data_folder() / "schedule_values.csv", newline="") as table:
        return {row["name"]: row for row in csv.DictReader(table)}


def solve(arguments: Sequence[object], threads: int = 1) -> dict[str, Any]:
    words = ["solve", *arguments, "--threads", threads, "--json"]
    return dmclp(*words, cwd=data_folder()).objects()[0]


def gap(result: dict[str, Any]) -> str:
    return percent(1 - result["objective"] / result["bound"])


def outcome(result: dict[str, Any]) -> str:
    seconds = duration(result["seconds"])
    return seconds if result["status"] == "optimal" else f"a gap of {gap(result)} after {seconds}"


def ask_peer(peer: str, arguments: list[str], limit: float, integral: float, folder: Path) -> str:
    """Its time on the exported model. The plan of a proof must be worth what ours is."""
    model, plan, ids = folder / "model.mps", folder / "plan.csv", folder / "ids.h5"
    dmclp("export", *arguments, "-o", model, "--force", cwd=data_folder())
    seconds, proven, variables = peers.ask(peer, model, 1, limit)
    if not proven:
        return f"over {duration(limit)}"
    dmclp("solve", *arguments, "--work-limit", 1, "-o", ids, "--force", cwd=data_folder())
    with h5py.File(ids) as file:
        names = list(file["site_ids"].asstr()) if "site_ids" in file else []
    cells = [name.split("_")[1:] for name in variables if name.startswith("y_")]
    lines = [f"{s},{names[int(i) - 1] if names else i}\n" for s, i in cells]
    plan.write_text("".join(["interval,site\n", *lines]))
    scored = dmclp("evaluate", *arguments, "--plan", plan, "--json", cwd=data_folder()).objects()[0]
    if scored["integral"] != integral or "broken_rule" in scored:
        sys.exit(f"{peer} proves {scored['integral']}, and dmclp gives {integral}")
    return duration(seconds)


def rows(options: argparse.Namespace, folder: Path) -> None:
    if options.peer:
        peers.install()
    table = Table("Proving schedules", ["Instance", "Integral", "dmclp", *options.peer])
    for name, row in reference_rows().items():
        if name == "fuzzy-day" or not name.startswith(options.only):
            continue
        arguments = shlex.split(row["arguments"])
        result = solve([*arguments, "--time-limit", options.limit])
        if result["status"] == "optimal" and result["integral"] < float(row["integral"]):
            sys.exit(f"{name}: {result['integral']} is called optimal, below {row['integral']}")
        times = [
            ask_peer(peer, arguments, options.limit, result["integral"], folder)
            for peer in options.peer
        ]
        table.add(name, f"{result['integral']:,}", outcome(result), *times)


def fresh(options: argparse.Namespace, folder: Path) -> None:
    table = Table("Fresh schedules", ["Family", "Rule", "Proven", "Median", "Slowest"])
    for name, (keys, cost) in FAMILIES.items():
        if not name.startswith(options.only):
            continue
        count = 2 if keys["family"] == "gradual" else 10
        sweep = write_sweep(
            folder / "fresh.sweep", **keys, intervals=name[-1], replicates=count, seed=options.seed
        )
        for rule in "--max-moves 1", f"--move-cost {cost}":
            limits = ["--threads", 1, "--time-limit", options.limit]
            results = dmclp("sweep", sweep, *rule.split(), *limits, "--json").objects()
            seconds = [result["seconds"] for result in results]
            proven = sum(result["status"] == "optimal" for result in results)
            times = duration(statistics.median(seconds)), duration(max(seconds))
            table.add(name, f"`{rule}`", f"{proven} of {count}", *times)


def write_days(path: Path, days: int, seed: int) -> None:
    """Montevideo's day, repeated with each count changed by up to 30%."""
    draw = random.Random(seed)
    with open(data_folder() / "montevideo" / "stops.csv", newline="") as source:
        header, *stops = csv.reader(source)
    with open(path, "w", newline="") as target:
        out = csv.writer(target)
        out.writerow([*header[:3], *(f"h{hour:04}" for hour in range(24 * days))])
        for stop in stops:
            counts = [round(int(count) * draw.uniform(0.7, 1.3)) for count in stop[3:] * days]
            out.writerow([*stop[:3], *counts])


def gaps(options: argparse.Namespace, folder: Path) -> None:
    table = Table("Schedules to a gap", ["Instance", "Threads", "Gap", "Time", "Peak memory"])
    cases: list[tuple[str, int, list[object]]] = []
    for days in 7, 14, 28:
        path = folder / f"days-{days}.csv"
        write_days(path, days, options.seed)
        words = ["--points", path, "--weight", "h*", *MAP, "--move-cost", 20, "--gap", 0.001]
        cases.append((f"{24 * days} hours with a cost", 1, words))
    fuzzy = shlex.split(reference_rows()["fuzzy-day"]["arguments"])
    cases.append(("fuzzy-day", 2, [*fuzzy, "--gap", 0.005]))
    for name, threads, arguments in cases:
        limits = ["--threads", threads, "--time-limit", options.limit]
        done = dmclp("solve", *arguments, *limits, "--json", cwd=data_folder())
        (result,) = done.objects()
        table.add(name, threads, gap(result), duration(result["seconds"]), megabytes(done.peak))


def threads(options: argparse.Namespace, folder: Path) -> None:
    table = Table("A schedule on two threads", ["Instance", "1 thread", "2 threads", "Speed-up"])
    for name in "day-one-move", "day-three-shifts", "uniform-40x4-one-move":
        arguments = shlex.split(reference_rows()[name]["arguments"])
        one, two = (min(solve(arguments, count)["seconds"] for _ in range(3)) for count in (1, 2))
        table.add(name, duration(one), duration(two), figure(one / two))


def fixed(options: argparse.Namespace, folder: Path) -> None:
    """On instances whose best fixed layout is itself hard to prove."""
    rules = ["--max-moves 1", "--max-switches 1", "--move-cost 2000"]
    table = Table("Against a fixed layout", ["Instance", "Work", *(f"`{rule}`" for rule in rules)])
    keys = dict(cases.FAMILIES["gradual-200"], intervals=3, seed=options.seed)
    dmclp("generate", write_sweep(folder / "hard.sweep", **keys), "-o", folder / "hard.h5")
    day = shlex.split(reference_rows()["fuzzy-day"]["arguments"].split(" --max-moves")[0])
    for name, arguments in ("fuzzy-day", day), ("gradual-200x3", [str(folder / "hard.h5")]):
        for limit in 2e7, 1e8, 5e8, 3e9:
            still, *moving = (
                solve([*arguments, *rule.split(), "--work-limit", int(work)])["integral"]
                for rule, work in [("--fixed", limit / 2), *((rule, limit) for rule in rules)]
            )
            shares = (f"{value / still - 1:+.2%}" for value in moving)
            table.add(name, f"{limit:,.0f}", *shares)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--limit", type=float, default=30, help="seconds for each solve")
    parser.add_argument("--seed", type=int, default=1, help="of the fresh instances")
    parser.add_argument("--only", default="", help="the instances whose names begin so")
    parser.add_argument("--peer", action="append", default=[], choices=peers.PEERS)
    parts = {"rows": rows, "fresh": fresh, "gaps": gaps, "threads": threads, "fixed": fixed}
    run_parts(__doc__, parts, parser)
