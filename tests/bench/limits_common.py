"""How closely --common keeps to a time limit and to a signal, and what many moves cost a report."""

import argparse
import os
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
from harness import PROGRAM, Table, dmclp, duration, repeat, run_parts, write_sweep

SCENARIOS = 5000


def write_scenarios(folder: Path, **noise: float) -> list[object]:
    """The words of a sweep over a fuzzy base of 60 sites, 400 points and 3 intervals."""
    random = np.random.default_rng(1)
    degrees = np.minimum(1.2 * random.random((60, 400)), 1) * (random.random((60, 400)) < 0.15)
    with h5py.File(folder / "base.h5", "w") as file:
        file["times"], file["k"] = [0, 1, 2, 3], [6, 6, 6]
        file["weights"], file["eligibility"] = random.integers(1, 100, (3, 400)), [degrees] * 3
    sweep = write_sweep(folder / "noise.sweep", replicates=SCENARIOS, **noise)
    return ["sweep", sweep, "--input", folder / "base.h5", "--common", "--threads", 1]


def seconds_to_stop(words: list[object], delay: float) -> tuple[float, float]:
    """The time and the CPU time from a signal to the end. It comes after so much CPU time."""
    quiet = subprocess.DEVNULL
    before = sum(os.times()[2:4])
    with subprocess.Popen([PROGRAM, *map(str, words)], stdout=quiet, stderr=quiet) as process:
        used = 0.0
        while used < delay and process.poll() is None:
            ticks = Path(f"/proc/{process.pid}/stat").read_text().split()[13:15]
            used = sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")
            time.sleep(0.01)
        sent = time.perf_counter()
        process.send_signal(signal.SIGTERM)
    return time.perf_counter() - sent, sum(os.times()[2:4]) - before - used


def time_limits(options: argparse.Namespace, folder: Path) -> None:
    table = Table("Limits on a common plan", ("What varies", "Limit", "Time", "CPU time", "Gap"))
    for name, noise in [
        ("Weights and failures", dict(weight_noise=0.2, failure=0.1)),
        ("Degrees too", dict(weight_noise=0.2, failure=0.1, degree_noise=0.1)),
    ]:
        words = write_scenarios(folder, **noise)
        for limit in 1, 5:
            done = dmclp(*words, "--time-limit", limit, "--json")
            (answer,) = done.objects()
            gap = f"{100 * (1 - answer['objective'] / answer['bound']):.0f}%"
            table.add(name, duration(limit), duration(done.wall), duration(done.cpu), gap)
        waits = [seconds_to_stop(words, delay) for delay in (0.5, 1, 1.5, 2, 3)]
        wall, cpu = (duration(max(times)) for times in zip(*waits))
        table.add(name, "A signal, at the worst of 5 moments", wall, cpu, "")


def time_moves(options: argparse.Namespace, folder: Path) -> None:
    table = Table("Reports of many moves", ("Moves", "Direction", "--html", "--csv moves"))
    random = np.random.default_rng(1)
    for count in 1200, 3000, 10000:
        for direction, shift in ("All one way", 0.3), ("Any", 0):
            early = np.arange(2 * count) < count
            places = [5, 52] + 0.1 * random.random((2 * count, 2)) + np.outer(~early, [shift, 0])
            points, result = folder / "points.csv", folder / "moves.h5"
            rows = np.column_stack([places, early, ~early])
            np.savetxt(points, rows, "%.9g", ",", header="lon,lat,w1,w2", comments="")
            words = ["--points", points, "--weight", "w1,w2", "--radius", 0.001, "-k", count]
            words.append("--trust=radius")
            (answer,) = dmclp("solve", *words, "--json", "-o", result, "--force").objects()
            page = repeat(lambda: dmclp("report", result, "--html", folder / "p.html", "--force"))
            listing = dmclp("report", result, "--csv", "moves")
            table.add(f"{answer['moves']:,}", direction, duration(page.cpu), duration(listing.cpu))


if __name__ == "__main__":
    run_parts(__doc__, {"limits": time_limits, "moves": time_moves})
