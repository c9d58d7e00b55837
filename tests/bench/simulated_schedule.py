"""The real scheduling code on a simulated cluster. It needs SimGrid (Debian: libsimgrid-dev)."""

import argparse
import shutil
import sys
from pathlib import Path
from typing import Sequence

from harness import ROOT, Table, run, scratch

PLATFORM = """<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="cluster" prefix="n" suffix="" radical="0-{last}" speed="1Gf"
           bw="10Gbps" lat="25us"/>
</platform>
"""
SOURCES = ["tests/bench/simulated_schedule.c", "src/batch/scheduler.c", "src/base/array.c"]
SETTINGS = [
    "smpi/simulate-computation:no",
    "smpi/async-small-thresh:1024",  # short messages travel at once, as in Open MPI
    "smpi/iprobe:0",  # the program accounts for its own polling
    "smpi/privatization:no",
    "contexts/stack-size:128",
]


def smpirun(folder: Path, ranks: int, words: Sequence[object], more: Sequence[str] = ()) -> str:
    """What the folder's `simulation` prints, with a host for each rank."""
    (folder / "platform.xml").write_text(PLATFORM.format(last=ranks - 1))
    (folder / "hosts").write_text("".join(f"n{rank}\n" for rank in range(ranks)))
    launch = ["smpirun", "-np", str(ranks), "-platform", "platform.xml", "-hostfile", "hosts"]
    settings = [f"--cfg={setting}" for setting in [*SETTINGS, *more]]
    return run([*launch, *settings, "./simulation", *words], cwd=folder).stdout


def simulate(folder: Path, ranks: int, tasks: int) -> tuple[float, float]:
    """The utilisation, and the simulated wall time."""
    utilisation, wall = smpirun(folder, ranks, [tasks]).split()
    return float(utilisation), float(wall)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tasks", type=int, default=1_000_000)
    tasks = parser.parse_args().tasks
    if not shutil.which("smpicc"):
        sys.exit("smpicc is missing; install libsimgrid-dev.")
    table = Table("Scheduling, simulated")
    with scratch() as folder:
        run(["smpicc", "-O2", "-Isrc", *SOURCES, "-lm", "-o", folder / "simulation"], cwd=ROOT)
        for ranks in 1024, 4096:
            utilisation, wall = simulate(folder, ranks, tasks)
            table.add(
                f"Utilisation of {ranks:,} ranks by {tasks:,} tasks",
                f"{utilisation:.1%} over {wall:.1f} simulated seconds",
            )


if __name__ == "__main__":
    main()
