"""Inputs that covering tools get wrong, each with its right answer."""

import json
import random

import numpy
import pytest
from planner import METHODS, covers, lacks

EXISTING = covers("E:p A:p,r B:q", p=10, q=6, r=4)
PAIRS = "site,point,distance / "


@pytest.mark.parametrize("method", METHODS)
def test_ids_are_not_positions(planner, method):
    tables = covers("0:p 1:q 2:r", p=1, q=5, r=9)
    assert planner.plan("-k 2 --require 0 --method", method, **tables) == (["0", "2"], 10)
    assert planner.plan("-k 2 --forbid 2 --method", method, **tables) == (["0", "1"], 6)


@pytest.mark.parametrize("words", ["solve --require", "solve --forbid", "evaluate --open"])
def test_an_unknown_id_is_named(planner, words):
    command, option = words.split()
    message = planner.refusal(f"-k 2 {option} E,3", command=command, **EXISTING)
    assert not lacks(message, option, "'3'")


def test_existing_sites(planner):
    result = planner.solve("-k 2 --require E", **EXISTING)
    assert (result["open"], result["objective"], result["gain"]) == (["E", "B"], 16, 6)
    score = planner.run("evaluate --open E,A --json", **EXISTING)
    assert json.loads(score.stdout)["objective"] == 14


@pytest.mark.parametrize("engine", ["auto", "scores", "linear", "cuts", "clusters"])
def test_a_sum_just_short_of_the_threshold_needs_a_third_site(planner, engine):
    degrees = "site,point,degree / A,P,0.499 / B,P,0.499 / C,P,0.1"
    degrees += " / D,q1,1 / E,q2,1 / F,q3,1 / G,q4,1"
    points = "id,weight / P,10 / q1,3 / q2,3 / q3,3 / q4,3"
    assert planner.solve("-k 4 --engine", engine, points=points, degrees=degrees)["objective"] == 13


def test_no_plan_exists(planner):
    message = planner.refusal("-k 2,1 --require E,A", **EXISTING)
    assert not lacks(message, "interval 2", "k is 1", "2 sites are required")
    assert not lacks(planner.refusal("-k 4", **EXISTING), "interval 1", "k is 4", "3 sites")
    assert not lacks(planner.refusal("-k 3 --forbid A", **EXISTING), "k is 3", "2 sites")
    assert "'A'" in planner.refusal("-k 2 --require A --forbid A", **EXISTING)


def test_unreachable_demand(planner):
    tables = {"points": "id,weight / p,4 / q,6", "distances": PAIRS + "A,p,100 / A,q,290"}
    result = planner.solve("-k 1 --radius 200", **tables)
    assert result["objective"] == 4
    assert not lacks(result["notices"].splitlines()[-1], "unreachable", "'q'", "40%")
    message = planner.refusal("--radius 200 --target 100", command="curve", **tables)
    assert not lacks(message, "'q'", "40.0%") and "'p'" not in message


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "route",
    [
        {"sites": "id,x,y / A,0,0"},
        {"distances": PAIRS + "A,p,5 / A,q,5.01"},
        {"distances": ",p,q / A,5,5.01"},
        {"distances": ",A / p,5 / q,5.01"},
    ],
)
def test_the_boundary(planner, method, route):
    points = "id,x,y,weight / p,3,4,2 / q,5.01,0,9"
    assert planner.plan("-k 1 --radius 5 --method", method, points=points, **route) == (["A"], 2)
    planner.run("import -k 1 --radius 5 -o in.h5", points=points, **route)
    assert planner.plan("in.h5 --method", method) == (["A"], 2)


def test_share_of_what(planner):
    tables = covers("A:p,q B:r", p=1, q=1, r=10)
    assert planner.plan("-k 1", **tables) == (["B"], 10)
    text = planner.run("evaluate --open B", **tables).stdout
    assert not lacks(text, "83.3% of the weight", "33.3% of the points")


def test_a_table_goes_before_coordinates(planner):
    tables = {"points": "id,x,y / p,0,0", "sites": "id,x,y / A,1,0 / B,8,0"}
    distances = PAIRS + "A,p,9 / B,p,3"
    assert planner.plan("-k 1 --radius 4", distances=distances, **tables) == (["B"], 1)


