"""Schedules, from the options to the reports. The unit tests compare them with enumeration."""

import csv
import io
import itertools
import json
import math
import random
import re
import shlex
import shutil
import signal
import subprocess

import h5py
import pytest
from conftest import ROOT, command_line

DATASETS = ROOT / "datasets"
TABLES = ["--points", DATASETS / "village_day.csv", "--sites", DATASETS / "stations.csv"]
DAY = [*TABLES, "--weight", "h*", "--radius", 3000, "--outer-radius", 6000]
RULES = [
    ["-k", 3, "--max-moves", 1, "--cyclic"],
    ["-k", "2,3,3,4,2,1", "--max-moves", 0],
    ["-k", "2,3,3,4,2,1", "--move-cost", 12.5, "--cyclic", "--times", "0,1,3,4,6,7,9"],
    ["-k", 2, "--max-switches", 2, "--cyclic"],
    ["-k", "2,2,2,3,3,3", "--max-switches", 2, "--start", "North,South"],
    ["-k", 3, "--max-moves", 1, "--move-cost", 5, "--start", "Central,East", "--forbid", "East"],
    ["-k", 3, "--move-cost", 9000, "--start", "East,South,North", "--require", "Central"],
]
MAP = "family=crisp\nsites=40\npoints=120\nintervals=10\nk=5\nradius=0.17\nseed=4\n"


def solve(dmclp, *arguments, **settings):
    return json.loads(dmclp("solve", *arguments, "--json", **settings).stdout)


def table(dmclp, path, name):
    return list(csv.DictReader(io.StringIO(dmclp("report", path, "--csv", name).stdout)))


@pytest.mark.skipif(not shutil.which("cbc"), reason="CBC is not installed")
@pytest.mark.parametrize("rules", RULES)
def test_cbc_agrees_on_the_exported_model(dmclp, tmp_path, rules):
    integral = solve(dmclp, *DAY, *rules)["integral"]
    for name, sign in ("model.lp", 1), ("model.mps", -1):
        dmclp("export", *DAY, *rules, "-o", name)
        log = subprocess.run(["cbc", tmp_path / name, "solve"], capture_output=True, text=True)
        assert sign * float(re.findall(r"Objective value: +(\S+)", log.stdout)[0]) == integral


@pytest.mark.parametrize("rules", RULES)
def test_every_output_counts_the_same_moves(dmclp, rules):
    result = solve(dmclp, *DAY, *rules, "-o", "plan.h5")
    layouts = [set(interval["open"]) for interval in result["intervals"]]
    first = layouts[-1 if "--cyclic" in rules else 0]
    if "--start" in rules:
        first = set(rules[rules.index("--start") + 1].split(","))
    pairs = list(zip([first, *layouts], layouts))
    moves = [min(len(a - b), len(b - a)) for a, b in pairs]
    assert [interval["moves"] for interval in result["intervals"]] == moves
    assert (result["moves"], result["switches"]) == (sum(moves), sum(a != b for a, b in pairs))
    assert [int(row["moves"]) for row in table(dmclp, "plan.h5", "intervals")] == moves
    (stored,) = table(dmclp, "plan.h5", "instances")
    assert (int(stored["moves"]), float(stored["integral"])) == (sum(moves), result["integral"])
    listed = table(dmclp, "plan.h5", "moves")
    assert [int(row["interval"]) - 1 for row in listed] == [
        s for s, count in enumerate(moves) for _ in range(count)
    ]
    for row in listed:
        before, after = pairs[int(row["interval"]) - 1]
        assert row["from"] in before - after and row["to"] in after - before
    scored = json.loads(dmclp("evaluate", *DAY, *rules, "--plan", "plan.h5", "--json").stdout)
    assert (scored["moves"], scored["integral"]) == (sum(moves), result["integral"])
    assert "broken_rule" not in scored
    assert re.search(r"\b6 confirmed|confirmed 6\b", dmclp("verify", "plan.h5", "--prove").stdout)


