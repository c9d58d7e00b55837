"""generate and import, and the files that they write."""

import json
import resource
import signal
import subprocess

import h5py
import numpy as np
import pytest
from conftest import ROOT, command_line

SWEEP = """\
family = uniform, gradual, crisp
sites = 6, 300  # more than a byte can number
points = 30
k = 2:1
density = 0.3
radius = 0.2
outer_radius = 0.4
replicates = 2
method = separation, exact
"""


@pytest.fixture
def sweep(tmp_path):
    (tmp_path / "a.sweep").write_text(SWEEP)
    return "a.sweep"


def answers(done):
    return [
        [(part["value"], part["bound"], part["open"]) for part in json.loads(line)["intervals"]]
        for line in done.stdout.splitlines()
    ]


def stored_plans(dmclp, results):
    header, *rows = dmclp("report", results, "--csv", "intervals").stdout.splitlines()
    wanted = [header.split(",").index(name) for name in ("instance", "method", "value", "open")]
    return [[row.split(",")[at] for at in wanted] for row in rows]


def degrees_of(file, position, interval):
    """As docs/instances.md tells it."""
    instance = {name: column[position] for name, column in file["instances"].items()}
    own = file["intervals/matrix"][instance["first_interval"] + interval]
    index = instance["first_matrix"] + own
    matrix = {name: column[index] for name, column in file["matrices"].items()}

    def part(name, first, count):
        return file[name][first : first + count]

    lengths = part("rows/length", matrix["first_row"], matrix["rows"])
    sites = part("entries/site", matrix["first_entry"], matrix["entries"])
    degrees = part("entries/degree", matrix["first_entry"], matrix["entries"])
    rows = np.zeros((matrix["rows"], instance["sites"]))
    rows[np.repeat(np.arange(matrix["rows"]), lengths), sites] = degrees / 1e9
    return rows[part("points/row", matrix["first_point"], instance["points"])].T


@pytest.mark.parametrize("selection", [[], ["--instance", "11,2-3"], ["--instance", 5]])
def test_generate_then_solve_equals_sweep(dmclp, sweep, selection):
    dmclp("generate", sweep, *selection, "-o", "instances.h5")
    dmclp("solve", "instances.h5", "-o", "solved.h5")
    dmclp("sweep", sweep, *selection, "-o", "swept.h5")
    assert stored_plans(dmclp, "solved.h5") == stored_plans(dmclp, "swept.h5") != []


def test_only_solve_follows_the_solver_keys_of_a_generated_file(dmclp, sweep):
    dmclp("generate", sweep, "--instance", 0, "-o", "one.h5")
    assert "one place" in dmclp("solve", "one.h5", "--method", "exact", code=2).stderr
    curve = dmclp("curve", "one.h5", "-k", 2, "--method", "separation", "--json").stdout
    assert "paper_dual" in curve
    dmclp("evaluate", "one.h5", "--open", 1, "--compare", "--method", "lagrange")


def test_h5py_reads_a_generated_file(dmclp, sweep, tmp_path):
    dmclp("generate", sweep, "--instance", "1,3,6", "-o", "three.h5")
    dmclp("generate", sweep, "--instance", 6, "-o", "one.h5")
    with h5py.File(tmp_path / "three.h5") as three, h5py.File(tmp_path / "one.h5") as one:
        assert (three.attrs["format_version"], three.attrs["sweep"]) == (1, SWEEP)
        assert list(three["instances/number"]) == [1, 3, 6]
        assert list(three["parameters/sites"].asstr()) == ["6", "300", "300"]
        offsets = one["site_positions"][()][:, None] - one["point_positions"][()]
        expected = np.clip((0.4 - np.linalg.norm(offsets, axis=2)) / 0.2, 0, 1)
        assert np.allclose(degrees_of(three, 2, 1), expected, rtol=0, atol=1e-9)
    assert "no instance 2" in dmclp("solve", "three.h5", "--instance", "1-3", code=2).stderr
    assert "one place" in dmclp("solve", "three.h5", "--method", "exact", code=2).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_a_sweep_file_as_windows_saves_it(dmclp, sweep, tmp_path, encoding):
    text = "# São José\n\n" + SWEEP.replace(" = ", "\xa0=\t").upper()
    (tmp_path / "b.sweep").write_text(text, encoding=encoding, newline="\r\n")
    dmclp("generate", sweep, "-o", "a.h5")
    dmclp("generate", "b.sweep", "-o", "b.h5")
    with h5py.File(tmp_path / "a.h5") as plain, h5py.File(tmp_path / "b.h5") as saved:
        assert np.array_equal(plain["entries/degree"], saved["entries/degree"])


