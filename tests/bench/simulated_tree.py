"""One tree on a simulated cluster: the real rounds, lender and helpers, with dives like those of a
real search. It needs SimGrid (Debian: libsimgrid-dev) and a build with the tests."""

import argparse
import shutil
import sys
from pathlib import Path

from cases import crisp, uniform
from harness import PROGRAM, ROOT, Table, run, scratch, write_sweep
from simulated_schedule import smpirun

SEARCHES = {"fuzzy": uniform(80, 400, 8, 0.15), "crisp": crisp("points", 1500, 45, 0.085)}
RECORDED_WORK = 3_000_000_000
THREADS = 64
SOURCES = [
    "tests/bench/simulated_tree.c",
    *(f"src/batch/sharing/{name}.c" for name in ("lender", "helper", "dive_message")),
    *(f"src/base/{name}.c" for name in ("archive", "arena", "array", "cpu_clock", "memory_limit")),
    *(f"src/solve/problem/{name}.c" for name in ("problem", "problem_archive", "schedule_value")),
    *(
        f"src/solve/search/{name}.c"
        for name in "tree tree_archive round dive frontier team search kernel".split()
    ),
]
FLAGS = ["-O2", "-fopenmp", "-D_GNU_SOURCE", "-DSMPI_NO_OVERRIDE_MALLOC", "-Isrc", "-Iinclude"]
SETTINGS = [
    "smpi/send-is-detached-thresh:2000000000",  # no send blocks, as in the program
    "smpi/wtime:0",  # reading the clock is no event
]


def record(folder: Path, search: str) -> str:
    """Writes the dives of a real search to a file, and describes its nodes."""
    sweep = write_sweep(folder / "search.sweep", **SEARCHES[search], intervals=1, seed=1)
    dives = run([PROGRAM.parent / "tests" / "record_dives", sweep, RECORDED_WORK]).stdout
    (folder / "dives").write_text(dives)
    sizes = [size for size in (int(line.split()[3]) for line in dives.splitlines()) if size > 0]
    return f"{search}, nodes of {sum(sizes) / len(sizes) / 1000:.1f} kB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--core-days", type=float, default=0.002, help="10 takes some minutes")
    parser.add_argument("--cores", type=int, nargs="+", default=[1024])
    parser.add_argument("--search", choices=SEARCHES, nargs="+", default=list(SEARCHES))
    arguments = parser.parse_args()
    if not shutil.which("smpicc"):
        sys.exit("smpicc is missing; install libsimgrid-dev.")
    table = Table("One tree, simulated", ["Search", "Core days", "Cores", "Seconds", "Efficiency"])
    work = 86400 * arguments.core_days
    with scratch() as folder:
        run(["smpicc", *FLAGS, *SOURCES, "-lm", "-o", folder / "simulation"], cwd=ROOT)
        for search in arguments.search:
            label = record(folder, search)
            for cores in arguments.cores:
                words = ["dives", THREADS, work]
                wall = float(smpirun(folder, cores // THREADS, words, SETTINGS))
                figures = f"{cores:,}", f"{wall:,.0f}", f"{work / cores / wall:.0%}"
                table.add(label, f"{arguments.core_days:g}", *figures)


if __name__ == "__main__":
    main()
