"""Scenarios of a given instance, common plans and `evaluate --plan`, judged by enumeration."""

import io
import itertools
import json
import re
import signal

import h5py
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from runs import EXAMPLE, content, cpu_ticks, started, wait_until, write_sweep

TABLES = [
    *("--points", ROOT / "datasets" / "villages.csv", "--weight", "day,night"),
    *("--sites", ROOT / "datasets" / "stations.csv"),
]
VALLEY = [*TABLES, "--radius", 3000, "--outer-radius", 6000, "--times", "0,1,4"]
SITES = ["North", "East", "Central", "South", "Southwest", "Northwest"]
SIZES = ("sites", "points", "intervals")
NOISE = "weight_noise = 0.3\ndegree_noise = 0.2\nfailure = 0.25\n"


@pytest.fixture
def run(dmclp, tmp_path):
    """The objects of --json, without their times. `study.sweep` has two groups of 12."""
    (tmp_path / "study.sweep").write_text(f"k = 2, 3:1\n{NOISE}replicates = 12\n")

    def timeless(fields):
        return {key: value for key, value in fields.items() if "seconds" not in key}

    def objects(*words, **settings):
        lines = dmclp(*words, "--json", **settings).stdout.splitlines()
        return [json.loads(line, object_hook=timeless) for line in lines]

    return objects


def stored_members(path):
    """The weights (S x n) and degrees (S x l x n, in units of 1e-9) of each instance."""
    with h5py.File(path) as file:
        for at, matrix in enumerate(file["instances/first_matrix"]):
            sites, points, count = (file[f"instances/{key}"][at] for key in SIZES)
            degrees = []
            for own in file["intervals/matrix"][file["instances/first_interval"][at]:][:count]:
                head = {key: column[matrix + own] for key, column in file["matrices"].items()}
                lengths = file["rows/length"][head["first_row"]:][: head["rows"]]
                entries = slice(head["first_entry"], head["first_entry"] + head["entries"])
                rows = np.zeros((head["rows"], sites))
                rows[np.repeat(np.arange(len(rows)), lengths), file["entries/site"][entries]] = (
                    file["entries/degree"][entries]
                )
                degrees.append(rows[file["points/row"][head["first_point"]:][:points]].T)
            weights = file["weights"][file["instances/first_weight"][at]:][: count * points]
            yield weights.reshape(count, points), np.array(degrees)


def value(member, s, plan):
    weights, degrees = member
    return weights[s] @ (degrees[s][list(plan)].sum(axis=0) >= 999_999_000)


def best_mean(members, ks):
    """The objective of the best plans for the mean over the members, at the valley's times."""
    return np.average(
        [
            max(
                np.mean([value(member, s, plan) for member in members])
                for plan in itertools.combinations(range(len(SITES)), k)
            )
            for s, k in enumerate(ks)
        ],
        weights=[1, 3],
    )


def mean_of_plans(members, answer):
    plans = [[SITES.index(site) for site in interval["open"]] for interval in answer["intervals"]]
    values = [[value(member, s, plan) for s, plan in enumerate(plans)] for member in members]
    return np.average(values, weights=[1, 3], axis=1)


def test_scenarios_are_the_same_from_every_input(dmclp, run, tmp_path):
    rules = ["--forbid", "East", "--require", "South"]
    rows = run("sweep", "study.sweep", *VALLEY, *rules, "-o", "results.h5")
    assert len(rows) == 24 and len({row["objective"] for row in rows}) > 20
    dmclp("import", *VALLEY, *rules, "-k", 4, "-o", "valley.h5")
    dmclp("generate", "study.sweep", "--input", "valley.h5", "-o", "stored.h5")
    assert run("sweep", "study.sweep", "--input", "valley.h5", ranks=2) == rows
    assert run("solve", "stored.h5") == rows
    (tmp_path / "valley.h5").unlink()
    assert run("sweep", "study.sweep", "--input", "results.h5", "--instance", 17) == [rows[17]]
    (tmp_path / "study.sweep").unlink()
    assert "refuted 0, did not finish 0" in dmclp("verify", "results.h5", "--prove").stdout


def test_a_changed_base_is_noticed(dmclp, run, tmp_path):
    run("sweep", "study.sweep", *VALLEY, "-o", "results.h5")
    changed = [*VALLEY, "--forbid", "East"]
    dmclp("sweep", "study.sweep", *changed, "-o", "results.h5", "--resume", code=2)
    with h5py.File(tmp_path / "results.h5", "r+") as file:
        file["input/instance/site_positions"][0, 0] += 0.01
    assert "has changed" in dmclp("verify", "results.h5", code=1).stderr


