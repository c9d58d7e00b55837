"""Results that join back to the user's tables, and say how well a plan serves."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from conftest import PROGRAM
from planner import covers, lacks

# A and B both reach q. In h08 they are the plan, and in h17 the demand has moved to s.
POINTS = "id,x,y,h08,h17 / p,0,3,10,0 / q,3,0,30,1 / r,8,0,20,0 / s,50,50,0,7"
SITES = [
    ["id", "x", "y", "name", "open", "level", "code"],
    ["A", 0, 0, "Hall, North", "yes", -2.5, "007"],
    ["B", 7, 0, "=cmd()", "no", "", "008"],
    ["C", 50, 51, "Quay", "no", 3, "009"],
]
TOWN = {"points": POINTS, "sites": SITES}
WORDS = "-k 2 --radius 5 --weight h* --require A --times 8,17,20"


def test_sites_come_back_with_their_columns(planner):
    rows = planner.report("sites", WORDS, **TOWN)
    own = "interval_name site open x y name site_open level code".split()
    assert [[row[name] for name in own] for row in rows[:2]] == [
        ["h08", "A", "1", "0", "0", "Hall, North", "yes", "-2.5", "007"],
        ["h08", "B", "1", "7", "0", "'=cmd()", "no", "", "008"],
    ]


def test_the_columns_survive_import_skipped_rows_and_geojson(planner):
    points = "lon,lat,weight,name,owner / 5,52,,Lost,x / 5.1,52,2,Mill,the city"
    planner.run("import -o in.h5 -k 1 --radius 9 --skip-incomplete", points=points)
    (row,) = planner.report("sites", "in.h5")
    assert (row["site"], row["lon"], row["lat"], row["owner"]) == ("Mill", "5.1", "52", "the city")
    planner.run("report result.h5 --geojson out.json")
    features = json.loads((planner.folder / "out.json").read_text())["features"]
    assert features[-1]["properties"]["owner"] == "the city"


def test_points_have_their_distance_and_backup(planner):
    rows = planner.report("points", WORDS, **TOWN)[:4]
    assert [(row["x"], row["best_site"], row["distance"], row["backed"]) for row in rows] == [
        ("0", "A", "3", "0"),
        ("3", "A", "3", "1"),
        ("8", "B", "1", "0"),
        ("50", "", "", "0"),
    ]


def test_service_by_interval_and_over_time(planner):
    names = "value backed_weight backed_percent worst_loss mean_distance max_distance".split()
    table = planner.report("service", WORDS, **TOWN)
    rows = [[float(row[name]) for name in names] for row in table]
    assert rows == [pytest.approx([60, 30, 50, 20, 140 / 60, 3]), [8, 0, 0, 7, 1.25, 3]]
    # Over 9 and 3 hours: 270 of 564 is backed, and the distances sum to 1290.
    text = planner.run("report result.h5").stdout
    assert not lacks(text, "over time, 47.9% of the demand keeps", "2.29 on average", "most 3")
    # Without C, h17 keeps 1 of 8, and C serves 7 in its only interval.
    assert "leaves 12.5% covered, in interval h17" in text
    planner.run("report result.h5 --html page.html")
    page = (planner.folder / "page.html").read_text()
    assert "leaves 12.5% covered, in interval h17" in page
    assert re.findall(r"<td[^>]*>([^<]*)", page.split("Quay")[1])[3:6] == ["h17", "7", "7"]


@pytest.mark.parametrize("rule", ["--fixed", "--max-moves 0", "--move-cost 2", "--start A,B", ""])
def test_only_true_bounds_are_shown(planner, rule):
    words = f"-k 2 --radius 5 --weight h* --times 8,17,20 {rule} -o result.h5"
    solved = planner.run("solve " + words, **TOWN).stdout
    for text in solved, planner.run("report result.h5").stdout:
        assert text.count("  bound  ") == (1 if rule else 3)
    planner.run("report result.h5 --html page.html")
    page = (planner.folder / "page.html").read_text()
    bounds = re.findall(r"<td[^>]*>([^<]*)", page.split('id="intervals"')[1])[6::10]
    assert bounds == (["-", "-"] if rule else ["60", "8"])
    assert ("No plan covers more" in page) == ('data-series="Bound"' in page) == (not rule)


def test_coverage_is_the_same_everywhere(planner):
    """One move that costs 6 leaves 9 * 60 + 3 * 8 - 6 of 564."""
    words = WORDS + " --move-cost 6"
    (summary,) = planner.report("summary", words, **TOWN)
    assert float(summary["mean_coverage_percent"]) == pytest.approx(100 * 558 / 564)
    assert "46.5 (98.94% of the total weight" in planner.run("report result.h5").stdout
    planner.run("report result.h5 --html page.html")
    page = (planner.folder / "page.html").read_text()
    assert re.search(r"net of moves</dt>\s*<dd>98.9%", page)
    script = "import dmclp; rows = dmclp.read_results('result.h5').instances; "
    script += "print(rows['objective'][0])"
    env = {**os.environ, "PYTHONPATH": str(PROGRAM.parent / "python")}
    objective = subprocess.check_output([sys.executable, "-c", script], cwd=planner.folder, env=env)
    assert float(objective) == 46.5


@pytest.mark.skipif(not shutil.which("ogr2ogr"), reason="GDAL is not installed")
def test_a_gis_keeps_every_column_apart(planner):
    own = "weight Open COVERED fid Geom note Note site_weight".split()
    sites = [["id", "lon", "lat", *own], ["A", 5, 52, *(f"my {name}" for name in own)]]
    planner.run("solve -k 1 --radius 9 -o r.h5", points="lon,lat,weight / 5,52,2.5", sites=sites)
    planner.run("report r.h5 --geojson out.json")
    (planner.folder / "sites.csv").write_text(planner.run("report r.h5 --csv sites").stdout)
    for files in ["out.gpkg", "out.json"], ["back.json", "out.gpkg"], ["t.sqlite", "sites.csv"]:
        subprocess.run(["ogr2ogr", *files], cwd=planner.folder, check=True)
    features = json.loads((planner.folder / "back.json").read_text())["features"]
    point, site = (feature["properties"] for feature in features)
    assert (point["weight"], point["covered"], site["open"]) == (2.5, 1, 1)
    assert set(sites[1][3:]) <= set(site.values()) and site["site_weight"] == "my site_weight"


def test_distances_are_the_tables_own(planner):
    tables = {"points": "id,weight / p,1 / q,3", "distances": ",p,q / A,2.5,9 / B,4,0.5"}
    (row,) = planner.report("service", "-k 2 --radius 5", **tables)
    assert (row["mean_distance"], row["max_distance"], row["backed_weight"]) == ("1", "2.5", "1")


def test_backup_by_partial_degrees(planner):
    tables = covers("A:p=.5,q=.6 B:p=.5,q=.6 C:p=.5,q=.3", p=1, q=2)
    (row,) = planner.report("service", "-k 3", **tables)
    assert (row["value"], row["backed_weight"], row["mean_distance"]) == ("3", "1", "")


def test_intervals_have_the_names_of_their_weight_columns(planner):
    rows = planner.report("intervals", WORDS, **TOWN)
    assert [(row["interval"], row["interval_name"]) for row in rows] == [("1", "h08"), ("2", "h17")]
    assert [one["name"] for one in planner.solve(WORDS, **TOWN)["intervals"]] == ["h08", "h17"]
    for done in planner.run("solve " + WORDS, **TOWN), planner.run("report result.h5"):
        assert "Interval h17, from 17 to 20" in done.stdout and "Interval 2" not in done.stdout
    rows = planner.report("intervals", "-k 1,1 --radius 5 --weight none", **TOWN)
    assert "interval_name" not in rows[0]


def test_a_table_of_times_names_the_intervals(planner):
    degrees = "site,point,degree,interval / B,p,1,17:30 / A,p,1,8:00"
    intervals = planner.solve("-k 1", degrees=degrees)["intervals"]
    assert [one["name"] for one in intervals] == ["8:00", "17:30"]
