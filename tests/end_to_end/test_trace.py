"""`--trace` records how the plan and the bound close in, and changes no result."""

import io

import pandas as pd
import pytest
from runs import HARD, content, interrupt, started, wait_for_log_line, write_sweep

MIDDLING = {"family": "uniform", "sites": 40, "points": 150, "k": 6, "density": 0.2}


def table(dmclp, name, kind):
    return pd.read_csv(io.StringIO(dmclp("report", name, "--csv", kind).stdout))


def check_closes_in(steps, value, bound):
    assert steps.work.is_monotonic_increasing and steps.seconds.is_monotonic_increasing
    assert steps.value.is_monotonic_increasing and (steps.bound.diff()[1:] <= 1e-9).all()
    assert (steps.value.iloc[-1], steps.bound.iloc[-1]) == pytest.approx((value, bound), rel=1e-14)


@pytest.mark.parametrize("ranks", [None, 3])
def test_each_interval_closes_in_on_its_result(dmclp, tmp_path, ranks):
    methods = "exact, lagrange, separation"
    sweep = write_sweep(tmp_path, base=MIDDLING, intervals=2, replicates=2, method=methods)
    dmclp("sweep", sweep, "-o", "plain.h5")
    for shard in 0, 1:
        dmclp("sweep", sweep, "--trace", "--shard", f"{shard}/2", "-o", f"{shard}.h5", ranks=ranks)
    dmclp("merge", "0.h5", "1.h5", "-o", "traced.h5")
    traced = content(tmp_path / "traced.h5")
    assert content(tmp_path / "plain.h5").items() < traced.items()
    key = ["instance", "method", "interval"]
    traces = table(dmclp, "traced.h5", "trace").groupby(key)
    assert len(traces) == 12
    for row in table(dmclp, "traced.h5", "intervals").itertuples():
        steps = traces.get_group((row.instance, row.method, row.interval))
        check_closes_in(steps, row.value, row.bound)
        assert steps.work.iloc[-1] == row.work
        assert len(steps) >= {"exact": 2, "lagrange": 20, "separation": 1}[row.method]
        # Most steps of the multiplier search improve nothing, and count all the same.
        assert steps[:-1].duplicated(["value", "bound"]).any() == (row.method == "lagrange")
    for choice in [], ["--instance", 1]:
        dmclp("report", "traced.h5", *choice, "--html", "page.html", "--force")
        assert (tmp_path / "page.html").read_text().count('<figure id="convergence-') == 3
    assert "--trace" in dmclp("report", "plain.h5", "--csv", "trace", code=2).stderr


@pytest.mark.parametrize("rule", [["--fixed"], ["--move-cost", 5]])
def test_joined_intervals_trace_the_objective(dmclp, tmp_path, rule):
    sweep = write_sweep(tmp_path, sites=12, replicates=1)
    dmclp("sweep", sweep, *rule, "--trace", "-o", "out.h5")
    steps, row = table(dmclp, "out.h5", "trace"), table(dmclp, "out.h5", "instances").iloc[0]
    assert list(steps) == ["instance", "interval", "work", "seconds", "value", "bound"]
    assert set(steps.interval) == {1}
    check_closes_in(steps, row.objective, row.bound)


def test_a_resumed_run_carries_its_trace_on(dmclp, tmp_path):
    command = ["sweep", write_sweep(tmp_path, base=HARD, intervals=1, replicates=1), "--trace"]
    command += ["-o", "out.h5", "--resume", "--threads", 1]
    traces = []
    for _ in range(2):
        with started(tmp_path, *command) as process:
            wait_for_log_line(process)
            interrupt(process)
        traces.append(table(dmclp, "out.h5", "trace"))
    first, second = traces
    assert len(second) > len(first) > 1 and second[: len(first)].equals(first)
    row = table(dmclp, "out.h5", "intervals").iloc[0]
    check_closes_in(second, row.value, row.bound)
