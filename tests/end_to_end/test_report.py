"""The summary, the CSV tables and GeoJSON, against figures worked out here."""

import io
import json
import shutil
import signal
import subprocess
import time

import h5py
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, command_line

SWEEP = """family = uniform
sites = 8, 12
method = exact, separation
points = 30
k = 2, 3
density = 0.4
replicates = 10
"""


@pytest.fixture
def table(dmclp):
    def read(name, *options):
        text = dmclp("report", "results.h5", "--csv", name, *options).stdout
        ids = dict.fromkeys(["site", "point", "best_site", "opened", "closed"], str)
        return pd.read_csv(io.StringIO(text), dtype=ids)

    return read


@pytest.fixture
def solve(dmclp, tmp_path):
    """Solves the tables that are given as text, by their options' names."""

    def run(*options, **tables):
        for name, text in tables.items():
            (tmp_path / f"{name}.csv").write_text(text)
            options += (f"--{name}", f"{name}.csv")
        dmclp("solve", *options, "-o", "results.h5")

    return run


@pytest.fixture
def swept(dmclp, tmp_path):
    (tmp_path / "small.sweep").write_text(SWEEP)
    dmclp("sweep", "small.sweep", "-o", "results.h5")


def test_the_papers_example(dmclp, table):
    dmclp("solve", ROOT / "datasets" / "example1.h5", "-o", "results.h5")
    summary = dmclp("report", "results.h5").stdout
    assert "267" in summary and "534" in summary and "1,2,4,5" in summary
    assert table("instances")[["objective", "integral", "k"]].values.tolist() == [[267, 534, "2:4"]]
    assert table("intervals").fillna("")[["value", "open", "opened", "closed"]].values.tolist() == [
        [159, "2,3", "", ""],
        [375, "1,2,4,5", "1,4,5", "3"],
    ]
    changes = table("sites").query("interval == 2").change.fillna("")
    assert changes.tolist() == ["opened", "", "closed", "opened", "opened"]


def test_the_summary_table_follows_from_the_instances(swept, table):
    rows = table("instances")
    assert rows.instance.tolist() == [number for number in range(40) for _ in range(2)]
    assert rows.replicate.tolist() == (rows.instance % 10).tolist()
    rows["loss"] = 100 - 100 * rows.objective / rows.groupby("instance").objective.transform("max")
    groups = rows.groupby(["sites", "k", "method"])
    summary = table("summary").set_index(["sites", "k", "method"]).sort_index()
    assert summary.instances.tolist() == [10] * 8
    assert np.allclose(summary.mean_objective, groups.objective.mean())
    student_for_ten = 2.262157
    reach = student_for_ten * groups.objective.sem()
    assert np.allclose(summary.objective_high - summary.mean_objective, reach)
    assert np.allclose(summary.mean_loss_percent, groups.loss.mean())
    assert np.allclose(summary.max_loss_percent, groups.loss.max())
    assert np.allclose(summary.best_percent, groups.loss.agg(lambda loss: 100 * (loss == 0).mean()))
    assert summary.max_loss_percent.max() > 0


def test_a_fixed_layout_is_another_problem_and_not_a_method(dmclp, table, tmp_path):
    sweep = SWEEP + "intervals = 3\nfixed = no, yes\n"
    (tmp_path / "small.sweep").write_text(sweep)
    dmclp("sweep", "small.sweep", "-o", "results.h5")
    rows = table("instances")
    best = rows.groupby(["instance", "fixed"]).objective.transform("max")
    rows["loss"] = 100 - 100 * rows.objective / best
    keys = ["sites", "k", "method", "fixed"]
    summary = table("summary").set_index(keys).sort_index()
    assert np.allclose(summary.mean_loss_percent, rows.groupby(keys).loss.mean())
    assert summary.query("method == 'exact'").best_percent.tolist() == [100] * 8

    (tmp_path / "small.sweep").write_text(sweep.replace("exact, separation", "exact"))
    dmclp("sweep", "small.sweep", "-o", "results.h5", "--force")
    dmclp("report", "results.h5", "--html", "page.html")
    assert "Mean loss" not in dmclp("report", "results.h5").stdout
    assert "Mean loss" not in (tmp_path / "page.html").read_text()
    assert "best_percent" not in table("summary")


