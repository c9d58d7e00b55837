"""Scenarios of Montevideo's bus stops: their cost, their growth, and the common plan against HiGHS.

peers.py says where HiGHS comes from.
"""

import argparse
from pathlib import Path

import h5py
import peers
from cases import solve, stored
from harness import (
    Run,
    Table,
    data_folder,
    dmclp,
    duration,
    figure,
    megabytes,
    repeat,
    scratch,
    write_sweep,
)

DAY = "montevideo-day"
HOUR = ("--points", "montevideo/stops.csv", "--weight", "h08", "--radius", 500, "-k", 20)


def sweep_day(folder: Path, count: int, ranks: int = 0) -> Run:
    keys = dict(weight_noise=0.2, failure=0.05, replicates=count)
    words = ["sweep", write_sweep(folder / "day.sweep", **keys), *stored(DAY).arguments]
    output = ["-o", folder / "day.h5", "--force", "--threads", 1]
    return dmclp(*words, *output, ranks=ranks, cwd=data_folder())


def time_sweeps(table: Table, folder: Path, count: int) -> None:
    whole = sweep_day(folder, count)
    shared = sweep_day(folder, count, ranks=2).wall
    with h5py.File(folder / "day.h5") as result:
        started = float(result.attrs["wall_seconds"])
    tenth = sweep_day(folder, count // 10)
    lone = solve(stored(DAY), patience=1).seconds
    each = whole.wall / count
    table.add(
        f"One of {count:,} scenarios, against a lone solve",
        f"{figure(each / lone)} times: {duration(each)} against {duration(lone)}",
    )
    table.add(
        f"{count:,} scenarios against {count // 10:,}",
        f"{figure(whole.wall / tenth.wall)} times the time ({duration(whole.wall)}), "
        f"{figure(whole.peak / tenth.peak)} times the memory ({megabytes(whole.peak)})",
    )
    table.add(
        "Efficiency on 2 ranks",
        f"{figure(50 * whole.wall / started)}%: {duration(started)}; "
        f"{figure(50 * whole.wall / shared)}% with the start of MPI",
    )


def time_common(table: Table, folder: Path, count: int, limit: float) -> None:
    peers.install()
    sweep = write_sweep(folder / "hour.sweep", failure=0.05, replicates=count)
    ensemble, model = folder / "hour.h5", folder / "hour.mps"
    dmclp("generate", sweep, *HOUR, "-o", ensemble, cwd=data_folder())
    dmclp("export", ensemble, "--common", "-o", model)
    words = ["sweep", sweep, *HOUR, "--common", "--json", "--threads", 1]
    timing = repeat(lambda: dmclp(*words, cwd=data_folder()), 5)
    answers = [run.objects()[0] for run in timing.runs]
    ours = sorted(answer["seconds"] for answer in answers)[len(answers) // 2]
    theirs, proven, _ = peers.ask("HiGHS", model, 1, limit)
    table.add(
        f"The common plan of {count:,} scenarios of one hour",
        f"{answers[0]['status']} in {duration(ours)}; HiGHS {'proves it' if proven else 'stops'} "
        f"after {duration(theirs)}, which is {figure(theirs / ours)} times as long",
    )
    table.add(
        "The whole command, which also draws, stacks, and solves each scenario alone",
        duration(timing.wall),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("sweeps", "common"))
    parser.add_argument("--scenarios", type=int, default=1000, help="the common plan has a tenth")
    parser.add_argument("--limit", type=float, default=20, help="seconds for HiGHS")
    options = parser.parse_args()
    table = Table("Scenarios", ("Measure", "Result"))
    with scratch() as folder:
        if options.only != "common":
            time_sweeps(table, folder, options.scenarios)
        if options.only != "sweeps":
            time_common(table, folder, options.scenarios // 10, options.limit)


if __name__ == "__main__":
    main()
