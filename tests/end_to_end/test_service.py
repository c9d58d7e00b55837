"""Results that join back to the user's tables, and say how well a plan serves."""

import json

import pytest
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
    # Over 9 and 3 hours: 270 of 564 is backed, B is worth 180, and the distances sum to 1290.
    text = planner.run("report result.h5").stdout
    assert not lacks(text, "47.9% of the demand keeps", "leaves 68.1%", "2.29 on average", "most 3")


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
    assert "interval_name" not in planner.report("intervals", "-k 1,1 --radius 5", **TOWN)[0]


def test_a_table_of_times_names_the_intervals(planner):
    degrees = "site,point,degree,interval / B,p,1,17:30 / A,p,1,8:00"
    intervals = planner.solve("-k 1", degrees=degrees)["intervals"]
    assert [one["name"] for one in intervals] == ["8:00", "17:30"]
