"""Each table option, the routes by which an instance can come, and text that stays text."""

import csv
import json
import math
import os
import random
import re
import shutil
import subprocess

import pytest
from conftest import PROGRAM
from planner import covers, csv_rows, lacks

HOURS = "id,x,y,h1,h2,h3 / p,0,0,5,0,1 / q,9,0,1,7,2"
AWKWARD = ['say "hi"', "a,b", "two\nlines", "=1+1", "-x", "@y", " pad ", "a;b", "é中", "</script>"]


def values(result):
    return [interval["value"] for interval in result["intervals"]]


@pytest.mark.parametrize("seed", range(3))
def test_every_route_gives_the_same_plan(planner, seed):
    draw = random.Random(seed)
    sites = {f"s{i}": (draw.randrange(30), draw.randrange(30)) for i in range(12)}
    points = {f"p{j}": (draw.randrange(30), draw.randrange(30)) for j in range(40)}
    weights = [draw.randrange(4) for _ in points]
    lengths = [[math.dist(site, point) for point in points.values()] for site in sites.values()]
    degrees = [[min(1, max(0, (12 - length) / 8)) for length in row] for row in lengths]

    def pairs(name, cells):
        rows = [[s, p, cell] for s, row in zip(sites, cells) for p, cell in zip(points, row)]
        return [["site", "point", name], *rows]

    matrix = [["", *points], *([site, *row] for site, row in zip(sites, lengths))]
    demand = [["id", "x", "y", "weight"], *([p, *points[p], w] for p, w in zip(points, weights))]
    words = "-k 4 --radius 4 --outer-radius 12"
    places = [["id", "x", "y"], *([site, *at] for site, at in sites.items())]
    plan = planner.plan(words, points=demand, sites=places)
    assert plan[1] > 0
    for distances in pairs("distance", lengths), matrix, list(zip(*matrix)):
        assert planner.plan(words, points=demand, distances=distances) == plan
    assert planner.plan("-k 4", points=demand, degrees=pairs("degree", degrees)) == plan
    assert planner.plan(planner.hdf5(degrees, weights, 4, sites, points)) == plan


def test_weights_k_and_times_by_interval(planner):
    assert values(planner.solve("--radius 1 -k 1 --weight h*", points=HOURS)) == [5, 7, 2]
    result = planner.solve("--radius 1 -k 2,1 --weight H3,h1 --times 0,1,4", points=HOURS)
    assert (values(result), result["integral"], result["objective"]) == ([3, 5], 18, 4.5)
    assert values(planner.solve("--radius 1 -k 1,2 --weight h1", points=HOURS)) == [5, 6]


@pytest.mark.parametrize("first, second", [(1, 2), (0, 1), (0.0, 1.0), ("h1", "h2")])
def test_degrees_by_interval(planner, first, second):
    rows = f"site,point,degree,interval / B,q,1,{second} / A,p,1,{first} / A,p,1,{second}"
    result = planner.solve("-k 1 --weight h1,h2", points=HOURS, degrees=rows)
    assert [interval["open"] for interval in result["intervals"]] == [["A"], ["B"]]


def test_intervals_must_agree(planner):
    header = "site,point,degree,interval / A,p,1,1 / "
    assert values(planner.solve("-k 1", degrees=header + "A,p,0,2")) == [1, 0]
    assert "degrees.csv:3" in planner.refusal("-k 1,1", degrees=header + "A,p,1,3")
    assert "2 of the 3 intervals" in planner.refusal("-k 1,1,1", degrees=header + "A,p,1,2")
    assert "1 of the 2 intervals" in planner.refusal("-k 1,1", degrees=header + "B,p,1,1.0")
    assert values(planner.solve("-k 1", degrees="site,point,degree,interval / A,p,1,0")) == [1]


def test_equal_degrees_keep_each_intervals_nearest_site(planner):
    rows = "site,point,distance,interval / A,p,1,1 / B,p,2,1 / A,p,2,2 / B,p,1,2"
    report = planner.report("points", "-k 2 --radius 5", distances=rows)
    assert [row["best_site"] for row in report] == ["A", "B"]


def test_skip_unknown(planner):
    tables = covers("A:p,zz B:zz,yy", p=3)
    assert not lacks(planner.refusal("-k 1", **tables), "degrees.csv:3", "'zz'", "--skip-unknown")
    result = planner.solve("-k 1 --skip-unknown", **tables)
    assert result["objective"] == 3 and "dropped 3 pairs" in result["notices"]


