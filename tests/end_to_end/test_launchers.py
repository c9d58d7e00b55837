"""Ranks that disagree, launchers that do not suit, binding, and an MPI that buffers nothing."""

import os
import re
import shlex
import subprocess

import h5py
import pytest

from conftest import MPI_SETTINGS, PROGRAM, SYNCHRONOUS_SENDS, mpirun
from runs import EXAMPLE, HARD, content, interrupt, log_size, started, wait_until, write_sweep

CPUS = sorted(os.sched_getaffinity(0))
needs_two_cpus = pytest.mark.skipif(len(CPUS) < 2, reason="needs two CPUs")


@pytest.fixture
def on_two_ranks(tmp_path):
    """Runs a line of shell on two ranks. In it, `dmclp` is the program and $R the rank."""

    def run(line, code=0, prefix=(), **variables):
        # Only the command's own word: a path in the line may hold the name too.
        command = re.sub(r"(?<![\w/.-])dmclp(?= )", lambda _: shlex.quote(str(PROGRAM)), line)
        script = "R=${OMPI_COMM_WORLD_RANK:-$PMI_RANK}; " + command
        done = subprocess.run(
            [*prefix, *mpirun(2), "bash", "-c", script],
            cwd=tmp_path,
            env={**os.environ, **MPI_SETTINGS, **variables},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert done.returncode == code, done.stdout + done.stderr
        return done

    return run


@pytest.fixture
def two_inputs(dmclp, tmp_path):
    for rank in 0, 1:
        dmclp("generate", write_sweep(tmp_path, f"{rank}.sweep", seed=rank), "-o", f"{rank}.h5")


@pytest.mark.parametrize(
    "words, named",
    [
        ("sweep $R.sweep -o out.h5", "seed is 1, but on rank 0 it is 0"),
        ("solve $R.h5 --json", "input's content"),
        ("solve $R.h5 --instance 3 -o out.h5", "input's content"),
        ("sweep 0.sweep -o out$R.h5", "the output is"),
        ("sweep 0.sweep -o out.h5 --gap 0.$R", "--gap is 0.1"),
        ("sweep 0.sweep -o out.h5 --shard $R/2", "--shard is 1/2"),
        ("sweep 0.sweep -o out.h5 $([ $R = 1 ] && echo --dry-run)", "different commands"),
        ("sweep 0.sweep -o out.h5 $([ $R = 1 ] && echo --colour)", "rank 1: unknown option"),
    ],
)
def test_ranks_that_disagree_are_refused(on_two_ranks, two_inputs, tmp_path, words, named):
    assert on_two_ranks(f"exec dmclp {words}", code=2).stderr.count(named) == 1
    assert not list(tmp_path.glob("out*"))


def test_ranks_may_have_their_own_copies_and_threads(dmclp, on_two_ranks, two_inputs, tmp_path):
    (tmp_path / "1.h5").write_bytes((tmp_path / "0.h5").read_bytes())
    on_two_ranks("exec dmclp solve $R.h5 -o out.h5 --threads $((R + 1))")
    dmclp("solve", "0.h5", "-o", "plain.h5")
    assert content(tmp_path / "out.h5") == content(tmp_path / "plain.h5")
    dmclp("verify", "out.h5")


def test_independent_copies(on_two_ranks, two_inputs):
    on_two_ranks("exec dmclp sweep $R.sweep -o out$R.h5", DMCLP_MPI="off")
    assert on_two_ranks("exec dmclp verify out$R.h5").stdout.count("verified") == 2
    assert on_two_ranks("exec dmclp verify out$R.h5 --prove").stdout.count("verified") == 2
    assert on_two_ranks("exec dmclp verify out0.h5").stdout.count("verified") == 1
    assert on_two_ranks("[ $R = 0 ] || dmclp verify out1.h5; true").stdout.count("verified") == 1


def test_a_rank_that_waits_for_mpi_ends_at_a_signal(on_two_ranks):
    line = f"""[ $R = 1 ] && exec sleep infinity
        dmclp solve {EXAMPLE} &
        catches_usr1() {{ (( 0x$(awk '/^SigCgt/ {{ print $2 }}' /proc/$!/status) >> 9 & 1 )); }}
        until catches_usr1; do sleep 0.01; done
        kill -TERM $!; wait $!; echo $?; exit 3"""
    assert on_two_ranks(line, code=3).stdout.split() == ["75"]


def test_an_mpi_that_misses_the_launchers_tasks(dmclp):
    alone = {"DMCLP_MPI": "on", "SLURM_STEP_NUM_TASKS": "2"}
    assert "joined only 1" in dmclp("solve", EXAMPLE, env=alone, code=2).stderr
    assert "on or off" in dmclp("solve", EXAMPLE, env={"DMCLP_MPI": "maybe"}, code=2).stderr


def test_sends_that_are_never_buffered(dmclp, tmp_path):
    if not os.path.exists(SYNCHRONOUS_SENDS["LD_PRELOAD"]):
        pytest.skip("needs a build with the tests")
    sweep = ["sweep", write_sweep(tmp_path, replicates=1500), "--threads", 1]
    dmclp(*sweep, "-o", "out.h5", "--checkpoint", 0.001, ranks=4, env=SYNCHRONOUS_SENDS, timeout=60)
    dmclp(*sweep, "-o", "plain.h5")
    assert content(tmp_path / "out.h5") == content(tmp_path / "plain.h5")


@needs_two_cpus
def test_ranks_that_openmp_binds_to_one_core_are_warned(on_two_ranks):
    line = f"exec dmclp solve {EXAMPLE} --threads 1"
    assert "to 1 core" in on_two_ranks(line, OMP_PROC_BIND="close", OMP_PLACES="threads").stderr
    assert "warning" not in on_two_ranks(line).stderr


@needs_two_cpus
def test_unbound_ranks_divide_the_cpus_of_their_job(on_two_ranks, tmp_path):
    line = f"exec taskset -c {CPUS[0]},{CPUS[1]} dmclp solve {EXAMPLE} -o out.h5"
    on_two_ranks("unset OMP_NUM_THREADS SLURM_CPUS_PER_TASK; " + line)
    with h5py.File(tmp_path / "out.h5") as results:
        assert results.attrs["threads"] == 1


def test_the_lock_is_one_that_holds_across_nodes(tmp_path):
    with started(tmp_path, "sweep", write_sweep(tmp_path, base=HARD), "-o", "out.h5") as process:
        wait_until(lambda: log_size(tmp_path / "out.h5") > 0, process)
        with open("/proc/locks") as locks:
            assert re.search(rf"POSIX +ADVISORY +WRITE +{process.pid} ", locks.read())
        interrupt(process)


def test_two_unguarded_jobs_leave_a_run_that_resumes(dmclp, tmp_path):
    """Removing the lock's file hides the lock, as a file system without locks would."""
    sweep = ["sweep", write_sweep(tmp_path, replicates=4000), "--threads", 1]
    command = [*sweep, "-o", "out.h5", "--resume", "--checkpoint", 0.01]
    with started(tmp_path, *command) as first:
        wait_until(lambda: log_size(tmp_path / "out.h5") > 0, first)
        (tmp_path / "out.h5.unfinished" / "lock").unlink()
        with started(tmp_path, *command) as second:
            first.communicate()
            second.communicate()
    dmclp(*command)
    dmclp(*sweep, "-o", "plain.h5")
    assert content(tmp_path / "out.h5") == content(tmp_path / "plain.h5")


@pytest.mark.parametrize(
    "launcher, ranks",
    [
        ({}, 1),
        ({"SLURM_STEP_TASKS_PER_NODE": "2(x2),4,1", "SLURM_NODEID": "1"}, 2),
        ({"SLURM_STEP_TASKS_PER_NODE": "2(x2),4,1", "SLURM_NODEID": "2"}, 4),
        ({"SLURM_STEP_TASKS_PER_NODE": "1", "OMPI_COMM_WORLD_LOCAL_SIZE": "3"}, 3),
    ],
)
def test_the_ranks_of_a_node_divide_the_memory_that_slurm_allows(dmclp, tmp_path, launcher, ranks):
    with open(tmp_path / "huge.csv", "w") as table:
        table.truncate(2**31)
    command = "solve", "--points", "huge.csv", "--radius", 1, "-k", 1
    refusal = dmclp(*command, env={"SLURM_MEM_PER_NODE": "900", **launcher}, code=1).stderr
    allowed = 900 * 2**20 / 1e6 / ranks
    assert allowed - 100 < float(re.search(r"([\d.]+) MB", refusal)[1]) <= allowed