def test_import_keeps_every_detail(dmclp, tmp_path):
    (tmp_path / "points.csv").write_text("id,lon,lat,a,b\n007,10,60,4,1\nSão,10.1,60,6,2\n")
    (tmp_path / "sites.csv").write_text('id,lon,lat\n"A, north",10,60\nB,10.1,60\nC,11,60\n')
    (tmp_path / "pairs.csv").write_text(
        'site,point,distance\n"A, north",007,1\n"A, north",São,3\nB,São,2\nC,007,9\n'
    )
    tables = "--points points.csv --sites sites.csv --distances pairs.csv --weight a,b".split()
    tables += "--radius 5 -k 2,1 --times 0,2,3 --require B".split()
    dmclp("import", *tables, "-o", "town.h5")
    dmclp("import", "town.h5", "-o", "again.h5")
    assert (tmp_path / "town.h5").read_bytes() == (tmp_path / "again.h5").read_bytes()
    stored = dmclp("solve", "town.h5", "--json", "-o", "stored.h5")
    direct = dmclp("solve", *tables, "--json", "-o", "direct.h5")
    assert answers(stored) == answers(direct) == [[(10, 10, ["A, north", "B"]), (2, 2, ["B"])]]
    with h5py.File(tmp_path / "town.h5") as file:
        assert (file.attrs["metric"], file.attrs["measure"]) == ("earth", "distances")
        assert list(file["point_ids"].asstr()) == ["007", "São"]
        assert file["site_positions"][2].tolist() == [11, 60]


@pytest.mark.parametrize(
    "name, value",
    [
        ("instances/points", 10**9),
        ("instances/matrices", 9),
        ("instances/first_matrix", 2**63 - 1),
        ("intervals/matrix", 2),
        ("matrices/entries", 2**40),
        ("matrices/first_point", -1),
        ("points/row", 200),
        ("rows/length", 200),
        ("entries/site", 5),
        ("entries/degree", -1),
    ],
)
def test_a_damaged_file_is_refused(dmclp, tmp_path, name, value):
    dmclp("import", ROOT / "datasets" / "example1.h5", "-o", "in.h5")
    with h5py.File(tmp_path / "in.h5", "r+") as file:
        file[name][0] = value
    assert "damaged" in dmclp("solve", "in.h5", code=2).stderr


def test_a_later_format_is_refused(dmclp, sweep, tmp_path):
    dmclp("generate", sweep, "-o", "in.h5")
    with h5py.File(tmp_path / "in.h5", "r+") as file:
        file.attrs["format_version"] = 2
    assert "format version 2" in dmclp("solve", "in.h5", code=2).stderr


def test_outputs_harm_no_file(dmclp, sweep, tmp_path):
    (tmp_path / "old.h5").write_text("old")
    assert "--force" in dmclp("generate", sweep, "-o", "old.h5", code=2).stderr
    assert "is an input" in dmclp("generate", sweep, "-o", sweep, "--force", code=2).stderr
    assert "-o FILE" in dmclp("generate", sweep, code=2).stderr

    def little_room():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000))

    done = subprocess.run(
        command_line("generate", sweep, "-o", "old.h5", "--force"),
        cwd=tmp_path,
        preexec_fn=little_room,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1 and done.stderr.startswith("dmclp: cannot write old.h5")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        "old.h5": "old",
        sweep: SWEEP,
    }
