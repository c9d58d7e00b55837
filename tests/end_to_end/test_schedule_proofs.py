"""Schedules at the edges of precision and of their limits. tests/schedules has invented inputs."""

import json

import h5py
import numpy as np
import pytest
from conftest import ROOT
from test_install import cached

INPUTS = ROOT / "tests" / "schedules"


@pytest.fixture
def solve(dmclp):
    def solved(path, *options):
        words = ["solve", path, *options, "--threads", 1, "-o", "r.h5", "--force", "--json"]
        return json.loads(dmclp(*words).stdout)

    return solved


def confirmed(dmclp):
    return "refuted 0, did not finish 0" in dmclp("verify", "r.h5", "--prove").stdout


def write_own_points(path, times, weights):
    """One site is to open, and each covers one point of its own."""
    intervals, sites = np.shape(weights)
    with h5py.File(path, "w") as file:
        file["times"], file["k"], file["weights"] = times, [1] * intervals, weights
        file["eligibility"] = [np.eye(sites)] * intervals


def layouts(result):
    return [int(site) for interval in result["intervals"] for site in interval["open"]]


@pytest.mark.parametrize(
    "name, options, integral",
    [
        ("large_cost", ["--move-cost", 6e14], 600_000_000_003_495),
        ("tiny_cost", ["--move-cost", 0.001], None),
        ("one_schedule", ["--start", "1,2", "--max-moves", 0], None),
        ("quiet_nights", ["--cyclic", "--max-moves=1", "--move-cost=57", "--work-limit=1e9"], 3039),
    ],
)
def test_a_schedule_is_proven_and_confirmed(dmclp, solve, name, options, integral):
    result = solve(INPUTS / f"{name}.h5", *options)
    assert result["status"] == "optimal" and confirmed(dmclp)
    assert integral is None or result["integral"] == integral


def test_a_gap_is_net_of_the_moves_that_the_start_forces(solve):
    start = "18,30,33,17,29,28"
    rules = ["--start", start, "--forbid", start, "--move-cost", 103]
    result = solve(INPUTS / "forced_moves.h5", *rules, "--gap", 0.05)
    assert 1 - result["objective"] / result["bound"] <= 0.05


def test_a_huge_forced_cost_hides_no_gap(dmclp, solve, tmp_path):
    with h5py.File(INPUTS / "forced_moves.h5") as old, h5py.File(tmp_path / "in.h5", "w") as new:
        for name in old:
            new[name] = old[name][()] / 3 if name == "weights" else old[name][()]
    rules = ["in.h5", "--start", "1,2,3,4,5,6", "--forbid", "1,2,3", "--move-cost", 1e30]
    assert solve(*rules, "--work-limit", 1)["status"] == "feasible"
    assert solve(*rules)["status"] == "optimal"


def test_the_prover_sees_past_a_huge_forced_cost(dmclp, solve, tmp_path):
    write_own_points(tmp_path / "in.h5", [0, 1], [[1, 1 / 3, 2 / 3]])
    assert layouts(solve("in.h5", "--start", 1, "--forbid", 1, "--move-cost", 1e30)) == [3]
    assert confirmed(dmclp)
    with h5py.File(tmp_path / "r.h5", "r+") as file:
        file["open"][0] = 2
        file["intervals/value"][0] = file["intervals/bound"][0] = 1 / 3
    assert "refuted 1" in dmclp("verify", "r.h5", "--prove", code=1).stdout


@pytest.mark.parametrize("rule", [["--fixed"], ["--max-moves", 0]])
@pytest.mark.parametrize("limit", [[], ["--work-limit", 1]])
@pytest.mark.parametrize(
    "times, weights",
    [
        ([2024, 2024.1, 2024.4], [[3 * 2**41, 1], [0, 2**41]]),
        ([1e6, 1e6 + 0.001, 1e6 + 0.004], [[3 * 10**9, 1], [0, 10**9]]),
        ([1e15 + 0.5, 1e15 + 1, 1e15 + 1.5], [[10, 0], [0, 11]]),
        ([1e15, 1e15 + 0.5, 1e15 + 1], [[0, 11], [10, 0]]),
    ],
)
def test_decimal_times_far_from_zero_are_exact(dmclp, solve, tmp_path, rule, limit, times, weights):
    write_own_points(tmp_path / "in.h5", times, weights)
    result = solve("in.h5", *rule, *limit)
    assert result["status"] == "optimal" or limit
    assert layouts(result) == [2, 2] or result["status"] == "feasible"
    assert confirmed(dmclp)


def test_a_decimal_weight_of_sixteen_digits_is_exact(dmclp, solve, tmp_path):
    """Times 100, the double of the first is rounded to the second's hundredths."""
    write_own_points(tmp_path / "in.h5", [0, 1], [[40000000000000.02, 40000000000000.03]])
    assert layouts(solve("in.h5")) == [2] and confirmed(dmclp)
    with h5py.File(tmp_path / "r.h5", "r+") as file:
        file["open"][0] = 1
    assert "refuted 1" in dmclp("verify", "r.h5", "--prove", code=1).stdout


def test_a_given_plan_brings_no_bound(dmclp, solve, tmp_path):
    with h5py.File(INPUTS / "forced_moves.h5") as old, h5py.File(tmp_path / "in.h5", "w") as new:
        for name in old:
            new[name] = old[name][()]
        new["weights"][...] = np.round(new["weights"][()])
    (tmp_path / "plan.csv").write_text("site\n1\n2\n3\n4\n5\n6\n")
    best = solve("in.h5")
    result = solve("in.h5", "--warm-start", "plan.csv", "--work-limit", 1)
    assert result["objective"] < best["objective"] <= result["bound"]


@pytest.mark.skipif(cached("DMCLP_SANITIZE") == "ON", reason="the sanitizers take that memory")
def test_a_schedule_that_outgrows_its_memory_keeps_its_plan(dmclp):
    words = ["solve", INPUTS / "large_tree.h5", "--move-cost", 129.35, "--threads", 1, "--json"]
    done = dmclp(*words, env={"SLURM_MEM_PER_NODE": "30"})
    result = json.loads(done.stdout)
    assert "the schedule: its search ran out of memory" in done.stderr
    assert result["status"] == "feasible" and 0 < result["objective"] < result["bound"]


def test_a_cycle_alone_costs_no_proof(dmclp, tmp_path):
    keys = dict(family="crisp", sites=20000, points=20000, k=4000, intervals=2, radius=0.0067)
    (tmp_path / "s.sweep").write_text("".join(f"{key} = {keys[key]}\n" for key in keys))
    words = ["sweep", "s.sweep", "--threads", 1, "--json"]
    plain = json.loads(dmclp(*words).stdout)
    work = sum(interval["work"] for interval in plain["intervals"])
    cyclic = json.loads(dmclp(*words, "--cyclic", "--work-limit", 2 * work).stdout)
    assert (cyclic["status"], cyclic["integral"]) == ("optimal", plain["integral"])
