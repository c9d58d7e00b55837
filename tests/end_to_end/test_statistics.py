"""Means, intervals, shares and medians are SciPy's, and alike in text, page and CSV."""

import html
import io
import json
import re
import shutil

import h5py
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

stats = pytest.importorskip("scipy.stats")

GRID = """family = uniform
sites = 6, 12
k = 1, 3
density = 0.1, 0.4
points = 20
replicates = 30
method = exact, separation
"""
VALLEY = ["--points", ROOT / "datasets/villages.csv", "--sites", ROOT / "datasets/stations.csv"]
VALLEY += "--weight day --radius 4000 -k 3".split()
Z = stats.norm.ppf(0.975)


def frame(done):
    return pd.read_csv(io.StringIO(done.stdout))


def student(values):
    reach = stats.t.ppf(0.975, len(values) - 1) * stats.sem(values)
    return [np.mean(values), np.mean(values) - reach, np.mean(values) + reach]


def over_replicates(rows, name):
    """The mean within each replicate comes first."""
    return student(rows.groupby("replicate")[name].mean())


def of_those_that_count(rows, name):
    """A ratio of two totals, of which the delta method makes a mean again."""
    mean = rows[name].mean()
    terms = (rows[name] - mean).fillna(0) / rows[name].notna().mean()
    return over_replicates(rows.assign(term=mean + terms), "term")


def wilson(share, trials):
    """The shares from which this one lies Z standard errors away."""
    pull = Z * Z / trials
    return 100 * np.array([share, *sorted(np.roots([1 + pull, -2 * share - pull, share**2]))])


def pooled_share(rows, name):
    share, _, high = of_those_that_count(rows, name)
    count, rarer = rows[name].count(), min(rows[name].sum(), (1 - rows[name]).sum())
    seen = ((high - share) / Z) ** 2 / (share * (1 - share)) if rarer else 0
    cautious = 1 / (rows.replicate.nunique() if rows.is_paired.all() else count)
    return wilson(share, 1 / np.average([seen, cautious], weights=[rarer, 1]))


def numbers(text):
    return [float(number.replace(",", "")) for number in re.findall(r"[-+]?\d[\d,.]*", text)]


def page_table(page, name):
    table = page.split(f'<table id="{name}">')[1].split("</table>")[0]
    rows = [re.findall("<t[hd].*?>(.*?)</t", row) for row in re.findall("<tr>(.*?)</tr>", table)]
    return pd.DataFrame([map(html.unescape, row) for row in rows[1:]], columns=rows[0])


def drawn(page, figure, series):
    """The value and the ends of its bar, by x."""
    plot = page.split(f'<figure id="{figure}"')[1].split(f'data-series="{series}"')[1]
    marks = re.findall(r'data-x="(.*?)".*?<title>.*?: (.*?)</title>', plot.split("</g>")[0])
    return {float(x): [float(n) for n in re.findall(r"[\d.]+(?:e-\d+)?", tip)] for x, tip in marks}


@pytest.fixture(params=["no", "yes"], ids=["independent", "paired"])
def rows(request, dmclp, tmp_path):
    (tmp_path / "grid.sweep").write_text(f"{GRID}paired = {request.param}\n")
    dmclp("sweep", "grid.sweep", "-o", "grid.h5")
    rows = frame(dmclp("report", "grid.h5", "--csv", "instances", "--html", "grid.html"))
    best = rows.groupby("instance").objective.transform("max")
    rows["is_paired"] = request.param == "yes"
    rows["is_empty"] = best == 0
    assert 0.02 < rows.is_empty.mean() < 0.5
    rows["coverage"] = 100 * rows.objective / rows.total_weight
    rows["loss"] = 100 - 100 * rows.objective / best
    rows["gap"] = 100 - 100 * rows.objective / rows.bound
    rows["best"] = (rows.loss == 0).astype(float).mask(rows.is_empty)
    rows["proven"] = (rows.status == "optimal").astype(float).mask(rows.is_empty)
    return rows


