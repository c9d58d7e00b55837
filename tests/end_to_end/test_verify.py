"""`verify` accepts what the solver writes, and finds each kind of tampering."""

import shutil

import h5py
import numpy as np
import pytest
from conftest import ROOT

SWEEP = """family = uniform
sites = 6, 8
points = 20
k = 2:3
intervals = 2
density = 0.5
replicates = 3
"""


@pytest.fixture
def swept(dmclp, tmp_path):
    (tmp_path / "small.sweep").write_text(SWEEP)
    dmclp("sweep", "small.sweep", "-o", "results.h5")
    return tmp_path / "results.h5"


def write_ensemble(path, members=4):
    random = np.random.default_rng(1)
    with h5py.File(path, "w") as file:
        file["times"] = [0, 0.3, 1]
        file["k"] = [2, 2]
        file["weights"] = random.random((members, 2, 12))
        file["eligibility"] = random.random((members, 2, 5, 12)) ** 2


def test_it_says_what_it_did_and_did_not_check(dmclp, swept):
    said = dmclp("verify", swept).stdout
    assert "verified 12 plans of 6 instances" in said
    assert "Checked:" in said and "Not checked:\n  that the bounds are true" in said


def add(amount):
    return lambda cells: cells + amount


def put(value):
    return lambda cells: value


@pytest.mark.parametrize(
    "dataset, place, change, complaint",
    [
        ("intervals/value", 3, add(-1), "instance 1: interval 2: the value is stored as"),
        ("intervals/value", 3, put(np.nan), "the value is stored as"),
        ("intervals/bound", 4, add(-1), "is not within the bound"),
        ("intervals/bound", 4, put(np.nan), "is not within the bound"),
        ("intervals/bound", 4, add(1), "is called optimal, but the bound is"),
        ("intervals/k", 1, add(-1), "opens 2 sites, but k is 3"),
        ("intervals/total_weight", 0, add(1), "the total weight"),
        ("intervals/reachable_weight", 0, add(1), "the reachable weight"),
        ("intervals/end", 1, add(1), "the switching time"),
        ("intervals/status", 0, put(b"feasible"), "but the intervals make it feasible"),
        ("open", slice(0, 2), put([1, 1]), "twice|damaged"),
        ("open", 1, put(99), "damaged"),
        ("instances/objective", 5, add(0.5), "instance 5: the objective"),
        ("instances/integral", 5, add(1), "the integral"),
        ("instances/bound", 5, add(1), "the bound"),
        ("instances/instance", 2, put(1), "another instance's number"),
        ("instances/points", 2, add(1), "the number of points"),
        ("parameters/sites", 0, put(8), "another instance's number or parameters"),
    ],
)
def test_a_changed_number_is_found(dmclp, swept, dataset, place, change, complaint):
    with h5py.File(swept, "r+") as file:
        file[dataset][place] = change(file[dataset][place])
    done = dmclp("verify", swept, code=1)
    assert any(words in done.stdout + done.stderr for words in complaint.split("|"))
    assert "verified" not in done.stdout


def test_a_missing_instance_is_found(dmclp, swept):
    with h5py.File(swept, "r+") as file:
        for name in list(file["instances"]):
            file["instances"][name] = np.delete(file["instances"].pop(name), 2)
    assert "5 rows, not 6" in dmclp("verify", swept, code=2).stderr


def test_a_changed_sweep_is_found(dmclp, swept):
    with h5py.File(swept, "r+") as file:
        file["input"].attrs["sweep"] = SWEEP + "seed = 7\n"
    assert "content has changed" in dmclp("verify", swept, code=1).stderr


