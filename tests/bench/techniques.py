"""What each technique buys: the same rows with it and with `--without` it. Needs DMCLP_DATA."""

import argparse
import random
import re
import sys
from itertools import product
from pathlib import Path

from cases import Case, Solved, fresh, named, nearly_crisp_case, solve, stored
from harness import ROOT, Table, figure, scratch


def rooms(folder: Path, count: int = 5, sites: int = 25, points: int = 100) -> Case:
    """Small, dense, random instances side by side."""
    draw = random.Random(1)
    pairs = [
        f"{room * sites + i},{room * points + j},{draw.uniform(0.2, 1):.3f}\n"
        for room, i, j in product(range(count), range(sites), range(points))
        if draw.random() < 0.4
    ]
    (folder / "rooms.csv").write_text("site,point,degree\n" + "".join(pairs))
    name = f"{count} random components of {sites} sites"
    return Case(name, ["--degrees", folder / "rooms.csv", "-k", 3 * count])


def cases_of(folder: Path) -> dict[str, list[Case]]:
    """The instances on which each technique should show."""
    rows = {
        "dominance": ("sjc818-800", "crisp-900a"),
        "point-order": ("crisp-900a", "crisp-900b"),
        "local-search": ("kings-70", "san_francisco-80"),
        "tiles": ("kings-70", "san_francisco-80"),
        "pressure": ("kings-100",),
        "recombination": ("kings-60", "san_francisco-100"),
        "reach": ("sparse-50", "gradual-50"),
        "overlaps": ("uniform-60", "uniform-100"),
        "odd-cuts": ("manhattan-80",),
        "site-sets": ("crisp-900b",),
        "subtrees": ("crisp-900b",),
        "clusters": ("gradual-100", "montevideo-fuzzy"),
        "pair-prices": ("gradual-100", "montevideo-fuzzy"),
        "toll": ("gradual-100", "montevideo-fuzzy"),
        "cluster-fixing": ("gradual-100", "montevideo-fuzzy"),
    }
    x4, one_move = "synthetic/uniform-40x4.h5", ["--max-moves", 1]
    day = ["--points", "montevideo/stops.csv", "--weight", "h*", "--radius", 500]
    return {
        **{technique: [*map(stored, names)] for technique, names in rows.items()},
        "merging": [fresh("thin-rims", 1, folder)],
        "components": [rooms(folder)],
        "elimination": [fresh("region-3000", 1, folder), fresh("islands", 1, folder)],
        "groups": [named("pmed31", folder)],
        "tabu": [Case("scpc1, k = 32", ["orlib/scpc1.h5", "-k", 32])],
        "layout-lists": [Case("uniform-40x4, one move, cyclic", [x4, *one_move, "--cyclic"])],
        "enumeration": [Case("uniform-20x4, one move", ["synthetic/uniform-20x4.h5", *one_move])],
        "screening": [
            Case(f"montevideo-day, k = {k}, cost 0.001", [*day, "-k", k, "--move-cost", 0.001])
            for k in (20, 40)
        ],
        "point-cuts": [nearly_crisp_case("sjc818", 1.2, 20)],
    }


def techniques() -> list[str]:
    header = (ROOT / "src" / "base" / "options.h").read_text()
    return re.findall(r'X\([A-Z_0-9]+, "([a-z0-9-]+)"\)', header)


def gain(on: Solved, off: Solved) -> str:
    if on.proven:
        return f"{'' if off.proven else 'over '}{figure(off.seconds / on.seconds)} times as fast"
    if off.proven:
        return "loses the proof"
    return f"plan {on.value / off.value - 1:+.3%}, bound {on.bound / off.bound - 1:+.2%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("techniques", nargs="*", metavar="TECHNIQUE", help="by default, all")
    parser.add_argument("--limit", type=float, default=2, help="seconds for each solve")
    options = parser.parse_args()
    chosen = options.techniques or techniques()
    table = Table("What each technique buys", ("Technique", "Instance", "With", "Without", "Gain"))
    with scratch() as folder:
        cases = cases_of(folder)
        if unmeasured := [technique for technique in chosen if technique not in cases]:
            sys.exit(f"No instance is named for {', '.join(unmeasured)}")
        for technique in chosen:
            for case in cases[technique]:
                on = solve(case, limit=options.limit, patience=0.5)
                off = solve(case, "--without", technique, limit=options.limit, patience=0.5)
                table.add(technique, case.name, str(on), str(off), gain(on, off))


if __name__ == "__main__":
    main()
