"""`compare` and `report --csv frequencies` agree with what numpy makes of the result files."""

import csv
import re
from collections import Counter

import h5py
import numpy as np
import pytest
from conftest import ROOT
from runs import HARD, write_sweep


def table(done):
    return list(csv.DictReader(done.stdout.splitlines()))


def column(path, name):
    with h5py.File(path) as file:
        return file["instances"][name][()]


def test_the_figures_are_paired(dmclp, tmp_path):
    sweep = write_sweep(tmp_path)
    dmclp("sweep", sweep, "-o", "a.h5")
    dmclp("sweep", sweep, "--method", "separation", "-o", "b.h5")
    first, second = table(dmclp("compare", "a.h5", "b.h5", "--csv", "--html", "page.html"))
    a, b = (tmp_path / name for name in ("a.h5", "b.h5"))
    difference = column(b, "objective") - column(a, "objective")
    reach = 2.262157 * difference.reshape(2, 10).mean(axis=0).std(ddof=1) / np.sqrt(10)
    expected = {
        "instances": 20,
        "better": 0,
        "worse": (difference < 0).sum(),
        "cut_off": 0,
        "objective_difference": difference.mean(),
        "objective_difference_high": difference.mean() + reach,
        "mean_gap_percent": 100 * (1 - column(b, "objective") / column(b, "bound")).mean(),
        "sgm_seconds": np.exp(np.log(column(b, "seconds") + 0.01).mean()) - 0.01,
        "time_ratio": np.exp(np.log(column(b, "seconds") / column(a, "seconds")).mean()),
    }
    assert {name: float(second[name]) for name in expected} == pytest.approx(expected, rel=1e-4)
    assert (first["method"], first["optimal"], first["time_ratio"]) == ("a.h5", "20", "1")
    page = (tmp_path / "page.html").read_text()
    assert 'id="performance-profile"' in page and 'id="gap-profile"' in page


def test_common_plans_are_paired_only_if_their_members_are_the_same(dmclp, tmp_path):
    sweep = write_sweep(tmp_path)
    for name, members in (("a.h5", "0-2"), ("again.h5", "0,1,2"), ("other.h5", "3-5")):
        dmclp("sweep", sweep, "--common", "--instance", members, "-o", name)
    assert table(dmclp("compare", "a.h5", "again.h5", "--csv"))[1]["instances"] == "1"
    assert "no solved instance in common" in dmclp("compare", "a.h5", "other.h5", code=2).stderr


def test_other_inputs_are_paired_by_content(dmclp, tmp_path):
    dmclp("sweep", write_sweep(tmp_path), "-o", "a.h5")
    dmclp("sweep", write_sweep(tmp_path, replicates=12), "-o", "more.h5")
    dmclp("sweep", write_sweep(tmp_path, seed=2), "-o", "other.h5")
    with h5py.File(tmp_path / "a.h5", "r+") as file:
        del file["instances/fingerprint"]
    done = dmclp("compare", "a.h5", "more.h5", "--csv")
    row = table(done)[1]
    assert (row["instances"], row["better"], row["worse"]) == ("20", "0", "0")
    assert "leaving out 4" in done.stderr
    assert "no solved instance in common" in dmclp("compare", "a.h5", "other.h5", code=2).stderr
    assert "one way only" in dmclp("compare", "a.h5", code=2).stderr
    refused = dmclp("compare", "a.h5", "more.h5", "--html", "a.h5", "--force", code=2)
    assert "another name" in refused.stderr


def test_a_sweep_over_methods_shows_gaps_and_marks_cut_off_times(dmclp, tmp_path):
    keys = dict(intervals=1, replicates=2, method="exact, separation", work_limit=100000)
    dmclp("sweep", write_sweep(tmp_path, base=HARD, **keys), "-o", "methods.h5")
    rows = table(dmclp("compare", "methods.h5", "--csv"))
    assert {row["method"]: row["cut_off"] for row in rows} == {"exact": "2", "separation": "0"}
    said = dmclp("report", "methods.h5").stdout
    assert "The widest gap is" in said and "SGM time" in said and "Objective difference" in said
    lines = [line for line in said.splitlines() if line.startswith(("exact", "separation"))]
    assert ["*" in line for line in lines] == [True, False] * 3 + [True]


def test_frequencies_are_shares_of_each_combination(dmclp, tmp_path):
    dmclp("sweep", write_sweep(tmp_path, method="exact, separation"), "-o", "a.h5")
    opens = Counter()
    for row in table(dmclp("report", "a.h5", "--csv", "intervals")):
        sites = "8" if int(row["instance"]) < 10 else "12"
        opens.update((sites, row["method"], row["interval"], i) for i in row["open"].split(","))
    rows = table(dmclp("report", "a.h5", "--csv", "frequencies"))
    assert list(rows[0]) == ["sites", "method", "interval", "site", "share"]
    assert len(rows) == 2 * 3 * (8 + 12)
    assert all(float(row["share"]) == opens[tuple(row.values())[:4]] / 10 for row in rows)


def test_the_page_of_scenarios_shades_sites_by_their_shares(dmclp, tmp_path):
    (tmp_path / "storms.sweep").write_text("failure = 0.3\nreplicates = 10\n")
    valley = ["--points", ROOT / "datasets/villages.csv", "--sites", ROOT / "datasets/stations.csv"]
    dmclp("sweep", "storms.sweep", *valley, *"--weight day --radius 4000 -k 3 -o a.h5".split())
    rows = table(dmclp("report", "a.h5", "--html", "a.html", "--csv", "frequencies"))
    shares = {row["site"]: row["share"] for row in rows}
    page = (tmp_path / "a.html").read_text()
    for shape, shown in ("circle", shares), ("rect", {i: s for i, s in shares.items() if s != "0"}):
        drawn = re.findall(f'<{shape} [^>]*data-share="(.*?)" data-site="(.*?)"', page)
        assert {site: share for share, site in drawn} == shown
    assert len(set(shares.values())) > 2


@pytest.mark.parametrize(
    "options, rules",
    [
        ("--fixed", "--fixed"),
        ("--max-moves 1 --cyclic", "--max-moves, --cyclic"),
        ("--move-cost 2", "--move-cost"),
        ("--max-switches 1", "--max-switches"),
        ("--method lagrange --time-limit 100", None),
    ],
)
def test_other_rules_are_warned_of(dmclp, tmp_path, options, rules):
    sweep = write_sweep(tmp_path, replicates=1)
    dmclp("sweep", sweep, "-o", "a.h5")
    dmclp("sweep", sweep, *options.split(), "-o", "b.h5")
    done = dmclp("compare", "a.h5", "b.h5", "--csv", "--html", "page.html")
    for text in done.stderr, (tmp_path / "page.html").read_text():
        assert re.findall("differ in (.*), so they solve", text) == ([rules] if rules else [])


def test_rules_that_a_sweep_varies_are_warned_of(dmclp, tmp_path):
    dmclp("sweep", write_sweep(tmp_path, replicates=1, max_moves="0, any"), "-o", "a.h5")
    assert "differ in --max-moves," in dmclp("compare", "a.h5").stderr
