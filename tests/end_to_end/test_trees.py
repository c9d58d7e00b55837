"""A search's trees outlast a stop or a kill, a bad file does no harm, and ranks share them."""

import itertools
import json
import os
import shutil
import signal
import subprocess

import h5py
import pytest
from conftest import SYNCHRONOUS_SENDS, command_line
from runs import HARD, SLOW, children, content, interrupt, kill, started, wait_until, write_sweep

ALONE = ["--engine", "cuts", "--without", "local-search", "--threads", 1]
OUTPUT = ["-o", "out.h5", "--checkpoint", 0.01, "--resume"]
TREE = "out.h5.unfinished/tree-0-0"


def interval_of(done):
    return json.loads(done.stdout)["intervals"][0]


def stop_after_a_checkpoint(folder, *arguments, number=signal.SIGUSR1):
    tree = folder / TREE
    before = tree.exists() and tree.stat().st_mtime_ns
    with started(folder, *arguments, *OUTPUT) as process:
        wait_until(lambda: tree.exists() and tree.stat().st_mtime_ns != before, process)
        process.send_signal(number)
        return process.wait()


def test_a_proof_goes_on_after_a_signal_and_a_kill(dmclp, tmp_path):
    command = ["sweep", write_sweep(tmp_path, base=SLOW, replicates=1), *ALONE]
    whole = interval_of(dmclp(*command, "--json"))
    assert stop_after_a_checkpoint(tmp_path, *command) == 75
    assert stop_after_a_checkpoint(tmp_path, *command, number=signal.SIGKILL) == -signal.SIGKILL
    done = dmclp(*command[:-1], 2, *OUTPUT, "--json")
    legs = interval_of(done)
    assert (legs["status"], legs["value"]) == ("optimal", whole["value"])
    assert legs["nodes"] < 1.1 * whole["nodes"] and "warning" not in done.stderr
    assert not (tmp_path / "out.h5.unfinished").exists()


def kill_in_a_save(folder, command, call, count):
    """Kills a run at one call on the draft of its tree. True if a save was finished before that."""
    before = (folder / TREE).stat().st_mtime_ns
    draft = "out.h5.unfinished/draft-tree-0-0"
    strace = ["strace", "-fqq", "-o", os.devnull, "-P", draft, "-P", folder / draft]
    strace += [f"--trace={call}", f"--inject={call}:signal=KILL:when={count}"]
    done = subprocess.run([*strace, *command_line(*command, *OUTPUT)], cwd=folder)
    assert done.returncode == -signal.SIGKILL
    return (folder / TREE).stat().st_mtime_ns != before


def test_a_kill_at_each_write_of_a_tree(dmclp, tmp_path, tmp_path_factory):
    """The kills follow one another, or with DMCLP_ALL_KILLS each is resumed to the end."""
    if not shutil.which("strace") or subprocess.call(["strace", "-o", os.devnull, "true"]):
        pytest.skip("strace cannot run here")
    command = ["sweep", write_sweep(tmp_path, base=SLOW, sites=40, replicates=1), *ALONE]
    optimum = interval_of(dmclp(*command[:2], "--json"))["value"]

    def finish(folder):
        done = dmclp(*command, *OUTPUT, "--json", cwd=folder)
        assert (interval_of(done)["status"], interval_of(done)["value"]) == ("optimal", optimum)
        assert "warning" not in done.stderr and not (folder / "out.h5.unfinished").exists()

    stop_after_a_checkpoint(tmp_path, *command)
    for call in "openat", "write", "fdatasync", "?rename,renameat":
        for count in itertools.count(1) if call == "write" else [1]:
            if kill_in_a_save(tmp_path, command, call, count):
                break
            if os.environ.get("DMCLP_ALL_KILLS"):
                finish(shutil.copytree(tmp_path, tmp_path_factory.mktemp("kill") / "copy"))
    finish(tmp_path)


def test_a_report_says_how_far_a_proof_is(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=SLOW, replicates=2)
    stop_after_a_checkpoint(tmp_path, "sweep", sweep, *ALONE)
    assert "Proof under way: instance 0, interval 1," in dmclp("report", "out.h5").stdout
    assert "Proof" not in dmclp("report", "out.h5.unfinished", "--instance", 1).stdout
    _, line = dmclp("report", "out.h5", "--csv", "searches").stdout.splitlines()
    interval, work, nodes, open_nodes = map(int, line.split(",")[1:5])
    assert interval == 1 and work > 0 and nodes + open_nodes > 0  # it may still be at its root


def test_intervals_that_a_time_limit_has_finished_leave_no_tree(tmp_path):
    sweep = write_sweep(tmp_path, base=HARD, intervals=3, replicates=1000)
    folder, saved = tmp_path / "out.h5.unfinished", set()

    def trees():
        return {tuple(map(int, file.name.split("-")[1:])) for file in folder.glob("tree-*")}

    def has_moved_on():
        saved.update(trees())
        early = [row for row, interval in saved if interval < 2]
        return early and max(saved)[0] >= min(early) + 3

    with started(tmp_path, "sweep", sweep, *OUTPUT, "--threads", 1, "--time-limit", 0.6) as process:
        wait_until(has_moved_on, process)
        interrupt(process)
    assert all(row >= max(saved)[0] for row, _ in trees())