def test_ids_that_join_both_ways(planner):
    tables = {"points": "id,weight / a,1 / b,2", "degrees": ",a,b / a,1,1 / b,0,1"}
    result = planner.solve("-k 1", **tables)
    assert result["open"] == ["a"] and not lacks(result["notices"], "both ways", "the rows")
    assert planner.plan("-k 1 --sites-in columns", **tables) == (["b"], 3)


def test_sites_in_tells_a_matrix_from_a_pair_table(planner):
    tables = {"distances": "customer,Target,Aldi,Lidl / p,1,9,9 / q,2,3,9"}
    assert "--sites-in" in planner.refusal("-k 1 --radius 5", **tables)
    words = "-k 1 --radius 5 --sites-in columns"
    assert planner.plan(words, **tables) == (["Target"], 2)
    assert "--columns" in planner.refusal(words, distances="from,to,time / A,p,1 / B,q,1")
    assert "--columns" in planner.refusal(words, distances="from,to,time / 1,7,1 / 1,8,1")


def test_named_columns(planner):
    tables = {"points": "id,key,e,n / 1,p,0,0 / 1,q,9,9", "sites": "tag,e,n / A,5,5 / B,9,8"}
    words = "-k 1 --radius 2 --coordinates e,n --point-id key --site-id tag"
    assert planner.plan(words, **tables) == (["B"], 1)


def test_brackets_in_an_option_must_match(planner):
    points = "x,y,Pop (2020) / 0,0,5"
    for name in "pop", "pop 2020", "POP(2020)":
        assert planner.plan("-k 1 --radius 1 --weight", name, points=points)[1] == 5
    assert "'Pop (2020)'" in planner.refusal("-k 1 --radius 1 --weight pop(2010)", points=points)


def test_earth_radius(planner):
    """A degree of the equator is 111,195 m on the mean sphere, and 111,319 m on the larger one."""
    words, points = "-k 1 --radius 111250", "lon,lat / 179.5,0 / -179.5,0"
    assert planner.plan(words, points=points)[1] == 2
    assert planner.plan(words, "--earth-radius=6378100", points=points)[1] == 1


def test_require_where(planner):
    points = "x,y,weight,grade / 0,0,1,I / 5,0,2,II / 9,0,4,II"
    assert planner.plan("-k 2 --radius 1 --require-where grade=I", points=points) == (["1", "3"], 5)
    message = planner.refusal("-k 2 --radius 1 --require-where grade=III", points=points)
    assert not lacks(message, "'III'", "'I', 'II'")


def test_k_and_site_rules_apply_to_hdf5(planner):
    path = planner.hdf5([[1, 0, 0], [0, 1, 0], [0, 0, 1]], [1, 2, 4], 1, "ABC", "pqr")
    assert planner.plan(path, "-k2", "--require=A", "--forbid=C") == (["A", "B"], 3)


def test_bad_coordinates_beside_a_pair_table_only_cost_the_map(planner):
    result = planner.solve("-k 1", points="id,x,y / p,0,", degrees=",p / A,1")
    assert result["objective"] == 1 and "no map" in result["notices"]


def test_multipliers_from_a_table(planner):
    words, tables = "-k 1 --method separation", covers("A:p B:q", p=9, q=1)
    for table in [
        "id,mu / q,1 / p,0.5",
        "point;mu / p;0,5 / q;1,000",
        "id,mu,remark / p,0.5,low / q,1,high",
        "Place,Value / id,mu / p,0.5 / q,1",
    ]:
        assert planner.plan(words, multipliers=table, **tables) == (["B"], 1)
    assert "'q'" in planner.refusal(words, multipliers="id,mu / p,1", **tables)
    assert "add a column 'id'" in planner.refusal(words, multipliers="mu / 0.5 / 1", **tables)
    bare = {"points": "x,y,weight / 0,0,9 / 5,0,1"}
    words += " --radius 1"
    assert planner.plan(words, multipliers="mu / 0.5 / 1", **bare) == (["2"], 1)
    assert "multipliers.csv:3" in planner.refusal(words, multipliers="mu / 1 / -2", **bare)


