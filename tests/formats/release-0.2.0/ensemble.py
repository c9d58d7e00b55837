"""Writes an ensemble with h5py, solves it, and loads the results into pandas.

    python3 ensemble.py [PATH-OF-DMCLP]

It writes ensemble.h5 and ensemble-results.h5 in the current folder.
"""

import subprocess
import sys

import h5py
import numpy as np
import pandas as pd

MEMBERS, INTERVALS, SITES, POINTS = 50, 2, 8, 30


def write_ensemble(path: str) -> None:
    """Fifty scenarios of demand for the same sites: two may open at night, and three by day."""
    random = np.random.default_rng(1)
    sites, points = random.random((SITES, 1, 2)), random.random((1, POINTS, 2))
    degrees = np.clip((0.5 - np.linalg.norm(sites - points, axis=2)) / 0.3, 0, 1)
    with h5py.File(path, "w") as file:
        file["times"] = [0, 8, 24]
        file["k"] = [2, 3]
        file["weights"] = random.poisson(10, (MEMBERS, INTERVALS, POINTS))
        file.create_dataset(
            "eligibility",
            data=np.broadcast_to(degrees, (MEMBERS, INTERVALS, SITES, POINTS)),
            compression="gzip",
        )
        file["site_ids"] = list("ABCDEFGH")


def table_of(group: h5py.Group) -> pd.DataFrame:
    """Each dataset of the group is a column."""
    table = pd.DataFrame({name: column[()] for name, column in group.items()})
    return table.assign(status=table["status"].str.decode("ascii"))


def read_results(path: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each instance, and one for each interval with the ids of its open sites."""
    with h5py.File(path) as file:
        instances, intervals = table_of(file["instances"]), table_of(file["intervals"])
        open_ids = file["site_ids"].asstr()[()][file["open"][()] - 1]  # sites count from 1
    intervals["instance"] = instances["instance"].repeat(instances["intervals"]).to_numpy()
    intervals["open"] = [
        " ".join(open_ids[first : first + k])
        for first, k in zip(intervals["first_open"], intervals["k"])
    ]
    return instances, intervals


def main() -> None:
    dmclp = sys.argv[1] if len(sys.argv) > 1 else "dmclp"
    write_ensemble("ensemble.h5")
    command = [dmclp, "solve", "ensemble.h5", "-o", "ensemble-results.h5", "--force"]
    subprocess.run(command, check=True)
    instances, intervals = read_results("ensemble-results.h5")
    print(instances[["instance", "status", "objective", "bound"]].head().to_string(index=False))
    print("\nHow often each plan is the best, by the hour at which its interval starts:")
    print(intervals.groupby("start")["open"].value_counts().to_string())


if __name__ == "__main__":
    main()
