"""How the limits on time, work and memory hold, and what they leave."""

import json
import subprocess

import h5py
import numpy
import pytest
from runs import HARD, interrupt, started, write_sweep
from test_install import cached


def generated(dmclp, folder, **keys):
    dmclp("generate", write_sweep(folder, base=HARD, replicates=1, **keys), "-o", "in.h5")
    return "in.h5"


@pytest.mark.parametrize("hard", [0, 9])
def test_a_hard_interval_gets_the_time_that_easy_ones_leave(dmclp, tmp_path, hard):
    draw = numpy.random.default_rng(1)
    degrees = draw.random((300, 400)) * (draw.random((300, 400)) < 0.1)
    weights = numpy.eye(10, 400)
    weights[hard] = 1
    with h5py.File(tmp_path / "in.h5", "w") as instance:
        instance["eligibility"], instance["weights"] = [degrees] * 10, weights
        instance["times"], instance["k"] = range(11), [15] * 10
    row = json.loads(dmclp("solve", "in.h5", "--json", "--threads", 1, "--time-limit", 0.5).stdout)
    assert row["seconds"] >= 0.5
    unproven = [s for s, part in enumerate(row["intervals"]) if part["status"] != "optimal"]
    assert unproven == [hard]


@pytest.mark.parametrize("limit", [("--work-limit", 300000), ("--gap", 0.2), ()])
def test_a_curve_does_not_depend_on_the_threads(dmclp, tmp_path, limit):
    path = generated(dmclp, tmp_path, sites=30, points=150, k=3, intervals=1)

    def points(threads):
        most = 14 if limit else 6
        done = dmclp("curve", path, "-k", most, "--json", "--threads", threads, *limit)
        rows = map(json.loads, done.stdout.splitlines())
        return [(row["bound"], [part["open"] for part in row["intervals"]]) for row in rows]

    assert points(1) == points(2) == points(5)


def test_progress_under_fixed_shows_the_objective(tmp_path):
    sweep = write_sweep(tmp_path, base=HARD, intervals=3, replicates=1)
    with started(tmp_path, "sweep", sweep, "--fixed", "--json", stdout=subprocess.PIPE) as process:
        line = next(line for line in process.stderr if ": plan " in line)
        interrupt(process)
        row = json.loads(process.stdout.read())
    assert line.startswith("all intervals: ")
    assert 0.9 * row["objective"] < float(line.split()[3].rstrip(",")) <= row["objective"] + 1e-3


@pytest.mark.skipif(cached("DMCLP_SANITIZE") == "ON", reason="the sanitizers take that memory")
def test_a_search_that_outgrows_its_memory_keeps_its_plan(dmclp, tmp_path):
    """SLURM's allowance is like a cgroup's limit: no allocation fails at it."""
    keys = {"family": "gradual", "sites": 3000, "points": 30000, "k": 300, "intervals": 1}
    (tmp_path / "map.sweep").write_text(
        "".join(f"{key} = {value}\n" for key, value in keys.items())
        + "radius = 0.013\nouter_radius = 0.034\n"
    )
    command = ["sweep", "map.sweep", "--engine", "clusters", "--json", "--threads", 1]
    done = dmclp(*command, env={"SLURM_MEM_PER_NODE": "50"}, timeout=60)
    row = json.loads(done.stdout)
    assert "ran out of memory" in done.stderr
    assert row["status"] == "feasible" and 0 < row["objective"] < row["bound"]
