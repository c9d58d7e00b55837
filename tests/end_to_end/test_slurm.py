"""The shipped job scripts, on a real SLURM of two nodes that tests/private_slurm.sh starts."""

import csv
import io
import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import h5py
import pytest
from conftest import MPI_SETTINGS, PROGRAM, ROOT
from runs import SLOW, write_sweep

JOBS = ROOT / "jobs"
SWEEP = JOBS / "sweep.sbatch"
ONE_THREAD = "--cpus-per-task=1"
ONE_CORE = "--nodes=1", ONE_THREAD
ENDED = {"COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "PREEMPTED"}

EASY = "family = uniform\nsites = 12, 16\npoints = 40\nk = 3\ndensity = 0.4\nreplicates = 25\n"
# No proof is in reach at k = 30, so each instance lasts as long as its time limit, on any machine.
HARD = "family = uniform\nsites = 300\npoints = 1000\ndensity = 0.05\nintervals = 2\n"
LASTING = HARD + "k = 30\nreplicates = 24\n"
ENDLESS = HARD.replace("intervals = 2", "intervals = 1") + "k = 30\nreplicates = 1\n"
LASTING_OPTIONS = ("--time-limit", 0.25, "--checkpoint", 0.1)


class Cluster:
    def __init__(self, process, configuration, folder):
        self.enter = ["nsenter", f"--target={process}", "--net", "--mount", "--uts", "--pid"]
        self.folder = folder
        outside = ("SLURM_", "SBATCH_", "SRUN_", "SQUEUE_")
        self.env = {key: value for key, value in os.environ.items() if not key.startswith(outside)}
        self.env.update(MPI_SETTINGS, SLURM_CONF=str(configuration), DMCLP=str(PROGRAM))
        # The two nodes share one machine, where their shared-memory files would collide.
        self.env.update(OMPI_MCA_btl="self,tcp", PMIX_MCA_gds="hash")

    def run(self, *command, **variables):
        words = [*self.enter, f"--wdns={self.folder}", *map(str, command)]
        done = subprocess.run(words, env={**self.env, **variables}, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def submit(self, *arguments, **variables):
        return self.run("sbatch", "--parsable", *arguments, **variables)

    def field(self, job, name):
        return self.run("squeue", "--noheader", "--states=all", "--jobs", job, "--Format", name)

    def logs(self):
        return "".join(log.read_text() for log in sorted(self.folder.glob("slurm-*.out")))

    def wait_until(self, condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline, self.logs()
            time.sleep(0.1)

    def ending(self, job):
        self.wait_until(lambda: self.field(job, "State") in ENDED)
        return self.field(job, "State")

    def report(self, output, *options):
        command = [PROGRAM, "report", self.folder / output, *options]
        return subprocess.run(command, capture_output=True, text=True).stdout

    def wait_for_saved_work(self, output):
        self.wait_until(lambda: self.report(output, "--csv", "instances").count("\n") > 1)


@pytest.fixture(scope="module")
def daemons(tmp_path_factory):
    if not all(map(shutil.which, ("slurmctld", "slurmd", "sbatch", "munged", "ip"))):
        pytest.skip("needs slurmctld, slurmd, slurm-client, munge and iproute2")
    if os.geteuid() != 0 or subprocess.run(["unshare", "--net", "--mount", "true"]).returncode:
        pytest.skip("needs root, with the right to make namespaces")
    folder = tmp_path_factory.mktemp("slurm")
    starter = [ROOT / "tests" / "private_slurm.sh", folder]
    with subprocess.Popen(starter, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as slurm:
        assert slurm.stdout.readline() == b"ready\n"
        inner = Path(f"/proc/{slurm.pid}/task/{slurm.pid}/children").read_text().strip()
        yield inner, folder / "slurm.conf"


@pytest.fixture
def cluster(daemons, tmp_path):
    (tmp_path / "easy.sweep").write_text(EASY)
    (tmp_path / "lasting.sweep").write_text(LASTING)
    cluster = Cluster(*daemons, tmp_path)
    yield cluster
    cluster.run("scancel", "--user=root")


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def plans(dmclp, results):
    table = rows(dmclp("report", results, "--csv", "intervals").stdout)
    return [(row["instance"], row["interval"], row["value"], row["open"]) for row in table]


def check_equals_a_plain_run(dmclp, results):
    dmclp("sweep", "easy.sweep", "-o", "plain.h5")
    assert plans(dmclp, results) == plans(dmclp, "plain.h5") != []


def check_lasting_is_whole(dmclp, results):
    dmclp("verify", results)
    table = rows(dmclp("report", results, "--csv", "instances").stdout)
    assert [int(row["instance"]) for row in table] == list(range(24))


def test_hybrid_sweep_on_two_nodes(cluster, dmclp, tmp_path):
    job = cluster.submit(SWEEP, "easy.sweep", "out.h5")
    assert cluster.ending(job) == "COMPLETED", cluster.logs()
    assert cluster.field(job, "NodeList") == "n[1-2]"
    with h5py.File(tmp_path / "out.h5") as results:
        assert (results.attrs["ranks"], results.attrs["threads"]) == (2, 4)
    check_equals_a_plain_run(dmclp, "out.h5")


def test_an_array_of_a_stored_ensemble(cluster, dmclp):
    dmclp("generate", "easy.sweep", "-o", "ensemble")
    _, merge = re.findall(r"\d+", cluster.run(JOBS / "array.sh", 2, "ensemble", "out.h5"))
    assert cluster.ending(merge) == "COMPLETED", cluster.logs()
    check_equals_a_plain_run(dmclp, "out.h5")


def test_a_job_of_tables(cluster, dmclp, tmp_path):
    (tmp_path / "my town.csv").write_text("id,x,y,weight\na,0,0,1\nb,1,0,2\nc,9,0,2\n")
    tables = "--points", "my town.csv", "--radius", 2, "-k", 1
    assert cluster.ending(cluster.submit(SWEEP, "tables", "out.h5", *tables)) == "COMPLETED"
    assert [value for _, _, value, _ in plans(dmclp, "out.h5")] == ["3"]


def test_bad_sweep_fails_and_is_not_requeued(cluster, tmp_path):
    (tmp_path / "bad.sweep").write_text(EASY + "colour = red\n")
    job = cluster.submit(SWEEP, "bad.sweep", "out.h5")
    assert cluster.ending(job) == "FAILED" and cluster.field(job, "RestartCnt") == "0"
    assert cluster.logs().count("colour") == 1


@pytest.mark.parametrize("plugin", ["none", "pmi2"])
def test_a_plugin_that_does_not_suit_never_requeues(cluster, plugin):
    job = cluster.submit(ONE_THREAD, SWEEP, "lasting.sweep", "out.h5", SLURM_MPI_TYPE=plugin)
    assert cluster.ending(job) == "FAILED" and cluster.field(job, "RestartCnt") == "0"


def test_the_sites_settings_reach_the_ranks_when_sbatch_exports_nothing(cluster, tmp_path):
    jobs = shutil.copytree(JOBS, tmp_path / "jobs")
    with open(jobs / "site.sh", "a") as site:
        for name, value in cluster.env.items():
            if name.startswith(("OMPI_", "PMIX_", "DMCLP", "SLURM_CONF")):
                site.write(f"export {name}='{value}'\n")
        site.write("export OMP_THREAD_LIMIT=3\n")
    job = cluster.submit(jobs / "sweep.sbatch", "easy.sweep", "out.h5", SBATCH_EXPORT="NONE")
    assert cluster.ending(job) == "COMPLETED", cluster.logs()
    with h5py.File(tmp_path / "out.h5") as results:
        assert results.attrs["threads"] == 3


def test_array_and_merge_with_the_sites_settings(cluster, dmclp, tmp_path):
    jobs = shutil.copytree(JOBS, tmp_path / "my jobs")
    with open(jobs / "site.sh", "a") as site:
        site.write("export SBATCH_PARTITION=other\n")
    array, merge = re.findall(r"\d+", cluster.run(jobs / "array.sh", 3, "easy.sweep", "an out.h5"))
    assert cluster.ending(merge) == "COMPLETED", cluster.logs()
    assert cluster.field(array, "Partition").split() == ["other"] * 3
    check_equals_a_plain_run(dmclp, "an out.h5")


def test_signal_then_requeue(cluster, dmclp):
    job = cluster.submit(ONE_THREAD, SWEEP, "lasting.sweep", "out.h5", *LASTING_OPTIONS)
    cluster.wait_for_saved_work("out.h5")
    cluster.run("scancel", "--signal=USR1", job)
    assert cluster.ending(job) == "COMPLETED", cluster.logs()
    assert cluster.field(job, "RestartCnt") == "1"
    check_lasting_is_whole(dmclp, "out.h5")


def test_the_merge_waits_for_a_requeued_shard(cluster, dmclp):
    sweep = ("lasting.sweep", "out.h5", *LASTING_OPTIONS, "--threads", 1)
    submitted = cluster.run(JOBS / "array.sh", 2, *sweep)
    array, merge = re.findall(r"\d+", submitted)
    cluster.wait_for_saved_work("out.h5.shards/1.h5")
    cluster.run("scancel", "--signal=USR1", f"{array}_1")
    assert cluster.ending(merge) == "COMPLETED", cluster.logs()
    assert cluster.field(f"{array}_1", "RestartCnt") == "1"
    check_lasting_is_whole(dmclp, "out.h5")


def test_an_array_may_redo_some_of_its_shards(cluster, dmclp, tmp_path):
    redo = "--array=1,3", *ONE_CORE, SWEEP, "easy.sweep", "out.h5"

    def endings(array):
        cluster.wait_until(lambda: set(cluster.field(array, "State").split()) <= ENDED)
        return set(cluster.field(array, "State").split())

    assert endings(cluster.submit(*redo)) == {"FAILED"} and "shards is not known" in cluster.logs()
    assert endings(cluster.submit("--array=0-3", *redo[1:])) == {"COMPLETED"}, cluster.logs()
    for shard in 1, 3:
        (tmp_path / "out.h5.shards" / f"{shard}.h5").unlink()
    assert endings(cluster.submit(*redo)) == {"COMPLETED"}, cluster.logs()
    with pytest.raises(AssertionError, match="begun in 4 shards"):
        cluster.run(JOBS / "array.sh", 2, "easy.sweep", "out.h5")
    assert cluster.ending(cluster.submit(JOBS / "merge.sbatch", "out.h5")) == "COMPLETED"
    check_equals_a_plain_run(dmclp, "out.h5")


def test_a_job_that_runs_in_another_folder_finds_its_scripts(cluster, tmp_path):
    shutil.copytree(JOBS, tmp_path / "jobs")
    (tmp_path / "scratch").mkdir()
    elsewhere = "--chdir=scratch", f"--output={tmp_path}/slurm-%j.out", *ONE_CORE
    job = cluster.submit(*elsewhere, "jobs/sweep.sbatch", "../easy.sweep", "out.h5")
    assert cluster.ending(job) == "COMPLETED", cluster.logs()
    assert (tmp_path / "scratch" / "out.h5").exists()


@pytest.mark.parametrize("outer, own", [("--mem", "--mem-per-cpu"), ("--mem-per-cpu", "--mem")])
def test_a_job_that_is_submitted_from_within_another(cluster, outer, own):
    sbatch = "sbatch", "--parsable", f"{own}=2000", *ONE_CORE, SWEEP, "easy.sweep", "out.h5"
    job = cluster.run("salloc", "--quiet", f"{outer}=100", *sbatch)
    assert cluster.ending(job) == "COMPLETED", cluster.logs()


def preempted_job(cluster, tmp_path, *options, **variables):
    (tmp_path / "hard.sweep").write_text(ENDLESS)
    sweep = SWEEP, "hard.sweep", "out.h5", *options
    job = cluster.submit("--partition=spare", "--nodelist=n1", *ONE_CORE, *sweep, **variables)
    cluster.wait_until((tmp_path / "out.h5.unfinished" / "run.h5").exists)
    cluster.submit("--nodelist=n1", "--exclusive", "--wrap=true")
    return job


def test_a_preempted_job_goes_back_into_the_queue(cluster, tmp_path):
    job = preempted_job(cluster, tmp_path)
    cluster.wait_until(lambda: cluster.field(job, "RestartCnt") == "1")
    assert "interrupted with 0 of 1" in cluster.logs()


def test_a_preempted_job_leaves_its_requeue_to_a_slurm_that_does_it(cluster, tmp_path):
    """Only the version is pretended, so this SLURM lets the job end."""
    if cluster.run("sinfo", "--version").split()[1] >= "24.05":
        pytest.skip("this SLURM would requeue the job")
    (tmp_path / "sinfo").write_text("#!/bin/sh\necho slurm 24.05.1\n")
    (tmp_path / "sinfo").chmod(0o755)
    job = preempted_job(cluster, tmp_path, PATH=f"{tmp_path}:{os.environ['PATH']}")
    cluster.wait_until(lambda: cluster.field(job, "State") not in ("RUNNING", "COMPLETING"))
    assert cluster.field(job, "RestartCnt") == "0" and "interrupted with 0 of 1" in cluster.logs()


def test_scancel_then_resume(cluster, dmclp, tmp_path):
    job = cluster.submit(ONE_THREAD, SWEEP, "lasting.sweep", "out.h5", *LASTING_OPTIONS)
    cluster.wait_for_saved_work("out.h5")
    cluster.run("scancel", job)
    assert cluster.ending(job) == "CANCELLED" and not (tmp_path / "out.h5").exists()
    job = cluster.submit("--nodes=1", SWEEP, "lasting.sweep", "out.h5", *LASTING_OPTIONS)
    assert cluster.ending(job) == "COMPLETED", cluster.logs()
    with h5py.File(tmp_path / "out.h5") as results:
        assert results.attrs["starts"] == 2
    check_lasting_is_whole(dmclp, "out.h5")


def test_an_allocation_that_saves_nothing_is_the_last(cluster, tmp_path):
    (tmp_path / "hard.sweep").write_text(ENDLESS)
    job = cluster.submit(*ONE_CORE, SWEEP, "hard.sweep", "out.h5", "--checkpoint", 1e6)
    cluster.wait_until(lambda: (tmp_path / "out.h5.unfinished" / "run.h5").exists())
    cluster.run("scancel", "--signal=KILL", f"{job}.0")
    assert cluster.ending(job) == "FAILED" and cluster.field(job, "RestartCnt") == "0"
    assert "brought nothing forward" in cluster.logs()


def test_the_scripts_own_signal_requeues_a_proof_that_advances(cluster, tmp_path):
    (tmp_path / "hard.sweep").write_text(ENDLESS)
    job = cluster.submit(*ONE_CORE, SWEEP, "hard.sweep", "out.h5", "--checkpoint", 0.1)
    cluster.wait_for_saved_work("out.h5")
    # With under three minutes left, the signal comes at the controller's next look.
    cluster.run("scontrol", "update", f"JobId={job}", "TimeLimit=2")
    cluster.wait_until(lambda: cluster.field(job, "RestartCnt") == "1")
    assert "interrupted with 0 of 1" in cluster.logs() and "Proof under way" in cluster.logs()


def test_one_hard_instance_on_two_nodes_is_requeued_until_it_is_proven(cluster, dmclp, tmp_path):
    sweep = write_sweep(tmp_path, base=SLOW, sites=56, replicates=1)
    dmclp("generate", sweep, "-o", "hard.h5")
    alone = "--engine", "cuts", "--without", "local-search"
    job = cluster.submit(ONE_THREAD, SWEEP, "hard.h5", "out.h5", *alone, "--checkpoint", 0.1)

    def saved_nodes():
        return sum(int(row["nodes"]) for row in rows(cluster.report("out.h5", "--csv", "searches")))

    for restarts in "1", "2":
        before = saved_nodes()
        cluster.wait_until(lambda: saved_nodes() > before or (tmp_path / "out.h5").exists())
        assert not (tmp_path / "out.h5").exists(), "the instance has become too easy"
        assert cluster.field(job, "NodeList") == "n[1-2]"
        cluster.run("scancel", "--signal=USR1", job)
        cluster.wait_until(lambda: cluster.field(job, "RestartCnt") == restarts)
    assert cluster.ending(job) == "COMPLETED", cluster.logs()
    assert cluster.logs().count("Proof under way") == 2 and "warning" not in cluster.logs()
    dmclp("solve", "hard.h5", "-o", "plain.h5")
    (ours,), (plain,) = (
        rows(dmclp("report", name, "--csv", "instances").stdout) for name in ("out.h5", "plain.h5")
    )
    assert (ours["status"], ours["objective"]) == ("optimal", plain["objective"])


def layouts_of(folder):
    return {"{ranks}x{threads}".format(**row) for row in rows((folder / "scaling.csv").read_text())}


def test_scaling_study_in_a_job(cluster, tmp_path):
    study = (JOBS / "scaling.sh", "strong", "easy.sweep")
    job = cluster.submit(*study, LAYOUTS="1x1 1x2 2x4 8x1", REPEATS="1")
    assert cluster.ending(job) == "COMPLETED", cluster.logs()
    assert layouts_of(tmp_path / "results/strong") == {"1x1", "1x2", "2x4", "8x1"}
    assert "strong" in cluster.logs().lower()


def test_ranks_are_counted_over_all_nodes_of_a_job():
    calls = "ranks_that_fit 1; ranks_that_fit 8; nodes_needed 3 1; nodes_needed 9 8"
    shown = subprocess.check_output(
        ["bash", "-c", f'source "$0"; {calls}', JOBS / "common.sh"],
        env={**os.environ, "SLURM_JOB_CPUS_PER_NODE": "2,32(x2),12"},
    )
    assert shown.split() == [b"78", b"9", b"2", b"3"]


def test_weak_study_without_slurm(dmclp, tmp_path):
    (tmp_path / "easy.sweep").write_text(EASY)
    settings = dict(MPI_SETTINGS, DMCLP=str(PROGRAM), LAYOUTS="1x1 2x1 1x2", REPEATS="2")
    table = subprocess.check_output(
        [JOBS / "scaling.sh", "weak", "easy.sweep", "my runs"],
        cwd=tmp_path,
        env={**os.environ, **settings},
        text=True,
    )
    assert "weak" in table.lower()
    assert layouts_of(tmp_path / "my runs") == {"1x1", "2x1", "1x2"}
    assert len(rows(dmclp("report", "my runs/1x2-2.h5", "--csv", "instances").stdout)) == 100


def test_strong_study_of_one_hard_instance(dmclp, tmp_path):
    (tmp_path / "hard.sweep").write_text(ENDLESS)
    dmclp("generate", "hard.sweep", "-o", "hard.h5")
    settings = dict(MPI_SETTINGS, DMCLP=str(PROGRAM), LAYOUTS="1x1 2x1", REPEATS="1")
    study = [JOBS / "scaling.sh", "strong", "hard.h5", "--work-limit", "1e8"]
    table = subprocess.check_output(study, cwd=tmp_path, env={**os.environ, **settings}, text=True)
    assert "1 instance" in table and layouts_of(tmp_path / "results/strong") == {"1x1", "2x1"}


@pytest.fixture
def small_study(tmp_path):
    """The method study's script, with one instance of each combination."""
    jobs = shutil.copytree(JOBS, tmp_path / "jobs")
    for spec in (jobs / "study").glob("*.sweep"):
        spec.write_text(re.sub(r"(?m)^replicates.*", "replicates = 1", spec.read_text()))
    return jobs / "study.sh"


def check_study(folder):
    for family in "uniform", "gradual", "crisp":
        table = rows((folder / "results" / "study" / f"{family}.csv").read_text())
        assert [row["optimal"] for row in table if row["method"] == "exact"] == ["1"] * 36
        assert 'id="methods"' in (folder / "results" / "study" / f"{family}.html").read_text()


def test_method_study_in_a_job_on_uneven_nodes(cluster, small_study, tmp_path):
    cluster.submit("--nodelist=n1", "--cpus-per-task=3", "--wrap=sleep infinity")
    job = cluster.submit("--nodes=2", "--ntasks=3", small_study)
    assert cluster.ending(job) == "COMPLETED", cluster.logs()
    check_study(tmp_path)


def test_method_study_without_slurm(small_study, tmp_path):
    settings = {**os.environ, **MPI_SETTINGS, "DMCLP": str(PROGRAM)}
    subprocess.run([small_study], cwd=tmp_path, env=settings, check=True)
    check_study(tmp_path)