def test_each_cell_of_the_summary(rows, dmclp):
    keys = ["sites", "k", "density", "method"]
    summary = frame(dmclp("report", "grid.h5", "--csv", "summary")).set_index(keys)
    for key, cell in rows.groupby(keys):
        found, counted = summary.loc[key], cell[~cell.is_empty]
        assert (found.instances, found["empty"]) == (30, cell.is_empty.sum())
        for name, values in [
            ("objective", cell.objective),
            ("coverage", cell.coverage),
            ("seconds", cell.seconds),
            ("loss", counted.loss),
        ]:
            mean = found.get(f"mean_{name}", found.get(f"mean_{name}_percent"))
            ends = [mean, found[f"{name}_low"], found[f"{name}_high"]]
            assert ends == pytest.approx(np.maximum(student(values), 0), rel=1e-4, abs=1e-9)
        for name in "best", "proven":
            test = stats.binomtest(int(counted[name].sum()), len(counted))
            share = [counted[name].mean(), *test.proportion_ci(method="wilson")]
            ends = found[[f"{name}_percent", f"{name}_low", f"{name}_high"]]
            assert ends.tolist() == pytest.approx(100 * np.array(share))
        expected = {
            "mean_bound": cell.bound.mean(),
            "mean_gap_percent": counted.gap.mean(),
            "max_gap_percent": counted.gap.max(),
            "median_seconds": cell.seconds.median(),
            "median_cpu_seconds": cell.cpu_seconds.median(),
            "mean_cpu_seconds": cell.cpu_seconds.mean(),
            "sgm_seconds": stats.gmean(cell.seconds + 0.01) - 0.01,
        }
        assert found[list(expected)].to_dict() == pytest.approx(expected)


def test_the_charts_average_within_each_replicate(rows, tmp_path):
    page = (tmp_path / "grid.html").read_text()
    for key in "sites", "k", "density":
        for (method, x), pool in rows.groupby(["method", key]):
            for figure, expected in [
                ("coverage", over_replicates(pool, "coverage")),
                ("loss", of_those_that_count(pool, "loss")),
                ("time", pool.cpu_seconds.quantile([0.5, 0.25, 0.75]).tolist()),
            ]:
                assert drawn(page, f"{figure}-by-{key}", method)[x] == pytest.approx(expected, 1e-4)
    for x, (_, pool) in enumerate(rows.groupby("method")):
        mean = drawn(page, "coverage-by-method", "Mean")[x]
        assert mean == pytest.approx(over_replicates(pool, "coverage"), 1e-4)
    assert "Mean coverage</dt>" not in page


def test_empty_instances_are_no_success_of_a_method(rows, dmclp, tmp_path):
    page, text = (tmp_path / "grid.html").read_text(), dmclp("report", "grid.h5").stdout
    own = rows[rows.method == "separation"]
    shown = page_table(page, "methods").iloc[1]
    assert numbers(shown["Instances"] + " " + shown["Empty"]) == [
        (~own.is_empty).sum(),
        own.is_empty.sum(),
    ]
    for heading, expected in [
        ("Finds the optimum", pooled_share(own, "best")),
        ("Mean loss", of_those_that_count(own, "loss")),
        ("Proves it", pooled_share(own, "proven")),
    ]:
        assert numbers(shown[heading]) == pytest.approx(expected, abs=0.0501)
    assert f"any weight in {own.is_empty.sum()} instances" in text
    lines = [line.split() for line in text.splitlines()]
    for name in "methods", "times", "pairs", "summary":
        assert all(" ".join(row).split() in lines for row in page_table(page, name).values)


def test_a_comparison_averages_within_each_replicate(rows, dmclp, tmp_path):
    first, own = (pool.set_index("instance") for _, pool in rows.groupby("method"))
    changes = {
        "objective_difference": own.objective - first.objective,
        "seconds_difference": own.seconds - first.seconds,
        "time_ratio": np.log(own.seconds.clip(1e-6) / first.seconds.clip(1e-6)),
        "cpu_ratio": np.log(own.cpu_seconds.clip(1e-6) / first.cpu_seconds.clip(1e-6)),
    }
    # A file of another sweep is paired by content, and adds instances that are left out.
    larger = (tmp_path / "grid.sweep").read_text().replace("6, 12", "12, 8, 6")
    (tmp_path / "larger.sweep").write_text(larger)
    dmclp("sweep", "larger.sweep", "-o", "larger.h5")
    for files in ["grid.h5"], ["grid.h5", "larger.h5"]:
        found = frame(dmclp("compare", *files, "--csv")).iloc[1]
        for name, change in changes.items():
            expected = of_those_that_count(own.assign(x=change.mask(own.is_empty)), "x")
            ends = found[[name, f"{name}_low", f"{name}_high"]].tolist()
            assert ends == pytest.approx(np.exp(expected) if "ratio" in name else expected, 1e-4)
        assert (found["empty"], found.optimal) == (own.is_empty.sum(), own.proven.sum())
        assert found.median_cpu_seconds == pytest.approx(own.cpu_seconds[~own.is_empty].median())


def test_a_mean_objective_is_printed_only_of_like_instances(dmclp, tmp_path):
    one = re.sub(", .*", "", GRID)
    for keys in one, one.replace("exact", "exact, lagrange"), one.replace("= 6", "= 6, 7"):
        (tmp_path / "s.sweep").write_text(keys)
        said = dmclp("sweep", "s.sweep", "-o", "s.h5", "--force").stdout
        assert ("Mean objective" in said) == (keys == one)


