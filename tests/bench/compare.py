"""Runs dmclp beside HiGHS, SCIP, CP-SAT and CBC, each on one thread.

Needs DMCLP_DATA; see peers.py for the peers.
"""

import argparse
import statistics
from functools import cache
from itertools import product
from pathlib import Path
from typing import Iterable

import peers
from cases import PLACES, Case, Solved, fresh, named, nearly_crisp_case, solve, stored
from harness import ROOT, Table, duration, figure, references, run_parts
from race import Race, against_peers, race

COLUMNS = ("Instance", "dmclp", "Best peer", "Times as fast")
REGIONS = ("region-2000", "region-3000", "region-5000", "region-5000-fading")
RANDOM = ("uniform-20", "uniform-40", "uniform-60", "uniform-100", "sparse-50", "gradual-50",
          "gradual-100")


@cache
def timings_in(path: Path, reuse: bool, seed: int) -> peers.Timings:
    peers.install()
    return peers.Timings(path, reuse, seed)


def race_all(options: argparse.Namespace, table: Table, cases: Iterable[Case]) -> list[Race]:
    timings = timings_in(options.timings, options.reuse, options.seed)
    races = []
    for case in cases:
        races.append(race(case, timings, options.peers, options.limit, options.lead))
        table.add(case.name, *races[-1].cells())
    return races


def add_mean(table: Table, races: list[Race]) -> None:
    if all(one.ours.proven for one in races):
        mean = figure(statistics.geometric_mean(one.ratio for one in races))
        exact = all(one.finishers for one in races)
        table.add("Geometric mean", "", "", mean if exact else f"over {mean}")


def ensemble(options: argparse.Namespace, table: Table, folder: Path) -> None:
    """Both sides' mean time per instance; the peers take the ensemble's first five."""
    timings = timings_in(options.timings, options.reuse, options.seed)
    many = fresh("uniform-20", timings.seed, folder, replicates=5000)
    ours = solve(many)
    mean = statistics.mean(answer["seconds"] for answer in ours.answers)
    races = []
    for number, answer in enumerate(ours.answers[:5]):
        arguments = [*many.arguments, "--instance", number]
        case = Case(f"{many.name}, number {number}", arguments, answer["integral"])
        order = sorted(options.peers, key=lambda peer: peer != "CP-SAT")  # the likely winner first
        races.append(Race(Solved([answer]), against_peers(case, timings, order, options.limit)))
    theirs = statistics.mean(one.peer_seconds for one in races)
    over = "" if all(one.finishers for one in races) else "over "
    name = "The mean of 5,000 like uniform-20"
    table.add(name, duration(mean), over + duration(theirs), over + figure(theirs / mean))


def random(options: argparse.Namespace, folder: Path) -> None:
    table = Table("Random fuzzy instances", COLUMNS)
    ensemble(options, table, folder)
    race_all(options, table, map(stored, RANDOM))


def regions(options: argparse.Namespace, folder: Path) -> None:
    table = Table("Regions", COLUMNS)
    add_mean(table, race_all(options, table, (named(name, folder) for name in REGIONS)))


def crisp(options: argparse.Namespace, folder: Path) -> None:
    table = Table("Crisp instances", COLUMNS)
    sjc = [name for name in references() if name.startswith("sjc")]
    names = ("montevideo-day", "melbourne-crisp", *sjc, "crisp-500", "crisp-900a")
    add_mean(table, race_all(options, table, map(stored, names)))


def fuzzy(options: argparse.Namespace, folder: Path) -> None:
    shapes = product(PLACES, (1.2, 1.5, 2), (5, 20))
    table = Table("Fuzzy cover on real maps", COLUMNS)
    race_all(options, table, (nearly_crisp_case(*shape) for shape in shapes))


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--limit", type=float, default=3, help="seconds for each solve")
    parser.add_argument("--lead", type=float, default=5000,
                        help="stop a peer at so many times what dmclp took")
    parser.add_argument("--peers", nargs="+", choices=peers.PEERS, default=peers.PEERS)
    parser.add_argument("--seed", type=int, help="of the fresh instances; by default, random")
    parser.add_argument("--timings", type=Path, default=ROOT / "results" / "peers.json",
                        help="where the peers' timings are saved")
    parser.add_argument("--reuse", action="store_true", help="take the peers' timings from there")
    run_parts(__doc__, {part.__name__: part for part in (random, regions, crisp, fuzzy)}, parser)


if __name__ == "__main__":
    main()
