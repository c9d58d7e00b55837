"""How closely time limits and signals are kept on large inputs, and how soon cycles are proven."""

import argparse
import random
import signal
import statistics
import subprocess
import time
from pathlib import Path

import h5py
import numpy
from harness import PROGRAM, Table, dmclp, duration, run_parts, write_sweep

MAP = dict(family="crisp", sites=100_000, points=100_000, k=20_000, intervals=4, radius=0.003)
FADING = dict(MAP, family="gradual", radius=0.001, outer_radius=0.004)
LONG = dict(family="crisp", sites=20, points=40, k=3, intervals=2000, radius=0.25)
FULL = dict(family="gradual", sites=3000, points=9000, k=2950, radius=0.005, outer_radius=0.03)
CASES: list[tuple[str, dict[str, object], str]] = [
    ("100,000 sites", MAP, "--max-moves 100"),
    ("100,000 sites", MAP, "--move-cost 5 --cyclic"),
    ("100,000 sites", MAP, "--max-switches 1"),
    ("100,000 fading sites", FADING, "--max-moves 100"),
    ("2,000 intervals", LONG, "--max-switches 1000"),
    ("2,000 intervals", LONG, "--max-switches 1000 --cyclic"),
    ("2,000 intervals", LONG, "--max-moves 1 --cyclic"),
    ("2,950 of 3,000 sites", FULL, "--engine clusters --without local-search"),
]


def seconds_to_stop(words: list[object], delay: float) -> float:
    command = [str(word) for word in (PROGRAM, *words)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        time.sleep(delay)
        sent = time.monotonic()
        process.send_signal(signal.SIGUSR1)
    return time.monotonic() - sent


def limits(options: argparse.Namespace, folder: Path) -> None:
    moments = options.limit or [1, 4]
    heads = ["Instance", "Options", "Longest overshoot", "Longest wait after a signal"]
    table = Table("Limits on large schedules", heads)
    for name, keys, rule in CASES:
        path = folder / "large.h5"
        dmclp("generate", write_sweep(folder / "large.sweep", **keys), "-o", path, "--force")
        words = ["solve", path, *rule.split(), "--threads", 1, "--json"]
        over = max(
            dmclp(*words, "--time-limit", limit).objects()[0]["seconds"] - limit
            for limit in moments
        )
        wait = max(seconds_to_stop(words, delay) for delay in moments)
        table.add(name, f"`{rule}`", duration(over) if over > 0 else "none", duration(wait))


def write_cycle(path: Path, seed: int) -> list[object]:
    """Days with quiet nights, and the rule to solve them by."""
    draw, choose = numpy.random.default_rng(seed), random.Random(seed)
    sites, points, intervals = choose.randint(4, 12), choose.randint(10, 60), choose.randint(8, 48)
    reached = draw.random((sites, points)) < choose.uniform(0.15, 0.5)
    busy = numpy.arange(intervals) % choose.randint(6, 24) >= choose.randint(0, 6)
    weights = draw.integers(0, 30, (intervals, points))
    with h5py.File(path, "w") as file:
        degrees = reached * (1.0 if seed % 2 else draw.random(reached.shape).round(2))
        file["eligibility"] = [degrees] * intervals
        file["weights"] = weights * (busy[:, None] | (draw.random(weights.shape) < 0.05))
        file["times"] = range(intervals + 1)
        file["k"] = [choose.randint(1, sites // 2)] * intervals
    return ["--move-cost", choose.randint(1, 150), "--max-moves", choose.choice(["any", "1"])]


def cycles(options: argparse.Namespace, folder: Path) -> None:
    table = Table("Small cycles", ["Schedules", "Proven", "Median", "Slowest"])
    results = []
    for seed in range(options.seed, options.seed + 100):
        rule = write_cycle(folder / "cycle.h5", seed)
        words = [*rule, "--cyclic", "--threads", 1, "--time-limit", 5, "--json"]
        results += dmclp("solve", folder / "cycle.h5", *words).objects()
    seconds = [result["seconds"] for result in results]
    proven = sum(result["status"] == "optimal" for result in results)
    table.add(len(results), proven, duration(statistics.median(seconds)), duration(max(seconds)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--limit", type=float, action="append", help="seconds (default: 1 and 4)")
    parser.add_argument("--seed", type=int, default=0, help="of the first cycle")
    run_parts(__doc__, {"limits": limits, "cycles": cycles}, parser)
