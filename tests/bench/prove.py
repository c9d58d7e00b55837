"""Times `verify --prove` on the example sweeps and on the reference instances."""

import argparse
import json
import re
from pathlib import Path

from harness import ROOT, Table, data_folder, dmclp, duration, figure, references, run_parts

SWEEPS = ("quickstart", "study/uniform", "study/gradual", "study/crisp")
# All but those that take the solver itself more than a few seconds.
INSTANCES = (
    "(sf|montevideo|melbourne|york|sjc|uniform|sparse|crisp).*"
    "|gradual-(50|100)|manhattan-[56]0|kings-100"
)


def prove(path: Path, *options: object) -> tuple[str, float]:
    """What the prover made of a result, and its wall time. A refutation ends the benchmark."""
    done = dmclp("verify", path, "--prove", *options)
    counts = re.findall(r"confirmed (\S+) .* did not finish (\S+)", done.stdout)[0]
    return "all" if counts[1] == "0" else f"{counts[0]}, and {counts[1]} not finished", done.wall


def time_sweeps(asked: argparse.Namespace, folder: Path) -> None:
    threads, shards = asked.threads, asked.shards
    table = Table("Proving sweeps again", ("Sweep", "Confirmed", "Solving", "Proving", "Ratio"))
    for name in SWEEPS:
        path, sweep = folder / "sweep.h5", ROOT / "jobs" / f"{name}.sweep"
        part = ("--shard", f"0/{1 if name == 'quickstart' else shards}")
        solving = dmclp("sweep", sweep, *part, "-o", path, "--force", "--threads", threads).wall
        confirmed, proving = prove(path, "--threads", threads)
        table.add(name, confirmed, duration(solving), duration(proving), figure(proving / solving))


def time_instances(asked: argparse.Namespace, folder: Path) -> None:
    table = Table("Proving instances again", ("Instance", "Confirmed", "Solving", "Proving"))
    options = ("--threads", asked.threads, "--time-limit", asked.limit)
    for name, row in references().items():
        if not re.fullmatch(asked.instances, name):
            continue
        path = folder / f"{name}.h5"
        solve = dmclp("solve", *row.arguments, *options, "-o", path, "--json", cwd=data_folder())
        answer = json.loads(solve.stdout)
        if answer["status"] == "optimal":
            confirmed, proving = prove(path, *options)
            table.add(name, confirmed, duration(answer["seconds"]), duration(proving))


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--instances", default=INSTANCES, help="a pattern of names; .* for all")
    parser.add_argument("--limit", type=float, default=20, help="seconds for each instance")
    parser.add_argument("--shards", type=int, default=10, help="take one in so many of the study")
    parser.add_argument("--threads", type=int, default=2)
    run_parts(__doc__, {"sweeps": time_sweeps, "instances": time_instances}, parser)


if __name__ == "__main__":
    main()
