"""Plans for the usual demand, and finds what that plan loses when demand varies.

    python3 varying_demand.py [PATH-OF-DMCLP]

It needs the Python package, and writes study.h5 and study-results.h5 in the current folder.
"""

import subprocess
import sys

import dmclp
import numpy as np

SITES, POINTS, SCENARIOS = 12, 200, 100


def main() -> None:
    random = np.random.default_rng(1)
    distances = np.linalg.norm(random.random((SITES, 1, 2)) - random.random((POINTS, 2)), axis=2)
    town = {"degrees": np.clip((0.4 - distances) / 0.2, 0, 1), "k": [3, 4], "times": [0, 8, 24]}
    usual = random.uniform(1, 5, (2, POINTS))

    plan = dmclp.solve(weights=usual, **town)
    print("For the usual demand:", plan)

    # The program solves the scenarios. On a cluster, start it with srun or mpirun.
    scenarios = [dmclp.Problem(weights=random.poisson(usual), **town) for _ in range(SCENARIOS)]
    dmclp.write_ensemble("study.h5", scenarios, force=True)
    program = sys.argv[1] if len(sys.argv) > 1 else "dmclp"
    subprocess.run([program, "solve", "study.h5", "-o", "study-results.h5", "--force"], check=True)

    table = dmclp.read_results("study-results.h5").instances
    loss = table["objective"] - [scenario.evaluate(plan).objective for scenario in scenarios]
    print(f"The plan loses {loss.mean():.2f} on average, and from {loss.min():.2f}", end=" ")
    print(f"to {loss.max():.2f}.")


if __name__ == "__main__":
    main()
