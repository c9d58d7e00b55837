"""--shard and merge."""

import os

import h5py
import pytest

from runs import EXAMPLE, HARD, content, interrupt, log_size, started, wait_until, write_sweep


def make_shards(dmclp, *arguments, count=3):
    names = [f"part{shard}.h5" for shard in range(count)]
    for shard, name in enumerate(names):
        dmclp(*arguments, "--shard", f"{shard}/{count}", "-o", name)
    return names


@pytest.mark.parametrize(
    "count, extra",
    [(3, []), (3, ["--instance", "1,4-7"]), (3, ["--instance", "2"]), (11, [])],
    ids=["all", "some", "one", "more shards than stay open"],
)
def test_merge_gives_what_one_run_gives(dmclp, tmp_path, count, extra):
    sweep = ["sweep", write_sweep(tmp_path, replicates=15, method="exact, lagrange"), *extra]
    dmclp(*sweep, "-o", "whole.h5")
    dmclp("merge", *reversed(make_shards(dmclp, *sweep, count=count)), "-o", "merged.h5")
    assert content(tmp_path / "merged.h5") == content(tmp_path / "whole.h5")
    assert len(os.listdir(tmp_path)) == count + 3
    assert "finished already" in dmclp(*sweep, "-o", "merged.h5", "--resume").stderr


@pytest.mark.parametrize("rest, whole", [("2-4,9", ["--instance", "0-6,8-9"]), ("2-4,7,9", [])])
def test_disjoint_selections_merge(dmclp, tmp_path, rest, whole):
    sweep = ["sweep", write_sweep(tmp_path, replicates=5, method="exact, lagrange")]
    dmclp(*sweep, *whole, "-o", "whole.h5")
    dmclp(*sweep, "--instance", rest, "-o", "rest.h5")
    shards = make_shards(dmclp, *sweep, "--instance", "8,0,1,5-6", count=2)
    assert "1/2 is missing" in dmclp("merge", "rest.h5", shards[0], "-o", "m.h5", code=2).stderr
    dmclp("merge", shards[1], "rest.h5", shards[0], "-o", "merged.h5")
    assert content(tmp_path / "merged.h5") == content(tmp_path / "whole.h5")
    assert "finished already" in dmclp(*sweep, *whole, "-o", "merged.h5", "--resume").stderr
    dmclp("verify", "merged.h5")
    overlap = dmclp("merge", "rest.h5", "whole.h5", "-o", "m.h5", code=2).stderr
    assert "overlap, in instance 2" in overlap


def test_instances_are_dealt_in_turn(dmclp, tmp_path):
    dmclp("sweep", write_sweep(tmp_path, replicates=5), "--shard", "1/3", "-o", "part.h5")
    with h5py.File(tmp_path / "part.h5") as part:
        assert list(part["instances/instance"]) == [1, 4, 7]


def test_a_lone_instance_stays_embedded(dmclp, tmp_path):
    dmclp("solve", EXAMPLE, "-o", "whole.h5")
    dmclp("merge", *make_shards(dmclp, "solve", EXAMPLE, count=2), "-o", "merged.h5")
    assert content(tmp_path / "merged.h5") == content(tmp_path / "whole.h5")


def test_wrong_shards_are_named(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, replicates=5)
    first, second, third = make_shards(dmclp, "sweep", sweep)
    dmclp("sweep", write_sweep(tmp_path, "other", seed=2, replicates=5), "--shard=1/3", "-oseed.h5")
    dmclp("sweep", sweep, "--shard", "1/3", "--gap", 0.1, "-o", "gap.h5")
    dmclp("sweep", sweep, "--shard", "1/2", "-o", "half.h5")
    for parts, words in [
        ([first, third], ["shard 1/3 is missing"]),
        ([second], ["missing: 0/3, 2/3"]),
        ([first, second, second, third], ["shard 1/3 is repeated"]),
        ([first, "seed.h5", third], ["seed.h5 is foreign", "seed"]),
        ([first, "gap.h5", third], ["gap.h5 is foreign", "--gap"]),
        ([first, "half.h5", third], ["half.h5 is foreign", "1/2"]),
        ([first, EXAMPLE, third], ["not a result file"]),
    ]:
        message = dmclp("merge", *parts, "-o", "merged.h5", code=2).stderr
        assert all(word in message for word in words), message
    refused = dmclp("merge", first, second, third, "-o", first, "--force", code=2)
    assert "is an input" in refused.stderr
    assert not list(tmp_path.glob("merged*"))


def test_a_shard_that_is_being_replaced_is_refused(dmclp, tmp_path):
    parts = make_shards(dmclp, "sweep", write_sweep(tmp_path), count=2)
    again = ["sweep", write_sweep(tmp_path, base=HARD), "--shard", "0/2", "-o", parts[0], "--force"]
    with started(tmp_path, *again) as run:
        wait_until(lambda: log_size(tmp_path / parts[0]) > 0, run)
        interrupt(run)
    assert "is to be replaced" in dmclp("merge", *parts, "-o", "merged.h5", code=2).stderr