def test_moves_are_paired_for_the_least_distance(dmclp, tmp_path):
    places = [(7 * n * n % 23, 5 * n % 11) for n in range(11)]
    rows = [f"s{n},{x},{y},{int(n < 5)},{int(n >= 5)}" for n, (x, y) in enumerate(places)]
    (tmp_path / "places.csv").write_text("\n".join(["id,x,y,a,b", *rows, ""]))
    tables = ["--points", "places.csv", "--weight", "a,b", "--radius", 0.1]
    dmclp("solve", *tables, "-k", "5,6", "--cyclic", "-o", "plan.h5")
    least = min(
        sum(map(math.dist, places[:5], order)) for order in itertools.permutations(places[5:], 5)
    )
    moves = table(dmclp, "plan.h5", "moves")
    for interval in "12":
        distances = [float(row["distance"]) for row in moves if row["interval"] == interval]
        assert len(distances) == 5 and sum(distances) == pytest.approx(least)
    dmclp("report", "plan.h5", "--html", "plan.html")
    page = (tmp_path / "plan.html").read_text()
    assert page.split('id="map-moves"')[1].split("</g>\n</g>")[0].count("<path") == 10
    assert page.split('<g class="moves"')[1].split("</g>")[0].count("<path") == 10


@pytest.mark.parametrize(
    "arguments, words",
    [
        (["-k", "2,2,3,3,2,2", "--max-switches", 1], "interval 5: k changes"),
        (["-k", 2, "--start", "East,North", "--forbid", "East", "--max-moves", 0], "interval 1"),
        (["-k", 2, "--start", "East", "--max-switches", 0], "the start does not suit"),
        (["-k", 2, "--start", "Nowhere"], "--start: no site has the id"),
        (["-k", 2, "--start", "East", "--cyclic"], "choose one"),
        (["-k", 2, "--max-switches", 1, "--move-cost", 1], "choose one"),
        (["-k", 2, "--fixed", "--max-moves", 1], "--fixed does not go with --max-moves"),
        (["-k", 2, "--method", "separation", "--cyclic"], "exact or lagrange"),
        (["-k", 2, "--max-moves", "-1"], "or 'any'"),
    ],
)
def test_refusals(dmclp, arguments, words):
    assert words in dmclp("solve", *DAY, *arguments, code=2).stderr


@pytest.mark.parametrize(
    "change, words",
    [
        (lambda file: file["options"].attrs.modify("max-moves", "0"), "but max-moves is 0"),
        (lambda file: file["options"].attrs.modify("move-cost", "2"), "cost of a move"),
        (lambda file: file["instances/moves"].__setitem__(0, 99), "number of moves"),
    ],
)
def test_verify_finds_broken_rules(dmclp, tmp_path, change, words):
    dmclp("solve", *DAY, "-k", 3, "--max-moves", 1, "--move-cost", 1, "-o", "plan.h5")
    with h5py.File(tmp_path / "plan.h5", "r+") as file:
        change(file)
    done = dmclp("verify", "plan.h5", code=1)
    assert words in done.stdout + done.stderr


def test_the_prover_refutes_a_false_bound_and_gives_up_on_a_large_schedule(dmclp, tmp_path):
    dmclp("solve", *DAY, "-k", 3, "--max-moves", 0, "-o", "plan.h5")
    with h5py.File(tmp_path / "plan.h5", "r+") as file:
        file["options"].attrs.modify("max-moves", "1")
    done = dmclp("verify", "plan.h5", "--prove", code=1)
    assert "is false, since these layouts give" in done.stdout + done.stderr
    (tmp_path / "map.sweep").write_text(MAP.replace("sites=40", "sites=70"))
    dmclp("sweep", "map.sweep", "--move-cost", 30, "-o", "large.h5")
    assert re.search(r"\b10 (not|unf)|finish 10\b", dmclp("verify", "large.h5", "--prove").stdout)


def test_a_sweep_lists_limits_and_ranks_change_nothing(dmclp, tmp_path):
    (tmp_path / "map.sweep").write_text(MAP + "max_moves = 0, 1, any\nmove_cost = 0, 40\n")
    dmclp("sweep", "map.sweep", "--threads", 1, "-o", "one.h5")
    dmclp("sweep", "map.sweep", "--threads", 2, "-o", "two.h5", ranks=2)
    dmclp("verify", "two.h5")
    assert table(dmclp, "one.h5", "moves") == table(dmclp, "two.h5", "moves")
    rows = table(dmclp, "two.h5", "instances")
    assert {row["status"] for row in rows} == {"optimal"}
    free = [float(row["integral"]) for row in rows if row["move_cost"] == "0"]
    assert free[0] < free[1] < free[2]
    assert free[0] == solve_fixed(dmclp, tmp_path)