def test_the_tree_of_a_finished_interval_is_no_proof_under_way(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=SLOW, replicates=100)
    stop_after_a_checkpoint(tmp_path, "sweep", sweep, *ALONE)
    spent = (tmp_path / TREE).read_bytes()
    with started(tmp_path, "sweep", sweep, *ALONE, *OUTPUT) as process:
        wait_until(lambda: any(tmp_path.glob("out.h5.unfinished/tree-[1-9]*")), process)
        interrupt(process)
    (tmp_path / TREE).write_bytes(spent)  # as a kill may leave it
    assert "Proof under way: instance 0," not in dmclp("report", "out.h5").stdout
    assert "\n0," not in dmclp("report", "out.h5", "--csv", "searches").stdout


def test_a_kill_keeps_the_running_plan(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=HARD, intervals=1, replicates=1)
    with started(tmp_path, "sweep", sweep, *OUTPUT) as process:
        next(line for line in process.stderr if ": plan " in line)
        kill([process.pid])
    lines = dmclp("report", "out.h5", "--csv", "instances").stdout.splitlines()
    assert float(dict(zip(*(line.split(",") for line in lines)))["objective"]) > 0


def flipped(share):
    def damage(data):
        at = int(share * (len(data) - 1))
        return data[:at] + bytes([data[at] ^ 1]) + data[at + 1:]

    return damage


def test_a_damaged_tree_is_noticed(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=HARD, intervals=1, replicates=1)
    stop_after_a_checkpoint(tmp_path, "sweep", sweep)
    sound = (tmp_path / TREE).read_bytes()
    for damage in flipped(0.6), flipped(1), lambda data: data[:-9], lambda data: b"":
        (tmp_path / TREE).write_bytes(damage(sound))
        with started(tmp_path, "sweep", sweep, *OUTPUT) as process:
            assert "saved search is damaged" in next(process.stderr)


def test_the_tree_of_another_instance_proves_nothing(dmclp, tmp_path):
    (tmp_path / "other").mkdir()
    for folder, keys in (tmp_path / "other", {"seed": 2}), (tmp_path, {}):
        sweep = write_sweep(folder, base=SLOW, replicates=1, **keys)
        stop_after_a_checkpoint(folder, "sweep", sweep, *ALONE)
    shutil.copy(tmp_path / "other" / TREE, tmp_path / TREE)
    done = dmclp("sweep", sweep, *ALONE, *OUTPUT, "--json")
    assert "another problem" in done.stderr
    assert interval_of(done)["value"] == interval_of(dmclp("sweep", sweep, "--json"))["value"]


def ranks_that_solved(path):
    """Loading a stored instance counts as reading, so a rank that was lent no dive has just 0."""
    with h5py.File(path) as results:
        return (results["rank_seconds"][:, 0] > 0).sum()


def check_sharing(dmclp, folder, sweep, options, work, **launch):
    dmclp("generate", sweep, "-o", "in.h5")
    command = ["solve", "in.h5", *options, "--work-limit"]
    dmclp(*command, work, "-o", "one.h5")
    dmclp(*command, work, "-o", "out.h5", **launch)
    assert content(folder / "out.h5") == content(folder / "one.h5")
    assert ranks_that_solved(folder / "out.h5") > 1
    dmclp(*command, 1000, "-o", "brief.h5", **launch)
    assert ranks_that_solved(folder / "brief.h5") == 1


@pytest.mark.parametrize("ranks, threads, synchronous", [(2, 1, False), (3, 2, True)])
def test_ranks_share_one_tree_with_the_same_result(dmclp, tmp_path, ranks, threads, synchronous):
    if synchronous and not os.path.exists(SYNCHRONOUS_SENDS["LD_PRELOAD"]):
        pytest.skip("needs a build with the tests")
    sweep = write_sweep(tmp_path, base=SLOW, replicates=1, sites=50)
    launch = dict(ranks=ranks, env=SYNCHRONOUS_SENDS if synchronous else None)
    check_sharing(dmclp, tmp_path, sweep, [*ALONE[:-1], threads], 400_000_000, **launch)


@pytest.mark.parametrize("joint", [["--max-moves", 1], ["--common"]])
def test_ranks_share_a_schedule_and_a_common_plan(dmclp, tmp_path, joint):
    shape = dict(replicates=2) if "--common" in joint else dict(replicates=1, intervals=2)
    sweep = write_sweep(tmp_path, base=SLOW, sites=30, **shape)
    options = [*joint, "--engine", "linear", "--threads", 1]
    check_sharing(dmclp, tmp_path, sweep, options, 200_000_000, ranks=2)


def test_a_proof_outlasts_the_kill_of_a_rank_that_helps(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=SLOW, replicates=1)
    with started(tmp_path, "sweep", sweep, *ALONE, *OUTPUT, ranks=2) as process:
        wait_until((tmp_path / TREE).exists, process)
        kill(children(process)[-1:])
        process.wait()
    legs = interval_of(dmclp("sweep", sweep, *ALONE, *OUTPUT, "--json"))
    whole = interval_of(dmclp("sweep", sweep, "--json"))
    assert (legs["status"], legs["value"]) == ("optimal", whole["value"])
