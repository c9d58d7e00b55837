"""Runs this build and another in turns, to see what a change costs or gains. Needs DMCLP_DATA."""

import argparse
import re
import statistics
from pathlib import Path

from cases import FAMILIES, GRAPHS, Case, Solved, fresh, named, solve
from harness import PROGRAM, Table, figure, references, scratch


def in_turns(case: Case, baseline: Path, limit: float) -> list[Solved]:
    """Short solves are repeated, and each side's fastest counts."""
    runs: list[list[Solved]] = [[], []]
    while len(runs[0]) < 15 and sum(one.seconds for one in runs[0]) < 0.5:
        for side, program in zip(runs, (baseline, PROGRAM)):
            side.append(solve(case, limit=limit, program=program))
    return [min(side, key=lambda one: one.seconds) for side in runs]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline", type=Path, help="the other build's dmclp")
    parser.add_argument("pattern", nargs="?", help="of the names; by default, the reference rows")
    parser.add_argument("--limit", type=float, default=3, help="seconds for each solve")
    parser.add_argument("--seeds", type=int, nargs="+", help="draw the families with these")
    options = parser.parse_args()
    names = [*references()]
    if options.pattern:
        known = dict.fromkeys([*names, *FAMILIES, *GRAPHS])
        names = [name for name in known if re.fullmatch(options.pattern, name)]
    table = Table("Against another build", ("Instance", "Baseline", "This build", "Times as fast"))
    ratios = []
    with scratch() as folder:
        for name in names:
            seeds = options.seeds if name in FAMILIES else None
            for case in [fresh(name, s, folder) for s in seeds] if seeds else [named(name, folder)]:
                old, new = in_turns(case, options.baseline.resolve(), options.limit)
                proven = old.proven and new.proven
                ratios += [old.seconds / new.seconds] * proven
                table.add(case.name, old, new, figure(ratios[-1]) if proven else "")
    if ratios:
        table.add("Geometric mean", "", "", figure(statistics.geometric_mean(ratios)))


if __name__ == "__main__":
    main()
