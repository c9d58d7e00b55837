"""Helpers for the tests of solve, sweep and merge. They read results with h5py alone."""

import os
import signal
import subprocess
import time
from contextlib import contextmanager

import h5py

from conftest import MPI_SETTINGS, PROGRAM, ROOT, command_line

EXAMPLE = ROOT / "datasets" / "example1.h5"
SMALL = {"family": "uniform", "sites": "8, 12", "points": 30, "k": 3, "intervals": 3}
# No method proves such an interval within a test's lifetime.
HARD = {"family": "uniform", "sites": 300, "points": 1000, "k": 15, "density": 0.1}
# A second or two for --engine cuts. Without heuristics, a lost node may well lose the optimum.
SLOW = {"family": "uniform", "sites": 38, "points": 130, "k": 6, "density": 0.15, "intervals": 1}
if PROGRAM.exists() and b"libasan" in PROGRAM.read_bytes():
    SLOW["sites"] = 30  # The sanitizers take longer over this than a plain build does over 38.


def write_sweep(folder, name="study.sweep", base=SMALL, **keys):
    settings = {"density": 0.4, "replicates": 10, "seed": 1, **base, **keys}
    (folder / name).write_text("".join(f"{key} = {value}\n" for key, value in settings.items()))
    return name


def content(path):
    """Every dataset of a result file, apart from the timings."""
    found = {}

    def visit(name, node):
        if isinstance(node, h5py.Dataset) and "seconds" not in name:
            found[name] = repr(node[()].tolist())

    with h5py.File(path) as results:
        results.visititems(visit)
    return found


@contextmanager
def started(folder, *arguments, ranks=None, stdout=subprocess.DEVNULL):
    """The program in the background. Whatever is left of it at the end is killed."""
    with subprocess.Popen(
        command_line(*arguments, ranks=ranks),
        cwd=folder,
        env={**os.environ, **MPI_SETTINGS},
        stdin=subprocess.DEVNULL,
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                kill([*children(process), process.pid])


def children(process):
    """The ranks that an mpirun has started, in order."""
    listing = subprocess.run(["pgrep", "-P", str(process.pid)], capture_output=True, text=True)
    return sorted(map(int, listing.stdout.split()))


def kill(pids):
    for pid in pids:
        try:
            os.kill(pid, signal.SIGKILL)
        except ProcessLookupError:
            pass


def interrupt(process):
    process.terminate()
    assert process.wait() == 75


def wait_until(condition, process):
    deadline = time.monotonic() + 120
    while not condition() and process.poll() is None:
        assert time.monotonic() < deadline
        time.sleep(0.002)


def cpu_ticks(process):
    with open(f"/proc/{process.pid}/stat") as status:
        return sum(map(int, status.read().rpartition(")")[2].split()[11:13]))


def log_size(output):
    try:
        return os.path.getsize(f"{output}.unfinished/rows.log")
    except FileNotFoundError:
        return 0


def wait_for_log_line(process):
    """Returns when a long solve has shown its plan and bound."""
    line = next(line for line in process.stderr if ": plan " in line)
    assert all(word in line for word in ("bound", "gap", "nodes"))
