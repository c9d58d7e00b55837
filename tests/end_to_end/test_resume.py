"""Signals, kills and --resume. DMCLP_ALL_KILLS=1 makes every kill, and not a seeded few."""

import csv
import fcntl
import json
import os
import random
import re
import shutil
import signal
import subprocess

import pytest

from conftest import PROGRAM
from runs import (
    HARD,
    children,
    content,
    interrupt,
    kill,
    log_size,
    started,
    wait_for_log_line,
    wait_until,
    write_sweep,
)

ALL_KILLS = bool(os.environ.get("DMCLP_ALL_KILLS"))
CHANGES = "write,pwrite64,ftruncate,fsync,fdatasync,rename,renameat,renameat2,unlink,mkdir,rmdir"
KINDS = "sweep", "ensemble", "one instance"
OUTPUT = ["-o", "out.h5", "--checkpoint", "0.01"]


def check_output(dmclp, folder):
    assert content(folder / "out.h5") == content(folder / "whole.h5")
    assert not (folder / "out.h5.unfinished").exists()
    dmclp("verify", "out.h5")
    (folder / "out.h5").unlink()


def stop_early(folder, *arguments):
    with started(folder, *arguments, *OUTPUT) as process:
        wait_until(lambda: log_size(folder / "out.h5") > 5000, process)
        interrupt(process)


@pytest.mark.parametrize(
    "number, ranks", [(signal.SIGINT, None), (signal.SIGTERM, 2), (signal.SIGUSR1, 3)]
)
def test_a_signal_at_one_rank_stops_all(tmp_path, number, ranks):
    sweep = write_sweep(tmp_path, replicates=10**7)
    with started(tmp_path, "sweep", sweep, *OUTPUT, ranks=ranks) as process:
        wait_until(lambda: log_size(tmp_path / "out.h5") > 5000, process)
        os.kill(children(process)[-1] if ranks else process.pid, number)
        _, said = process.communicate(timeout=60)
    assert process.returncode == 75 and said.count("--resume") == 1
    assert int(re.search(r"with (\d+) of 20000000 instances", said)[1]) > 0
    assert os.listdir(tmp_path / "out.h5.unfinished") and not (tmp_path / "out.h5").exists()


def test_a_long_solve_starts_again_from_its_plan_and_bound(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=HARD, intervals=3, replicates=1)
    command = ["sweep", sweep, *OUTPUT, "--json", "--threads", 1]
    rows = []
    for _ in range(2):
        with started(tmp_path, *command, "--resume", stdout=subprocess.PIPE) as process:
            wait_for_log_line(process)
            process.send_signal(signal.SIGUSR1)
            rows.append(json.loads(process.stdout.read())["intervals"][0])
            assert process.wait() == 75
    before, after = rows
    assert 0 < before["value"] <= after["value"] < after["bound"] <= before["bound"]
    assert after["seconds"] >= before["seconds"] + 1 and after["work"] > before["work"]
    assert f'{after["value"]:g}' in dmclp("report", "out.h5", "--csv", "intervals").stdout


def test_resume_names_what_has_changed(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, replicates=10**7)
    stop_early(tmp_path, "sweep", sweep)
    size = log_size(tmp_path / "out.h5")
    other = write_sweep(tmp_path, "other", replicates=10**7, density=0.5)
    for arguments, named in [
        ([other, "--resume"], "density was 0.4, and is now 0.5"),
        ([sweep, "--resume", "--gap", 0.1], "--gap was 0, and is now 0.1"),
        ([sweep, "--resume", "--shard", "0/2"], "--shard was 0/1, and is now 0/2"),
        ([sweep, "--resume", "--instance", 3], "--instance"),
        ([sweep], "--resume to continue"),
    ]:
        assert named in dmclp("sweep", *arguments, *OUTPUT, code=2).stderr
    assert log_size(tmp_path / "out.h5") == size
    assert "is unfinished" in dmclp("merge", "out.h5", "-o", "merged.h5", code=2).stderr
    dmclp("sweep", sweep, "--instance", 3, *OUTPUT, "--force")


def test_the_wall_time_of_a_resumed_run_is_not_put_down_to_its_last_cores(dmclp, tmp_path):
    command = ["sweep", write_sweep(tmp_path, base=HARD, replicates=2), "--time-limit", 3]
    with started(tmp_path, *command, *OUTPUT, "--threads", 2) as process:
        wait_for_log_line(process)
        interrupt(process)
    assert dmclp(*command, *OUTPUT, "--resume").stdout.endswith(" over 2 runs\n")


