"""`scaling`, on real runs whose timings are then replaced by known ones."""

import io
import platform
import shutil

import h5py
import pandas as pd
import pytest

SWEEP = "family = uniform\nsites = 6\npoints = 20\nk = 2\ndensity = 0.5\n"


@pytest.fixture
def sweep(dmclp, tmp_path):
    def run(name, *options, replicates=4, ranks=None):
        (tmp_path / "work.sweep").write_text(f"{SWEEP}replicates = {replicates}\n")
        dmclp("sweep", "work.sweep", "-o", name, *options, ranks=ranks)
        return tmp_path / name

    return run


def retimed(path, name, rank_seconds, threads=1):
    """A copy of a result in which each rank spent these seconds solving, waiting and in I/O."""
    copy = shutil.copy(path, path.with_name(name))
    with h5py.File(copy, "r+") as file:
        file.attrs.update(ranks=len(rank_seconds), threads=threads)
        file.attrs["wall_seconds"] = float(sum(rank_seconds[0]))
        del file["rank_seconds"]
        file.create_dataset("rank_seconds", data=rank_seconds, dtype=float)
    return copy


def measures(dmclp, *runs):
    return pd.read_csv(io.StringIO(dmclp("scaling", *runs, "--csv").stdout))


def test_strong_scaling(dmclp, sweep):
    base = sweep("base.h5")
    runs = [retimed(base, "two.h5", [[5, 0, 1], [3, 3, 0]])]
    runs += [retimed(base, f"one-{time}.h5", [[time, 0, 0]]) for time in (14, 9, 10)]
    one, two = measures(dmclp, *runs).itertuples()
    assert (one.study, one.runs, one.seconds) == ("strong", 3, 10)
    assert (one.min_seconds, one.max_seconds, one.stdev_seconds) == pytest.approx((9, 14, 7**0.5))
    assert (two.speedup, two.efficiency, two.karp_flatt) == pytest.approx((5 / 3, 5 / 6, 0.2))
    assert two.imbalance == pytest.approx(0.25)
    shares = (two.solving_share, two.waiting_share, two.io_share)
    assert shares == pytest.approx((8 / 12, 3 / 12, 1 / 12))
    assert "Strong scaling" in dmclp("scaling", *runs).stdout


def test_weak_scaling(dmclp, sweep):
    small = retimed(sweep("small.h5"), "1.h5", [[8, 0, 0]])
    large = retimed(sweep("large.h5", replicates=16), "4.h5", [[9, 1, 0]] * 2, threads=2)
    four = measures(dmclp, small, large).iloc[1]
    assert (four.study, four.cores, four.instances) == ("weak", 4, 16)
    assert (four.speedup, four.efficiency) == pytest.approx((3.2, 0.8))
    assert pd.isna(four.karp_flatt)


def test_real_timings_of_ranks_and_threads(dmclp, sweep):
    runs = [sweep("1x2.h5", "--threads", 2), sweep("2x1.h5", "--threads", 1, ranks=2)]
    rows = measures(dmclp, *runs, sweep("1x1.h5", "--threads", 1))
    assert rows[["ranks", "threads"]].values.tolist() == [[1, 1], [2, 1], [1, 2]]
    shares = rows.solving_share + rows.waiting_share + rows.io_share
    assert shares.tolist() == pytest.approx([1] * 3)


def test_runs_that_cannot_be_compared_are_refused(dmclp, sweep):
    base = sweep("base.h5")
    shards = [sweep(f"shard{index}.h5", "--shard", f"{index}/2") for index in range(2)]
    dmclp("merge", *shards, "-o", "merged.h5")
    for other, complaint in [
        (sweep("method.h5", "--method", "separation"), "--method was exact, and is now separation"),
        (sweep("more.h5", replicates=5), "as many for each core"),
        (shards[0], "only a shard"),
        ("merged.h5", "resumed or merged"),
        ("base.h5", "given twice"),
    ]:
        assert complaint in dmclp("scaling", base, other, code=2).stderr


def test_results_say_where_they_were_made(dmclp, tmp_path):
    (tmp_path / "work.sweep").write_text(f"{SWEEP}replicates = 50\n")
    dmclp("sweep", "work.sweep", "-o", "job.h5", env={"SLURM_JOB_ID": "4711"})
    dmclp("sweep", "work.sweep", "-o", "ranks.h5", ranks=2)
    for name in "job.h5", "ranks.h5":
        with h5py.File(tmp_path / name) as file:
            made = dict(file["provenance"].attrs)
        assert abs(pd.Timestamp.now("UTC") - pd.Timestamp(made["date"])) < pd.Timedelta(hours=1)
        assert made["hosts"] == platform.node() and made["cpu_seconds"] > 0
        assert "MPI" in made["mpi"] and made["cpu"] and made["compiler"] and made["hdf5"]
    said = dmclp("scaling", "job.h5").stdout
    assert all(text in said for text in ("4711", made["hosts"][:50], made["mpi"], made["hdf5"]))


@pytest.mark.parametrize("cpu_seconds, is_starved", [(19.5, False), (10.2, True)])
def test_ranks_that_shared_a_core_get_a_warning(dmclp, sweep, cpu_seconds, is_starved):
    run = retimed(sweep("base.h5"), "two.h5", [[10, 0, 0], [10, 0, 0]])
    with h5py.File(run, "r+") as file:
        file["provenance"].attrs["cpu_seconds"] = cpu_seconds
    assert ("did not get its 2 cores" in dmclp("scaling", run).stderr) == is_starved