def solve_fixed(dmclp, tmp_path):
    (tmp_path / "plain.sweep").write_text(MAP)
    return json.loads(dmclp("sweep", "plain.sweep", "--fixed", "--json").stdout)["integral"]


def test_a_common_schedule_keeps_the_rules(dmclp, tmp_path):
    (tmp_path / "noise.sweep").write_text("weight_noise = 0.5\nreplicates = 4\n")
    rules = ["-k", 3, "--max-moves", 1, "--move-cost", 3, "--start", "Central,East,South"]
    dmclp("sweep", "noise.sweep", *DAY, *rules, "--common", "-o", "common.h5")
    dmclp("verify", "common.h5", "--prove")
    moves = [int(row["moves"]) for row in table(dmclp, "common.h5", "intervals")]
    assert moves[0] == max(moves) == 1


@pytest.mark.parametrize("axis", ["moves", "switches"])
def test_each_point_of_a_curve_is_that_limit_s_optimum(dmclp, tmp_path, axis):
    instance = [*DAY, "-k", "2,2,2,3,3,3", "--cyclic"]
    lines = dmclp("curve", *instance, "--over", axis, "--json", "--html", "curve.html").stdout
    points = [json.loads(line) for line in lines.splitlines()]
    assert points[0][f"max_{axis}"] == (2 if axis == "switches" else 0) and len(points) > 1
    for point in points:
        alone = solve(dmclp, *instance, f"--max-{axis}", point[f"max_{axis}"])
        assert (point["status"], point["integral"]) == ("optimal", alone["integral"])
    assert points[-1]["integral"] == solve(dmclp, *instance)["integral"]
    assert f"Coverage against the number of {axis}" in (tmp_path / "curve.html").read_text()


def test_reference_values(dmclp, data):
    with open(data / "schedule_values.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["standing"] == "proven"]
    for row in rows:
        if not re.search("40x4|moves?(-cyclic)?$", row["name"]) or "20x4" in row["name"]:
            result = solve(dmclp, *shlex.split(row["arguments"]), "--threads", 1, cwd=data)
            assert (result["status"], result["integral"]) == ("optimal", float(row["integral"]))


def test_an_interrupted_schedule_resumes_from_its_plan_and_bound(dmclp, tmp_path):
    keys = "family=uniform\nsites=200\npoints=400\nintervals=3\nk=12\ndensity=0.1\n"
    (tmp_path / "hard.sweep").write_text(keys)
    words = ["sweep", "hard.sweep", "--max-moves", 2, "--move-cost", 7, "--cyclic", "-o", "out.h5"]

    def interrupt(*more):
        command = command_line(*words, *more, "--threads", 1)
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, cwd=tmp_path, text=True, **pipes) as process:
            assert any("gap" in line for line in process.stderr)
            process.send_signal(signal.SIGTERM)
            process.communicate(timeout=60)
        (row,) = table(dmclp, "out.h5", "instances")
        return row, int(table(dmclp, "out.h5", "intervals")[0]["work"])

    (first, work), (second, more_work) = interrupt(), interrupt("--resume")
    assert first["reason"] == second["reason"] == "interrupted" and more_work > work > 0
    assert float(second["integral"]) >= float(first["integral"]) > 0
    assert float(second["bound"]) <= float(first["bound"]) * (1 + 1e-12)


# By day A serves best, and by night B.
SWING = {"points": "id,day,night / p,5,1 / q,1,5", "degrees": ",p,q / A,1,0 / B,0,1 / C,0,0"}


