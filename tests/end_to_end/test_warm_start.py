"""--warm-start."""

import json

import pytest

from runs import write_sweep

HASTY = "--work-limit", 1


def rows(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


@pytest.fixture
def optimum(dmclp, tmp_path):
    """The optimum of an instance for which a hasty solve finds less."""
    sweep = write_sweep(tmp_path, sites=40, points=200, k=5, density=0.2, replicates=1)
    dmclp("generate", sweep, "-o", "in.h5")
    (best,) = rows(dmclp("solve", "in.h5", "-o", "best.h5", "--json"))
    assert rows(dmclp("solve", "in.h5", *HASTY, "--json"))[0]["objective"] < best["objective"]
    return best


@pytest.mark.parametrize("name, ranks", [("best.h5", None), ("best.csv", 2)])
def test_the_plan_is_kept_and_proves_nothing(dmclp, tmp_path, optimum, name, ranks):
    lines = [
        f"{number},{site}\n"
        for number, interval in enumerate(optimum["intervals"], 1)
        for site in interval["open"]
    ]
    (tmp_path / "best.csv").write_text("interval,site\n" + "".join(lines))
    command = ["solve", "in.h5", *HASTY, "--warm-start", name, "--json", "-o", "out.h5"]
    (row,) = rows(dmclp(*command, ranks=ranks))
    assert row["objective"] == optimum["objective"] < row["bound"] and row["status"] == "feasible"
    dmclp("verify", "out.h5")


def test_a_poor_plan_does_no_harm(dmclp, tmp_path, optimum):
    (tmp_path / "poor.csv").write_text("site\n1\n2\n3\n4\n5\n")
    (row,) = rows(dmclp("solve", "in.h5", "--warm-start", "poor.csv", "--json"))
    assert (row["status"], row["objective"]) == ("optimal", optimum["objective"])


@pytest.mark.parametrize(
    "plan, options, said",
    [
        ("1,1\n1,2\n2,1\n2,2\n3,1\n", [], "interval 3: the plan opens 1 site, but k is 2"),
        ("1,1\n1,99\n2,1\n2,2\n3,1\n3,2\n", [], "99"),
        ("1,1\n1,2\n2,1\n2,2\n3,1\n3,2\n", ["--forbid", 2], "forbid"),
        ("1,1\n1,2\n2,1\n2,3\n3,1\n3,2\n", ["--fixed"], "interval 2: the layout changes"),
        ("1,1\n1,2\n2,3\n2,4\n3,3\n3,4\n", ["--max-moves", 1], "moves"),
        ("1,1\n1,2\n2,1\n2,2\n3,1\n3,2\n", ["--method", "lagrange"], "only --method exact"),
    ],
)
def test_a_plan_that_does_not_fit_is_refused(dmclp, tmp_path, plan, options, said):
    dmclp("generate", write_sweep(tmp_path, k=2, replicates=1), "-o", "in.h5")
    (tmp_path / "plan.csv").write_text("interval,site\n" + plan)
    command = ["solve", "in.h5", "--warm-start", "plan.csv", "-o", "out.h5", *options]
    assert said in dmclp(*command, code=2).stderr
    assert not list(tmp_path.glob("out*"))


@pytest.mark.parametrize("replicates, flags", [(1, []), (2, ["--common"])])
def test_each_point_of_a_grid_starts_from_its_own_plan(dmclp, tmp_path, replicates, flags):
    sweep = write_sweep(
        tmp_path, sites=40, points=200 // replicates, k="4, 5", density=0.2, replicates=replicates
    )
    best = rows(dmclp("sweep", sweep, *flags, "-o", "best.h5", "--json"))
    hasty = rows(dmclp("sweep", sweep, *flags, *HASTY, "--warm-start", "best.h5", "--json"))
    assert [row["objective"] for row in hasty] == [row["objective"] for row in best]


def test_a_schedule_starts_from_a_given_one(dmclp, tmp_path):
    sweep = write_sweep(tmp_path, sites=20, points=80, k=4, density=0.25, replicates=1)
    command = ["sweep", sweep, "--max-moves", 2, "--move-cost", 1, "--cyclic", "--json"]
    (best,) = rows(dmclp(*command, "-o", "best.h5"))
    (hasty,) = rows(dmclp(*command, *HASTY, "--warm-start", "best.h5", "-o", "out.h5"))
    assert hasty["objective"] == best["objective"] < hasty["bound"]
    dmclp("verify", "out.h5")