def test_resume_refuses_a_changed_ensemble(dmclp, tmp_path):
    dmclp("generate", write_sweep(tmp_path), "-o", "in.h5")
    dmclp("solve", "in.h5", *OUTPUT, "--resume")
    finished = (tmp_path / "out.h5").read_bytes()
    dmclp("solve", "in.h5", *OUTPUT, "--resume", "--kernel", "portable")
    dmclp("generate", write_sweep(tmp_path, seed=2), "-o", "in.h5", "--force")
    assert "input's content" in dmclp("solve", "in.h5", *OUTPUT, "--resume", code=2).stderr
    assert (tmp_path / "out.h5").read_bytes() == finished


def test_a_lock_that_outlives_its_job_is_named(dmclp, tmp_path):
    """NFSv3 keeps the lock of a dead node until that reboots."""
    command = "sweep", write_sweep(tmp_path), *OUTPUT, "--resume"
    (tmp_path / "out.h5.unfinished").mkdir()
    with open(tmp_path / "out.h5.unfinished" / "lock", "w") as lock:
        fcntl.lockf(lock, fcntl.LOCK_EX)
        (tmp_path / dmclp(*command, code=1).stderr.split("remove ")[1].strip()).unlink()
        dmclp(*command)


def test_a_second_job_is_turned_away(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=HARD)
    with started(tmp_path, "sweep", sweep, *OUTPUT, "--threads", 1) as process:
        wait_until(lambda: log_size(tmp_path / "out.h5") > 0, process)
        assert "another job" in dmclp("sweep", sweep, *OUTPUT, "--force", code=1).stderr
        interrupt(process)
    assert (tmp_path / "out.h5.unfinished" / "run.h5").exists()


def test_a_result_that_is_being_replaced_says_so(dmclp, tmp_path):
    dmclp("sweep", write_sweep(tmp_path), *OUTPUT)
    assert "replace" not in dmclp("report", "out.h5").stdout
    with started(tmp_path, "sweep", write_sweep(tmp_path, base=HARD), *OUTPUT, "--force") as run:
        wait_until(lambda: log_size(tmp_path / "out.h5") > 0, run)
        interrupt(run)
    assert "is to replace" in dmclp("report", "out.h5").stdout
    assert "is to replace" in dmclp("report", "out.h5", "--csv", "summary").stderr
    assert "is to replace" in dmclp("verify", "out.h5").stderr
    assert "0 of 10 instances" in dmclp("report", "out.h5.unfinished").stdout


def test_an_instance_that_is_solved_two_ways_is_named_once(tmp_path):
    sweep = write_sweep(tmp_path, base=HARD, work_limit="0, 1e15", replicates=2)
    with started(tmp_path, "sweep", sweep, *OUTPUT, "--threads", 2) as process:
        wait_for_log_line(process)
        process.terminate()
        said = process.stderr.read()
    assert "0 of 4 solves" in said and "--instance 0;" in said


def test_an_interrupted_solve_is_not_compared_with_other_methods(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=HARD, method="separation, exact", replicates=1)
    with started(tmp_path, "sweep", sweep, *OUTPUT, "--threads", 1) as process:
        wait_for_log_line(process)
        interrupt(process)
    summary = csv.DictReader(dmclp("report", "out.h5", "--csv", "summary").stdout.splitlines())
    assert [row["mean_loss_percent"] for row in summary] == ["", ""]


def workload(dmclp, folder, kind):
    """A command whose log grows to a megabyte or so."""
    if kind == "one instance":
        sweep = write_sweep(folder, sites=40, points=100, k=5, intervals=400, replicates=1)
    else:
        sweep = write_sweep(folder, sites="12, 20", replicates=2000 if kind == "sweep" else 1000)
    if kind == "sweep":
        return ["sweep", sweep]
    dmclp("generate", sweep, "-o", "in.h5")
    return ["solve", "in.h5"]


@pytest.mark.parametrize("seed", range(60 if ALL_KILLS else len(KINDS)))
def test_random_kills(dmclp, tmp_path, seed):
    """Each run is killed twice, at a random length of its log, and ends on other ranks."""
    draw = random.Random(seed)
    command = workload(dmclp, tmp_path, KINDS[seed % len(KINDS)])
    dmclp(*command, "-o", "whole.h5")
    for ranks in draw.sample([None, 2, 3], 2):
        goal = log_size(tmp_path / "out.h5") + draw.randrange(300_000)
        threads = ["--threads", draw.randint(1, 3)]
        with started(tmp_path, *command, *OUTPUT, *threads, "--resume", ranks=ranks) as process:
            wait_until(lambda: log_size(tmp_path / "out.h5") > goal, process)
            pids = children(process) or [process.pid]
            if process.poll() is None:
                kill(draw.sample(pids, draw.randint(1, len(pids))))
            process.communicate(timeout=60)
    dmclp(*command, *OUTPUT, "--resume", ranks=draw.choice([None, 2]))
    check_output(dmclp, tmp_path)