@pytest.mark.parametrize(
    "rule, opened, closed",
    [
        ("--cyclic", ["A"], ["B"]),
        ("--start C", ["A"], ["C"]),
        ("--start A,B,C", [], ["B", "C"]),
        ("--start A", [], []),
    ],
)
def test_the_first_interval_says_what_opens_and_closes(planner, rule, opened, closed):
    words = f"--weight day,night -k 1 {rule}"
    solved = planner.solve(words, "-o", "out.h5", **SWING)
    first = solved["intervals"][0]
    assert (first["opened"], first["closed"]) == (opened, closed)
    first = table(planner.dmclp, "out.h5", "intervals")[0]
    assert (first["opened"], first["closed"]) == (",".join(opened), ",".join(closed))
    sites = table(planner.dmclp, "out.h5", "sites")[:3]
    assert {row["site"]: row["change"] for row in sites if row["change"]} == {
        **dict.fromkeys(opened, "opened"),
        **dict.fromkeys(closed, "closed"),
    }
    for done in planner.run("solve " + words, **SWING), planner.run("report out.h5"):
        lines = re.findall(r"  (?:opened|closed) +(.*)", done.stdout.split("Interval night")[0])
        assert lines == ([",".join(opened) or "(none)", ",".join(closed)] if closed else [])
    planner.run("report out.h5 --html page.html")
    page = (planner.folder / "page.html").read_text()
    cells = re.findall(r"<td[^>]*>([^<]*)", page.split('id="intervals"')[1])
    assert cells[8:10] == [", ".join(opened), ", ".join(closed)]


@pytest.mark.parametrize(
    "commands",
    [
        ["import plain.h5 --start C -o in.h5", "solve in.h5"],
        ["solve plain.h5 --start C"],
        ["sweep two.sweep --input plain.h5 --start C"],
        ["sweep two.sweep --input plain.h5 --start C --common"],
        ["generate two.sweep --input plain.h5 -o in.h5", "solve in.h5 --start C"],
    ],
)
def test_a_start_is_shown_wherever_it_was_given(planner, commands):
    planner.run("import --weight day,night -k 1 -o plain.h5", **SWING)
    planner.write("two.sweep", "weight_noise = 0.1 / replicates = 2")
    for command in commands[:-1]:
        planner.run(command)
    for line in planner.run(commands[-1] + " --json -o out.h5").stdout.splitlines():
        assert json.loads(line)["intervals"][0]["closed"] == ["C"]
    assert table(planner.dmclp, "out.h5", "intervals")[-2]["closed"] == "C"
    assert " --start C " in planner.run("report out.h5").stdout.splitlines()[0]
    planner.run("report out.h5 --html page.html")
    assert re.search("olved by dmclp [^ ]* --start C ", (planner.folder / "page.html").read_text())


def test_a_switch_is_shown_as_it_is_typed(dmclp, tmp_path):
    (tmp_path / "map.sweep").write_text(MAP + "replicates=2\n")
    dmclp("sweep", "map.sweep", "--cyclic", "-o", "out.h5")
    assert " --cyclic on " in dmclp("report", "out.h5").stdout
    dmclp("report", "out.h5", "--html", "page.html")
    assert "--cyclic -o instance-" in (tmp_path / "page.html").read_text()


@pytest.mark.parametrize("rule", ["--max-switches", "--max-moves"])
def test_a_warm_start_may_hold_dominated_sites(planner, rule):
    draw = random.Random(1)
    points = [["id", *"abcd"], *([j, *draw.choices(range(100), k=4)] for j in range(150))]
    reach = [[int(draw.random() < 0.08) for _ in range(150)] for _ in range(40)]
    tables = {  # Site i + 40 is a copy of site i.
        "points": points,
        "degrees": [["", *range(150)], *([f"s{i}", *reach[i % 40]] for i in range(80))],
    }
    words = f"--weight a,b,c,d -k 5 {rule} 1"
    best = planner.solve(words, **tables)
    copies = [
        [number, f"s{(int(site[1:]) + 40) % 80}"]
        for number, interval in enumerate(best["intervals"], 1)
        for site in interval["open"]
    ]
    plan = planner.write("plan.csv", [["interval", "site"], *copies])
    hasty = words + " --work-limit 1"
    assert planner.solve(hasty, **tables)["integral"] < best["integral"]
    assert planner.solve(hasty, "--warm-start", plan, **tables)["integral"] == best["integral"]
