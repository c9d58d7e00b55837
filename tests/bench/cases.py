"""The instances that the solver's benchmarks use, and timing the solver on them."""

import statistics
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Optional, Sequence

from harness import PROGRAM, data_folder, dmclp, duration, percent, references, write_sweep


def uniform(sites: int, points: int, k: int, density: float) -> dict[str, object]:
    return dict(family="uniform", sites=sites, points=points, k=k, density=density)


def gradual(sites: int, points: int, k: int, radius: float, outer: float) -> dict[str, object]:
    return dict(
        family="gradual", sites=sites, points=points, k=k, radius=radius, outer_radius=outer
    )


def crisp(sites: object, points: int, k: int, radius: float) -> dict[str, object]:
    return dict(family="crisp", sites=sites, points=points, k=k, radius=radius)


# The sweep keys of the random instances. Where one is stored, they draw more like it.
FAMILIES = {
    "uniform-20": uniform(20, 100, 4, 0.4),
    "uniform-40": uniform(40, 200, 5, 0.3),
    "uniform-60": uniform(60, 300, 7, 0.15),
    "uniform-100": uniform(100, 500, 6, 0.15),
    "sparse-50": uniform(50, 200, 15, 0.08),
    "gradual-50": gradual(50, 500, 8, 0.08, 0.22),
    "gradual-100": gradual(100, 1000, 10, 0.07, 0.2),
    "gradual-200": gradual(200, 2000, 20, 0.05, 0.13),
    "thin-rims": gradual(100, 100_000, 15, 0.14, 0.145),
    "islands": gradual(300, 3000, 60, 0.01, 0.035),
    "uniform-80": uniform(80, 400, 8, 0.15),
    "uniform-200": uniform(200, 500, 5, 0.2),
    "uniform-500": uniform(500, 500, 4, 0.3),
    "sparse-100": uniform(100, 300, 15, 0.05),
    "gradual-1000": gradual(1000, 5000, 50, 0.03, 0.07),
    "wide-200": gradual(200, 1000, 10, 0.05, 0.25),
    "wide-400": gradual(400, 2000, 8, 0.1, 0.25),
    "region-2000": gradual(2000, 2000, 400, 0.02, 0.025),
    "region-3000": gradual(3000, 3000, 600, 0.0165, 0.0205),
    "region-5000": gradual(5000, 5000, 1000, 0.0128, 0.016),
    "region-5000-fading": gradual(5000, 5000, 1500, 0.008, 0.016),
    "region-50000": gradual(50_000, 50_000, 10_000, 0.0035, 0.0045),
    "region-1000000": gradual(1_000_000, 1_000_000, 200_000, 0.000783, 0.001006),
    "crisp-500": crisp("points", 500, 15, 0.125),
    "crisp-900a": crisp("points", 900, 10, 0.2),
    "crisp-900b": crisp("points", 900, 20, 0.125),
}

GRAPHS = {"pmed12": "pmed12-10-25", "pmed17": "pmed17-5-20", "pmed31": "pmed31-5-20"}
MELBOURNE_SITES = ("--sites", "melbourne/cell_sites.csv", "--site-id", "SITE_ID")
PLACES = {
    "montevideo": (("--points", "montevideo/stops.csv", "--weight", "h08"), 500),
    "melbourne": (("--points", "melbourne/users.csv", *MELBOURNE_SITES), 150),
    "sjc818": (("--points", "sjc/sjc818.csv"), 300),
}


@dataclass(frozen=True)
class Case:
    name: str
    arguments: Sequence[object]  # of `dmclp solve`, run in the data folder
    known: float = 0  # an integral that some plan reaches
    known_is_optimal: bool = False


def stored(name: str) -> Case:
    row = references()[name]
    return Case(name, row.arguments, row.integral, row.proven)


def nearly_crisp_case(place: str, factor: float, k: int) -> Case:
    """A real place with an outer radius of `factor` times its radius."""
    arguments, radius = PLACES[place]
    outer = round(factor * radius)
    shape = ("--radius", radius, "--outer-radius", outer, "-k", k)
    return Case(f"{place}, radii {radius} and {outer}, k = {k}", [*arguments, *shape])


def fresh(name: str, seed: int, folder: Path, replicates: int = 1) -> Case:
    label = f"{name}, seed {seed}" + (f", {replicates:,} instances" if replicates > 1 else "")
    keys = dict(FAMILIES[name], intervals=1, replicates=replicates, seed=seed)
    path = folder / f"{name}-{seed}-{replicates}.h5"
    dmclp("generate", write_sweep(folder / "fresh.sweep", **keys), "-o", path, "--force")
    return Case(label, [path])


def named(name: str, folder: Path) -> Case:
    """A row of the reference data, a graph of OR-Library, or else seed 1 of a family."""
    if name in references():
        return stored(name)
    if name in GRAPHS:
        return Case(name, [f"orlib/{GRAPHS[name]}.h5"])
    return replace(fresh(name, 1, folder), name=name)


@dataclass(frozen=True)
class Solved:
    """Repeats of one solve. Times are of solving alone, without reading and writing."""

    answers: Sequence[dict[str, Any]]

    @property
    def seconds(self) -> float:
        return float(statistics.median(answer["seconds"] for answer in self.answers))

    @property
    def proven(self) -> bool:
        return all(answer["status"] == "optimal" for answer in self.answers)

    @property
    def value(self) -> float:
        return float(min(answer["integral"] for answer in self.answers))

    @property
    def bound(self) -> float:
        """On the integral; the cases' intervals all have length 1."""
        return float(max(sum(i["bound"] for i in one["intervals"]) for one in self.answers))

    @property
    def gap(self) -> float:
        return 1 - self.value / self.bound if self.bound else 0

    def __str__(self) -> str:
        time = duration(self.seconds)
        return time if self.proven else f"{self.value:,.0f} with a gap of {percent(self.gap)}"


def solve(
    case: Case,
    *options: object,
    limit: Optional[float] = None,
    threads: int = 1,
    patience: float = 0,
    program: Path = PROGRAM,
) -> Solved:
    """Solves the case, and again up to five times in all while that has taken under `patience`."""
    command = ["solve", *case.arguments, "--json", "--threads", threads, *options]
    if limit:
        command += ["--time-limit", f"{limit:.6f}"]
    answers: list[dict[str, Any]] = []
    while not answers or (len(answers) < 5 and sum(a["seconds"] for a in answers) < patience):
        answers += dmclp(*command, cwd=data_folder(), program=program).objects()
    solved = Solved(answers)
    if solved.bound < case.known or (case.known_is_optimal and solved.value > case.known):
        sys.exit(f"{case.name}: {answers[0]} contradicts the reference value {case.known}")
    return solved
