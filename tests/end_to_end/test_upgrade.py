"""An unfinished run of version 0.1.0 resumes: its plans are kept, its fuzzy proofs made again."""

import csv
import shutil

import h5py
import pytest
from conftest import ROOT

NAME = "false-stopped-1.h5"


@pytest.fixture
def resume(tmp_path):
    """The command that continues the stored run, in the test's folder."""
    folder = tmp_path / f"{NAME}.unfinished"
    shutil.copytree(ROOT / "tests" / "formats" / folder.name, folder)
    with h5py.File(folder / "run.h5") as head:
        (tmp_path / "old.sweep").write_text(head["input"].attrs["sweep"])
        chosen = head["input"].attrs["selection"]
    return ["sweep", "old.sweep", "--instance", chosen, "-o", NAME, "--resume"]


def rows(dmclp):
    table = csv.DictReader(dmclp("report", NAME, "--csv", "intervals").stdout.splitlines())
    return {(row["instance"], row["engine"]): row for row in table}


@pytest.mark.parametrize("ranks", [None, 2])
def test_false_proofs_are_mended_and_true_optima_keep_their_plans(dmclp, resume, ranks):
    before = rows(dmclp)
    dmclp(*resume, ranks=ranks)
    after = rows(dmclp)
    proven = [key for key, row in before.items() if row["status"] == "optimal"]
    mended = {key for key in proven if after[key]["open"] != before[key]["open"]}
    assert len(proven) > 20 and mended == {(i, "auto") for i in ("2939", "3432", "11700")}
    done = dmclp("verify", NAME, "--prove")
    assert "confirmed 604 intervals" in done.stdout and "604 called optimal" in done.stdout
    assert "0.1.0" not in dmclp("report", NAME).stderr


def test_another_run_is_still_refused_and_nothing_is_lost(dmclp, resume):
    before = rows(dmclp)
    assert "--gap was 0, and is now 0.1" in dmclp(*resume, "--gap", 0.1, code=2).stderr
    assert rows(dmclp) == before


def test_a_finished_result_is_left_alone_with_a_warning(dmclp, tmp_path):
    old = shutil.copy(ROOT / "tests" / "formats" / "sweep-results-1.h5", tmp_path)
    with h5py.File(old) as file:
        (tmp_path / "old.sweep").write_text(file["input"].attrs["sweep"])
    assert "--prove" in dmclp("sweep", "old.sweep", "-o", old, "--resume").stderr


def test_a_new_start_removes_the_log_of_an_upgrade_that_was_killed(dmclp, resume, tmp_path):
    (tmp_path / f"{NAME}.unfinished" / "rows.next").write_bytes(b"torn")
    dmclp("sweep", "old.sweep", "--instance", 0, "-o", NAME, "--force")
    assert not (tmp_path / f"{NAME}.unfinished").exists()