@pytest.mark.parametrize("measure", ["coordinates", "distances"])
@pytest.mark.parametrize(
    "keys, flags, radii",
    [
        ("radius = 2, 5, 3", [], [(2, 2), (5, 5), (3, 3)]),
        ("radius = 1, 4", ["--outer-radius", 7], [(1, 7), (4, 7)]),
        ("outer_radius = 9, 3", ["--radius", 3], [(3, 9), (3, 3)]),
        ("radius = 1, 4\nouter_radius = 4, 8", ["--radius", 9], [(1, 4), (1, 8), (4, 4), (4, 8)]),
    ],
)
def test_swept_radii_give_what_the_options_give(run, tmp_path, measure, keys, flags, radii):
    places = [0, 2, 3, 7, 11, 12, 16, 21]
    rows = "".join(f"p{x},{x},0,{1 + x % 5}\n" for x in places)
    pairs = "".join(f"p{a},p{b},{abs(a - b)}\n" for a in places for b in places)
    (tmp_path / "points.csv").write_text("id,x,y,weight\n" + rows)
    (tmp_path / "pairs.csv").write_text("site,point,distance\n" + pairs)
    (tmp_path / "radii.sweep").write_text(keys)
    tables = ["--points", "points.csv", "-k", 2]
    tables += ["--distances", "pairs.csv"] if measure == "distances" else []
    swept = run("sweep", "radii.sweep", *tables, *flags)
    alone = [run("solve", *tables, "--radius", r, "--outer-radius", to)[0] for r, to in radii]
    assert [row["intervals"] for row in swept] == [row["intervals"] for row in alone]


@pytest.mark.parametrize(
    "text, words, remedy",
    [
        ("failure = 0.1", [], "--input FILE"),
        ("radius = 1", ["--input", EXAMPLE], "coordinates or distances"),
        ("k = 7", VALLEY, "only 6 sites"),
        ("radius = 7000", [*VALLEY, "-k", 1], "at least"),
        ("family = crisp\nsites = 2\npoints = 2\nk = 1\nradius = 1", VALLEY, "from a family"),
        ("family = uniform\nsites = 1e6\npoints = 1e6\nk = 1\ndensity = 1e-6", [], "the limit is"),
    ],
)
def test_a_bad_sweep_runs_nothing(dmclp, tmp_path, text, words, remedy):
    (tmp_path / "bad.sweep").write_text(text)
    for command in "sweep", "generate":
        assert remedy in dmclp(command, "bad.sweep", *words, "-o", "out.h5", code=2).stderr
    assert not list(tmp_path.glob("out*"))


def test_a_signal_ends_a_long_draw_and_fails_no_row(dmclp, tmp_path):
    huge = {"family": "uniform", "sites": 300_000, "points": 300_000, "k": 1, "density": 1e-6}
    sweep = write_sweep(tmp_path, base=huge, replicates=1)
    with started(tmp_path, "sweep", sweep, "-o", "out.h5") as process:
        wait_until((tmp_path / "out.h5.unfinished" / "run.h5").exists, process)
        before = cpu_ticks(process)
        wait_until(lambda: cpu_ticks(process) > before + 10, process)  # only the draw takes so long
        process.send_signal(signal.SIGTERM)
        assert process.wait(timeout=30) == 75
        assert "0 of 1 instances finished" in process.stderr.read()


def test_common_plans_are_the_best_on_average(dmclp, run, tmp_path):
    dmclp("generate", "study.sweep", *VALLEY, "-o", "stored.h5")
    members = list(stored_members(tmp_path / "stored.h5"))
    answers = run("sweep", "study.sweep", *VALLEY, "--common", "-o", "common.h5")
    for answer, group, ks in zip(answers, [members[:12], members[12:]], [(2, 2), (3, 1)]):
        (base,) = run("solve", *VALLEY, "-k", f"{ks[0]},{ks[1]}")
        foresight = np.mean([best_mean([member], ks) for member in group])
        assert answer["status"] == "optimal" and answer["members"] == 12
        assert answer["objective"] == pytest.approx(best_mean(group, ks))
        assert answer["objective"] == pytest.approx(mean_of_plans(group, answer).mean())
        assert answer["base_objective"] == pytest.approx(mean_of_plans(group, base).mean())
        assert answer["foresight_gain"] == pytest.approx(foresight - answer["objective"])
    assert len(answers) == 2 and max(answer["gain_over_base"] for answer in answers) > 0
    assert run("solve", "stored.h5", "--common", "--threads", 1, ranks=3) == answers
    assert "refuted 0, did not finish 0" in dmclp("verify", "common.h5", "--prove").stdout
    dmclp("report", "common.h5", "--instance", 1, "--html", "page.html")
    (part,) = run("solve", "stored.h5", "--common", "--instance", "2,5-7")
    assert part["objective"] == pytest.approx(best_mean([members[2], *members[5:8]], (2, 2)))


