"""`verify --prove` confirms true bounds, refutes false ones, and says what it did not finish."""

import json
import re
import shutil

import h5py
import numpy as np
import pytest
from conftest import ROOT
from runs import HARD, write_sweep

FORMATS = ROOT / "tests" / "formats"
REFUTATION = r"instance (\d+).*: the .*bound (\S+) is false, since these sites cover (\S+): (.*)"


def counts(done):
    found = re.search(r"confirmed (\S+) \w+, refuted (\S+), did not finish (\S+)", done.stdout)
    return tuple(int(count.replace(",", "")) for count in found.groups())


def forge(path, status, bounds):
    """Restates a result of one instance with other bounds, so that it agrees with itself."""
    with h5py.File(path, "r+") as file:
        lengths = file["intervals/end"][()] - file["intervals/start"][()]
        file["intervals/bound"][:] = bounds
        file["intervals/status"][:] = file["instances/status"][:] = status
        file["instances/bound"][:] = np.average(bounds, weights=lengths)


def column(path, name):
    with h5py.File(path) as file:
        return file["intervals"][name][()]


def write_instance(path, weights):
    random = np.random.default_rng(3)
    with h5py.File(path, "w") as file:
        file["times"] = [0, 0.3, 1]
        file["k"] = [4, 4]
        file["weights"] = weights(random.random((2, 40)))
        file["eligibility"] = random.random((2, 12, 40)) ** 4


@pytest.mark.parametrize("ranks", [None, 3])
@pytest.mark.parametrize("family, false", [("gradual", 7), ("uniform", 5)])
def test_the_false_proofs_of_the_first_release_are_refuted(dmclp, family, false, ranks):
    done = dmclp("verify", FORMATS / f"false-{family}-1.h5", "--prove", code=1, ranks=ranks)
    assert counts(done) == (false, false, 0)
    refutations = re.findall(REFUTATION, done.stdout)
    assert len({instance for instance, *_ in refutations}) == false
    assert all(float(value) > float(bound) for _, bound, value, _ in refutations)


@pytest.mark.parametrize("weights", [lambda w: np.ceil(50 * w), lambda w: 10 ** (6 * w - 3)])
@pytest.mark.parametrize("rules", [[], ["--fixed"], ["--require", 2, "--forbid", "5,7"]])
def test_a_forged_proof_is_refuted_with_a_better_plan(dmclp, tmp_path, weights, rules):
    write_instance(tmp_path / "in.h5", weights)
    for method in "exact", "lagrange", "separation":
        dmclp("solve", "in.h5", *rules, "--method", method, "-o", f"{method}.h5")
        assert counts(dmclp("verify", f"{method}.h5", "--prove")) == (2, 0, 0)
    values = column(tmp_path / "separation.h5", "value")
    forge(tmp_path / "separation.h5", b"optimal", values)
    dmclp("verify", "separation.h5")
    done = dmclp("verify", "separation.h5", "--prove", code=1)
    assert counts(done)[1] > 0 and "verified" not in done.stdout
    _, bound, value, plan = re.search(REFUTATION, done.stdout).groups()
    score = json.loads(dmclp("evaluate", "in.h5", "--open", plan, "--json").stdout)
    worth = [score["integral"], *(interval["value"] for interval in score["intervals"])]
    assert float(value) > float(bound) and any(float(value) == pytest.approx(w) for w in worth)
    assert "--require" not in rules or set(plan.split(",")) & {"2", "5", "7"} == {"2"}


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_bound_that_is_one_too_low_is_refuted(dmclp, tmp_path, ranks):
    sweep = write_sweep(tmp_path, sites=20, points=100, k=5, intervals=2, replicates=1)
    dmclp("sweep", sweep, "-o", "exact.h5")
    dmclp("sweep", sweep, "--method", "separation", "-o", "loose.h5")
    forge(tmp_path / "loose.h5", b"feasible", column(tmp_path / "exact.h5", "value") - [0, 1])
    dmclp("verify", "loose.h5")
    done = dmclp("verify", "loose.h5", "--prove", code=1, ranks=ranks)
    assert counts(done) == (1, 1, 0) and "instance 0: interval 2: the bound" in done.stdout


def test_what_is_not_finished_is_not_confirmed(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=HARD, intervals=1, replicates=1)
    dmclp("sweep", sweep, "--method", "separation", "-o", "hard.h5")
    reach = column(tmp_path / "hard.h5", "reachable_weight")
    forge(tmp_path / "hard.h5", b"feasible", np.floor(0.9 * reach))
    done = dmclp("verify", "hard.h5", "--prove", "--time-limit", 0.1)
    assert counts(done) == (0, 0, 1) and "instance 0: did not finish 1 interval" in done.stdout


def test_chosen_members_of_an_ensemble_are_proven(dmclp, tmp_path):
    dmclp("generate", write_sweep(tmp_path), "-o", "in.h5")
    dmclp("solve", "in.h5", "-o", "results.h5")
    done = dmclp("verify", "results.h5", "--prove", "--instance", "3,10-12", "--threads", 2)
    assert counts(done) == (12, 0, 0) and "the other instances" in done.stdout
    assert "no instance 20" in dmclp("verify", "results.h5", "--instance", 20, code=2).stderr


@pytest.mark.parametrize("options", [["--time-limit", 1], ["--prove", "--time-limit", "soon"]])
def test_a_bad_limit_is_refused(dmclp, options):
    done = dmclp("verify", FORMATS / "sweep-results-1.h5", *options, code=2)
    assert "--time-limit" in done.stderr


@pytest.mark.parametrize("command", [["verify"], ["report"], ["report", "--csv", "summary"]])
def test_fuzzy_proofs_of_the_first_release_get_a_warning(dmclp, tmp_path, command):
    said = dmclp(*command, FORMATS / "false-uniform-1.h5").stderr
    assert "0.1.0" in said and "--prove" in said
    dmclp("sweep", write_sweep(tmp_path, degree_min=1, degree_max=1), "-o", "crisp.h5")
    dmclp("sweep", write_sweep(tmp_path), "--method", "lagrange", "-o", "lagrange.h5")
    shutil.copy(FORMATS / "false-uniform-1.h5", tmp_path / "new.h5")
    for name, version in ("crisp.h5", "0.1.0"), ("lagrange.h5", "0.1.0"), ("new.h5", "0.2.0"):
        with h5py.File(tmp_path / name, "r+") as file:
            file.attrs["version"] = version
        assert "--prove" not in dmclp(*command, name).stderr