def test_degrees_are_not_read_as_metres(planner):
    points = "id,lon,lat,weight / p,10.01,60,1 / q,10,60.01,5"
    result = planner.solve("-k 1 --radius 800", points=points, sites="lon,lat / 10,60")
    assert result["objective"] == 1
    assert not lacks(result["notices"], "metric earth", "metres")


@pytest.mark.parametrize("ranks, threads", [(None, 4), (2, 1), (3, 2)])
def test_ties(planner, ranks, threads):
    tables = covers("A:p,q B:p C:p", p=5, q=1)
    alone = planner.plan("-k 2 --threads 1", **tables)
    assert alone[1] == 6 and len(alone[0]) == 2
    assert planner.plan("-k 2 --threads", threads, ranks=ranks, **tables) == alone


@pytest.mark.parametrize(
    "degrees",
    [
        ",p,q / A,1,1 / B,0,0",
        ",A,B / p,1,0 / q,1,0",
        "from,to,degree / A,p,1 / A,q,1 / B,p,0",
        "from,to,degree / p,A,1 / q,A,1 / p,B,0",
    ],
)
def test_labels_settle_the_orientation(planner, degrees):
    assert planner.plan("-k 1", points="id,weight / p,1 / q,2", degrees=degrees) == (["A"], 3)


def test_a_square_hdf5_matrix_has_its_sites_in_rows(planner):
    assert planner.plan(planner.hdf5([[1, 1], [0, 0]], [1, 2], 1, "AB", "pq")) == (["A"], 3)


def test_two_cost_columns(planner):
    distances = "site,point,walk_s,drive_s / A,p,9,2 / B,p,3,8"
    message = planner.refusal("-k 1 --radius 4", distances=distances)
    assert not lacks(message, "walk_s", "drive_s", "--columns")
    words = "-k 1 --radius 4 --columns site,point,walk_s"
    assert planner.plan(words, distances=distances) == (["B"], 1)


@pytest.mark.parametrize("word", ["", "NA", "NaN", "nan", "NULL", "None", "inf", "Inf", "#N/A"])
def test_missing_pairs_are_unreachable(planner, word):
    points = "id,weight / p,1 / q,8 / r,2"
    for distances in PAIRS + f"A,p,1 / B,r,1 / B,p,{word}", f",p,q,r\nA,1,{word},\nB,{word},,1":
        result = planner.solve("-k 1 --radius 5", points=points, distances=distances)
        assert (result["open"], result["objective"], result["total_weight"]) == (["B"], 2, 11)


def test_a_pair_listed_twice(planner):
    assert planner.plan("-k 1", **covers("A:p=.6,p=.6", p=1)) == (["A"], 0)
    message = planner.refusal("-k 1", **covers("A:p=.6,q,p=.7", p=1, q=1))
    assert not lacks(message, "degrees.csv", "line 2", "line 4")
    message = planner.refusal("-k 1 --radius 1", distances=PAIRS + "A,p,8 / A,p,NA")
    assert not lacks(message, "line 2", "line 3")


def test_no_self_pairs(planner):
    tables = covers("p:q q:p", p=1, q=2)
    assert "no site covers its own point" in planner.refusal("-k 1", **tables)
    assert "warning" not in planner.solve("-k 1", **covers("p:p,q q:p,q", p=1, q=2))["notices"]


def test_degrees_under_plane_names(planner):
    points = "X,Y / -1.08,53.96 / -1.12,53.97"
    assert "--metric earth" in planner.refusal("-k 1 --radius 500", points=points)
    result = planner.solve("-k 1 --radius 500 --metric earth", points=points)
    assert result["objective"] == 1 and "warning" not in result["notices"]


@pytest.mark.parametrize("distances", [PAIRS + "A,p,1 / A,q,-1", ",p / A,1 / B,-inf"])
def test_no_route_codes(planner, distances):
    assert "distances.csv:3" in planner.refusal("-k 1 --radius 5", distances=distances)