def test_scenarios_say_that_they_have_foresight_and_evaluate_has_none(dmclp, tmp_path):
    (tmp_path / "s.sweep").write_text("weight_noise = 0.3\nfailure = 0.1\nreplicates = 25\n")
    assert "with foresight" in dmclp("sweep", "s.sweep", *VALLEY, "-o", "each.h5").stdout
    rows = frame(dmclp("report", "each.h5", "--html", "each.html", "--csv", "instances"))
    page = (tmp_path / "each.html").read_text()
    for text in page, dmclp("report", "each.h5").stdout:
        assert "(weight_noise = 0.3; failure = 0.1)" in text and "assumes foresight" in text
    coverage = (100 * rows.objective / rows.total_weight).mean()
    assert re.search(f"Mean coverage with foresight</dt>\\s*<dd>{coverage:.1f}%", page)

    dmclp("solve", *VALLEY, "-o", "base.h5")
    done = dmclp("evaluate", "s.sweep", *VALLEY, "--plan", "base.h5", "--compare", "--json")
    scores = np.array([json.loads(line)["objective"] for line in done.stdout.splitlines()])
    lines = dict(re.findall(r"^  (.*?)  +(.*)", done.stderr.replace("95% conf", ""), re.M))
    *mean, share = numbers(lines["mean"])
    assert mean == pytest.approx(student(scores), 1e-5)
    assert share == pytest.approx(100 * scores.sum() / rows.total_weight.sum(), abs=0.05)
    assert numbers(lines["5% quantile"]) == pytest.approx([np.quantile(scores, 0.05)], 1e-5)
    assert numbers(lines["mean optimum"]) == pytest.approx([rows.objective.mean()], 1e-5)
    assert numbers(lines["shortfall"]) == pytest.approx(student(rows.objective - scores), 1e-4)


def test_cpu_time_is_one_figure_everywhere(dmclp, tmp_path):
    (tmp_path / "s.sweep").write_text(GRID.replace("30", "2") + "intervals = 3\n")
    printed = dmclp("sweep", "s.sweep", "--threads", 2, "-o", "s.h5", "--json").stdout
    seconds = [json.loads(line)["cpu_seconds"] for line in printed.splitlines()]
    rows = frame(dmclp("report", "s.h5", "--csv", "instances"))
    intervals = frame(dmclp("report", "s.h5", "--csv", "intervals"))
    assert rows.cpu_seconds.tolist() == pytest.approx(seconds)
    assert intervals.cpu_seconds.values.reshape(-1, 3).sum(axis=1) == pytest.approx(seconds)
    with h5py.File(tmp_path / "s.h5") as file:
        assert file["instances/cpu_seconds"][()].tolist() == seconds
        assert 0 < sum(seconds) <= file["provenance"].attrs["cpu_seconds"]


@pytest.mark.parametrize("cpu_seconds, is_starved", [(0.09, False), (0.02, True), (None, False)])
def test_wall_time_far_above_cpu_time_gets_a_warning(dmclp, tmp_path, cpu_seconds, is_starved):
    (tmp_path / "s.sweep").write_text(GRID.replace("30", "2"))
    dmclp("sweep", "s.sweep", "-o", "s.h5")
    with h5py.File(tmp_path / "s.h5", "r+") as file:
        for group in file["instances"], file["intervals"]:
            group["seconds"][:] = 0.1
            if cpu_seconds:
                group["cpu_seconds"][:] = cpu_seconds
            else:
                del group["cpu_seconds"]
    for command in "compare", "report":
        said = dmclp(command, "s.h5", "--html", "s.html", "--force").stderr
        page = (tmp_path / "s.html").read_text()
        for text in said, page:
            assert ("the CPU time was 20.0% of" in text) == ("its cores" in text) == is_starved
    assert ("CPU time per instance" if cpu_seconds else "Wall time per instance") in page
    assert drawn(page, "time-by-k", "exact")[1] == [cpu_seconds or 0.1] * 3


@pytest.mark.parametrize("command", ["report", "compare", "scaling", "curve"])
def test_a_page_is_not_named_as_another_format(dmclp, tmp_path, command):
    name = "instance-1.h5" if command == "curve" else "traced-results-1.h5"
    shutil.copy(ROOT / "tests" / "formats" / name, tmp_path)
    assert "name it x.html" in dmclp(command, name, "--html", "x.PDF", code=2).stderr
    assert not list(tmp_path.glob("x*"))