def test_instances_can_be_chosen(swept, dmclp, table):
    assert table("intervals", "--instance", "7,38-39").instance.tolist() == [7, 7, 38, 38, 39, 39]
    assert "Instance 12 (sites 8" in dmclp("report", "results.h5", "--instance", 12).stdout
    assert "0 to 39" in dmclp("report", "results.h5", "--instance", 40, code=2).stderr


def test_instances_keep_their_numbers_in_part_of_a_sweep(dmclp, table, tmp_path):
    (tmp_path / "small.sweep").write_text(SWEEP)
    dmclp("generate", "small.sweep", "--instance", "7,20-22", "-o", "part.h5")
    dmclp("solve", "part.h5", "--shard", "1/2", "-o", "results.h5")
    assert table("instances", "--instance", "7,20").instance.tolist() == [20, 20]
    assert "has 7,20-22" in dmclp("report", "results.h5", "--instance", 1, code=2).stderr
    assert "shard 1/2" in dmclp("report", "results.h5", "--instance", 21, code=2).stderr
    dmclp("verify", "results.h5")


def test_sites_and_points_follow_from_the_degrees(dmclp, table, tmp_path):
    random = np.random.default_rng(5)
    tenths = random.integers(0, 11, (2, 7, 60)) * (random.random((2, 7, 60)) < 0.5)
    weights = random.integers(0, 9, (2, 60))
    with h5py.File(tmp_path / "in.h5", "w") as file:
        file.update(times=[0, 1, 2], k=[2, 3], weights=weights, eligibility=tenths / 10)
    dmclp("solve", "in.h5", "--require", 1, "--forbid", 2, "-o", "results.h5")
    for s, (degrees, weight) in enumerate(zip(tenths, weights)):
        sites, points = (table(name).query(f"interval == {s + 1}") for name in ("sites", "points"))
        given = degrees * sites.open.values[:, None]
        cover = given.sum(axis=0)
        covered = cover >= 10
        assert np.allclose(points.cover, cover / 10) and (points.covered == covered).all()
        best = np.where(cover > 0, given.argmax(axis=0) + 1, 0)
        assert points.best_site.fillna("0").astype(int).tolist() == best.tolist()
        assert sites.load.tolist() == [weight[covered & (best == i + 1)].sum() for i in range(7)]
        lost = [weight[covered & (cover - own < 10)].sum() for own in given]
        assert sites.lost_without.tolist() == lost
        most = degrees[0] + np.sort(degrees[2:], axis=0)[::-1][: s + 1].sum(axis=0)
        assert (points.reachable == (most >= 10)).all()
        assert sites.rule.fillna("").tolist()[:3] == ["required", "forbidden", ""]


@pytest.mark.parametrize(
    "tables",
    [
        dict(points="id,weight\np,4\nq,6\n", distances="from,to,distance\nA,p,1\nA,q,3\nB,q,2\n"),
        dict(points="id,weight,x,y\np,4,-1,0\nq,6,3,0\n", sites="id,x,y\nA,0,0\nB,5,0\n"),
    ],
)
def test_a_point_loads_only_its_nearest_site(solve, table, tables):
    solve("--radius", 5, "-k", 2, **tables)
    assert table("sites")[["site", "load", "lost_without"]].values.tolist() == [
        ["A", 4, 4],
        ["B", 6, 0],
    ]


def test_unreachable_points_are_listed(solve, dmclp):
    pairs = "site,point,distance\nA,p,100\nA,q,290\n"
    solve("--radius", 200, "-k", 1, points="id,weight\np,4\nq,6\n", distances=pairs)
    summary = dmclp("report", "results.h5").stdout
    assert "ceiling at 40% of the weight: 'q'" in summary


