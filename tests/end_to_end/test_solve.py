"""solve and sweep: what they print and write, on any number of ranks and threads."""

import json
import os
import pty
import re
import resource
import subprocess

import h5py
import numpy as np
import pytest

from conftest import MPI_SETTINGS, PROGRAM, command_line
from runs import EXAMPLE, HARD, content, write_sweep


def objects(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def plans(done):
    return [[part["open"] for part in row["intervals"]] for row in objects(done)]


def write_ensemble(path, members=6, site_ids=None):
    random = np.random.default_rng(1)
    with h5py.File(path, "w") as out:
        out["times"], out["k"] = [0, 1, 3], [2, 3]
        out["weights"] = random.integers(1, 9, (members, 2, 12)).astype(float)
        out["eligibility"] = random.random((members, 2, 5, 12)).round(2)
        if site_ids:
            out["site_ids"] = site_ids


@pytest.mark.parametrize("ranks", [None, 3])
def test_example_as_json(dmclp, ranks):
    (row,) = objects(dmclp("solve", EXAMPLE, "--json", ranks=ranks))
    assert (row["status"], row["objective"], row["bound"]) == ("optimal", 267, 267)
    assert row["integral"] == 534
    first, second = row["intervals"]
    assert (first["value"], first["open"], first["unreachable_weight"]) == (159, ["2", "3"], 27)
    assert (second["value"], second["open"]) == (375, ["1", "2", "4", "5"])
    assert (second["opened"], second["closed"]) == (["1", "4", "5"], ["3"])
    assert "paper_dual" not in row


def test_example_for_people(dmclp):
    lines = [" ".join(line.split()) for line in dmclp("solve", EXAMPLE).stdout.splitlines()]
    for expected in "open sites 1,2,4,5", "opened 1,4,5", "closed 3", "integral 534":
        assert expected in lines
    assert "value 159 (47.60% of the total weight, 51.79% of the reachable weight)" in lines


def test_separation_shows_the_papers_dual(dmclp):
    (row,) = objects(dmclp("solve", EXAMPLE, "--json", "--method", "separation"))
    second = row["intervals"][1]
    assert second["value"] == 361 <= second["paper_dual"] and second["bound"] >= 375
    assert "no bound on the optimum" in dmclp("solve", EXAMPLE, "--method", "separation").stdout


def test_gain_over_required_sites(dmclp):
    (alone,) = objects(dmclp("solve", EXAMPLE, "--json", "--require", "2,3", "-k", "2"))
    (row,) = objects(dmclp("solve", EXAMPLE, "--json", "--require", "2,3", "-k", "4"))
    assert row["gain"] == row["objective"] - alone["objective"] > 0
    assert "over the required sites" in dmclp("solve", EXAMPLE, "--require", "2,3").stdout


def test_fixed_keeps_one_layout(dmclp):
    ((first, second),) = plans(dmclp("solve", EXAMPLE, "--json", "--fixed", "-k", "3"))
    assert first == second
    assert "--fixed" in dmclp("solve", EXAMPLE, "--fixed", code=2).stderr


def test_h5py_reads_a_result_unaided(dmclp, tmp_path):
    dmclp("solve", EXAMPLE, "-o", "out.h5", "--threads", 3, "--gap", 0)
    assert os.listdir(tmp_path) == ["out.h5"]
    with h5py.File(tmp_path / "out.h5") as out:
        assert (out.attrs["format"], out.attrs["format_version"]) == ("dmclp results", 1)
        assert (out.attrs["ranks"], out.attrs["threads"]) == (1, 3)
        assert out["options"].attrs["method"] == "exact"
        assert out["instances/status"][0] == b"optimal" and out["instances/objective"][0] == 267
        assert list(out["intervals/value"]) == [159, 375]
        assert list(out["intervals/first_open"]) == [0, 2]
        assert list(out["open"]) == [2, 3, 1, 2, 4, 5]
        assert out["rank_seconds"][0].sum() == pytest.approx(out.attrs["wall_seconds"])
        assert "instance" in out["input"]


@pytest.mark.parametrize("ranks, threads", [(None, 2), (None, 4), (1, 2), (2, 1), (2, 4), (3, 2)])
def test_same_plans_on_any_ranks_and_threads(dmclp, tmp_path, ranks, threads):
    sweep = write_sweep(tmp_path, replicates=150)
    dmclp("sweep", sweep, "-o", "one.h5", "--threads", 1)
    dmclp("sweep", sweep, "-o", "many.h5", "--threads", threads, ranks=ranks)
    assert content(tmp_path / "many.h5") == content(tmp_path / "one.h5")


@pytest.mark.parametrize("ranks", [None, 2])
def test_same_plans_from_generate_and_solve(dmclp, tmp_path, ranks):
    sweep = write_sweep(tmp_path, replicates=100)
    dmclp("sweep", sweep, "-o", "direct.h5")
    dmclp("generate", sweep, "-o", "instances.h5")
    dmclp("solve", "instances.h5", "-o", "stored.h5", "--threads", 2, ranks=ranks)
    assert content(tmp_path / "stored.h5") == content(tmp_path / "direct.h5")


def test_ranks_share_the_intervals_of_few_instances(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, sites=12, intervals=7, replicates=1)
    dmclp("sweep", sweep, "-o", "one.h5")
    dmclp("sweep", sweep, "-o", "three.h5", ranks=3)
    assert content(tmp_path / "three.h5") == content(tmp_path / "one.h5")


def test_options_as_keys_give_a_row_each(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, replicates=2, method="exact, separation")
    rows = objects(dmclp("sweep", sweep, "--json", "-o", "out.h5"))
    assert [row["instance"] for row in rows] == [0, 0, 1, 1, 2, 2, 3, 3]
    assert rows[5]["parameters"] == {"sites": 12, "method": "separation"}
    assert ["paper_dual" in row for row in rows] == [False, True] * 4
    with h5py.File(tmp_path / "out.h5") as out:
        assert list(out["parameters/method"]) == [b"exact", b"separation"] * 4
        assert list(out["parameters/sites"]) == [8] * 4 + [12] * 4


def test_instance_picks_members(dmclp, tmp_path):
    sweep = write_sweep(tmp_path)
    every = plans(dmclp("sweep", sweep, "--json"))
    assert plans(dmclp("sweep", sweep, "--json", "--instance", "17,3")) == [every[3], every[17]]


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_bad_member_fails_alone(dmclp, tmp_path, ranks):
    write_ensemble(tmp_path / "in.h5", site_ids=["a", "b,c", "é", "=d", "e"])
    with h5py.File(tmp_path / "in.h5", "r+") as file:
        file["weights"][4, 1, 2] = np.nan
    done = dmclp("solve", "in.h5", "-o", "out.h5", "--json", code=1, ranks=ranks)
    rows = objects(done)
    assert [row["status"] for row in rows] == ["optimal"] * 4 + ["failed", "optimal"]
    assert "weight" in rows[4]["reason"] and done.stderr.count("instance 4") == 1
    with h5py.File(tmp_path / "out.h5") as out:
        assert list(out["failures/row"]) == [4]
        ids = out["site_ids"].asstr()[()]
        assert list(ids[out["open"][:2] - 1]) == rows[0]["intervals"][0]["open"]


def test_an_instance_too_large_for_memory_fails_alone(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, sites=1000, points="30, 2e6", intervals=1, k=1, replicates=2)
    rows = objects(dmclp("sweep", sweep, "--json", code=1, env={"SLURM_MEM_PER_NODE": "500"}))
    assert [row["status"] for row in rows] == ["optimal"] * 2 + ["failed"] * 2
    assert "memory" in rows[2]["reason"]


def test_a_time_limit_gives_every_interval_a_plan(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=HARD, intervals=3, replicates=1)
    (row,) = objects(dmclp("sweep", sweep, "--json", "--time-limit", 0.2, "--threads", 2))
    assert row["status"] == "feasible"
    assert all(len(part["open"]) == 15 for part in row["intervals"])
    assert all(0 < part["value"] < part["bound"] for part in row["intervals"])


@pytest.mark.parametrize(
    "arguments, named",
    [
        (["--threads", "0"], "--threads"),
        (["--shard", "3/3"], "--shard"),
        (["--shard", "1"], "--shard"),
        (["--checkpoint", "-1"], "--checkpoint"),
        (["--resume"], "-o"),
        (["-o", "."], "folder"),
    ],
)
def test_bad_usage(dmclp, arguments, named):
    assert named in dmclp("solve", EXAMPLE, *arguments, code=2).stderr


def test_every_command_has_help_with_an_example(dmclp):
    commands = re.findall(r"^  ([a-z]+) ", dmclp("--help").stdout, re.MULTILINE)
    assert {"solve", "sweep", "merge", "verify", "report", "scaling"} <= set(commands)
    for command in commands:
        shown = dmclp(command, "--help").stdout
        assert f"dmclp {command} " in shown.split("Example:")[1]
        assert dmclp("help", command).stdout == shown


@pytest.mark.parametrize(
    "command, needed",
    [("solve", "-k"), ("sweep", "--resume"), ("curve", "--target"), ("evaluate", "--open")],
)
def test_help_begins_with_everyday_options_and_ends_with_experiments(dmclp, command, needed):
    _, _, everyday, *groups, experiments, _ = dmclp(command, "--help").stdout.split("\n\n")
    assert f"\n  {needed} " in everyday and everyday.count("\n  -") <= 8
    for flag in "--engine", "--kernel", "--without":
        assert f"\n  {flag} " in experiments and flag not in everyday + "".join(groups)


def test_stored_instances_are_not_taken_for_a_sweep_file(dmclp):
    assert "'dmclp solve'" in dmclp("sweep", EXAMPLE, "--json", code=2).stderr


def test_a_result_has_the_threads_that_really_ran(dmclp, tmp_path):
    dmclp("solve", EXAMPLE, "--threads", 4, "-o", "out.h5", env={"OMP_THREAD_LIMIT": "2"})
    with h5py.File(tmp_path / "out.h5") as out:
        assert out.attrs["threads"] == 2


@pytest.mark.parametrize("limit, left", [(4, 1), (6, 3), (7, 4)])
def test_a_thread_limit_that_starves_the_last_solve_is_named(dmclp, limit, left):
    said = dmclp("solve", EXAMPLE, "--threads", 4, env={"OMP_THREAD_LIMIT": str(limit)}).stderr
    assert (f"gets only {left} of the 4" in said) == ("OMP_THREAD_LIMIT" in said) == (left < 4)


def test_bad_input_gets_one_message_from_all_ranks(dmclp, tmp_path):
    (tmp_path / "cut.h5").write_bytes(EXAMPLE.read_bytes()[:1500])
    done = dmclp("solve", "cut.h5", "-o", "out.h5", code=2, ranks=3)
    assert done.stderr.count("dmclp: ") == 1 and "HDF5-DIAG" not in done.stderr
    assert os.listdir(tmp_path) == ["cut.h5"]


def test_an_output_is_replaced_only_with_force(dmclp, tmp_path):
    (tmp_path / "out.h5").write_text("precious")
    assert "--force" in dmclp("solve", EXAMPLE, "-o", "out.h5", code=2).stderr
    dmclp("solve", EXAMPLE, "-o", "out.h5", "--resume", code=2)
    assert (tmp_path / "out.h5").read_text() == "precious"
    dmclp("solve", EXAMPLE, "-o", "out.h5", "--force")
    assert h5py.is_hdf5(tmp_path / "out.h5")


def test_the_input_is_never_the_output(dmclp, tmp_path):
    (tmp_path / "in.h5").write_bytes(EXAMPLE.read_bytes())
    assert "input" in dmclp("solve", "in.h5", "-o", "./in.h5", "--force", code=2).stderr
    assert (tmp_path / "in.h5").read_bytes() == EXAMPLE.read_bytes()


def test_a_missing_folder_shows_before_the_work(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=HARD)
    assert "create its folder" in dmclp("sweep", sweep, "-o", "no/out.h5", code=1).stderr


@pytest.mark.parametrize("most_bytes", [1000, 15_000, 100_000])
def test_a_full_disk_harms_nothing(dmclp, tmp_path, most_bytes):
    """The limits are met in the head, in the final file and in the log."""
    sweep = write_sweep(tmp_path, replicates=500 if most_bytes == 100_000 else 5)
    (tmp_path / "out.h5").write_text("precious")
    done = subprocess.run(
        [PROGRAM, "sweep", sweep, "-o", "out.h5", "--force"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes)),
    )
    # Clang's OpenMP meets the limit too, and warns.
    ours = [line for line in done.stderr.splitlines() if not line.startswith("OMP: ")]
    assert done.returncode == 1 and len(ours) == 1, done.stderr
    assert "File too large" in done.stderr
    assert (tmp_path / "out.h5").read_text() == "precious"
    dmclp("sweep", sweep, "-o", "out.h5", "--resume", "--force")
    dmclp("sweep", sweep, "-o", "whole.h5")
    assert content(tmp_path / "out.h5") == content(tmp_path / "whole.h5")


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="needs two CPUs")
def test_binding_to_one_core_is_warned_of_once(dmclp):
    bound = command_line("solve", EXAMPLE, "--threads", 2, ranks=2)
    bound[bound.index("none")] = "hwthread"
    done = subprocess.run(bound, env={**os.environ, **MPI_SETTINGS}, capture_output=True, text=True)
    assert done.returncode == 0 and done.stderr.count("--bind-to none") == 1
    assert "warning" not in dmclp("solve", EXAMPLE, "--threads", 2).stderr


