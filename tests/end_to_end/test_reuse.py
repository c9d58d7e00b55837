"""--reuse."""

import csv
import json
import shutil

import h5py
import numpy as np
import pytest

from conftest import ROOT
from runs import HARD, content, interrupt, started, wait_for_log_line, write_sweep

FORMATS = ROOT / "tests" / "formats"


def rows(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def marked(dmclp, tmp_path, *command, name="old.h5"):
    """Runs into a file, and gives its intervals an effort by which they are known again."""
    dmclp(*command, "-o", name)
    with h5py.File(tmp_path / name, "r+") as old:
        old["intervals/nodes"][:] = 777


def reused(done):
    return [all(part["nodes"] == 777 for part in row["intervals"]) for row in rows(done)]


@pytest.mark.parametrize("ranks", [None, 3])
def test_more_replicates_and_a_new_grid_value(dmclp, tmp_path, ranks):
    dmclp("sweep", write_sweep(tmp_path, replicates=4), "-o", "old.h5")
    grown = write_sweep(tmp_path, sites="6, 8, 12", replicates=5)
    done = dmclp("sweep", grown, "--reuse", "old.h5", "-o", "new.h5", "--json", ranks=ranks)
    assert "8 of 15 instances" in done.stderr
    dmclp("sweep", grown, "-o", "plain.h5")
    assert content(tmp_path / "new.h5") == content(tmp_path / "plain.h5")
    with h5py.File(tmp_path / "old.h5") as old, h5py.File(tmp_path / "new.h5") as new:
        assert list(new["intervals/seconds"][15:27]) == list(old["intervals/seconds"][:12])


def test_instances_are_matched_by_content_even_if_the_old_input_is_gone(dmclp, tmp_path):
    draw = np.random.default_rng(1)
    weights, degrees = draw.integers(1, 9, (4, 1, 9)), draw.random((4, 1, 5, 9))

    def write(members):
        with h5py.File(tmp_path / "in.h5", "w") as file:
            file.update(times=[0, 1], k=[2], weights=weights[members], eligibility=degrees[members])

    for name, members in ("a.h5", [0, 1]), ("b.h5", [3, 3]):
        write(members)
        marked(dmclp, tmp_path, "solve", "in.h5", name=name)
    weights[1, 0, 4] += 1
    write([3, 2, 1, 0])
    done = dmclp("solve", "in.h5", "--reuse", "a.h5", "--reuse", "b.h5", "--json")
    assert reused(done) == [True, False, False, True]
    plain = rows(dmclp("solve", "in.h5", "--json"))
    assert [row["objective"] for row in rows(done)] == [row["objective"] for row in plain]


@pytest.mark.parametrize(
    "old, new, taken",
    [
        ([], ["--time-limit", 9, "--engine", "linear", "--gap", 0.1], True),
        ([], ["--fixed"], False),
        (["--fixed"], [], False),
        (["--fixed"], ["--fixed"], True),
        ([], ["--max-moves", 1], False),
        (["--move-cost", 1], ["--move-cost", 2], False),
        (["--move-cost", 1, "--start", 1], ["--move-cost", 1, "--start", 2], False),
        (["--common"], [], False),
        ([], ["-k", 2], False),
        ([], ["--forbid", 1], False),
        ([], ["--method", "separation"], False),
    ],
)
def test_only_the_same_problem_is_taken(dmclp, tmp_path, old, new, taken):
    dmclp("generate", write_sweep(tmp_path, replicates=2), "-o", "in.h5")
    marked(dmclp, tmp_path, "solve", "in.h5", *old)
    done = dmclp("solve", "in.h5", *new, "--reuse", "old.h5", "--json")
    assert reused(done) == [taken] * 4
    assert ("warning" in done.stderr) != taken


def test_a_schedule_keeps_its_moves_and_their_cost(dmclp, tmp_path):
    command = ["sweep", write_sweep(tmp_path), "--move-cost", 3, "--cyclic"]
    dmclp(*command, "-o", "old.h5")
    dmclp(*command, "--work-limit", 1, "-o", "hasty.h5")
    dmclp(*command, "--work-limit", 1, "--reuse", "old.h5", "-o", "new.h5")
    assert content(tmp_path / "new.h5") == content(tmp_path / "old.h5")
    again = rows(dmclp(*command, "--reuse", "hasty.h5", "--json"))
    with h5py.File(tmp_path / "old.h5") as old:
        assert [row["objective"] for row in again] == list(old["instances/objective"])


def test_a_proof_keeps_its_trace(dmclp, tmp_path):
    dmclp("sweep", write_sweep(tmp_path, replicates=2), "--instance", 2, "--trace", "-o", "old.h5")
    dmclp("sweep", "study.sweep", "--reuse", "old.h5", "-o", "new.h5")
    old, new = (dmclp("report", name, "--csv", "trace").stdout for name in ("old.h5", "new.h5"))
    assert old == new and old.count("\n") > 1


def test_a_sweep_over_engines_keeps_them_apart(dmclp, tmp_path):
    marked(dmclp, tmp_path, "sweep", write_sweep(tmp_path, replicates=1, engine="linear"))
    both = write_sweep(tmp_path, replicates=1, engine="scores, linear")
    assert reused(dmclp("sweep", both, "--reuse", "old.h5", "--json")) == [False, True] * 2


def test_a_plan_that_is_not_worth_its_value_is_passed_over(dmclp, tmp_path):
    command = ["sweep", write_sweep(tmp_path, replicates=1)]
    marked(dmclp, tmp_path, *command)
    with h5py.File(tmp_path / "old.h5", "r+") as old:
        old["intervals/value"][0] += 1
    assert reused(dmclp(*command, "--reuse", "old.h5", "--json")) == [False, True]


def test_a_longer_limit_for_what_stayed_unproven(dmclp, tmp_path):
    command = ["sweep", write_sweep(tmp_path, sites="4, 40", points=100, k=4, replicates=2)]
    old = rows(dmclp(*command, "--work-limit", 20000, "-o", "old.h5", "--json"))
    unproven = [row["instance"] for row in old if row["status"] != "optimal"]
    assert 0 < len(unproven) < 4
    new = rows(dmclp(*command, "--reuse", "old.h5", "--json"))
    plain = rows(dmclp(*command, "--json"))
    assert [(row["status"], row["objective"]) for row in new] == [
        ("optimal", row["objective"]) for row in plain
    ]
    rest = rows(dmclp(*command, "--reuse", "old.h5", "--instance", "unproven", "--json"))
    assert [row["instance"] for row in rest] == unproven


@pytest.mark.parametrize("old, new", [(["--common"], []), ([], ["--common"])])
def test_unproven_does_not_mix_groups_with_their_members(dmclp, tmp_path, old, new):
    command = ["sweep", write_sweep(tmp_path, sites=40, points=100, k=4, replicates=2)]
    dmclp(*command, *old, "--work-limit", 100, "-o", "old.h5")
    refused = dmclp(*command, *new, "--reuse", "old.h5", "--instance", "unproven", code=2)
    assert "--common" in refused.stderr


def test_an_unfinished_run_is_closed_under_a_looser_limit(dmclp, tmp_path):
    command = ["sweep", write_sweep(tmp_path, base=HARD, replicates=1, intervals=1), "--json"]
    with started(tmp_path, *command, "-o", "old.h5", "--threads", 1) as process:
        wait_for_log_line(process)
        interrupt(process)
    (old,) = csv.DictReader(dmclp("report", "old.h5", "--csv", "intervals").stdout.splitlines())
    value, bound = float(old["value"]), float(old["bound"])
    again = [*command, "--reuse", "old.h5", "--work-limit", 1]
    assert "another output" in dmclp(*again, "-o", "old.h5", "--force", code=2).stderr
    (row,) = rows(dmclp(*again, "-o", "new.h5"))
    assert row["status"] == "feasible" and value <= row["objective"] < row["bound"] <= bound
    dmclp("verify", "new.h5")


def test_a_finished_result_may_be_extended_in_place(dmclp, tmp_path):
    marked(dmclp, tmp_path, "sweep", write_sweep(tmp_path, replicates=1))
    command = ["sweep", write_sweep(tmp_path, replicates=2), "--reuse", "old.h5", "-o", "old.h5"]
    assert reused(dmclp(*command, "--force", "--json")) == [True, False] * 2


@pytest.mark.parametrize("name", ["false-gradual-1.h5", "false-uniform-1.h5"])
def test_no_fuzzy_proof_of_the_first_release_is_taken(dmclp, tmp_path, name):
    shutil.copy(FORMATS / name, tmp_path / "old.h5")
    with h5py.File(tmp_path / "old.h5") as old:
        (tmp_path / "s").write_text(old["input"].attrs["sweep"])
        command = ["sweep", "s", "--instance", old["input"].attrs["selection"], "--json"]
        false = old["instances/objective"][()]
    done = dmclp(*command, "--reuse", "old.h5")
    optima = [row["objective"] for row in rows(done)]
    assert optima == [row["objective"] for row in rows(dmclp(*command))] and any(optima > false)
    assert f"{len(false)} of {len(false)} " in done.stderr


def test_a_dry_run_of_a_stored_ensemble(dmclp, tmp_path):
    dmclp("generate", write_sweep(tmp_path), "-o", "in.h5")
    said = dmclp("solve", "in.h5", "--dry-run", "-o", "out.h5").stdout
    assert "a sample of 20" in said and "core hours" in said and not list(tmp_path.glob("out*"))


def test_what_is_no_result_is_refused_before_anything_runs(dmclp, tmp_path):
    sweep = write_sweep(tmp_path)
    assert "--reuse" in dmclp("sweep", sweep, "--reuse", sweep, "-o", "out.h5", code=2).stderr
    assert not list(tmp_path.glob("out*"))


def write_plan(tmp_path, *layouts):
    lines = [f"{s + 1},{site}" for s, layout in enumerate(layouts) for site in layout]
    (tmp_path / "plan.csv").write_text("\n".join(["interval,site", *lines, ""]))


@pytest.mark.parametrize("intervals", [1, 2])
@pytest.mark.parametrize("order", ["ab", "ba"])
def test_old_schedules_count_net_of_their_moves(dmclp, tmp_path, intervals, order):
    """From sites 1 and 2, the move to site 3 pays, and the one to site 4 does not."""
    with h5py.File(tmp_path / "in.h5", "w") as file:
        file.update(times=np.linspace(0, 1, intervals + 1), k=[2] * intervals)
        file.update(weights=[[100, 1]] * intervals)
        file.update(eligibility=[[[0, 0], [0, 0], [1, 0], [0, 1]]] * intervals)
    solve = "solve", "in.h5", "--start", "1,2", "--move-cost", 10
    idle = "--work-limit", 1, "--without", "local-search"
    for name, layout in ("a", [1, 2]), ("b", [3, 4]), ("c", [1, 3]):
        write_plan(tmp_path, *[layout] * intervals)
        dmclp(*solve, *idle, "--warm-start", "plan.csv", "-o", f"{name}.h5")

    def reusing(names, *flags):
        olds = [word for name in names for word in ("--reuse", f"{name}.h5")]
        return rows(dmclp(*solve, *olds, *flags, "--json"))[0]

    row = reusing(order)
    assert (row["status"], row["integral"]) == ("optimal", 90)
    row = reusing(order.replace("a", "c"), *idle)
    assert row["integral"] == 90 <= row["bound"]