def test_a_failed_member_keeps_its_row(dmclp, table, tmp_path):
    with h5py.File(tmp_path / "in.h5", "w") as file:
        file.update(times=[0, 1], k=[1], weights=[[[1]], [[-1]]], eligibility=np.ones((2, 1, 1, 1)))
    dmclp("solve", "in.h5", "-o", "results.h5", code=1)
    rows = table("instances")
    assert rows.status.tolist() == ["optimal", "failed"] and "weight" in rows.reason[1]
    assert table("sites").instance.tolist() == [0]
    assert "1 optimal, 0 feasible, 1 failed" in dmclp("report", "results.h5").stdout


def test_an_unfinished_run_says_how_far_it_is(dmclp, table, tmp_path):
    (tmp_path / "long.sweep").write_text(SWEEP.replace("= 10", "= 10000000"))
    command = command_line("sweep", "long.sweep", "-o", "results.h5", "--checkpoint", 0.01)
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as sweep:
        look = command_line("report", "results.h5", "--csv", "summary")
        while sweep.poll() is None:
            if subprocess.run(look, cwd=tmp_path, capture_output=True).stdout.count(b"\n") > 1:
                sweep.send_signal(signal.SIGTERM)
                break
            time.sleep(0.02)
    assert sweep.returncode == 75
    done = table("instances").reason.isna().sum()
    assert f"unfinished: {done:,} of 80,000,000" in dmclp("report", "results.h5").stdout
    verified = dmclp("verify", "results.h5", code=1)
    assert "verified" in verified.stdout and "unfinished" in verified.stderr


def test_bad_requests_are_refused_and_harm_nothing(swept, dmclp, tmp_path):
    (tmp_path / "page.html").write_text("mine")
    for options, complaint in [
        (["--csv", "plans"], "must be instances, intervals, summary, "),
        (["--html", "page.html"], "--force"),
        (["--html", "results.h5", "--force"], "another name"),
        (["--geojson", "map.json"], "longitude and latitude"),
    ]:
        assert complaint in dmclp("report", "results.h5", *options, code=2).stderr
    assert {path.name for path in tmp_path.iterdir()} == {"page.html", "results.h5", "small.sweep"}
    assert (tmp_path / "page.html").read_text() == "mine"
    dmclp("verify", "results.h5")


@pytest.fixture
def geojson(solve, dmclp, tmp_path):
    points = 'id,weight,lon,lat\n"=São ""P""",5,-46.63,-23.55\n007,1,-46.0,-23.0\n'
    solve("--radius", 2000, "-k", 1, points=points, sites="id,lon,lat\nSé,-46.64,-23.55\n")
    dmclp("report", "results.h5", "--geojson", "plan.geojson")
    return tmp_path / "plan.geojson"


def test_geojson_has_longitude_first_and_ids_unchanged(geojson):
    collection = json.loads(geojson.read_text())
    assert set(collection) == {"type", "features"}
    near, far, site = collection["features"]
    assert near["geometry"] == {"type": "Point", "coordinates": [-46.63, -23.55]}
    assert (near["properties"]["id"], near["properties"]["best_site"]) == ('=São "P"', "Sé")
    assert (far["properties"]["id"], far["properties"]["best_site"]) == ("007", None)
    assert (site["properties"]["kind"], site["properties"]["load"]) == ("site", 5)


@pytest.mark.skipif(not shutil.which("ogrinfo"), reason="ogrinfo (GDAL) is not installed")
def test_gdal_reads_the_geojson(geojson):
    read = subprocess.run(["ogrinfo", "-ro", "-al", geojson], capture_output=True, text=True)
    assert (read.returncode, read.stderr) == (0, "")
    for line in ["Feature Count: 3", "WGS 84", "POINT (-46.64 -23.55)", "id (String) = 007"]:
        assert line in read.stdout
