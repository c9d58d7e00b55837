"""Sweeps: parallel efficiency, overheads, balance, and growth up to a million instances."""

import argparse
import os
import statistics
from pathlib import Path

import h5py

from harness import PROGRAM, Table, Timing, dmclp, run, scratch, write_sweep
from harness import duration, megabytes, spread

EXAMPLE = dict[str, object](family="uniform", points=100, k=4, intervals=4, density=0.4, seed=1)
TINY = EXAMPLE | dict(sites=6, points=12, k=2, intervals=2)
PARTS = [f"part{shard}.h5" for shard in range(4)]


class Sweep:
    """Repeated runs of a sweep, by the times in their result files, which leave out MPI_Init."""

    def __init__(self, spec: Path, *flags: object, ranks: int = 0, threads: int = 1):
        self.spec, self.ranks = spec, ranks
        self.flags = [*flags, "--threads", threads, "--force"]
        self.walls: list[float] = []
        self.whole: list[float] = []
        self.shares: list[float] = []

    def run(self) -> None:
        output = self.spec.with_suffix(".h5")
        done = dmclp("sweep", self.spec, "-o", output, *self.flags, ranks=self.ranks)
        with h5py.File(output) as results:
            self.walls.append(results.attrs["wall_seconds"])
            self.shares.append(results["rank_seconds"][:, 0].mean() / self.walls[-1])
        self.whole.append(done.wall)

    @property
    def wall(self) -> float:
        return statistics.median(self.walls)

    @property
    def solving(self) -> float:
        return statistics.median(self.shares)


def interleave(*sweeps: Sweep, times: int = 3) -> None:
    for _ in range(times):
        for sweep in sweeps:
            sweep.run()


def efficiency(table: Table, folder: Path, scale: float) -> None:
    spec = write_sweep(folder / "example", **EXAMPLE, sites="20, 40", replicates=int(5000 * scale))
    one, threads, ranks = Sweep(spec), Sweep(spec, threads=2), Sweep(spec, ranks=2)
    interleave(one, threads, ranks)
    for name, sweep in ("2 threads", threads), ("2 ranks", ranks):
        share = one.wall / sweep.wall / 2
        table.add(
            f"Example sweep, efficiency on {name}",
            f"{share:.1%}: {spread(sweep.walls)} against {spread(one.walls)}; "
            f"{duration(statistics.median(sweep.whole))} with start-up",
        )
        rest = 1 - sweep.solving
        table.add(f"Scheduling and writing on {name}", f"{rest:.1%}")


def checkpoints(table: Table, folder: Path, scale: float) -> None:
    """The cost at the default period is lost in noise, so it is derived from a far shorter one."""
    spec = write_sweep(folder / "saved", **EXAMPLE, sites=20, replicates=int(15000 * scale))
    never, often = Sweep(spec, "--checkpoint", 1e9), Sweep(spec, "--checkpoint", 0.1)
    interleave(never, often)
    extra = often.wall / never.wall - 1
    table.add(
        "Checkpoints at the default period of 5 s",
        f"{max(extra, 0) / 50:.2%}, a fiftieth of the {extra:+.1%} measured at 0.1 s",
    )


def balance(table: Table, folder: Path, scale: float) -> None:
    keys = {**EXAMPLE, "intervals": 1, "k": "2, 6", "sites": "8, 60, 12"}
    sweep = Sweep(write_sweep(folder / "uneven", **keys, replicates=int(400 * scale)), ranks=2)
    interleave(sweep)
    with h5py.File(folder / "uneven.h5") as results:
        cells = results["instances/seconds"][()].reshape(6, -1)
    medians = [float(statistics.median(cell)) for cell in cells]
    table.add(
        f"Utilisation of 2 ranks, with times that differ {max(medians) / min(medians):,.0f}-fold",
        f"{sweep.solving:.1%} of {duration(sweep.wall)}",
    )


def unfinished_files(table: Table, folder: Path, scale: float) -> None:
    spec = write_sweep(folder / "endless", **TINY, replicates=10**8)
    command = ["sweep", spec, "-o", folder / "endless.h5", "--checkpoint", 0.01, "--threads", 1]
    run(["timeout", max(3 * scale, 1), PROGRAM, *command], codes=[124])
    count = len(os.listdir(folder / "endless.h5.unfinished"))
    table.add("Files of an unfinished run", f"{count} in all")


def prepare_many(folder: Path, count: int) -> Path:
    folder.mkdir()
    spec = write_sweep(folder / "many", **TINY, replicates=count)
    for shard, part in enumerate(PARTS):
        dmclp("sweep", spec, "--shard", f"{shard}/4", "-o", part, cwd=folder)
    dmclp("generate", spec, "-o", "stored.h5", cwd=folder)
    return folder


def growth(table: Table, folder: Path, scale: float) -> None:
    """The two sizes take turns, so that both see the same load on the machine."""
    count = int(100_000 * scale)
    sizes = prepare_many(folder / "few", count), prepare_many(folder / "many", 10 * count)
    output = ["-o", "many.h5", "--force"]
    commands = {
        "sweep": ["many", *output],
        "solve": ["stored.h5", *output],
        "merge": [*PARTS, *output],
        "verify": ["many.h5"],
        "report": ["many.h5"],
    }
    for name, arguments in commands.items():
        turns = [[dmclp(name, *arguments, cwd=size) for size in sizes] for _ in range(3)]
        few, many = (Timing(runs) for runs in zip(*turns))
        time, memory = many.wall / few.wall, many.peak / few.peak
        table.add(
            f"`{name}`, {10 * count:,} instances against {count:,}",
            f"{time:.1f} times ({duration(many.wall)}), "
            f"{memory:.2f} times ({megabytes(many.peak)})",
        )


def main() -> None:
    parts = [efficiency, checkpoints, balance, unfinished_files, growth]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=[part.__name__ for part in parts])
    parser.add_argument("--scale", type=float, default=1, help="multiplies the instance counts")
    arguments = parser.parse_args()
    table = Table("Sweeps and ensembles")
    for part in parts:
        if arguments.only in (None, part.__name__):
            with scratch() as folder:
                part(table, folder, arguments.scale)


if __name__ == "__main__":
    main()