def test_an_interrupted_generate_leaves_no_draft(tmp_path):
    sweep = write_sweep(tmp_path, replicates=10**7)
    with started(tmp_path, "generate", sweep, "-o", "out.h5") as process:
        wait_until(lambda: any(path.stat().st_size for path in tmp_path.glob("*.tmp")), process)
        process.terminate()
        assert process.wait() == -signal.SIGTERM
    assert os.listdir(tmp_path) == [sweep]


def traced(folder, command, *options):
    """Only the main thread touches files, so the others need not be followed."""
    return subprocess.run(
        ["strace", "-qq", "-e", f"trace={CHANGES}", *options, PROGRAM, *command],
        cwd=folder,
        env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"},
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize(
    "command",
    [
        ["export", "in.h5", "-o", "model.lp"],
        ["report", "a.h5", "--html", "page.html"],
        ["compare", "a.h5", "b.h5", "--html", "page.html"],
        ["curve", "in.h5", "--html", "page.html"],
    ],
    ids=lambda command: command[0],
)
def test_an_interrupted_text_leaves_no_draft(dmclp, tmp_path, command):
    dmclp("generate", write_sweep(tmp_path, sites=6, replicates=1), "-o", "in.h5")
    for name in ("a.h5", "b.h5"):
        dmclp("solve", "in.h5", "-o", name)
    if not shutil.which("strace") or traced(tmp_path, ["--version"]).returncode != 0:
        pytest.skip("strace cannot run here")
    before = sorted(os.listdir(tmp_path))
    done = traced(tmp_path, command, "-e", "inject=fsync:signal=TERM:when=1")
    assert done.returncode == -signal.SIGTERM
    assert sorted(os.listdir(tmp_path)) == before


def kill_points(folder, command):
    """A strace option for each call by which the command changes a file."""
    done = traced(folder, command) if shutil.which("strace") else None
    if not done or done.returncode != 0:
        pytest.skip("strace cannot run here")
    calls = re.findall(r"^(\w+)\(", done.stderr, re.MULTILINE)
    points = [(call, calls[: at + 1].count(call)) for at, call in enumerate(calls)]
    writes = [point for point in points if point[0] == "pwrite64"]
    assert writes and len(points) > len(writes)
    if not ALL_KILLS:
        points = sorted({*points} - {*writes}) + random.Random(1).sample(writes, 4)
    (folder / "out.h5").unlink()
    return [f"--inject={call}:signal=KILL:when={count}" for call, count in points]


@pytest.mark.parametrize("replacing", [False, True] if ALL_KILLS else [False])
def test_a_kill_at_each_change_of_a_sweep(dmclp, tmp_path, replacing):
    sweep = ["sweep", write_sweep(tmp_path, replicates=100)]
    dmclp(*sweep, "-o", "whole.h5")
    flags = ["--force"] if replacing else []
    for point in kill_points(tmp_path, [*sweep, *OUTPUT, *flags]):
        if replacing:
            shutil.copy(tmp_path / "whole.h5", tmp_path / "out.h5")
        traced(tmp_path, [*sweep, *OUTPUT, *flags], point)
        if (tmp_path / "out.h5").exists():
            assert content(tmp_path / "out.h5") == content(tmp_path / "whole.h5"), point
        dmclp(*sweep, *OUTPUT, "--resume")
        check_output(dmclp, tmp_path)


def test_a_kill_at_each_change_of_a_merge(dmclp, tmp_path):
    sweep = write_sweep(tmp_path)
    dmclp("sweep", sweep, "-o", "whole.h5")
    for shard in 0, 1:
        dmclp("sweep", sweep, "--shard", f"{shard}/2", "-o", f"{shard}.h5")
    merge = ["merge", "0.h5", "1.h5", "-o", "out.h5"]
    for point in kill_points(tmp_path, merge):
        traced(tmp_path, merge, point)
        if not (tmp_path / "out.h5").exists():
            dmclp(*merge)
        check_output(dmclp, tmp_path)