def test_a_terminal_gets_a_bar(tmp_path):
    sweep = write_sweep(tmp_path, base=HARD, time_limit=0.1, replicates=6)
    ours, theirs = pty.openpty()
    command = [PROGRAM, "sweep", sweep, "-o", "out.h5", "--threads", "1"]
    subprocess.run(command, cwd=tmp_path, stderr=theirs, env={**os.environ, "TERM": "xterm"})
    os.close(theirs)
    shown = os.read(ours, 4096).decode()
    os.close(ours)
    assert "\r[" in shown and "of 6 instances solved" in shown


def test_dry_run_writes_nothing(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, replicates=500_000)
    shown = " ".join(dmclp("sweep", sweep, "--dry-run", "-o", "out.h5").stdout.split())
    for expected in "sites 8, 12", "instances 1000000", "core hours", "output size":
        assert expected in shown
    assert os.listdir(tmp_path) == [sweep]


def test_fixed_is_refused_at_once_where_the_input_has_no_single_k(dmclp, tmp_path):
    (tmp_path / "k.sweep").write_text("family=crisp\nsites=4\npoints=9\nradius=.3\nk=2:2, 2:3")
    dmclp("generate", "k.sweep", "-o", "stored.h5")
    with h5py.File(tmp_path / "dense.h5", "w") as file:
        file["times"], file["k"] = [0, 1, 2], [1, 2]
        file["weights"], file["eligibility"] = np.ones((3, 2, 5)), np.ones((3, 2, 4, 5))
    for words in ["sweep k.sweep", "solve stored.h5", "solve stored.h5 -k 1,2", "solve dense.h5"]:
        assert "one k" in dmclp(*words.split(), "--fixed", "-o", "r.h5", code=2).stderr
    for words in ["sweep k.sweep --instance 0", "solve stored.h5 -k 2", "solve dense.h5 -k 2"]:
        dmclp(*words.split(), "--fixed")