@pytest.mark.parametrize(
    "words, part",
    [
        ("--radius 1", "-k"),
        ("-k 1", "--radius"),
        ("-k 1.5 --radius 1", "whole number"),
        ("-k 1, --radius 1", "empty"),
        ("-k 1 --radius 1km", "no unit"),
        ("-k 1 --radius -1", "0 or more"),
        ("-k 1 --radius 2 --outer-radius 1", "at least"),
        ("-k 1,1 --radius 1 --weight h*", "2 values for 3 intervals"),
        ("-k 1 --radius 1 --weight h* --times 0,1", "give 4"),
        ("-k 1 --radius 1 --weight h1 --times 0,2,1", "increase"),
        ("-k 1 --radius 1 --weight z*", "'h1', 'h2', 'h3'"),
        ("-k 1 --radius 1 --point-id code", "'code'"),
        ("-k 1 --radius 1 --metric sphere", "plane or earth"),
        ("-k 1 --radius 1 --trust all", "totals units zeros"),
        ("-k 1 --radius 1 --dates ymd", "dmy or mdy"),
        ("-k 1 --radius 1 --coordinates x", "two columns"),
        ("-k 1 --radius 1 --skip-unknown", "--distances"),
        ("-k 1 --radius 1 --require-where h1", "COL=VALUE"),
        ("-k 1 --radius 1 --sites absent.csv", "absent.csv"),
        ("-k 1 --radius 1 --sites .", "directory"),
    ],
)
def test_a_bad_option_is_explained(planner, words, part):
    assert part in planner.refusal(words, points=HOURS)


def test_awkward_ids_stay_text(planner):
    rows = [["id", "x", "y"], *([name, 9 * at, 0] for at, name in enumerate(AWKWARD))]
    with open(planner.folder / "odd.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    words = f"--points odd.csv --radius 1 -k {len(AWKWARD)}"
    assert planner.solve(words)["open"] == AWKWARD
    written = [row["site"] for row in planner.report("sites", words)]
    assert written == ["'" * (name[0] in "=-@") + name for name in AWKWARD]
    layout = csv_rows(planner.run("report result.h5 --csv intervals").stdout)[0]["open"]
    score = json.loads(planner.run("evaluate --json " + words, "--open", layout).stdout)
    assert score["intervals"][0]["open"] == AWKWARD
    planner.run("export -o model.lp " + words)
    lines = (planner.folder / "model.lp").read_text(encoding="utf-8").splitlines()
    model = "\n".join(line for line in lines if not line.startswith("\\"))
    assert lacks(model, *AWKWARD, "lines") == [*AWKWARD, "lines"]


@pytest.fixture
def comma_locale(tmp_path):
    """The settings for a locale with a decimal comma, which is compiled here."""
    if not shutil.which("localedef"):
        pytest.skip("localedef is missing")
    source = 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n'
    command = ["localedef", "--force", tmp_path / "comma"]
    subprocess.run(command, input=source, text=True, capture_output=True)
    if not (tmp_path / "comma" / "LC_NUMERIC").exists():
        pytest.skip("localedef cannot compile a locale here")
    return {"LOCPATH": str(tmp_path), "LC_ALL": "", "LC_NUMERIC": "comma"}


def test_commands_ignore_the_locale(planner, comma_locale):
    words, points = "evaluate --open 1 --radius 0.5", "x,y,weight / 0,0,1234.5 / 0.75,0,0.25"
    for form in [], ["--json"]:
        usual = planner.run(words, *form, points=points)
        done = planner.run(words, *form, points=points, env=comma_locale)
        assert (done.stdout, done.stderr) == (usual.stdout, usual.stderr)
        assert "234.5" in done.stdout


def test_the_library_ignores_its_callers_locale(comma_locale):
    unit_tests = PROGRAM.parent / "tests" / "unit_tests"
    if not unit_tests.exists():
        pytest.skip("the unit tests are not built")
    settings = {**os.environ, **comma_locale, "DMCLP_EXPECTED_MARK": ","}
    assert subprocess.run([unit_tests, "locale"], env=settings).returncode == 0


def test_an_empty_value_is_refused(dmclp):
    meaningful = {"--require", "--forbid", "--open", "--point-id", "--site-id"}
    tried = set()
    for command in re.findall(r"^  ([a-z]+) ", dmclp("--help").stdout, re.M):
        flags = re.findall(r"^  (?:-\w, )?(-[\w-]+) \S", dmclp(command, "--help").stdout, re.M)
        for flag in set(flags) - meaningful - tried:
            assert f"{flag} is empty" in dmclp(command, flag, "", code=2).stderr
        tried.update(flags)
    assert {"--start", "--points", "--plan", "-k"} <= tried
    for blank in " ", '""':
        assert "--start is empty" in dmclp("solve", "--start", blank, code=2).stderr


@pytest.mark.parametrize("flag", ["--require", "--forbid"])
def test_an_empty_list_of_sites_is_warned_of(planner, flag):
    result = planner.solve("-k 1", flag, "", **covers("A:p B:q", p=1, q=2))
    assert result["open"] == ["B"] and f"warning: {flag} is empty" in result["notices"]
