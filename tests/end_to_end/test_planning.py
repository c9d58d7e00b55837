"""evaluate and curve, judged by enumeration."""

import json
import random

import pytest
from planner import covers, csv_rows, lacks, optimum, value_of

NOT_CONCAVE = covers("A:p=.6 B:p=.5 C:q D:r", p=10, q=3, r=2)
EXISTING = covers("E:p A:p,r B:q", p=10, q=6, r=4, far=5)


def random_tables(seed):
    draw = random.Random(seed)
    degrees = [[draw.choice([0, 0, 0, 0, 0.25, 0.5, 1]) for _ in range(20)] for _ in range(8)]
    weights = [[draw.randrange(9) for _ in range(20)] for _ in range(2)]
    names = [f"p{point}" for point in range(20)]
    tables = {
        "points": [["id", "w1", "w2"], *zip(names, *weights)],
        "degrees": [["", *names], *([site, *row] for site, row in enumerate(degrees))],
    }
    return degrees, weights, tables


def curve(planner, words, *more, **tables):
    lines = planner.run("curve --json " + words, *more, **tables).stdout.splitlines()
    return {point["k"]: point for point in map(json.loads, lines)}


def objectives(points):
    return {k: point["objective"] for k, point in points.items()}


def test_evaluate_scores_and_compares(planner):
    words = "evaluate --open A --require E --compare"
    score = json.loads(planner.run(words, "--json", **EXISTING).stdout)
    interval = score["intervals"][0]
    assert (score["objective"], score["gain"], score["shortfall"]) == (14, 4, 2)
    assert (score["weight_percent"], score["points_percent"]) == (56, 50)
    assert (interval["open"], interval["uncovered"]) == (["E", "A"], ["q", "far"])
    assert interval["unreachable"] == ["far"]
    assert score["optimum"]["intervals"][0]["open"] == ["E", "B"]
    text = planner.run(words, **EXISTING).stdout
    assert not lacks(text, "Optimum with 2 sites: 16", "short by 2 (12.5%)", "'far'")
    assert "is optimal" in planner.run("evaluate --open A,B --compare", **EXISTING).stdout


@pytest.mark.parametrize("seed", range(3))
def test_evaluate_over_intervals(planner, seed):
    degrees, weights, tables = random_tables(seed)
    words = "evaluate --open 1,4,6 --weight w* --times 0,1,4"
    score = json.loads(planner.run(words, "--json", **tables).stdout)
    first, second = (value_of(degrees, row, [1, 4, 6]) for row in weights)
    assert (score["integral"], score["objective"]) == (first + 3 * second, (first + 3 * second) / 4)
    last_row = planner.run(words, "--compare", **tables).stdout.splitlines()[-1].split()
    assert (last_row[1], last_row[-1]) == (str(second), str(optimum(degrees, weights[1:], 3)))


def test_evaluate_refuses_no_layout(planner):
    assert "--open" in planner.refusal("", command="evaluate", **EXISTING)


def test_the_curve_need_not_be_concave(planner):
    assert objectives(curve(planner, "", **NOT_CONCAVE)) == {1: 3, 2: 10, 3: 13, 4: 15}


@pytest.mark.parametrize("seed, threads", enumerate([1, 1, 2, 3, 8]))
def test_each_point_equals_enumeration(planner, seed, threads):
    degrees, weights, tables = random_tables(seed)
    words = f"--weight w* -k 7 --require 2 --forbid 5 --threads {threads}"
    free, fixed = curve(planner, words, **tables), curve(planner, words, "--fixed", **tables)
    assert list(free) == list(fixed) == [1, 2, 3, 4, 5, 6, 7]
    for k in free:
        assert free[k]["status"] == fixed[k]["status"] == "optimal"
        assert free[k]["integral"] == sum(optimum(degrees, [row], k, [2], [5]) for row in weights)
        assert fixed[k]["integral"] == optimum(degrees, weights, k, [2], [5])
        for interval, row in zip(free[k]["intervals"], weights):
            assert value_of(degrees, row, list(map(int, interval["open"]))) == interval["value"]


@pytest.mark.parametrize("ks", ["", "-k 1", "-k 8", "-k 7-8", "-k 2,8"])
def test_fewest_sites_for_a_target(planner, ks):
    degrees, weights, tables = random_tables(7)
    best = [optimum(degrees, weights[:1], k) for k in range(9)]
    for target in 10, 55, 74:
        points = curve(planner, f"--weight w1 --threads 3 --target {target} {ks}", **tables)
        fewest = next(k for k in range(9) if 100 * best[k] >= target * sum(weights[0]))
        assert {k: p["fewest"] for k, p in points.items() if "fewest" in p} == {fewest: "proven"}
        assert ks or list(points) == list(range(1, fewest + 1))


def test_a_target_that_is_met_exactly(planner):
    tables = covers("A:p B:q", p=7, q=0, far=93)
    assert "7% of the weight: 1 (proven)" in planner.run("curve --target 7%", **tables).stdout


def test_unproven_points_keep_true_bounds(planner):
    degrees, weights, tables = random_tables(1)
    for words in "--work-limit 1", "--method separation", "--method lagrange", "--gap 0.3":
        for k, point in curve(planner, "--weight w1 -k 6 " + words, **tables).items():
            best = optimum(degrees, weights[:1], k)
            assert point["objective"] <= best <= point["bound"]
            assert point["status"] == "feasible" or point["objective"] == best


def test_curve_ignores_an_hdf5_files_own_k(planner):
    path = planner.hdf5([[1, 0], [0, 1], [0, 0]], [1, 2], 1, "ABC", "pq")
    assert objectives(curve(planner, path)) == {1: 2, 2: 3}
    assert objectives(curve(planner, path, "--require=A,C")) == {2: 1, 3: 3}


def test_curve_as_csv_and_page(planner):
    rows = csv_rows(planner.run("curve --csv --html c.html -k 2", **NOT_CONCAVE).stdout)
    assert [(row["k"], row["objective"], row["open"]) for row in rows] == [
        ("1", "3", "C"),
        ("2", "10", "A,B"),
    ]
    assert "<svg" in (planner.folder / "c.html").read_text(encoding="utf-8")
    assert "--force" in planner.refusal("--html c.html", command="curve", **NOT_CONCAVE)
    assert "input" in planner.refusal("--html points.csv --force", command="curve", **NOT_CONCAVE)


@pytest.mark.parametrize("words", ["-k 5", "-k 3-1", "-k two", "--target 0", "--target 101"])
def test_curve_refuses_bad_ranges(planner, words):
    assert words.split()[0] in planner.refusal(words, command="curve", **NOT_CONCAVE)


def test_a_typed_layout_finds_an_id_by_its_look_as_require_does(dmclp, tmp_path):
    (tmp_path / "town.csv").write_text("id,x,y,weight\nOld\u00a0Mill,0,0,1\nq,9,9,5\n", "utf-8")
    done = dmclp("evaluate", "--points=town.csv", "--radius=1", "--open=Old Mill", "--json")
    assert json.loads(done.stdout)["objective"] == 1


def test_a_plan_that_switches_is_not_optimal_among_fixed_layouts(dmclp, tmp_path):
    (tmp_path / "town.csv").write_text("id,x,y,day,night\np,0,0,5,0\nq,9,9,0,5\n")
    (tmp_path / "plan.csv").write_text("interval,site\n1,p\n2,q\n")
    town = "--points=town.csv", "--weight=day,night", "--radius=1"
    said = dmclp("evaluate", *town, "--plan=plan.csv", "--fixed", "--compare").stdout
    assert "interval 2: the layout changes" in said and "is optimal" not in said
