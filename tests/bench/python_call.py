"""What a call from Python adds to a small solve. It needs a build with the tests."""

import argparse
import ctypes
import importlib
import statistics
import sys
import time

import h5py
import numpy as np
from harness import PROGRAM, Table, data_folder, duration


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=3000, help="of each kind (default: 3000)")
    calls = parser.parse_args().calls
    sys.path.insert(0, str(PROGRAM.parent / "python"))
    dmclp = importlib.import_module("dmclp")
    from_c = ctypes.CDLL(str(PROGRAM.parent / "tests" / "libpython_call.so")).seconds_of_solve
    from_c.restype = ctypes.c_double

    with h5py.File(data_folder() / "synthetic" / "uniform-20.h5") as file:
        weights, degrees = file["weights"][0].astype(float), file["eligibility"][0]
        k = int(file["k"][0])
    objective = ctypes.c_double()
    arguments = (*degrees.shape, k, weights.ctypes, degrees.ctypes, ctypes.byref(objective))
    in_c, in_python = [], []
    for _ in range(calls):
        in_c.append(from_c(*arguments))
        start = time.perf_counter()
        result = dmclp.solve(weights=weights, degrees=degrees, k=k, threads=1)
        in_python.append(time.perf_counter() - start)
        assert (result.status, result.objective) == ("optimal", objective.value)

    table = Table("A call from Python")
    table.add("From C", duration(statistics.median(in_c)))
    table.add("From Python", duration(statistics.median(in_python)))
    table.add("Added by Python", duration(statistics.median(np.subtract(in_python, in_c))))


if __name__ == "__main__":
    main()