def test_common_plans_pay_for_their_moves(dmclp, run, tmp_path):
    cost, start = 400, {"North", "Northwest"}
    words = ["--move-cost", cost, "--start", ",".join(start)]
    dmclp("generate", "study.sweep", *VALLEY, "--instance", "0-11", "-o", "stored.h5")
    members = list(stored_members(tmp_path / "stored.h5"))

    def net(day, night):
        schedule = {"intervals": [{"open": day}, {"open": night}]}
        moves = len(set(day) - start) + len(set(night) - set(day))
        return mean_of_plans(members, schedule).mean() - cost * moves / 4

    (answer,) = run("solve", "stored.h5", *words, "--common")
    (base,) = run("solve", *VALLEY, *words, "-k", 2)
    schedules = itertools.product(itertools.combinations(SITES, 2), repeat=2)
    assert answer["objective"] == pytest.approx(max(net(*schedule) for schedule in schedules))
    assert base["moves"] > 0
    base_plans = [interval["open"] for interval in base["intervals"]]
    assert answer["base_objective"] == pytest.approx(net(*base_plans))


@pytest.mark.parametrize("common", [[], ["--common"]])
def test_shards_of_scenarios_merge(dmclp, run, tmp_path, common):
    words = ["sweep", "study.sweep", *VALLEY, *common, "--instance", "1-20"]
    dmclp(*words, "-o", "whole.h5")
    for shard in 0, 1:
        dmclp(*words, "--shard", f"{shard}/2", "-o", f"{shard}.h5")
    dmclp("merge", "0.h5", "1.h5", "-o", "merged.h5")
    assert content(tmp_path / "merged.h5") == content(tmp_path / "whole.h5")
    dmclp("verify", "merged.h5")


def test_common_plans_of_different_selections_do_not_merge(dmclp, run):
    for part in "0-5", "6-11":
        run("sweep", "study.sweep", *VALLEY, "--common", "--instance", part, "-o", f"{part}.h5")
    assert "--instance" in dmclp("merge", "0-5.h5", "6-11.h5", "-o", "all.h5", code=2).stderr


def write_ensemble(path, weights, degrees, k=(2, 2)):
    with h5py.File(path, "w") as file:
        file["times"], file["k"], file["site_ids"] = [0, 1, 4], k, SITES
        file["weights"], file["eligibility"] = weights, degrees


@pytest.mark.parametrize("shape", [(6, 9), (2, 6, 9)])
def test_members_may_share_their_degrees(dmclp, run, tmp_path, shape):
    random = np.random.default_rng(1)
    weights, degrees = random.integers(9, size=(5, 2, 9)), random.choice([0, 0, 0.5, 1], shape)
    write_ensemble(tmp_path / "shared.h5", weights, degrees)
    write_ensemble(tmp_path / "full.h5", weights, np.broadcast_to(degrees, (5, 2, 6, 9)))
    write_ensemble(tmp_path / "mean.h5", weights.mean(axis=0), np.broadcast_to(degrees, (2, 6, 9)))
    assert run("solve", "shared.h5", "-o", "results.h5") == run("solve", "full.h5")
    dmclp("verify", "results.h5")
    (common,) = run("solve", "shared.h5", "--common")
    assert common["intervals"] == run("solve", "mean.h5")[0]["intervals"]
    assert common["base_objective"] is None
    degrees[..., 1, 2] = 1.5
    write_ensemble(tmp_path / "shared.h5", weights, degrees)
    assert "site 'East', point '3'" in dmclp("solve", "shared.h5", code=2).stderr


