"""A search's trees outlast a stop or a kill, a bad file does no harm, and ranks share them."""

import json
import os
import shutil
import signal

import h5py
import pytest
from conftest import SYNCHRONOUS_SENDS
from runs import HARD, children, content, kill, started, wait_until, write_sweep

# A second or two for this engine. Without heuristics, a lost node may well lose the optimum.
SLOW = {"family": "uniform", "sites": 38, "points": 130, "k": 6, "density": 0.15, "intervals": 1}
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


def solving_seconds(path):
    with h5py.File(path) as results:
        return results["rank_seconds"][:, 0]


@pytest.mark.parametrize("ranks, threads, synchronous", [(2, 1, False), (3, 2, True)])
def test_ranks_share_one_tree_with_the_same_result(dmclp, tmp_path, ranks, threads, synchronous):
    if synchronous and not os.path.exists(SYNCHRONOUS_SENDS["LD_PRELOAD"]):
        pytest.skip("needs a build with the tests")
    sweep = write_sweep(tmp_path, base=SLOW, replicates=1, sites=50)
    command = ["sweep", sweep, *ALONE[:-2], "--work-limit", 400_000_000, "--threads", threads]
    dmclp(*command, "-o", "one.h5")
    dmclp(*command, "-o", "out.h5", ranks=ranks, env=SYNCHRONOUS_SENDS if synchronous else None)
    assert content(tmp_path / "out.h5") == content(tmp_path / "one.h5")
    seconds = sorted(solving_seconds(tmp_path / "out.h5"))
    assert seconds[-2] > 0


def test_a_proof_outlasts_the_kill_of_a_rank_that_helps(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=SLOW, replicates=1)
    with started(tmp_path, "sweep", sweep, *ALONE, *OUTPUT, ranks=2) as process:
        wait_until((tmp_path / TREE).exists, process)
        kill(children(process)[-1:])
        process.wait()
    legs = interval_of(dmclp("sweep", sweep, *ALONE, *OUTPUT, "--json"))
    whole = interval_of(dmclp("sweep", sweep, "--json"))
    assert (legs["status"], legs["value"]) == ("optimal", whole["value"])
