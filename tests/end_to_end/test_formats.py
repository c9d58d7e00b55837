"""Files that earlier releases wrote must keep opening, with the same values."""

import csv
import json
import shutil
import subprocess

import pytest
from conftest import PROGRAM, ROOT

ENSEMBLE_INTEGRALS = [199, 162, 900, 820, 335, 333]


@pytest.fixture(autouse=True)
def copies(tmp_path):
    shutil.copytree(ROOT / "tests" / "formats", tmp_path, dirs_exist_ok=True)


@pytest.mark.parametrize(
    "name, integrals", [("instance-1.h5", [22]), ("ensemble-1.h5", ENSEMBLE_INTEGRALS)]
)
def test_instances_solve(dmclp, name, integrals):
    lines = dmclp("solve", name, "--json").stdout.splitlines()
    assert [json.loads(line)["integral"] for line in lines] == integrals


@pytest.mark.parametrize(
    "name, integrals",
    [
        ("instance-results-1.h5", [22]),
        ("ensemble-results-1.h5", ENSEMBLE_INTEGRALS),
        ("sweep-results-1.h5", [292, 254, 199, 162, 900, 820, 704, 581, 354, 354, 335, 333]),
        ("stopped-1.h5", [792, 3665]),
        ("schedule-results-1.h5", [9.5]),
        ("stopped-schedule-1.h5", [4083, 6931.5]),
        ("stopped-tagged-1.h5", [4083, 6931.5]),
        ("timed-results-1.h5", [22]),
    ],
)
def test_results_verify_and_report(dmclp, name, integrals):
    rows = csv.DictReader(dmclp("report", name, "--csv", "instances").stdout.splitlines())
    assert [float(row["integral"]) for row in rows] == integrals
    if name.startswith("stopped"):
        assert "1 of 2 instances are done" in dmclp("verify", name, code=1).stderr
    else:
        assert "verified" in dmclp("verify", name).stdout


def test_an_embedded_instance_keeps_its_ids_and_distances(dmclp):
    table = dmclp("report", "instance-results-1.h5", "--csv", "points").stdout
    rows = [row for row in csv.DictReader(table.splitlines()) if row["interval"] == "1"]
    assert [(row["point"], row["best_site"]) for row in rows] == [
        ("007", "A, north"),
        ("São", "B"),
        ("far", ""),
    ]


def test_an_embedded_instance_keeps_its_names_and_radii(dmclp, tmp_path):
    def column(table, name):
        lines = dmclp("report", "named-results-1.h5", "--csv", table).stdout.splitlines()
        return [row[name] for row in csv.DictReader(lines)]

    assert "verified" in dmclp("verify", "named-results-1.h5").stdout
    assert column("intervals", "interval_name") == ["day", "night"]
    assert column("sites", "address")[:2] == ["1 High St, Ås", ""]
    assert column("service", "max_distance") == ["2.5", "4.5"]
    dmclp("report", "named-results-1.h5", "--html", "page.html")
    assert "its own radius (3 to 5)" in (tmp_path / "page.html").read_text()


def test_a_schedule_keeps_its_start_and_its_signals(dmclp, tmp_path):
    moves = dmclp("report", "schedule-results-1.h5", "--csv", "moves", "--html", "page.html")
    assert moves.stdout.splitlines()[1:] == ["0,1,C,A,", "0,2,A,Zürich,"]
    assert "its signal is -90 or more" in (tmp_path / "page.html").read_text()


@pytest.mark.parametrize(
    "name, cpu_seconds",
    [
        ("instance-results-1.h5", [""]),
        ("traced-results-1.h5", [""]),
        ("stopped-1.h5", ["", ""]),
        ("stopped-schedule-1.h5", ["", ""]),
        ("timed-results-1.h5", ["1.7045999999999986e-05"]),
        ("stopped-tagged-1.h5", ["0.000672913", "0.252755966"]),
    ],
)
def test_cpu_time_is_as_stored_or_missing(dmclp, name, cpu_seconds):
    rows = csv.DictReader(dmclp("report", name, "--csv", "instances").stdout.splitlines())
    assert [row["cpu_seconds"] for row in rows] == cpu_seconds


@pytest.mark.parametrize(
    "name, work",
    [
        ("stopped-schedule-1.h5", ["14868", "42475", "391570", "50046068"]),
        ("stopped-tagged-1.h5", ["1683", "11317", "38924", "383636"]),
    ],
)
def test_a_log_keeps_the_moves_and_steps_of_a_schedule(dmclp, name, work):
    def column(table, heading):
        lines = dmclp("report", name, "--csv", table).stdout.splitlines()
        return [row[heading] for row in csv.DictReader(lines)]

    assert column("intervals", "moves") == ["3", "2", "1", "5", "5", "5"]
    assert column("trace", "work")[:4] == work


def test_a_file_of_a_newer_hdf5_is_read_or_called_newer(tmp_path):
    command = [PROGRAM, "solve", tmp_path / "newest-hdf5.h5", "--json"]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode == 0:
        assert json.loads(done.stdout)["objective"] == 5
    else:
        assert done.returncode == 2 and "eligibility' is in a newer format" in done.stderr


def test_scenarios_are_drawn_as_they_were(dmclp):
    assert "verified" in dmclp("verify", "common-results-1.h5").stdout
    lines = dmclp("solve", "scenarios-1.h5", "--common", "--json").stdout.splitlines()
    integrals = [json.loads(line)["integral"] for line in lines]
    assert integrals == pytest.approx([5643.248559858261, 8631.255752501147], rel=1e-12)


def test_a_trace_and_its_provenance_are_read(dmclp):
    steps = csv.DictReader(dmclp("report", "traced-results-1.h5", "--csv", "trace").stdout.split())
    assert sum({step["interval"]: float(step["value"]) for step in steps}.values()) == 12
    assert "HDF5 1.10.8" in dmclp("scaling", "traced-results-1.h5").stdout


def test_a_search_that_other_sources_saved_starts_again_from_its_plan(dmclp, tmp_path):
    keys = "family = uniform\nsites = 60\npoints = 200\nk = 8\ndensity = 0.15\nintervals = 1\n"
    (tmp_path / "tree.sweep").write_text(keys + "seed = 1\n")
    command = ["sweep", "tree.sweep", "--engine", "scores", "-o", "stopped-tree-1.h5"]
    done = dmclp(*command, "--resume", "--json")
    assert "another version" in done.stderr
    assert json.loads(done.stdout)["bound"] == json.loads(done.stdout)["objective"] == 2454