def test_paired_cells_do_not_narrow_a_confidence_interval(dmclp, tmp_path):
    """Degree noise changes nothing in a crisp instance, so pooling its values adds no knowledge."""
    widths = []
    for noises in "0, 0.1", "0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7":
        keys = f"k = 1, 2\nfailure = 0.4\ndegree_noise = {noises}\nreplicates = 40"
        (tmp_path / "s.sweep").write_text(keys)
        done = dmclp("sweep", "s.sweep", *TABLES, "--radius", 4000, "-o", "r.h5", "--force")
        assert "s.sweep:3: the grid repeats instances" in done.stderr
        dmclp("report", "r.h5", "--html", "r.html", "--force")
        chart = (tmp_path / "r.html").read_text().split('id="coverage-by-k"')[1]
        low, high = re.search(r"([\d.]+) to ([\d.]+)", chart).groups()
        widths.append(float(high) - float(low))
    assert widths[1] == pytest.approx(widths[0], rel=0.02)


def test_a_group_must_be_alike(dmclp, tmp_path):
    ks = [[2, 2], [2, 2], [2, 1]]
    write_ensemble(tmp_path / "in.h5", np.ones((3, 2, 4)), np.ones((6, 4)), ks)
    refusal = dmclp("solve", "in.h5", "--common", "-o", "out.h5", code=2).stderr
    assert "instance 2: interval 2: its k is 1" in refusal and not list(tmp_path.glob("out*"))
    assert "needs an ensemble" in dmclp("solve", *VALLEY, "-k", 1, "--common", code=2).stderr


def test_a_common_plan_is_shown_on_the_users_points(dmclp, run, tmp_path):
    chosen = ["study.sweep", *VALLEY, "--instance", "0-11"]
    dmclp("generate", *chosen, "-o", "stored.h5")
    weights, degrees = map(np.array, zip(*stored_members(tmp_path / "stored.h5")))
    (answer,) = run("sweep", *chosen, "--common", "-o", "common.h5")
    points, sites, service, rows = (
        pd.read_csv(io.StringIO(dmclp("report", "common.h5", "--csv", table).stdout))
        for table in ("points", "sites", "service", "instances")
    )
    villages = pd.read_csv(TABLES[1])
    assert rows.points.tolist() == [len(villages)]
    for s, interval in enumerate(answer["intervals"]):
        own, plan = points[points.interval == s + 1], [SITES.index(i) for i in interval["open"]]
        assert own.point.tolist() == villages.id.tolist()
        assert own.lon.tolist() == villages.lon.tolist()
        cover = degrees[:, s, plan].sum(axis=1)
        covered = weights[:, s] * (cover >= 999_999_000)
        assert np.allclose(own.weight, weights[:, s].mean(axis=0))
        assert np.allclose(own.cover, cover.mean(axis=0) / 1e9)
        assert np.allclose(own.covered, covered.sum(axis=0) / weights[:, s].sum(axis=0))
        assert own.weight @ own.covered == pytest.approx(interval["value"])
        reachable = interval["total_weight"] - interval["unreachable_weight"]
        assert own.weight @ own.reachable == pytest.approx(reachable)
        lost = [(covered * (cover - degrees[:, s, i] < 999_999_000)).sum() / 12 for i in plan]
        opened = sites[(sites.interval == s + 1) & (sites.open == 1)]
        assert np.allclose(opened.lost_without, lost)
        assert opened.load.sum() == pytest.approx(interval["value"])
        assert service.worst_loss[s] == pytest.approx(max(lost))
    assert "12 points" in dmclp("report", "common.h5").stdout
    dmclp("report", "common.h5", "--geojson", "map.json")
    features = json.loads((tmp_path / "map.json").read_text())["features"]
    assert len(features) == 2 * (12 + 6) and all(feature["geometry"] for feature in features)


