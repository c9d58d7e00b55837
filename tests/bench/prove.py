"""Times `verify --prove` on the example sweeps and on the reference instances."""

import argparse
import json
import re
from pathlib import Path

from harness import ROOT, Table, data_folder, dmclp, duration, figure, references, scratch

SWEEPS = ("quickstart", "study/uniform", "study/gradual", "study/crisp")
INSTANCES = "uniform-60|gradual-50|sjc.*|montevideo-day|crisp-500|crisp-900a"


def prove(path: Path, *options: object) -> tuple[str, float]:
    """What the prover made of a result, and its wall time. A refutation ends the benchmark."""
    done = dmclp("verify", path, "--prove", *options)
    counts = re.findall(r"confirmed (\S+) .* did not finish (\S+)", done.stdout)[0]
    return "all" if counts[1] == "0" else f"{counts[0]}; {counts[1]} not finished", done.wall


def time_sweeps(folder: Path, threads: int, shards: int) -> None:
    table = Table("Sweeps", ("Sweep", "Confirmed", "Solving", "Proving", "Ratio"))
    for name in SWEEPS:
        path, sweep = folder / "sweep.h5", ROOT / "jobs" / f"{name}.sweep"
        part = ("--shard", f"0/{1 if name == 'quickstart' else shards}")
        solving = dmclp("sweep", sweep, *part, "-o", path, "--force", "--threads", threads).wall
        confirmed, proving = prove(path, "--threads", threads)
        table.add(name, confirmed, duration(solving), duration(proving), figure(proving / solving))


def time_instances(folder: Path, threads: int, pattern: str, limit: float) -> None:
    table = Table("Instances", ("Instance", "Confirmed", "Solving", "Proving"))
    options = ("--threads", threads, "--time-limit", limit)
    for name, row in references().items():
        if not re.fullmatch(pattern, name):
            continue
        path = folder / f"{name}.h5"
        solve = dmclp("solve", *row.arguments, *options, "-o", path, "--json", cwd=data_folder())
        answer = json.loads(solve.stdout)
        if answer["status"] == "optimal":
            confirmed, proving = prove(path, *options)
            table.add(name, confirmed, duration(answer["seconds"]), duration(proving))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("sweeps", "instances"))
    parser.add_argument("--instances", default=INSTANCES, help="a pattern of names; .* for all")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each instance")
    parser.add_argument("--shards", type=int, default=10, help="take one in so many of the study")
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args()
    with scratch() as folder:
        if options.only != "instances":
            time_sweeps(folder, options.threads, options.shards)
        if options.only != "sweeps":
            time_instances(folder, options.threads, options.instances, options.limit)


if __name__ == "__main__":
    main()
