"""Instances that may stay open: against published records, and the race against its own engines.

Needs DMCLP_DATA.
"""

import argparse
import csv
import sys
from pathlib import Path

from cases import Case, named, nearly_crisp_case, solve, stored
from harness import Table, data_folder, references, run_parts

CITIES = ("manhattan", "bronx", "san_francisco", "kings")
WIDE = ("wide-200", "wide-400", "pmed12", "pmed17", "pmed31", "gradual-1000")
ENGINES = ("cuts", "clusters", "groups")  # the bound of scores falls only at the very end


def cities(options: argparse.Namespace, folder: Path) -> None:
    """A plan that beats a record or closes an open instance goes to standard error."""
    table = Table("Cities", ("Instance", "Record", "Its standing", "dmclp"))
    for case in (stored(name) for name in references() if name.startswith(CITIES)):
        ours = solve(case, limit=options.limit, threads=2)
        if ours.value > case.known or (ours.proven and not case.known_is_optimal):
            print(case.name, ours.answers[0], file=sys.stderr)
        standing = "proven" if case.known_is_optimal else "open"
        table.add(case.name, f"{case.known:,.0f}", standing, ours)


def partial_cover(options: argparse.Namespace, folder: Path) -> None:
    columns = ("Instance", "Sites of the record", "Points that it needs", "Covered by dmclp")
    table = Table("Set-covering instances", columns)
    with open(data_folder() / "orlib" / "partial_cover_records.csv", newline="") as records:
        for row in csv.DictReader(records):
            name, sites = f"{Path(row['file']).stem}, {row['percent']}%", row["fewest_sites_known"]
            ours = solve(Case(name, [f"orlib/{row['file']}", "-k", sites]), limit=options.limit / 4)
            table.add(name, sites, row["points_needed"], f"{ours.value:.0f}")


def engines(options: argparse.Namespace, folder: Path) -> None:
    """Where the race ends in a proof, no engine alone can have a better bound."""
    table = Table("Wide fuzzy cover", ("Instance", "The race", "The best engine alone"))
    cases = [named(name, folder) for name in (*WIDE, "uniform-500", "sparse-100")]
    for case in *cases, nearly_crisp_case("sjc818", 1.5, 20):
        raced, best = solve(case, limit=options.limit), ""
        if not raced.proven:
            alone = {one: solve(case, "--engine", one, limit=options.limit) for one in ENGINES}
            engine = min(alone, key=lambda one: alone[one].bound)
            lead = alone[engine].bound / raced.bound - 1
            best = f"`{engine}`: its bound is {lead:+.1%} from the race's"
        table.add(case.name, f"{raced.value:,.0f} in {raced}" if raced.proven else raced, best)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--limit", type=float, default=16,
                        help="seconds for each solve; a quarter of it for partial_cover")
    run_parts(__doc__, {part.__name__: part for part in (cities, partial_cover, engines)}, parser)
