"""A study extended by a tenth with --reuse, against the same study solved from nothing."""

import argparse
from pathlib import Path

import h5py

from harness import Table, Timing, dmclp, scratch, write_sweep

UNIFORM = dict[str, object](family="uniform", intervals=4, density=0.4, seed=1)
STUDIES = {
    "20 and 40 sites, 100 points, k = 4": (UNIFORM | dict(sites="20, 40", points=100, k=4), 500),
    "40 sites, 200 points, k = 6": (UNIFORM | dict(sites=40, points=200, k=6, density=0.2), 20),
    "6 sites, 12 points, k = 2": (UNIFORM | dict(sites=6, points=12, k=2), 10000),
}


def optima(path: Path) -> list[float]:
    with h5py.File(path) as results:
        assert set(results["instances/status"][()]) == {b"optimal"}
        return list(results["instances/objective"][()])


def compare(folder: Path, keys: dict[str, object], replicates: int) -> tuple[Timing, Timing]:
    write_sweep(folder / "old", **keys, replicates=replicates)
    write_sweep(folder / "new", **keys, replicates=replicates + replicates // 10)
    dmclp("sweep", "old", "-o", "old.h5", cwd=folder)
    sweep = ["sweep", "new", "--threads", 1, "--force"]
    ways = ["-o", "anew.h5"], ["-o", "extended.h5", "--reuse", "old.h5"]
    turns = [[dmclp(*sweep, *way, cwd=folder) for way in ways] for _ in range(3)]
    assert optima(folder / "anew.h5") == optima(folder / "extended.h5")
    anew, extended = (Timing(runs) for runs in zip(*turns))
    return anew, extended


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=int, default=1, help="multiplies the replicates")
    scale = parser.parse_args().scale
    table = Table("Extending a study", ["Study", "Replicates", "Anew", "With `--reuse`", "Ratio"])
    for name, (keys, replicates) in STUDIES.items():
        with scratch() as folder:
            anew, extended = compare(folder, keys, scale * replicates)
        ratio = f"{extended.wall / anew.wall:.2f}"
        table.add(name, f"{scale * replicates:,}", str(anew), str(extended), ratio)


if __name__ == "__main__":
    main()