@pytest.mark.parametrize(
    "options, plan, complaint",
    [
        (["--require", "A"], 2, "site A is required, but closed"),
        (["--forbid", "A"], 1, "site A is forbidden, but open"),
        (["--fixed"], 3, "despite --fixed"),
    ],
)
def test_a_plan_as_good_but_against_the_rules_is_found(dmclp, tmp_path, options, plan, complaint):
    (tmp_path / "points.csv").write_text("id,day,night\np,1,2\n")
    (tmp_path / "pairs.csv").write_text("site,point,degree\nA,p,1\nB,p,1\nC,p,1\n")
    tables = ["--points", "points.csv", "--degrees", "pairs.csv", "--weight", "day,night"]
    dmclp("solve", *tables, "-k", 1, *options, "-o", "results.h5")
    dmclp("verify", "results.h5")
    with h5py.File(tmp_path / "results.h5", "r+") as file:
        file["open"][1] = plan if plan != file["open"][1] else 2
    assert complaint in dmclp("verify", "results.h5", code=1).stdout


@pytest.mark.parametrize("method", ["exact", "separation", "lagrange"])
@pytest.mark.parametrize("fixed", [[], ["--fixed"]])
def test_fractional_weights_verify(dmclp, tmp_path, method, fixed):
    write_ensemble(tmp_path / "in.h5")
    dmclp("solve", "in.h5", "--method", method, *fixed, "--require", 2, "-o", "results.h5")
    assert "8 plans of 4 instances" in dmclp("verify", "results.h5").stdout


@pytest.mark.parametrize("generated", [False, True])
def test_a_member_with_its_own_multipliers_verifies(dmclp, tmp_path, generated):
    if generated:
        (tmp_path / "small.sweep").write_text(SWEEP.replace("points = 20", "points = 12"))
        dmclp("generate", "small.sweep", "-o", "in.h5")
    else:
        write_ensemble(tmp_path / "in.h5")
    (tmp_path / "mu.csv").write_text("mu\n" + "0.5\n1\n" * 6)
    options = ["--instance", 3, "--method", "separation", "--multipliers", "mu.csv"]
    dmclp("solve", "in.h5", *options, "-o", "results.h5")
    assert "2 plans of 1 instance" in dmclp("verify", "results.h5").stdout


def test_a_moved_input_is_found_by_its_hash(dmclp, tmp_path):
    write_ensemble(tmp_path / "in.h5")
    dmclp("solve", "in.h5", "-o", "results.h5")
    shutil.move(tmp_path / "in.h5", tmp_path / "moved.h5")
    assert "--input" in dmclp("verify", "results.h5", code=1).stderr
    dmclp("verify", "results.h5", "--input", "moved.h5")
    with h5py.File(tmp_path / "moved.h5", "r+") as file:
        file["weights"][3, 1, 0] += 1
    assert "changed" in dmclp("verify", "results.h5", "--input", "moved.h5", code=1).stderr


def test_failed_members_are_counted_as_unchecked(dmclp, tmp_path):
    write_ensemble(tmp_path / "in.h5")
    with h5py.File(tmp_path / "in.h5", "r+") as file:
        file["weights"][2, 0, 0] = -1
    dmclp("solve", "in.h5", "-o", "results.h5", code=1)
    said = dmclp("verify", "results.h5").stdout
    assert "6 plans of 3 instances" in said and "1 instance recorded as failed" in said


def test_a_shard_of_a_selection_verifies(dmclp, tmp_path):
    (tmp_path / "methods.sweep").write_text(SWEEP + "method = exact, separation\n")
    dmclp("sweep", "methods.sweep", "--instance", "1,3-5", "--shard", "1/2", "-o", "part.h5")
    said = dmclp("verify", "part.h5").stdout
    assert "8 plans of 4 solves" in said and "the other shards" in said


@pytest.mark.parametrize("byte, bit", [(8, 3), (9, 5), (24, 3), (24, 6), (25, 4), (30, 0)])
def test_a_wrong_size_among_the_strings_is_a_message(dmclp, tmp_path, byte, bit):
    """Bytes 8 and 24 of HDF5's heap of strings begin its size, and that of its first string."""
    stored = bytearray((ROOT / "tests" / "formats" / "instance-results-1.h5").read_bytes())
    stored[stored.index(b"GCOL") + byte] ^= 1 << bit
    (tmp_path / "flipped.h5").write_bytes(stored)
    assert "damaged" in dmclp("verify", "flipped.h5", code=2, timeout=20).stderr