def test_a_familys_common_plan_has_no_map(dmclp, tmp_path):
    keys = "family = crisp\nsites = 5\npoints = 20\nk = 2\nradius = 0.3\nreplicates = 4"
    (tmp_path / "s.sweep").write_text(keys)
    dmclp("sweep", "s.sweep", "--common", "-o", "common.h5")
    dmclp("report", "common.h5", "--html", "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "20 points" in page and 'id="map"' not in page


def write_fuzzy_base(path, sites, points, k):
    random = np.random.default_rng(3)
    degrees = random.random((sites, points)) * (random.random((sites, points)) < 0.45)
    with h5py.File(path, "w") as file:
        file["times"], file["k"] = [0, 1, 4], [k, k]
        file["weights"] = random.integers(99, size=(2, points))
        file["eligibility"] = [degrees, degrees]


@pytest.mark.parametrize("rule", [[], ["--fixed"], ["--move-cost", 30]])
def test_a_common_bound_is_no_worse_than_the_members_own(dmclp, run, tmp_path, rule):
    write_fuzzy_base(tmp_path / "base.h5", 24, 30, 4)
    (tmp_path / "s.sweep").write_text(f"{NOISE}replicates = 40\n")
    words = ["sweep", "s.sweep", "--input", "base.h5", *rule]
    (best,) = run(*words, "--common")
    limited = [*words, "--work-limit", 1e5]
    own = np.mean([row["bound"] for row in run(*limited)])
    (answer,) = run(*limited, "--common", "-o", "common.h5")
    assert answer["status"] == "feasible" and best["objective"] <= answer["bound"]
    assert answer["bound"] == pytest.approx(own, rel=1e-7)
    with h5py.File(tmp_path / "common.h5") as file:
        assert file["instances/bound"][0] == answer["bound"]
    assert "refuted 0" in dmclp("verify", "common.h5", "--prove").stdout
    assert run(*limited, "--common", ranks=2) == [answer]


def test_no_gain_is_measured_against_an_unproven_base(dmclp, run, tmp_path):
    write_fuzzy_base(tmp_path / "base.h5", 30, 60, 4)
    (tmp_path / "s.sweep").write_text(f"{NOISE}replicates = 3\n")
    words = ["sweep", "s.sweep", "--input", "base.h5", "--common", "--work-limit", 1]
    (answer,) = run(*words)
    assert answer["base_objective"] is None and answer["gain_over_base"] is None
    assert "base instance is not known" in dmclp(*words).stdout


def test_a_common_plan_under_a_rule_that_cannot_hold_fails_cleanly(dmclp, run, tmp_path):
    write_ensemble(tmp_path / "in.h5", np.ones((2, 2, 4)), np.ones((6, 4)), k=(2, 1))
    for words in ["solve", "in.h5"], ["sweep", "study.sweep", *VALLEY]:
        rule = ["--common", "--max-switches", 0]
        done = dmclp(*words, *rule, code=1, env={"MALLOC_PERTURB_": "1"}, timeout=60)
        assert "forces a switch" in done.stderr


@pytest.mark.parametrize("rule, ranks", [([], None), (["--move-cost", 30, "--cyclic"], 2)])
def test_a_stack_too_large_for_its_limit_still_gives_true_figures(
    dmclp, run, tmp_path, rule, ranks
):
    write_fuzzy_base(tmp_path / "base.h5", 40, 200, 4)
    (tmp_path / "s.sweep").write_text(f"{NOISE}replicates = 700\n")
    words = ["s.sweep", "--input", "base.h5", *rule]
    (answer,) = run("sweep", *words, "--common", "--time-limit", 0.1, "-o", "r.h5", ranks=ranks)
    with h5py.File(tmp_path / "r.h5") as file:
        assert file["instances/fingerprint"][0] == 0, "the stack was never made"
    scores = [score["objective"] for score in run("evaluate", *words, "--plan", "r.h5")]
    assert len(scores) == 700 and answer["objective"] == pytest.approx(np.mean(scores))
    reachable = answer["total_weight"] - answer["unreachable_weight"]
    assert answer["status"] == "feasible" and 0.8 * reachable < answer["bound"] < reachable + 1e-6
    dmclp("verify", "r.h5")


@pytest.mark.parametrize("rule", [[], ["--fixed"], ["--move-cost", 30, "--cyclic"]])
def test_a_limited_common_plan_never_trails_the_bases(dmclp, run, tmp_path, rule):
    write_fuzzy_base(tmp_path / "base.h5", 24, 60, 4)
    (tmp_path / "s.sweep").write_text("degree_noise = 0.01\nreplicates = 60\n")
    words, limit = ["s.sweep", "--input", "base.h5", *rule], ["--work-limit", 3e4]
    run("solve", "base.h5", *rule, *limit, "-o", "own.h5")
    own = np.mean([score["objective"] for score in run("evaluate", *words, "--plan", "own.h5")])
    (answer,) = run("sweep", *words, "--common", *limit, "-o", "r.h5")
    assert answer["status"] == "feasible" and own - 1e-9 <= answer["objective"] < answer["bound"]
    scores = [score["objective"] for score in run("evaluate", *words, "--plan", "r.h5")]
    assert answer["objective"] == pytest.approx(np.mean(scores))
    dmclp("verify", "r.h5")


def test_a_sampled_plan_never_trails_a_given_one(dmclp, run, tmp_path):
    """The first members, which make the sample, want the first sites. Most want the last."""
    random = np.random.default_rng(5)
    degrees = 0.5 + random.random((100, 2, 40, 400)) / 2
    degrees[:, :, :, :200] *= (np.arange(40) < 2)[:, None] + 0.001
    degrees[:, :, :, 200:] *= (np.arange(40) >= 38)[:, None] + 0.001
    first = np.arange(100)[:, None, None] < 70
    weights = np.where(np.arange(400) < 200, first, 9 * ~first) * np.array([[1], [2]])
    with h5py.File(tmp_path / "in.h5", "w") as file:
        file["times"], file["k"], file["weights"] = [0, 1, 2], [2, 2], weights
        file["eligibility"] = np.minimum(degrees, 1).astype("float32")
    words = ["solve", "in.h5", "--common"]
    (best,) = run(*words, "-o", "best.h5")
    (misled,) = run(*words, "--time-limit", 0.1, "-o", "misled.h5")
    assert misled["objective"] < best["objective"] / 2
    for start in "--warm-start", "--reuse":
        (answer,) = run(*words, "--time-limit", 0.1, start, "best.h5", "-o", "r.h5", "--force")
        assert answer["status"] == "feasible", "the stack was never made"
        assert answer["objective"] == pytest.approx(best["objective"])
        dmclp("verify", "r.h5")
    assert run(*words, "--reuse", "misled.h5")[0]["objective"] == best["objective"]


def test_evaluate_gives_each_members_score_and_their_spread(dmclp, run, tmp_path):
    plans = run("sweep", "study.sweep", *VALLEY, "--common", "-o", "common.h5")
    (tmp_path / "fresh.sweep").write_text(f"k = 3:1, 2\n{NOISE}replicates = 30\nseed = 2\n")
    dmclp("generate", "fresh.sweep", *VALLEY, "-o", "fresh.h5")
    members = list(stored_members(tmp_path / "fresh.h5"))
    expected = [*mean_of_plans(members[:30], plans[1]), *mean_of_plans(members[30:], plans[0])]
    scores = run("evaluate", "fresh.sweep", *VALLEY, "--plan", "common.h5", "--threads", 3)
    assert [score["objective"] for score in scores] == pytest.approx(expected)
    assert run("evaluate", "fresh.h5", "--plan", "common.h5", "--threads", 1) == scores
    words = ["evaluate", "fresh.h5", "--plan", "common.h5", "--instance", "30-59", "--compare"]
    text, second = dmclp(*words).stdout, np.array(expected[30:])
    reach = 2.0452296 * second.std(ddof=1) / np.sqrt(30)
    optimum = np.mean([best_mean([member], (2, 2)) for member in members[30:]])
    for figure in second.mean() - reach, second.mean() + reach, np.quantile(second, 0.05), optimum:
        assert f"{figure:,.6g}" in text
    assert f"{second.min():,.6g}, in instance {30 + second.argmin()}" in text
    assert "suit" in dmclp("evaluate", *VALLEY, "--plan", "common.h5", code=2).stderr


def test_a_plan_may_be_a_result_or_a_table(dmclp, run, tmp_path):
    (best,) = run("solve", *VALLEY, "-k", "3,1", "-o", "best.h5")
    rows = [f"{site};{s + 1}" for s in (1, 0) for site in best["intervals"][s]["open"]]
    (tmp_path / "plan.csv").write_text("\r\n".join(["Site;Interval", *rows]))
    (tmp_path / "sites.csv").write_text(dmclp("report", "best.h5", "--csv", "sites").stdout)
    for plan in "best.h5", "plan.csv", "sites.csv":
        (score,) = run("evaluate", *VALLEY, "--plan", plan, "--compare")
        assert score["integral"] == best["integral"] and score["shortfall"] == 0
        assert [one["open"] for one in score["intervals"]] == [
            one["open"] for one in best["intervals"]
        ]


@pytest.mark.parametrize(
    "rows, fault",
    [
        ("1,North 2,Nord", "plan.csv:3: no site has the id 'Nord'"),
        ("1,North 3,South", "plan.csv:3: there is no interval '3'"),
        ("0,North 1,South", "plan.csv:2: there is no interval '0'"),
        ("1,North 2,South 1,North", "plan.csv:4: site 'North' is listed twice"),
        ("1, 2,", "column 'site' is empty"),
        ("1,North", "plan.csv: there is no plan for interval 2"),
    ],
)
def test_a_bad_plan_is_refused_before_any_score(dmclp, run, tmp_path, rows, fault):
    (tmp_path / "plan.csv").write_text("interval,site\n" + rows.replace(" ", "\n"))
    words = ["study.sweep", *VALLEY, "--forbid", "East", "--plan", "plan.csv", "--json"]
    done = dmclp("evaluate", *words, code=2)
    assert fault in done.stderr and done.stdout == ""


def test_a_bad_member_is_left_out_of_the_scores(run, tmp_path):
    weights = np.ones((3, 2, 4))
    weights[0, 1, 2] = -1
    write_ensemble(tmp_path / "in.h5", weights, np.ones((6, 4)))
    scores = run("evaluate", "in.h5", "--open", "North", code=1)
    assert [score.get("objective", score.get("status")) for score in scores] == ["failed", 4, 4]


SHIFTING = "k = 2\nweight_noise = 1\nreplicates = 3\ncyclic = yes\n"


def test_the_rules_of_a_sweep_file_hold_in_every_command(dmclp, run, tmp_path):
    (tmp_path / "rules.sweep").write_text(SHIFTING + "move_cost = 1\n")
    dmclp("generate", "rules.sweep", *VALLEY, "-o", "all.h5")
    (tmp_path / "plan.csv").write_text("interval,site\n1,North\n2,South\n")
    for source in ["rules.sweep", *VALLEY], ["all.h5"], ["all.h5", "--instance=1"]:
        net = run("evaluate", *source, "--plan=plan.csv")
        gross = run("evaluate", *source, "--plan=plan.csv", "--move-cost=0")
        assert net[0]["integral"] == pytest.approx(gross[0]["integral"] - 2)
    moving = next(row for row in run("solve", "all.h5") if row["moves"] > 0)
    member = ["all.h5", "--instance", moving["instance"]]
    assert run("curve", *member, "-k", 2)[-1]["objective"] == pytest.approx(moving["objective"])
    dmclp("export", *member, "-o", "model.lp")
    assert "moves_1" in (tmp_path / "model.lp").read_text()


def test_a_swept_rule_chooses_among_a_results_plans(dmclp, run, tmp_path):
    (tmp_path / "rules.sweep").write_text(SHIFTING + "max_moves = 0, any\n")
    study = ["rules.sweep", *VALLEY]
    rows = run("sweep", *study, "--common", "-o", "common.h5")
    for row, limit in zip(rows, ["0", "any"]):
        scores = run("evaluate", *study, "--plan=common.h5", "--max-moves", limit)
        assert np.mean([score["objective"] for score in scores]) == pytest.approx(row["objective"])
    assert "--max-moves" in dmclp("evaluate", *study, "--plan=common.h5", code=2).stderr
    again = run("sweep", *study, "--common", "--warm-start=common.h5")
    assert [row["objective"] for row in again] == [row["objective"] for row in rows]


def test_two_plans_in_one_table_do_not_pass_for_one(dmclp, tmp_path):
    (tmp_path / "two.csv").write_text(
        "instance,site,open\n0,North,1\n0,South,0\n1,North,0\n1,South,1\n"
    )
    assert "two.csv:4" in dmclp("evaluate", *VALLEY, "--plan=two.csv", code=2).stderr


@pytest.mark.parametrize("yes, no", [("1.0", "0.0"), ("1,0", "0,0"), ("1E+00", "-0")])
def test_the_column_open_takes_any_spelling_of_1_and_0(dmclp, tmp_path, yes, no):
    (tmp_path / "plan.csv").write_text(f"site;open\nNorth;{yes}\nSouth;{no}\n")
    assert "(1 site): North\n" in dmclp("evaluate", *VALLEY, "--plan=plan.csv").stdout
    for bad in "0.5", "", "NaN", "maybe":
        (tmp_path / "plan.csv").write_text(f"site;open\nNorth;{yes}\nSouth;{bad}\n")
        assert "1 or 0" in dmclp("evaluate", *VALLEY, "--plan=plan.csv", code=2).stderr
