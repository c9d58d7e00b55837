"""What vectors and threads buy, the largest instances, and how well time limits hold.

`vectors` builds a second program without vector instructions, in build-scalar. Needs DMCLP_DATA.
"""

import argparse
from functools import partial
from pathlib import Path

from cases import FAMILIES, crisp, gradual, named, solve, stored
from harness import ROOT, Table, dmclp, duration, figure, megabytes, references, run, run_parts
from harness import write_sweep

KERNELS = ("portable", "avx2", "avx512")


def build_without_vectors() -> Path:
    folder = ROOT / "build-scalar"
    run(["cmake", "-S", ROOT, "-B", folder, "-DDMCLP_VECTORS=OFF"])
    run(["cmake", "--build", folder, "--target", "dmclp", "--parallel", 2])
    return folder / "dmclp"


def cpu_runs(kernel: str) -> bool:
    example = ROOT / "datasets" / "example1.h5"
    return bool(dmclp("solve", example, "--json", "--kernel", kernel, codes=(0, 2)).stdout)


def vectors(options: argparse.Namespace, folder: Path) -> None:
    kernels = [*filter(cpu_runs, KERNELS)]
    table = Table("Vectors", ("Instance", "No vectors", *(f"`{kernel}`" for kernel in kernels)))
    scalar = build_without_vectors()
    for case in map(stored, ("uniform-40", "uniform-60")):
        timed = partial(solve, case, "--engine", "scores", patience=1)
        table.add(case.name, timed(program=scalar), *(timed("--kernel", one) for one in kernels))


def threads(options: argparse.Namespace, folder: Path) -> None:
    table = Table("Threads", ("Instance", "One thread", "Two", "Speed-up"))
    for case in map(stored, ("uniform-100", "gradual-100", "gradual-200", "bronx-50")):
        one, two = (solve(case, threads=count, patience=3) for count in (1, 2))
        table.add(case.name, one, two, figure(one.seconds / two.seconds))
    keys = dict(gradual(1000, 1_000_000, 100, 0.02, 0.05), intervals=1, seed=1)
    dmclp("generate", write_sweep(folder / "large.sweep", **keys), "-o", folder / "large.h5")
    command = ("solve", folder / "large.h5", "--method", "lagrange", "--json", "--threads")
    alone, both = (dmclp(*command, count) for count in (1, 2))
    table.add(
        f"`--method lagrange` on a million points, with reading, in {megabytes(both.peak)}",
        duration(alone.wall),
        duration(both.wall),
        figure(alone.wall / both.wall),
    )


def large(options: argparse.Namespace, folder: Path) -> None:
    table = Table("Large instances", ("Instance", "Threads", "Drawn and proven in", "Memory"))
    for name, keys, count in (
        ("region-50000", FAMILIES["region-50000"], 1),
        ("region-1000000", FAMILIES["region-1000000"], 2),
        ("crisp, 100 sites, 15 million points", crisp(100, 15_000_000, 15, 0.14), 1),
    ):
        output = ("-o", folder / "large.h5", "--force", "--json", "--threads", count)
        done = dmclp("sweep", write_sweep(folder / "large.sweep", **keys), *output)
        table.add(name, count, duration(done.wall), megabytes(done.peak))


def limits(options: argparse.Namespace, folder: Path) -> None:
    """With a limit of a millisecond, all that runs is what cannot be stopped."""
    table = Table("Time limits", ("`--time-limit`", "Instances", "Longest solve", "On"))
    others = ("region-50000", "wide-200", "wide-400", "gradual-1000", "pmed17", "uniform-500")
    cases = [named(name, folder) for name in (*references(), *others)]
    for limit in 0.001, 0.5:
        worst, name = max((solve(case, limit=limit).seconds, case.name) for case in cases)
        table.add(limit, len(cases), duration(worst), name)


if __name__ == "__main__":
    run_parts(__doc__, {part.__name__: part for part in (vectors, threads, large, limits)})
