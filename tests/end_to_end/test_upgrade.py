"""A run of an earlier version resumes: its plans are kept, its doubtful proofs made again."""

import csv
import shutil

import h5py
import pytest
from conftest import ROOT
from runs import interrupt, started, wait_until

NAME = "false-stopped-1.h5"


def copy_run(tmp_path, name):
    """Copies a stored unfinished run and its sweep file. Gives its selection, if any."""
    folder = tmp_path / f"{name}.unfinished"
    shutil.copytree(ROOT / "tests" / "formats" / folder.name, folder)
    with h5py.File(folder / "run.h5") as head:
        (tmp_path / "old.sweep").write_text(head["input"].attrs["sweep"])
        return head["input"].attrs.get("selection")


@pytest.fixture
def resume(tmp_path):
    """The command that continues the stored run, in the test's folder."""
    chosen = copy_run(tmp_path, NAME)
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


COSTLY = "stopped-costly-1.h5"


def instances(dmclp, name):
    return list(csv.DictReader(dmclp("report", name, "--csv", "instances").stdout.splitlines()))


@pytest.mark.parametrize("how", [["-o", COSTLY, "--resume"], ["-o", "new.h5", "--reuse", COSTLY]])
def test_proofs_with_a_move_cost_are_made_again_only_on_huge_weights(dmclp, tmp_path, how):
    copy_run(tmp_path, COSTLY)
    before = instances(dmclp, COSTLY)
    assert "0.2.0" in dmclp("report", COSTLY).stderr
    dmclp("sweep", "old.sweep", *how)
    after = instances(dmclp, how[1])
    assert [row["status"] for row in after] == ["optimal"] * 4
    assert [row["integral"] for row in after[:2]] == [row["integral"] for row in before[:2]]
    # 0.2.0 recorded no CPU time, so only a proof that was kept has none.
    assert [row["cpu_seconds"] == "" for row in after[:2]] == [True, False]
    assert "0.2.0" not in dmclp("verify", how[1]).stderr


def test_a_resumed_folder_keeps_its_rows_and_belongs_to_this_version(dmclp, tmp_path):
    name = "stopped-schedule-1.h5"
    copy_run(tmp_path, name)
    before = instances(dmclp, name)
    head = tmp_path / f"{name}.unfinished" / "run.h5"
    old_head = head.stat().st_ino
    command = ["sweep", "old.sweep", "--cyclic", "--move-cost", 2.5, "-o", name, "--resume"]
    with started(tmp_path, *command) as process:
        wait_until(lambda: head.stat().st_ino != old_head, process)
        interrupt(process)
    after = instances(dmclp, name)
    assert after[0] == before[0] and float(after[1]["integral"]) >= float(before[1]["integral"])
    assert dmclp("--version").stdout.strip() in dmclp("report", name).stdout


def test_a_run_of_a_later_version_is_refused(dmclp, tmp_path):
    copy_run(tmp_path, COSTLY)
    with h5py.File(tmp_path / f"{COSTLY}.unfinished" / "run.h5", "r+") as head:
        head.attrs["identity"] = head.attrs["identity"].replace("0.2.0", "0.10.0")
        head.attrs["version"] = "0.10.0"
    assert "was 0.10.0" in dmclp("sweep", "old.sweep", "-o", COSTLY, "--resume", code=2).stderr


@pytest.mark.parametrize("name", ["day", "days"])
def test_a_run_on_times_that_are_now_hours_reports_and_says_why_it_cannot_go_on(
    dmclp, tmp_path, name
):
    for file in f"{name}.nc", f"{name}-results-1.h5":
        old = shutil.copy(ROOT / "tests" / "formats" / file, tmp_path)
    rows = csv.DictReader(dmclp("report", old, "--csv", "intervals").stdout.splitlines())
    assert [row["end"] for row in rows][:2] == ["1", "3"]
    dmclp("report", old, "--html", "page.html")
    said = dmclp("solve", f"{name}.nc", "-o", old, "--resume", code=2).stderr
    assert "now read as hours" in said and "--force" in said
    if name == "day":  # a lone instance is embedded as it was read
        assert "verified" in dmclp("verify", old).stdout
    else:
        said = dmclp("verify", old, "--input", "days.nc", code=1).stderr
        assert "now read as hours" in said and "solve it again" in said