@pytest.mark.parametrize("words", [*(f"--method {name}" for name in METHODS), "--work-limit 1"])
def test_unproven_is_not_called_optimal(planner, words):
    result = planner.solve("-k 2 " + words, **covers("A:q,r B:p,q C:r,s", p=3, q=4, r=4, s=3))
    assert result["bound"] >= 14
    if result["status"] != "feasible":
        assert (result["open"], result["objective"]) == (["B", "C"], 14)
    assert result["status"] == "optimal" or words != "--method exact"


def test_degrees_add_up(planner):
    tables = covers("A:p=.6 B:p=.5 C:q D:r", p=10, q=3, r=2)
    assert planner.plan("-k 1", **tables) == (["C"], 3)
    assert planner.plan("-k 2", **tables) == (["A", "B"], 10)


def test_ids_are_text(planner):
    name = "St. Mary's, N-2"
    tables = {
        "points": "id,weight / 007,5 / 7,1 / 060816029.00,0",
        "degrees": [["site", "point", "degree"], [name, "007", 1]],
    }
    assert planner.plan("-k 1 --require", f'"{name}"', **tables) == ([name], 5)
    assert "double quotes" in planner.refusal("-k 1 --require", name, **tables)
    rows = planner.report("points", "-k 1", **tables)
    assert [row["point"] for row in rows] == ["007", "7", "060816029.00"]


@pytest.mark.parametrize("more", [[], ["--skip-unknown"]])
def test_ids_that_do_not_join(planner, data, more):
    message = planner.refusal(
        "-k 1 --radius 5000 --point-id ID --columns name,DestinationName,distance",
        f"--points={data}/sf_stores/tracts.csv",
        f"--distances={data}/sf_stores/road_distances.csv",
        *more,
    )
    assert not lacks(message, "'060750479.01'", "'06081602900'", "--point-id NAME")


def test_row_order(planner):
    tables = covers("A:p,q B:q,r C:s D:p=.5,s", p=1, q=2, r=4, s=8)
    for seed in range(4):
        shuffled = {
            kind: [rows[0], *random.Random(seed).sample(rows[1:], len(rows) - 1)]
            for kind, rows in tables.items()
        }
        assert planner.plan("-k 2", sites="id / A / B / C / D", **shuffled)[1] == 14


def test_no_weight_column(planner):
    message = planner.refusal("-k 1 --radius 1", points="id,x,y,POP2000,town / p,0,0,70,a")
    assert not lacks(message, "--weight none", "'POP2000'") and "town" not in message


def test_load_is_counted_once(planner):
    tables = {"points": "id,weight / p,4 / q,6", "distances": PAIRS + "A,p,1 / A,q,3 / B,q,2"}
    rows = planner.report("sites", "-k 2 --radius 5", **tables)
    assert {row["site"]: row["load"] for row in rows} == {"A": "4", "B": "6"}


def test_points_of_weight_zero_are_covered(planner):
    rows = planner.report("points", "-k 1", **covers("A:p,q,r", p=5, q=0, r=0))
    assert [row["covered"] for row in rows] == ["1", "1", "1"]


@pytest.mark.parametrize(
    "degrees, value",
    [([0.7, 0.2, 0.1], 1), (numpy.float32([0.1, 0.2, 0.7]), 1), ([0.333, 0.333, 0.333], 0)],
)
def test_sums_in_floating_point(planner, degrees, value):
    rows = [["", "p"], *([site, float(degree)] for site, degree in zip("ABC", degrees))]
    assert planner.plan("-k 3", degrees=rows)[1] == value
    assert planner.plan(planner.hdf5(numpy.array(degrees)[:, None], [1], 3, "ABC", "p"))[1] == value


def test_a_missing_shard_is_named(planner):
    keys = "family = uniform / sites = 5 / points = 9 / k = 2 / density = 0.5 / replicates = 10"
    planner.write("ten.sweep", keys)
    for shard in 0, 2:
        planner.run(f"sweep ten.sweep --shard {shard}/3 -o {shard}.h5")
    assert "1/3" in planner.refusal("0.h5 2.h5 -o all.h5", command="merge")
    assert not (planner.folder / "all.h5").exists()
